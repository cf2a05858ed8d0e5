"""Rounded numbers: their exact values as given, and how coarsely they were rounded."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import sympy
from gmpy2 import mpq

from exactsh.errors import InputError, TooLargeError
from exactsh.numbers.algebraic import IMAGINARY_UNIT, ZERO, Row, Rows, Scalar, is_rational
from exactsh.numbers.radicals import squared_modulus
from exactsh.reading.aliases import Where
from exactsh.reading.floats import (
    binary_value,
    complex_parts,
    mantissa,
    printed_parts,
    significant_digits,
)
from exactsh.reading.grids import read_rectangle
from exactsh.reading.lists import sequence_items
from exactsh.reading.names import Names
from exactsh.reading.values import quote, read_number
from exactsh.reading.where import Defined, read_where


class Rounded(NamedTuple):
    """A matrix as given. A float counts as the binary fraction that it holds.

    `unit` is that of the last printed place, in the entry where it is largest: rounding moved
    each real and imaginary part by at most half of it. It is 0 if no entry is a decimal. `bits`
    is the precision of the entries that are floats, or doubles printed in full, and else 0.
    """

    values: Rows
    unit: mpq
    bits: int
    reading: str = ""  # how it was read, in words


class RoundedSequence(NamedTuple):
    """The same for a list of real numbers."""

    values: Row
    unit: mpq
    bits: int


def read_rounded(
    source: Any, name: str = "matrix", *, where: Where = None, self_adjoint: bool = False
) -> Rounded:
    """Any matrix that `read_matrix` takes, or one of floats or rounded decimals.

    >>> read_rounded("[1 -0.5000; 0 0.8660]").unit
    mpq(1,10000)
    """
    grid = read_rectangle(source, name, Defined(where), self_adjoint=self_adjoint)
    names, width = read_where(where, grid.definitions).closed(), len(grid.cells[0])
    values, unit, bits = _read(
        [x for row in grid.cells for x in row],
        names,
        lambda k: f"row {k // width + 1}, column {k % width + 1} of the {name}",
    )
    if grid.factor:
        factor = read_number(grid.factor, f"the factor of the {name}", names)
        values, unit = tuple(factor * x for x in values), unit * _above_modulus(factor)
    rows = tuple(values[k : k + width] for k in range(0, len(values), width))
    return Rounded(rows, unit, bits, grid.reading)


def read_rounded_sequence(
    source: Any, name: str, *, where: Where = None, size: int | None = None
) -> RoundedSequence:
    """A spectrum or a diagonal of real numbers, which may be floats or rounded decimals."""
    items = sequence_items(source, name, size)
    found = _read(items, read_where(where).closed(), lambda k: f"entry {k + 1} of the {name}")
    for k, value in enumerate(found.values):
        if value.imag:
            raise InputError(f"{quote(items[k])} (entry {k + 1} of the {name}) is not real")
    return found._replace(values=tuple(x.real for x in found.values))


def _read(items: Sequence[Any], names: Names, place: Callable[[int], str]) -> RoundedSequence:
    values: list[Scalar] = []
    printed: list[str] = []
    floats: list[Any] = []
    for k, item in enumerate(items):
        if parts := _float_parts(item):
            try:
                real, *imaginary = map(binary_value, parts)
            except (InputError, TooLargeError) as error:
                raise error._reworded(
                    f"cannot read {quote(item)} ({place(k)}): {error.cause}"
                ) from None
            values.append(real + IMAGINARY_UNIT * imaginary[0] if any(imaginary) else real)
            floats += parts
            continue
        if isinstance(item, sympy.Expr) and (inside := item.atoms(sympy.Float)):
            floats += inside
            item = item.xreplace({x: sympy.Rational(x) for x in inside})
        values.append(read_number(item, place(k), names))
        if isinstance(item, (str, Decimal)):
            printed += printed_parts(str(item)) or re.findall(r"[0-9]*\.[0-9]+", str(item))
    bits = min(map(mantissa, floats), default=0)
    if not bits and 15 <= max(map(significant_digits, printed), default=0) <= 19:
        bits = 53
    return RoundedSequence(tuple(values), _unit(printed + _typed_decimals(floats, bits)), bits)


def _float_parts(item: Any) -> list[Any]:
    if isinstance(item, (float, sympy.Float)):
        return [item]
    if isinstance(item, numbers.Rational) or not isinstance(item, numbers.Complex):
        return []
    return [item] if isinstance(item, numbers.Real) else complex_parts(item)


def _typed_decimals(floats: list[Any], bits: int) -> list[str]:
    """The floats as decimals, if all are short, as after np.round(A, 4), and some are inexact."""
    texts = []
    for value in floats if bits <= 53 else ():
        text = str(value) if bits < 53 and hasattr(value, "itemsize") else repr(float(value))
        if significant_digits(text) > bits // 4 - 1:
            return []
        texts.append(text.lstrip("-").removesuffix(".0"))
    inexact = any(Decimal(text) != Decimal(float(text)) for text in set(texts))
    return texts if inexact else []


def _unit(decimals: list[str]) -> mpq:
    """The coarsest last place, once the zeros that a printer may have dropped are put back.

    Printers keep a number of places or a number of significant digits. The longest entries show
    both numbers, and an entry is taken to be known to the coarser of the two.
    """
    shown = {text: Decimal(text).as_tuple() for text in set(decimals)}
    inexact = [x for text, x in shown.items() if not text.rstrip(".").isdigit()]
    if not inexact:
        return ZERO
    places = {int(x.exponent) for x in inexact}
    finest, digits = min(places), max(len(x.digits) for x in inexact)
    if len(places) == 1 and finest < 0:
        return mpq(10) ** finest
    lasts = (
        min(int(x.exponent), max(finest, int(x.exponent) + len(x.digits) - digits))
        for x in shown.values()
        if any(x.digits)
    )
    return mpq(10) ** max(lasts, default=finest)


def _above_modulus(value: Scalar) -> mpq:
    """A rational at least |value|, and at most twice that."""
    if is_rational(value):
        return abs(value)
    square, bound = squared_modulus(value), mpq(1)
    while bound * bound < square:
        bound *= 2
    while square and bound * bound >= 4 * square:
        bound /= 2
    return bound
