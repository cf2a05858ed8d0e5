"""Linear algebra on rows of exact scalars. FLINT takes over wherever the entries allow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from math import lcm
from operator import mul

from flint import fmpq_mat
from gmpy2 import mpq

from exactsh.limits import UNLIMITED, Budget
from exactsh.numbers.algebraic import (
    IMAGINARY_UNIT,
    ONE,
    ZERO,
    Algebraic,
    Row,
    Rows,
    Scalar,
    is_plain_zero,
    is_rational,
    size,
    to_terms,
    total,
)
from exactsh.numbers.balls import to_fmpq
from exactsh.numbers.radicals import sqrt, tidy
from exactsh.numbers.terms import is_flat, to_mpq


def dot(left: Sequence[Scalar], right: Sequence[Scalar], budget: Budget = UNLIMITED) -> Scalar:
    """Σ left_k·right_k, tidy. A product of two single terms is free of charge."""
    if len(left) == 1:
        budget.spend(size(left[0]) * size(right[0]) - 1)
        result = left[0] * right[0]
    else:
        budget.spend(sum(size(x) * size(y) - 1 for x, y in zip(left, right)))
        result = total(map(mul, left, right))
    return tidy(result) if isinstance(result, Algebraic) and not is_flat(result.terms) else result


def conjugate(vector: Sequence[Scalar]) -> Row:
    return tuple(x.conjugate() for x in vector)


def adjoint(matrix: Rows) -> Rows:
    return tuple(map(conjugate, zip(*matrix)))


def identity(n: int) -> Rows:
    return tuple(tuple(ONE if i == j else ZERO for j in range(n)) for i in range(n))


def to_flint(matrix: Sequence[Sequence[Scalar]]) -> fmpq_mat:
    return fmpq_mat([[to_fmpq(x) for x in row] for row in matrix])


def from_flint(real: fmpq_mat, imaginary: fmpq_mat) -> Rows:
    return tuple(
        tuple(to_mpq(x) + IMAGINARY_UNIT * to_mpq(y) if y else to_mpq(x) for x, y in zip(*rows))
        for rows in zip(real.tolist(), imaginary.tolist())
    )


def _gaussian(matrix: Rows) -> tuple[fmpq_mat, fmpq_mat] | None:
    """The real and imaginary parts, if both are rational."""
    if not all(is_rational(x.real) and is_rational(x.imag) for row in matrix for x in row):
        return None
    real = to_flint([[x.real for x in row] for row in matrix])
    return real, to_flint([[x.imag for x in row] for row in matrix])


def hermitian_product(left: Rows, right: Rows, budget: Budget = UNLIMITED) -> Rows:
    """left·right, where that is known to be self-adjoint."""
    n = len(left)
    if n > 3 and (first := _gaussian(left)) and (second := _gaussian(right)):
        budget.spend(n * n * (10 + len(right) // 20))
        (a, b), (c, d) = first, second
        return from_flint(a * c - b * d, a * d + b * c)
    budget.spend(n * n * len(right) // 2)
    columns = list(zip(*right))
    upper = [[dot(left[i], column, budget) for column in columns[i:]] for i in range(n)]
    return tuple((*conjugate([upper[j][i - j] for j in range(i)]), *upper[i]) for i in range(n))


def is_unitary(matrix: Rows) -> bool:
    return hermitian_product(adjoint(matrix), matrix) == identity(len(matrix))


def power_sums(matrix: Rows, budget: Budget) -> Iterator[Scalar]:
    """tr A, tr A², tr A³, ... of a self-adjoint matrix, from powers of half the degree."""
    lower, upper = identity(len(matrix)), matrix
    for k in count(1):
        if k > 1 and k % 2:
            upper = hermitian_product(upper, matrix, budget)
        yield tidy(total(dot(x, conjugate(y), budget) for x, y in zip(lower, upper)).real)
        lower = upper


def _similar_rational(matrix: Rows) -> list[list[mpq]] | None:
    """D⁻¹AD for a diagonal D of square roots that makes it rational, as it does for Top Kill."""
    entries = [to_terms(x) for row in matrix for x in row]
    if any(len(terms) > 1 or not is_flat(terms) for terms in entries):
        return None
    scales: dict[int, Scalar] = {}
    for start in range(len(matrix)):
        reached = [] if start in scales else [start]
        scales.setdefault(start, ONE)
        for i in reached:
            for j, x in enumerate(matrix[i]):
                if j not in scales and not is_plain_zero(x):
                    ((radicand, _),) = to_terms(x * scales[i])
                    scales[j] = sqrt(ONE * radicand)
                    reached.append(j)
    inverses = [scales[i] / (scales[i] * scales[i]) for i in range(len(matrix))]
    similar = [[y * x * scales[j] for j, x in enumerate(row)] for y, row in zip(inverses, matrix)]
    return similar if all(is_rational(x) for row in similar for x in row) else None


def rational_polynomial(matrix: Rows, budget: Budget) -> list[Scalar] | None:
    """The characteristic polynomial, if the matrix is visibly similar to a rational one."""
    similar = _similar_rational(matrix)
    if similar is None:
        return None
    denominator = lcm(*(x.denominator for row in similar for x in row))
    bits = denominator.bit_length() + max(x.numerator.bit_length() for r in similar for x in r)
    budget.spend(len(matrix) ** 4 * bits // 50_000)
    return [to_mpq(c) for c in to_flint(similar).charpoly().coeffs()]


def characteristic_polynomial(matrix: Rows, budget: Budget) -> list[Scalar]:
    """det(tI − A) of a self-adjoint matrix, with the constant term first."""
    if (polynomial := rational_polynomial(matrix, budget)) is not None:
        return polynomial
    sums: list[Scalar] = []
    coefficients = [ONE]
    for k, power_sum in enumerate(islice(power_sums(matrix, budget), len(matrix)), 1):
        sums.insert(0, power_sum)
        coefficients.append(tidy(dot(coefficients, sums, budget) / -k))  # Newton's identities
    return coefficients[::-1]


def first_asymmetry(matrix: Rows) -> tuple[int, int] | None:
    """The first entry of a square matrix that differs from its mirror image's conjugate."""
    places = ((i, j) for i in range(len(matrix)) for j in range(i, len(matrix)))
    return next(((i, j) for i, j in places if tidy(matrix[i][j] - matrix[j][i].conjugate())), None)


def squared_norms(matrix: Rows, budget: Budget) -> Row:
    """Of the columns."""
    return tuple(tidy(dot(column, conjugate(column), budget).real) for column in zip(*matrix))
