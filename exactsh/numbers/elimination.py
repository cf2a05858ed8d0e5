"""Inverses and rational polynomials of algebraic numbers, by linear algebra over the rationals.

Multiplying by a number maps a finite set of keys into its own span. The values of those keys
form an eigenvector of the matrix of that map, with the number as its eigenvalue. Nothing here
assumes that the keys are independent.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf

from flint import fmpq_mat, fmpq_poly
from gmpy2 import mpq

from exactsh.errors import TooLargeError
from exactsh.limits import MAX_DEGREE, UNLIMITED, Budget, algebra_budget, is_lifted
from exactsh.numbers.balls import to_fmpq
from exactsh.numbers.fields import NumberField
from exactsh.numbers.rational_matrices import charpoly
from exactsh.numbers.terms import UNIT, Key, Terms, multiply, to_mpq

TOO_HIGH_A_DEGREE = (
    f"this needs algebraic numbers whose degree may pass {MAX_DEGREE}, the limit. To go on, for as "
    "long as it takes, work inside `with exactsh.unlimited():`"
)
# Past this many keys an inverse is cheaper in a tower, which gets this much work.
_SMALL_FIELD = 64
_INVERSE_WORK = 1_000_000


def most_degree() -> float:
    return inf if is_lifted() else MAX_DEGREE


def _companion(coefficients: Sequence[Terms], most: float) -> tuple[list[Key], fmpq_mat]:
    """The keys, and a rational matrix whose eigenvalues include the roots of tⁿ − Σ c_k t^k."""
    n = len(coefficients)
    keys, place = [UNIT], {UNIT: 0}
    entries = []
    for column, key in enumerate(keys):  # `keys` grows as products bring new ones
        for k, coefficient in enumerate(coefficients):
            for image, c in multiply(coefficient, {key: mpq(1)}).items():
                if image not in place:
                    place[image] = len(keys)
                    keys.append(image)
                entries.append((place[image] * n + k, column * n + n - 1, to_fmpq(c)))
        if n * len(keys) > most:
            raise TooLargeError(TOO_HIGH_A_DEGREE)
    matrix = fmpq_mat(n * len(keys), n * len(keys))
    for row, column, c in entries:
        matrix[row, column] = c
    for index in range(n * len(keys)):
        if (index + 1) % n:
            matrix[index + 1, index] = 1
    return keys, matrix


def rational_multiple(coefficients: Sequence[Terms]) -> fmpq_poly:
    """A nonzero rational polynomial that vanishes wherever tⁿ − Σ_{k<n} c_k t^k does."""
    return charpoly(_companion(coefficients, most_degree())[1], algebra_budget())


def inverse(terms: Terms) -> Terms:
    """1/x, for a sum x that is not zero."""
    with suppress(TooLargeError):
        return _by_solving(terms, _SMALL_FIELD)
    with suppress(TooLargeError):
        return _in_field(terms, Budget(_INVERSE_WORK, "", fixed=True))
    with suppress(TooLargeError):
        return _by_solving(terms, MAX_DEGREE)
    if not is_lifted():
        raise TooLargeError(TOO_HIGH_A_DEGREE)
    return _in_field(terms, UNLIMITED)


def _in_field(terms: Terms, budget: Budget) -> Terms:
    field = NumberField([terms], budget)
    found = field.terms(field.tower.inverse(field.element(terms)))
    real = all(r > 0 for r, _ in terms)
    return {key: c for key, c in found.items() if key[0] > 0} if real else found


def _by_solving(terms: Terms, most: int) -> Terms:
    keys, matrix = _companion([terms], most)
    one = fmpq_mat(len(keys), 1)
    one[0, 0] = 1
    try:
        solution = matrix.solve(one)
    except ZeroDivisionError:
        # A conjugate of x is zero. Without its factors t, the polynomial still vanishes at x.
        polynomial = matrix.minpoly().coeffs()
        while not polynomial[0]:
            del polynomial[0]
        solution = one * 0
        for c in reversed(polynomial[1:]):
            solution = matrix * solution - one * (c / polynomial[0])
    return {key: to_mpq(c) for key, c in zip(keys, solution.entries()) if c}
