"""Exact entries of a factored matrix, within a budget of operations on terms."""

from __future__ import annotations

from collections.abc import Sequence

from exactsh.errors import TooLargeError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import Row, Scalar
from exactsh.numbers.matrices import dot
from exactsh.numbers.radicals import sqrt
from exactsh.step_b.factors import Factors, Step
from exactsh.step_b.synthesis import Synthesis


class _Exact:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def lift(self, value: Scalar) -> Scalar:
        return value

    def roots(self, step: Step) -> tuple[Row, Row]:
        if step.squares is None:
            raise TooLargeError(
                "the eigensteps are of too high a degree, or hold too many symbols, for the "
                "entries to be written out; verify() still works, and so do evalf(digits) and "
                "to_numpy() for a table of numbers"
            )
        v2, w2 = step.squares
        return tuple(map(sqrt, v2)), tuple(map(sqrt, w2))

    def dot(self, left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
        return dot(left, right, self._budget)


def exact_synthesis(factors: Factors, budget: Budget) -> Synthesis:
    return Synthesis(factors, _Exact(budget))
