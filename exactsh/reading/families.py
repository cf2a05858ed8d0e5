"""Entries that hold symbols, kept as they were written until the signs in them are known."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, cast

import sympy

from exactsh.errors import InputError, Remedy, TooLargeError
from exactsh.limits import MAX_DEGREE
from exactsh.numbers.affine import Affine
from exactsh.numbers.algebraic import ONE, Scalar, is_rational
from exactsh.numbers.radicals import tidy
from exactsh.numbers.to_sympy import to_sympy
from exactsh.reading.names import how_to_define, symbols_in
from exactsh.reading.operations import Calculator

# "root" is the real root where there is one, and "power" has the principal value.
Operation = Literal["add", "multiply", "power", "root", "abs", "conjugate", "re", "im"]
_FUNCTIONS = {"abs": sympy.Abs, "conjugate": sympy.conjugate, "re": sympy.re, "im": sympy.im}
_ANGLES = Remedy(
    'for an angle t, write c and s for cos(t) and sin(t), and give assuming="c^2 + s^2 = 1", or '
    'write z for exp(I*t), and give assuming="|z| = 1"'
)


@dataclass(frozen=True)
class Expression:
    """An operation on numbers, affine forms and expressions. An exponent or order comes last."""

    operation: Operation
    operands: tuple[Scalar, ...]
    exponent: int = 1  # the largest product of nested exponents in it

    def __neg__(self) -> Scalar:
        return _joined("multiply", [-ONE, cast(Scalar, self)])


def parts_of(value: Scalar) -> Iterator[Scalar]:
    """A value and all that is within it."""
    yield value
    if isinstance(value, Expression):
        for operand in value.operands:
            yield from parts_of(operand)


def symbols_of(values: Iterable[Scalar]) -> list[sympy.Symbol]:
    """The symbols that occur, in order of appearance."""
    parts = (part for value in values for part in parts_of(value))
    return list(dict.fromkeys(symbol for part in parts for symbol in symbols_in(part)))


def written(value: Scalar) -> sympy.Expr:
    """A value in sympy, to be shown."""
    if not isinstance(value, Expression):
        return to_sympy(value)
    operands = list(map(written, value.operands))
    if value.operation in _FUNCTIONS:
        return _FUNCTIONS[value.operation](*operands)
    if value.operation == "root":
        return sympy.root(*operands)
    return {"add": sympy.Add, "multiply": sympy.Mul, "power": sympy.Pow}[value.operation](*operands)


def _holds_symbols(value: Scalar) -> bool:
    return isinstance(value, Expression) or bool(symbols_of([value]))


def _not_algebraic(*values: Scalar) -> InputError:
    return InputError(
        "with symbols, only sums, products, quotients and roots can be checked",
        *how_to_define(symbols_of(values)[0].name),
        _ANGLES,
    )


def _expression(operation: Operation, operands: Sequence[Scalar], power: int = 1) -> Scalar:
    names = (name for x in operands if isinstance(x, Affine) for name in x.coefficients)
    if not all(isinstance(name, sympy.Symbol) for name in names):  # π, or an angle
        raise _not_algebraic(*operands)
    exponent = power * max(x.exponent if isinstance(x, Expression) else 1 for x in operands)
    if exponent > MAX_DEGREE:
        raise TooLargeError(f"it holds a power or a root above {MAX_DEGREE}, the limit")
    return cast(Scalar, Expression(operation, tuple(operands), exponent))


def _joined(operation: Operation, values: Sequence[Scalar]) -> Scalar:
    """A long sum or product stays one level deep."""
    operands: list[Scalar] = []
    for x in values:
        operands += x.operands if isinstance(x, Expression) and x.operation == operation else [x]
    return _expression(operation, operands)


class SymbolicCalculator(Calculator):
    """Gives an `Expression` for whatever is neither a number nor an affine form."""

    symbolic = True

    def checked(self, value: Scalar) -> Scalar:
        return value if isinstance(value, Expression) else super().checked(value)

    def finish(self, value: Scalar, angle: bool = False) -> Scalar:
        return value if isinstance(value, Expression) else super().finish(value, angle)

    def add(self, values: Sequence[Scalar]) -> Scalar:
        if len(values) > 1 and any(isinstance(x, Expression) for x in values):
            return _joined("add", values)
        return super().add(values)

    def multiply(self, left: Scalar, right: Scalar) -> Scalar:
        pair = left, right
        if any(isinstance(x, Expression) for x in pair) or all(map(_holds_symbols, pair)):
            self.checked(ONE)
            return _joined("multiply", pair)
        if all(isinstance(x, Affine) for x in pair) and symbols_of(pair):
            raise _not_algebraic(*pair)
        return super().multiply(left, right)

    def divide(self, left: Scalar, right: Scalar) -> Scalar:
        if _holds_symbols(right):
            return self.multiply(left, self.power(right, -ONE))
        return super().divide(left, right)

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        if not _holds_symbols(base) and not _holds_symbols(exponent):
            return super().power(base, exponent)
        if not is_rational(exponent := tidy(exponent)):
            raise _not_algebraic(exponent, base)
        if exponent == 1:
            return base
        size = max(abs(exponent.numerator), exponent.denominator)
        return _expression("power", [base, exponent], int(size))

    def real_root(self, value: Scalar, order: Scalar) -> Scalar:
        if _holds_symbols(value) and is_rational(order) and order > 1 and order % 2 == 1:
            return _expression("root", [value, order], int(order))
        return super().real_root(value, order)

    def apply(self, name: str, value: Scalar) -> Scalar:
        if name in ("sqrt", "cbrt") or not _holds_symbols(value):
            return super().apply(name, value)
        if name not in _FUNCTIONS:
            raise _not_algebraic(value)
        return _expression(cast(Operation, name), [value])
