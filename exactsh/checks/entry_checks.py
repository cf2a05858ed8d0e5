"""The checks of a claim about a matrix of exact numbers."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from exactsh.checks.verdict import Check
from exactsh.errors import TooLargeError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import ONE, Row, Rows, Scalar, to_terms, total
from exactsh.numbers.digits import settle_exact, to_decimal
from exactsh.numbers.matrices import (
    adjoint,
    characteristic_polynomial,
    first_asymmetry,
    hermitian_product,
    power_sums,
    rational_polynomial,
    squared_norms,
)
from exactsh.numbers.polynomials import eigenvalues
from exactsh.numbers.radicals import tidy
from exactsh.numbers.terms import holds_root
from exactsh.numbers.to_sympy import show
from exactsh.reading.families import symbols_of, written
from exactsh.render import text
from exactsh.render.text import sequence
from exactsh.step_a.majorization import descending, resize

SELF_ADJOINT = "G equals its conjugate transpose"
DIAGONAL = "the diagonal is as claimed"
SPECTRUM = "the spectrum is as claimed"
NORMS = "the squared norms are as claimed"
FRAME_SPECTRUM = "the spectrum of F F* is as claimed"


class Claim(NamedTuple):
    """That a self-adjoint matrix, or else a frame, has this spectrum and this diagonal."""

    matrix: Rows
    spectrum: Row
    diagonal: Row
    frame: bool

    def statement(self) -> str:
        values = self.spectrum if symbols_of(self.spectrum) else descending(self.spectrum)
        return statement(values, self.diagonal, self.frame)


def statement(spectrum: Row, diagonal: Row, frame: bool) -> str:
    """The claim in words, which every report opens with."""
    values, lengths = (text.sequence(each, written) for each in (spectrum, diagonal))
    if frame:
        return f"F F* has spectrum {values}, and the squared norms are {lengths}"
    return f"G is self-adjoint, with spectrum {values} and diagonal {lengths}"


def asymmetry(matrix: Rows) -> str:
    """Why a matrix is not self-adjoint, or nothing if it is."""
    if len(matrix) != len(matrix[0]):
        return f"it is {len(matrix)}x{len(matrix[0])}, not square"
    if (place := first_asymmetry(matrix)) is None:
        return ""
    i, j = place
    return (
        f"entry ({i + 1}, {j + 1}) is {show(matrix[i][j])}, but the conjugate of entry "
        f"({j + 1}, {i + 1}) is {show(matrix[j][i].conjugate())}"
    )


def of_numbers(claim: Claim, budget: Budget) -> list[Check]:
    matrix, spectrum, diagonal = claim.matrix, descending(claim.spectrum), claim.diagonal
    if claim.frame:
        norms = _difference(squared_norms(matrix, budget), diagonal, "column")
        operator = hermitian_product(matrix, adjoint(matrix), budget)
        failure = _spectrum_failure(operator, spectrum, "(F F*)", budget)
        return [_check(NORMS, norms), _check(FRAME_SPECTRUM, failure)]
    checks = [_check(SELF_ADJOINT, reason := asymmetry(matrix))]
    if len(matrix) == len(matrix[0]):
        found = tuple(row[k] for k, row in enumerate(matrix))
        checks.append(_check(DIAGONAL, _difference(found, diagonal, "entry")))
    if not reason:
        checks.append(_check(SPECTRUM, _spectrum_failure(matrix, spectrum, "G", budget)))
    return checks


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
        return failure and f"{failure}; the spectrum is {sequence(found)}"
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
