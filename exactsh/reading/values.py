"""One number from any Python, numpy, gmpy2 or sympy value, or from text."""

from __future__ import annotations

import numbers
from decimal import Decimal
from functools import reduce
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz
from gmpy2 import mpq

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_DIGITS, MAX_NESTING
from exactsh.numbers.affine import Affine, variable
from exactsh.numbers.algebraic import IMAGINARY_UNIT, Scalar, from_terms, is_rational
from exactsh.numbers.balls import enclose_rational
from exactsh.numbers.polynomials import identify_complex
from exactsh.numbers.terms import square_root, to_mpq
from exactsh.numbers.to_sympy import abbreviate, long_integers
from exactsh.reading.floats import from_float, significant_digits
from exactsh.reading.operations import FUNCTIONS, PI, TRANSCENDENTAL, Calculator, finish
from exactsh.reading.parser import parse

_ROUNDED = (
    "a matrix of floats or rounded decimals cannot be checked exactly, because rounding has "
    'already changed its spectrum; give exact entries such as "1/2" or "sqrt(2)/2"'
)


def read_number(value: Any, where: str, *, floats: bool = True) -> Scalar:
    """A complex algebraic number or an affine form. `where` names the value in an error."""
    try:
        return _read(value, floats)
    except (InputError, TooLargeError) as error:
        raise type(error)(f"cannot read {_quote(value)} ({where}): {error}") from None


def read_real(value: Any, where: str) -> Scalar:
    """The same, refused unless it is real."""
    number = read_number(value, where)

    def real(part: Scalar) -> Scalar:
        if part.imag:
            raise InputError(f"{_quote(value)} ({where}) is not real")
        return part.real

    if isinstance(number, Affine):
        return Affine({x: real(c) for x, c in number.coefficients.items()}, real(number.constant))
    return real(number)


def read_count(value: Any, name: str, least: int = 0) -> int:
    """A whole number that is at least `least`."""
    number = read_real(value, name)
    if not isinstance(number, mpq) or number.denominator != 1 or number < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {_quote(value)}")
    return int(number)


def read_digits(value: Any, name: str, least: int) -> int:
    digits = read_count(value, name, least)
    if digits > MAX_DIGITS:
        raise TooLargeError(f"{name} is above {MAX_DIGITS:,}, the limit")
    return digits


def read_seed(seed: Any) -> int | None:
    if seed is not None and (isinstance(seed, bool) or not isinstance(seed, numbers.Integral)):
        raise InputError(f"the seed must be an integer or None, not {_quote(seed)}")
    return None if seed is None else int(seed)


def _quote(value: Any) -> str:
    if isinstance(value, numbers.Rational) and (
        max(abs(int(value.numerator)), int(value.denominator)).bit_length() > 1000
    ):
        return "a very long number"
    if isinstance(value, (list, tuple, dict, set)):
        return f"a {type(value).__name__}"
    try:
        with long_integers():
            unordered = isinstance(value, sympy.Basic)  # ordering terms would evaluate them
            return abbreviate(sympy.sstr(value, order="none") if unordered else repr(value), 60)
    except RecursionError:
        return "a deeply nested value"


def _read(value: Any, floats: bool) -> Scalar:
    if isinstance(value, str):
        number = parse(value)
        long = not floats and 4 <= significant_digits(value) <= 20
        if long and is_rational(number) and number.denominator > 1024:
            raise InputError(f"{_ROUNDED}, or {number} if the decimal is exact")
        return number
    if isinstance(value, sympy.Expr) and not value.is_Matrix:
        return finish(_from_sympy(value, Calculator(), floats, 0))
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
        raise InputError("a boolean is not a number")
    if isinstance(value, (numbers.Rational, fmpz, fmpq)):
        return Calculator().checked(mpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, Decimal):
        return _read(str(value), floats)
    if isinstance(value, numbers.Real):
        if not floats:
            raise InputError(_ROUNDED)
        return from_float(value)
    if isinstance(value, numbers.Complex):
        return _read(value.real, floats) + IMAGINARY_UNIT * _read(value.imag, floats)
    if getattr(value, "shape", None) == ():
        return _read(value[()], floats)
    raise InputError(f"a {type(value).__name__} is not a number")


def _from_sympy(value: Any, calculator: Calculator, floats: bool, depth: int) -> Scalar:
    if value.is_Rational:
        number = to_mpq(value)
        return calculator.checked(number) if depth == 0 else number
    if value.is_Pow and value.exp is sympy.S.Half and value.base.is_Integer:
        return from_terms(square_root(calculator.checked(to_mpq(value.base))))
    if depth > 3 * MAX_NESTING:
        raise TooLargeError(f"it is nested more than {MAX_NESTING} deep, the limit")
    if value.is_Float:
        if not floats:
            raise InputError(_ROUNDED)
        return from_float(value)
    if value.is_Symbol and value.is_commutative:
        return variable(value)
    if isinstance(value, sympy.CRootOf):
        return _root_of(value, calculator)
    if value is sympy.pi or value is sympy.I:
        return PI if value is sympy.pi else IMAGINARY_UNIT
    if value in (sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise InputError("it is not a finite number")

    def read(part: Any) -> Scalar:
        return _from_sympy(part, calculator, floats, depth + 1)

    name = type(value).__name__.lower()
    if value.is_Add:
        return calculator.add([read(term) for term in value.args])
    if value.is_Mul:
        return reduce(calculator.multiply, map(read, value.args))
    if isinstance(value, sympy.Pow):
        return calculator.power(read(value.base), read(value.exp))
    if name in FUNCTIONS and type(value).__module__.startswith("sympy.functions"):
        return calculator.apply(name, read(value.args[0]))
    if isinstance(value, sympy.AlgebraicNumber):
        return read(value.as_expr())
    if value in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return read(value.expand(func=True))
    if value.free_symbols:
        raise InputError("it is not affine in its symbols")
    if isinstance(value, (sympy.re, sympy.im, sympy.conjugate)):
        inner = finish(read(value.args[0]))
        return inner.real if name == "re" else inner.imag if name == "im" else inner.conjugate()
    raise InputError(TRANSCENDENTAL)


def _root_of(root: sympy.CRootOf, calculator: Calculator) -> Scalar:
    coefficients = [int(c) for c in reversed(root.poly.all_coeffs())]
    if root.is_real:
        return calculator.polynomial_root(coefficients, root.index)

    def enclosure() -> acb:
        # sympy refines an exact isolating rectangle, slowly, so ask for few digits at first.
        radius = sympy.Rational(1, 2 ** (ctx.prec // 8))
        parts = root.eval_rational(radius, radius).as_real_imag()
        error = arb(0, enclose_rational(to_mpq(radius)))
        return acb(*(enclose_rational(to_mpq(part)) + error for part in parts))

    return identify_complex(fmpq_poly(coefficients), enclosure)
