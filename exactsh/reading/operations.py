"""The arithmetic that input may ask for, with a guard on the size of every result."""

from __future__ import annotations

from collections.abc import Sequence

import sympy
from flint import acb, fmpq_poly
from gmpy2 import iroot, mpq, mpz

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_DEGREE, MAX_DIGITS, Budget
from exactsh.numbers.affine import Affine, variable
from exactsh.numbers.algebraic import (
    IMAGINARY_UNIT,
    ONE,
    ZERO,
    Algebraic,
    Scalar,
    enclose,
    from_terms,
    height,
    is_rational,
    to_terms,
    total,
)
from exactsh.numbers.elimination import rational_multiple
from exactsh.numbers.polynomials import identify_complex, real_roots
from exactsh.numbers.radicals import radical, sqrt, squared_modulus, tidy
from exactsh.numbers.signs import span_bound
from exactsh.numbers.terms import cosine

# π is carried as a variable, which only a trigonometric function or exp can consume.
PI = variable(sympy.pi)
FUNCTIONS = ("sqrt", "cbrt", "cos", "sin", "tan", "cot", "sec", "csc", "exp", "abs")

_MAX_BITS = MAX_DIGITS * 10 // 3
_MAX_DIVISOR_BITS = 10**6
_WORK = 300_000
TOO_MANY_DIGITS = f"it has more than {MAX_DIGITS:,} digits, the limit"
TRANSCENDENTAL = (
    "it is transcendental, or not evidently algebraic; exactsh works with algebraic numbers"
)
_NOT_AFFINE = "it is not affine in its symbols; only sums such as 3 - a - 2*b are supported"


def decimal(digits: str, exponent: str = "0") -> mpq:
    """The value of ASCII digits with an optional point, times 10 to the `exponent`."""
    whole, _, fraction = digits.partition(".")
    if len(exponent.lstrip("+-0")) > 9 or len(whole) + len(fraction) > MAX_DIGITS:
        raise TooLargeError(TOO_MANY_DIGITS)
    shift = int(mpz(exponent.lstrip("+"), 10)) - len(fraction)
    if max(len(whole) + len(fraction) + shift, -shift) > MAX_DIGITS:
        raise TooLargeError(TOO_MANY_DIGITS)
    return mpz(whole + fraction, 10) * mpq(10) ** shift


def _numbers(value: Scalar) -> list[Scalar]:
    return [value.constant, *value.coefficients.values()] if isinstance(value, Affine) else [value]


def _nonaffine(*values: Scalar) -> InputError:
    names = {x for value in values if isinstance(value, Affine) for x in value.coefficients}
    return InputError(TRANSCENDENTAL if sympy.pi in names else _NOT_AFFINE)


def _angle(value: Scalar) -> mpq:
    """The rational r with value = rπ."""
    if not isinstance(value, Affine):
        if value:
            raise InputError(TRANSCENDENTAL)
        return ZERO
    if set(value.coefficients) != {sympy.pi}:
        raise InputError(_NOT_AFFINE)
    if value.constant or not is_rational(angle := tidy(value.coefficients[sympy.pi])):
        raise InputError(TRANSCENDENTAL)
    return angle


def _unit_circle(angle: mpq) -> Scalar:
    return from_terms(cosine(angle)) + IMAGINARY_UNIT * from_terms(cosine(angle - mpq(1, 2)))


class Calculator:
    """The operations for one number. Errors give the cause; the caller names the number."""

    def __init__(self) -> None:
        self._budget = Budget(_WORK, "it takes too much arithmetic to work out", fixed=True)

    def checked(self, value: Scalar) -> Scalar:
        """The value, charged for and within the limit on digits."""
        for number in _numbers(value):
            bits = height(number)
            if bits > _MAX_BITS:
                raise TooLargeError(TOO_MANY_DIGITS)
            self._budget.spend(1 + len(to_terms(number)) * (bits // 100))
        return value

    def add(self, values: Sequence[Scalar]) -> Scalar:
        while len(values) > 1:  # in small batches, so that no common denominator runs away
            values = [self.checked(total(values[k : k + 16])) for k in range(0, len(values), 16)]
        return values[0]

    def multiply(self, left: Scalar, right: Scalar) -> Scalar:
        if isinstance(left, Affine) and isinstance(right, Affine):
            raise _nonaffine(left, right)
        first, second = (sum(len(to_terms(x)) for x in _numbers(side)) for side in (left, right))
        bits = max(height(x) for x in _numbers(left) + _numbers(right))
        plain = all(not key[1] for x in _numbers(left) + _numbers(right) for key in to_terms(x))
        self._budget.spend(first * second * (1 + bits // 1000) * (1 if plain else 20))
        return self.checked(left * right)

    def divide(self, left: Scalar, right: Scalar) -> Scalar:
        if isinstance(right, Affine):
            raise _nonaffine(right)
        if not right:
            raise InputError("it divides by zero")
        if isinstance(right, Algebraic):
            span = 2 if len(right.terms) == 1 else min(span_bound([right.terms]), MAX_DEGREE)
            if span * span * (height(right) + 8) > _MAX_DIVISOR_BITS:
                raise TooLargeError("its denominator holds too many roots or digits to rationalise")
            self._budget.spend(10 * span * span)
        return self.multiply(left, self.checked(ONE / right))

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        """The principal value of base^exponent."""
        exponent = tidy(exponent)
        if isinstance(base, Affine) and is_rational(exponent) and exponent in (0, 1):
            return base if exponent else ONE
        if isinstance(base, Affine) or isinstance(exponent, Affine):
            raise _nonaffine(base, exponent)
        if not is_rational(exponent):
            raise InputError(TRANSCENDENTAL)
        if exponent.numerator.bit_length() > 32:
            raise TooLargeError(f"its exponent is too large: the limit is {MAX_DIGITS:,} digits")
        if exponent.denominator > 1:
            base = self._root(tidy(base), int(exponent.denominator))
        if exponent < 0:
            base = self.divide(ONE, base)
        result = ONE
        for bit in bin(abs(exponent.numerator))[2:]:
            result = self.multiply(result, result)
            result = self.multiply(result, base) if bit == "1" else result
        return result

    def _root(self, value: Scalar, order: int) -> Scalar:
        if order > MAX_DEGREE:
            raise TooLargeError(f"it takes a root of order above {MAX_DEGREE}, the limit")
        if order == 1 or not value:
            return value
        self._budget.spend(height(value) // 10 + (2 if is_rational(value) else 2000))
        if value.imag:
            return self._complex_root(value, order)
        value = value.real
        if value < 0:
            return self._root(-value, order) * _unit_circle(mpq(1, order))
        if order % 2 == 0:
            return self._root(sqrt(value), order // 2)
        if is_rational(value):
            root = mpq(iroot(value.numerator, order)[0], iroot(value.denominator, order)[0])
            if root**order == value:
                return root
        return radical(value, order)

    def _complex_root(self, value: Scalar, order: int) -> Scalar:
        if order % 2 == 0:
            modulus = sqrt(squared_modulus(value))
            unit = IMAGINARY_UNIT if value.imag > 0 else -IMAGINARY_UNIT
            root = sqrt((modulus + value.real) / 2) + unit * sqrt((modulus - value.real) / 2)
            return self._root(tidy(root), order // 2)
        self._budget.spend(_WORK // 10 + 100 * height(value))
        polynomial = rational_multiple([to_terms(value), *[{}] * (order - 1)])
        return identify_complex(polynomial, lambda: acb(enclose(value)).root(order))

    def real_root(self, value: Scalar, order: Scalar) -> Scalar:
        """The root that a radical sign means: real for a negative number and an odd order."""
        odd = is_rational(order) and order % 2 == 1
        if odd and not isinstance(value, Affine) and not value.imag and value < 0:
            return -self.real_root(-value, order)
        return self.power(value, self.divide(ONE, order))

    def apply(self, name: str, value: Scalar) -> Scalar:
        """One of `FUNCTIONS`."""
        if name in ("sqrt", "cbrt"):
            return self.real_root(value, mpq(2 if name == "sqrt" else 3))
        if name == "abs":
            if isinstance(value, Affine):
                raise _nonaffine(value)
            return self.power(self.multiply(value, value.conjugate()), mpq(1, 2))
        if name == "exp":
            return _unit_circle(_angle(value * -IMAGINARY_UNIT))
        point = _unit_circle(_angle(value))
        cos, sin = point.real, point.imag
        quotients = {"tan": (sin, cos), "cot": (cos, sin), "sec": (ONE, cos), "csc": (ONE, sin)}
        return self.divide(*quotients[name]) if name in quotients else cos if name == "cos" else sin

    def polynomial_root(self, coefficients: Sequence[int], position: int) -> Scalar:
        """The real root that CRootOf names, of a polynomial whose constant term comes first."""
        polynomial = fmpq_poly(list(coefficients))
        roots = real_roots(polynomial) if polynomial.degree() > 0 else []
        if not 0 <= position < len(roots):
            raise InputError(f"the polynomial has no real root number {position}, counting from 0")
        return roots[position]


def finish(value: Scalar) -> Scalar:
    """The result of a calculation in its tidy form, refused if π is left in it."""
    if not isinstance(value, Affine):
        return tidy(value)
    if sympy.pi in value.coefficients:
        raise InputError(TRANSCENDENTAL)
    return Affine({x: tidy(c) for x, c in value.coefficients.items()}, tidy(value.constant))
