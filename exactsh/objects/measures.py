"""How many tables a polytope holds, and what a typical one looks like."""

from __future__ import annotations

from random import Random
from typing import Any

import sympy

from exactsh import limits
from exactsh.counting import methods
from exactsh.counting.sampling import Sampler
from exactsh.errors import InputError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import Row
from exactsh.numbers.to_sympy import show, to_sympy
from exactsh.objects.eigensteps import Eigensteps, table_of
from exactsh.objects.posed import Posed
from exactsh.reading.values import read_count, read_real, read_seed


class Measures(Posed):
    """The part of `Polytope` that needs neither symbols nor inequalities."""

    def _budget(self, task: str, limit: float | None) -> Budget:
        self._data.need_numbers(task)
        self._data.need_rationals(task)
        return Budget(
            limit,
            f"{task} is out of reach: it is estimated to take more than {{limit}} operations, or "
            "too much memory. To try anyway, pass a larger limit=..., or limit=None for none",
        )

    def _scaled(self, scale: int) -> tuple[Row, Row]:
        spectrum, diagonal = self._data.spectrum, self._data.diagonal
        return tuple(x * scale for x in spectrum), tuple(x * scale for x in diagonal)

    def _off_grid(self, denominator: int) -> list[Any]:
        return [
            x
            for x in self._data.spectrum + self._data.diagonal
            if (x * denominator).denominator != 1
        ]

    def volume(self, *, limit: float | None = limits.COUNTING) -> sympy.Rational:
        """The volume, measured in the symbols. A single point has volume 1.

        >>> import exactsh as sh
        >>> sh.untf(9, 4).polytope().volume()
        69369379/2899102924800
        """
        budget = self._budget("the volume", limit)
        return to_sympy(methods.volume(*self._scaled(1), budget))

    def count(
        self, denominator: int = 1, *, limit: float | None = limits.COUNTING
    ) -> sympy.Integer:
        """The number of tables with entries in (1/denominator)·ℤ: a Kostka number.

        >>> import exactsh as sh
        >>> sh.untf(9, 4).polytope().count(8)
        25486846
        """
        budget = self._budget("the count", limit)
        return sympy.Integer(
            methods.count(*self._scaled(read_count(denominator, "the denominator", 1)), budget)
        )

    def ehrhart(self, t: Any = "t", *, limit: float | None = limits.COUNTING) -> sympy.Expr:
        """For integer data, the polynomial that equals `count(t)`, at a symbol or a number.

        >>> import exactsh as sh
        >>> sh.Problem([5, 5, 5], [3, 3, 3, 3, 3]).polytope().ehrhart()
        5*t**2/2 + 5*t/2 + 1
        """
        budget = self._budget("the counting polynomial", limit)
        if fractions := self._off_grid(1):
            raise InputError(
                f"the counting polynomial needs integer data, but the problem holds "
                f"{show(fractions[0])}; scale the data, or use count(denominator)"
            )
        t = to_sympy(read_real(t, "t"))
        coefficients = methods.ehrhart(*self._scaled(1), budget)
        return sympy.Add(*(to_sympy(c) * t**k for k, c in enumerate(coefficients)))

    def sample(
        self,
        count: int,
        seed: int | None = None,
        *,
        method: str = "auto",
        denominator: int | None = None,
        limit: float | None = limits.COUNTING,
    ) -> list[Eigensteps]:
        """`count` rational tables, uniform on the polytope.

        The method "grid" is exactly uniform on the interior points of a fine grid; "chain" runs a
        separate Markov chain for each table; "auto" takes the grid if it is cheap. With a
        `denominator`, the tables are exactly uniform among the `count(denominator)` there are.

        >>> import exactsh as sh
        >>> P = sh.untf(5, 3).polytope()
        >>> all(steps in P for steps in P.sample(5, seed=1))
        True
        """
        budget = self._budget("sampling", limit)
        count, random = read_count(count, "count"), Random(read_seed(seed))
        if method not in ("auto", "grid", "chain") or (
            method == "chain" and denominator is not None
        ):
            raise InputError('the method must be "auto", "grid" or, with no denominator, "chain"')
        if denominator is not None and self._off_grid(
            denominator := read_count(denominator, "the denominator", 1)
        ):
            raise InputError(f"no table has all its entries in (1/{denominator})Z")
        budget.spend((3 * count + 100) * len(self._data.diagonal) ** 2)
        if not count:
            return []
        sampler = Sampler(self._data.spectrum, self._data.diagonal)
        if denominator is not None:
            tables = sampler.from_grid(count, denominator, False, random, budget)
        elif method != "chain" and (cheap := sampler.from_cheap_grid(count, random)):
            tables = cheap
        elif method == "grid":
            tables = sampler.from_grid(count, sampler.fine_denominator, True, random, budget)
        else:
            tables = sampler.from_chain(count, random, budget)
        return [table_of(self._data, rows) for rows in tables]
