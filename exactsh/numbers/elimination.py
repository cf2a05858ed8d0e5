"""Inverses and rational polynomials of algebraic numbers, by linear algebra over the rationals.

Multiplying by a number maps a finite set of keys into its own span. The values of those keys
form an eigenvector of the matrix of that map, with the number as its eigenvalue. Nothing here
assumes that the keys are independent.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq_mat, fmpq_poly
from gmpy2 import mpq

from exactsh.errors import TooLargeError
from exactsh.limits import MAX_DEGREE
from exactsh.numbers.balls import to_fmpq
from exactsh.numbers.terms import UNIT, Key, Terms, multiply, to_mpq


def _companion(coefficients: Sequence[Terms]) -> tuple[list[Key], fmpq_mat]:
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
        if n * len(keys) > MAX_DEGREE:
            raise TooLargeError(
                f"this needs algebraic numbers whose degree may pass {MAX_DEGREE}, the limit"
            )
    matrix = fmpq_mat(n * len(keys), n * len(keys))
    for row, column, c in entries:
        matrix[row, column] = c
    for index in range(n * len(keys)):
        if (index + 1) % n:
            matrix[index + 1, index] = 1
    return keys, matrix


def rational_multiple(coefficients: Sequence[Terms]) -> fmpq_poly:
    """A nonzero rational polynomial that vanishes wherever tⁿ − Σ_{k<n} c_k t^k does."""
    return _companion(coefficients)[1].charpoly()


def inverse(terms: Terms) -> Terms:
    """1/x, for a sum x that is not zero."""
    keys, matrix = _companion([terms])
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
