"""Exact entries of a factored matrix, within a budget of operations on terms."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from exactsh.errors import TooLargeError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import Row, Scalar
from exactsh.numbers.matrices import dot
from exactsh.numbers.radicals import sqrt
from exactsh.numbers.rational_functions import RationalFunction
from exactsh.step_b.factors import Factors, Step, exact_squares
from exactsh.step_b.synthesis import Synthesis


class _Exact:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def lift(self, value: Scalar) -> Scalar:
        return value

    def roots(self, step: Step) -> tuple[Row, Row]:
        if step.squares is None and not self._budget.allows(sys.maxsize):
            raise TooLargeError(_refusal(step))
        v2, w2 = exact_squares(step)
        return tuple(map(sqrt, v2)), tuple(map(sqrt, w2))

    def dot(self, left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
        return dot(left, right, self._budget)


def _refusal(step: Step) -> str:
    if any(isinstance(x, RationalFunction) for x in step.falling + step.rising):
        cause = f"{len(step.I)} eigenvalues of this family move in one step, too many"
        instead = "formula(), lambdify() and verify() still work, and subs() picks one matrix"
    else:
        cause = "the eigensteps are of too high a degree"
        instead = "evalf(digits), to_numpy(), formula() and verify() still work"
    return (
        f"{cause} for the entries to be written out. {instead}. To write them out however long it "
        "takes, call expand(limit=None)"
    )


def exact_synthesis(factors: Factors, budget: Budget) -> Synthesis:
    return Synthesis(factors, _Exact(budget))
