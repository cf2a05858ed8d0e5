"""Exact entries of a factored matrix, within a budget of operations on terms."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from math import gcd
from typing import Any

from exactsh.errors import Remedy, TooLargeError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import ZERO, Algebraic, Row, Scalar, is_rational, to_terms
from exactsh.numbers.radicals import sqrt
from exactsh.numbers.rational_functions import RationalFunction
from exactsh.numbers.terms import is_flat
from exactsh.numbers.trigonometric import Trigonometric, at_zero, dot, length
from exactsh.step_b.factors import Factors, Step, exact_squares
from exactsh.step_b.synthesis import Synthesis

# Work that has cost this much is forecast, with coefficients modulo this prime.
_FORECAST_AFTER = 120_000
_PRIME = 2**30 - 35


class _Exact:
    """The arithmetic of Step B on scalars. `forecast` is called once, when the work grows."""

    def __init__(self, budget: Budget, forecast: Callable[[], None] | None = None) -> None:
        self._budget, self._forecast = budget, forecast
        self._terms = 0

    def lift(self, value: Scalar) -> Scalar:
        return value

    def roots(self, step: Step) -> tuple[Row, Row]:
        if step.squares is None and not _is_lifted(self._budget):
            raise _refusal(step)
        v2, w2 = exact_squares(step)
        return tuple(map(sqrt, v2)), tuple(map(sqrt, w2))

    def dot(self, left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
        if self._forecast:
            self._terms += sum(
                length(x) - 1 for x in left if isinstance(x, (Algebraic, Trigonometric))
            )
            if self._terms > _FORECAST_AFTER:
                forecast, self._forecast = self._forecast, None
                forecast()
        return dot(left, right, self._budget)


class _Modular(_Exact):
    """Sums of plain square roots as {radicand: coefficient modulo a prime}.

    That is far quicker than fractions, and can only lose terms. So it is never charged more than
    the exact work would be, and what it cannot finish within a budget can be refused at once.
    """

    def lift(self, value: Scalar) -> Scalar:
        return at_zero(value)  # which also can only lose terms

    def dot(self, left: Sequence[Any], right: Sequence[Any]) -> Any:
        pairs = [(_residues(x), _residues(y)) for x, y in zip(left, right)]
        self._budget.spend(sum(max(len(x) * len(y) - 1, 0) for x, y in pairs))
        total: dict[int, int] = {}
        known = total.get
        for x, y in pairs:
            for s, d in y.items():
                if s == 1:
                    for r, c in x.items():
                        total[r] = known(r, 0) + c * d
                    continue
                for r, c in x.items():
                    common = gcd(r, s)
                    key = r * s // (common * common)
                    total[key] = known(key, 0) + c * d * (-common if r < 0 > s else common)
        return {r: residue for r, c in total.items() if (residue := c % _PRIME)} or ZERO


class _NotFlat(Exception):
    """A number has no residues, so there is no forecast."""


def _residues(value: Scalar | dict[int, int]) -> dict[int, int]:
    if isinstance(value, dict):
        return value
    terms = to_terms(value)
    if not (
        is_flat(terms) and all(is_rational(c) and c.denominator % _PRIME for c in terms.values())
    ):
        raise _NotFlat
    return {
        r: int(c.numerator) * pow(int(c.denominator), -1, _PRIME) % _PRIME
        for (r, _), c in terms.items()
    }


def without_expanding(symbolic: bool) -> list[Remedy]:
    """What a matrix still gives when its exact entries are too long to write out."""
    if symbolic:
        return [
            Remedy("formula(), lambdify() and verify() still work", "formula"),
            Remedy("subs() picks one matrix", "values"),
        ]
    return [
        Remedy("evalf(digits), to_numpy() and latex(decimals=...) give digits", "digits"),
        Remedy("formula() and verify() still work", "formula"),
    ]


def _refusal(step: Step) -> TooLargeError:
    symbolic = any(isinstance(x, RationalFunction) for x in step.falling + step.rising)
    if symbolic:
        cause = f"{len(step.I)} eigenvalues of this family move in one step, too many"
    else:
        cause = "the eigensteps are of too high a degree"
    return TooLargeError(
        f"{cause} for the entries to be written out",
        *without_expanding(symbolic),
        Remedy("to write them out however long it takes, call expand(limit=None)", "unlimited"),
    )


def expand(
    factors: Factors, budget: Budget, follow: Callable[[Synthesis], Iterable[Iterator[Scalar]]]
) -> Iterator[Row]:
    """The rows that `follow` asks of Step B, exactly.

    >>> from exactsh.limits import UNLIMITED
    >>> import exactsh as sh
    >>> source = sh.untf(3, 2).top_kill().frame()._source
    >>> next(expand(source.factors, UNLIMITED, lambda synthesis: [synthesis.gram_row(0)]))
    (mpq(1,1), mpq(1,2), mpq(-1,2))
    """
    whole = copy(budget)

    def forecast() -> None:
        with suppress(_NotFlat):
            for row in follow(Synthesis(factors, _Modular(whole))):
                deque(row, 0)

    exact = _Exact(budget, None if _is_lifted(budget) else forecast)
    return map(tuple, follow(Synthesis(factors, exact)))


def _is_lifted(budget: Budget) -> bool:
    return budget.allows(sys.maxsize)
