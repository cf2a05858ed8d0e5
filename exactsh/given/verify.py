"""Claims about other people's matrices, proved or refuted."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise
from typing import Any

from exactsh import limits
from exactsh.errors import InputError, TooLargeError
from exactsh.given.decompose import entries_of
from exactsh.limits import Budget
from exactsh.numbers.affine import variables_of
from exactsh.numbers.algebraic import ONE, Row, Rows, Scalar, is_rational, to_terms, total
from exactsh.numbers.digits import settle_exact, to_decimal
from exactsh.numbers.matrices import (
    adjoint,
    characteristic_polynomial,
    hermitian_product,
    power_sums,
    rational_polynomial,
    squared_norms,
)
from exactsh.numbers.polynomials import eigenvalues
from exactsh.numbers.radicals import tidy
from exactsh.numbers.terms import holds_root
from exactsh.numbers.to_sympy import show
from exactsh.objects.frame import frame_claim
from exactsh.objects.matrix import listing
from exactsh.objects.report import Check, Report
from exactsh.objects.self_adjoint import asymmetry, self_adjoint_claim
from exactsh.reading.grids import read_matrix
from exactsh.reading.lists import read_sequence
from exactsh.step_a.majorization import descending, resize


def verify(G: Any, spectrum: Any, diagonal: Any, *, limit: limits.Limit = limits.ALGEBRA) -> Report:
    """Prove or refute that an exact matrix is self-adjoint with this spectrum and diagonal.

    >>> verify([[1, "1/sqrt(4)"], ["cos(pi/3)", 1]], ["3/2", "1/2"], [1, 2])
    Not true: G is self-adjoint, with spectrum (3/2, 1/2) and diagonal (1, 2).
      ok    G equals its conjugate transpose
      FAIL  the diagonal is as claimed: at entry 2, found 1, claimed 2, a difference of -1.00
      ok    the spectrum is as claimed
    """
    matrix, (values, lengths) = read_matrix(entries_of(G)), _claim(spectrum, diagonal)
    reason = asymmetry(matrix)
    checks = [_check("G equals its conjugate transpose", reason)]
    if len(matrix) == len(matrix[0]):
        found = tuple(row[k] for k, row in enumerate(matrix))
        checks.append(_check("the diagonal is as claimed", _difference(found, lengths, "entry")))
    if not reason:
        failure = _spectrum_failure(matrix, values, "G", limits.algebra_budget(limit))
        checks.append(_check("the spectrum is as claimed", failure))
    return _report(self_adjoint_claim(values, lengths), checks, matrix, len(lengths))


def verify_frame(
    F: Any, spectrum: Any, diagonal: Any, *, limit: limits.Limit = limits.ALGEBRA
) -> Report:
    """Prove or refute that F F* has this spectrum, and the columns of F these squared norms.

    >>> bool(verify_frame("[1 -1/2 -1/2; 0 sqrt(3)/2 -sin(pi/3)]", "3/2, 3/2", [1, 1, 1]))
    True
    """
    matrix, (values, lengths) = read_matrix(entries_of(F)), _claim(spectrum, diagonal)
    budget = limits.algebra_budget(limit)
    norms = _difference(squared_norms(matrix, budget), lengths, "column")
    operator = hermitian_product(matrix, adjoint(matrix), budget)
    checks = [
        _check("the squared norms are as claimed", norms),
        _check(
            "the spectrum of F F* is as claimed",
            _spectrum_failure(operator, values, "(F F*)", budget),
        ),
    ]
    return _report(frame_claim(values, lengths), checks, matrix, len(lengths))


def _report(statement: str, checks: list[Check], matrix: Rows, size: int) -> Report:
    """A failure gets a hint if the shape is not that claimed, or an entry may be rounded."""
    if all(check.holds for check in checks):
        return Report(statement, checks)
    denominators = (x.denominator for row in matrix for x in row if is_rational(x))
    hint = ""
    if len(matrix[0]) != size:
        hint = f" (the matrix was read as {len(matrix)}x{len(matrix[0])})"
    elif any(d >= 125 and d % 5 == 0 and pow(10, d.bit_length(), d) == 0 for d in denominators):
        hint = " (decimals are read exactly; is an entry rounded?)"
    return Report(statement, [c if c.holds else c._replace(detail=c.detail + hint) for c in checks])


def _claim(spectrum: Any, diagonal: Any) -> tuple[Row, Row]:
    values, lengths = read_sequence(spectrum, "spectrum"), read_sequence(diagonal, "diagonal")
    if symbols := variables_of(values + lengths):
        raise InputError(f"the claim must be about numbers, but holds the symbol {symbols[0]}")
    return descending(values), lengths


def _check(claim: str, failure: str) -> Check:
    return Check(claim, not failure, failure)


def _sides(found: Scalar, claimed: Scalar) -> str:
    """Nothing if the two are equal."""
    if not (gap := tidy(found - claimed)):
        return ""
    return f"found {_value(found)}, claimed {_value(claimed)}, a difference of {_rounded(gap, 3)}"


def _rounded(value: Scalar, digits: int) -> str:
    return str(to_decimal(settle_exact(value, digits), digits))


def _value(value: Scalar) -> str:
    """Exactly, unless that is too long to show whole."""
    return f"about {_rounded(value, 50)}" if "..." in (exact := show(value)) else exact


def _difference(found: Row, claimed: Row, noun: str) -> str:
    if len(found) != len(claimed):
        return f"found {len(found)} values, claimed {len(claimed)}"
    failures = ((k, _sides(*pair)) for k, pair in enumerate(zip(found, claimed), 1))
    return next((f"at {noun} {k}, {sides}" for k, sides in failures if sides), "")


def _eigenvalues(matrix: Rows, claimed: Row, budget: Budget) -> Row | None:
    """The spectrum, where finding it is the cheaper way to test the claim."""
    if (polynomial := rational_polynomial(matrix, budget)) is not None:
        return eigenvalues(polynomial)
    if any(holds_root(to_terms(x)) for x in claimed):  # their power sums have a huge degree
        with suppress(TooLargeError):
            return eigenvalues(characteristic_polynomial(matrix, budget))
    return None


def _spectrum_failure(matrix: Rows, spectrum: Row, name: str, budget: Budget) -> str:
    """Why a self-adjoint matrix does not have this spectrum, or nothing if it does."""
    claimed = resize(spectrum, len(matrix))
    if claimed is None:
        return (
            f"found {len(matrix)} eigenvalues, claimed {sum(map(bool, spectrum))} that are not zero"
        )
    if found := _eigenvalues(matrix, claimed, budget):
        failure = _difference(found, claimed, "eigenvalue")
        return failure and f"{failure}; the spectrum is {listing(found)}"
    # With d distinct values claimed, the power sums up to 2d show that Σ q(λ)² = 0 for the q that
    # has those roots. The eigenvalues are real, so they are among them, and as often as claimed.
    distinct = 1 + sum(x != y for x, y in pairwise(claimed))
    powers: Row = (ONE,) * len(claimed)
    for k, power_sum in zip(
        range(1, min(len(matrix), 2 * distinct) + 1), power_sums(matrix, budget)
    ):
        powers = tuple(power * value for power, value in zip(powers, claimed))
        if sides := _sides(power_sum, total(powers)):
            return f"for the trace of {name}^{k}, {sides}"
    return ""
