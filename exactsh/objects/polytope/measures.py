"""Volumes, integrals, counts and samples of a polytope."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import Literal, SupportsIndex

import sympy
from gmpy2 import mpq

from exactsh import limits
from exactsh.counting import methods
from exactsh.counting.listing import tables
from exactsh.errors import InputError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import ZERO, Row, Scalar, common_denominator
from exactsh.numbers.to_sympy import show, to_sympy
from exactsh.objects.eigensteps import Eigensteps, table_of
from exactsh.objects.polytope import integration
from exactsh.objects.polytope.base import LIFT, PolytopeBase
from exactsh.polyhedra.integrals import integrate
from exactsh.reading.aliases import CountLike, NumberLike, SymbolLike
from exactsh.reading.values import read_count, read_real, read_seed


class Measures(PolytopeBase):
    """The members of `Polytope` that measure it, or that list or draw its tables."""

    def _off_grid(self, denominator: int) -> Row:
        data = self._data.spectrum + self._data.diagonal
        return tuple(x for x in data if common_denominator([x * denominator]) != 1)

    def _integral(self, f: NumberLike | sympy.Poly, task: str, limit: limits.Limit) -> sympy.Expr:
        data = self._data
        budget = Budget(limit, f"{task} takes more than {{limit}} operations. To go on, {LIFT}")
        integrand = integration.read_integrand(f, data, self.symbols, budget)
        if not data.hull.point and not any(map(any, integrand)):  # a constant
            return to_sympy(self._volume(limit) * sum(integrand.values(), ZERO))
        system = self._faceted_for(limit)
        pieces = integrate(integrand, system.facets, system.variables, data.hull, budget)
        self._warn(4)
        return integration.piecewise(pieces, data)

    def _volume(self, limit: limits.Limit) -> Scalar:
        data = self._data
        return methods.volume(data.spectrum, data.diagonal, _estimated("the volume", limit))

    def integrate(
        self, f: NumberLike | sympy.Poly, *, limit: limits.Limit = limits.COUNTING
    ) -> sympy.Expr:
        """The exact integral of a polynomial, in the measure of `volume`.

        With parameters it is a Piecewise polynomial, defined where they meet their conditions.

        Args:
            f: A polynomial in the symbols and parameters, as text or in sympy.
            limit: The most operations, or None for no limit.

        >>> import exactsh as sh
        >>> P = sh.untf(5, 3).polytope()
        >>> P.integrate("x") / P.volume(), P.integrate((1 - P.table[2, 2]) ** 2) / P.volume()
        (13/45, 1/6)
        """
        return self._integral(f, "the integral", limit)

    def volume(self, *, limit: limits.Limit = limits.COUNTING) -> sympy.Expr:
        """The volume, measured in the symbols. A single point has volume 1.

        With parameters it is a Piecewise polynomial, defined where they meet their conditions. As
        a function of the diagonal, it is the density of the diagonal of a random Hermitian matrix
        with this spectrum, up to a factor.

        Args:
            limit: The most operations, or None for no limit.

        >>> import exactsh as sh
        >>> sh.untf(9, 4).polytope().volume()
        69369379/2899102924800
        >>> sh.Problem("a, 3 - a, 0", [1, 1, 1]).polytope().volume()
        Piecewise((2*a - 3, (a >= 3/2) & (a <= 2)), (3 - a, (a >= 2) & (a <= 3)))
        """
        if self._data.hull.point:
            return self._integral(1, "with parameters, the volume", limit)
        return to_sympy(self._volume(limit))

    def count(
        self, denominator: CountLike = 1, *, limit: limits.Limit = limits.COUNTING
    ) -> sympy.Integer:
        """The number of tables with entries in (1/denominator)·ℤ: a Kostka number.

        Args:
            denominator: A positive whole number.
            limit: The most operations, or None for no limit.

        >>> import exactsh as sh
        >>> sh.untf(9, 4).polytope().count(8)
        25486846
        """
        self._need_rationals("the count")
        data, scale = self._data, read_count(denominator, "the denominator", 1)
        spectrum, diagonal = (tuple(x * scale for x in s) for s in (data.spectrum, data.diagonal))
        return sympy.Integer(methods.count(spectrum, diagonal, _estimated("the count", limit)))

    def tables(self, denominator: CountLike = 1) -> Iterator[Eigensteps]:
        """The tables that `count` counts, one at a time.

        They come in the lexicographic order of their coordinates, so Top Kill is the first.

        Args:
            denominator: A positive whole number.

        >>> import exactsh as sh
        >>> P = sh.untf(5, 3).polytope()
        >>> [tuple(P.coordinates(steps).values()) for steps in P.tables(3)]
        [(0, 1/3), (0, 2/3), (1/3, 1/3), (1/3, 2/3), (1/3, 1), (2/3, 2/3)]
        """
        self._need_rationals("listing the tables")
        data, denominator = self._data, read_count(denominator, "the denominator", 1)
        if self._off_grid(denominator):
            return iter(())
        found = tables(data.spectrum, data.diagonal, mpq(1, denominator))
        return (table_of(data, rows) for rows in found)

    def ehrhart(
        self, t: SymbolLike | NumberLike = "t", *, limit: limits.Limit = limits.COUNTING
    ) -> sympy.Expr:
        """For integer data, the polynomial that equals `count(t)`.

        Args:
            t: A symbol, or a number at which to take the polynomial.
            limit: The most operations, or None for no limit.

        >>> import exactsh as sh
        >>> sh.Problem([5, 5, 5], [3, 3, 3, 3, 3]).polytope().ehrhart()
        5*t**2/2 + 5*t/2 + 1
        """
        self._need_rationals("the counting polynomial")
        if fractions := self._off_grid(1):
            raise InputError(
                f"the counting polynomial needs integer data, but the problem holds "
                f"{show(fractions[0])}; scale the data, or use count(denominator)"
            )
        value, budget = to_sympy(read_real(t, "t")), _estimated("the counting polynomial", limit)
        found = methods.ehrhart(self._data.spectrum, self._data.diagonal, budget)
        return sympy.Add(*(to_sympy(c) * value**k for k, c in enumerate(found)))

    def sample(
        self,
        count: CountLike,
        seed: SupportsIndex | None = None,
        *,
        method: Literal["auto", "grid", "chain"] = "auto",
        denominator: CountLike | None = None,
        limit: limits.Limit = limits.COUNTING,
    ) -> list[Eigensteps]:
        """Exact tables, independent and uniform on the polytope.

        Args:
            count: How many tables to draw.
            seed: An integer that makes the draw repeatable.
            method: "grid" is exactly uniform on the interior points of a fine grid, "chain" runs a
                separate Markov chain for each table, and "auto" takes the grid if it is cheap.
            denominator: Draw exactly uniformly among the `count(denominator)` tables instead.
            limit: The most operations, or None for no limit.

        >>> import exactsh as sh
        >>> P = sh.untf(5, 3).polytope()
        >>> all(steps in P for steps in P.sample(5, seed=1))
        True
        """
        data, budget = self._data, _estimated("sampling", limit)
        data.need_numbers("sampling")
        count, random = read_count(count, "count"), Random(read_seed(seed))
        grid = self._grid_for(method, denominator)
        if not count:
            return []
        drawn = methods.sample(data.spectrum, data.diagonal, count, method, grid, random, budget)
        return [table_of(data, rows) for rows in drawn.tables()]

    def _grid_for(self, method: str, denominator: CountLike | None) -> int | None:
        """The denominator for `sample`, once it is known to suit the method and the data."""
        if method not in ("auto", "grid", *["chain"] * (denominator is None)):
            raise InputError('the method must be "auto", "grid" or, with no denominator, "chain"')
        if denominator is None:
            return None
        self._need_rationals("sampling with a denominator")
        if self._off_grid(grid := read_count(denominator, "the denominator", 1)):
            raise InputError(f"no table has all its entries in (1/{grid})Z")
        return grid


def _estimated(task: str, limit: limits.Limit) -> Budget:
    return Budget(
        limit,
        f"{task} is out of reach: it is estimated to take more than {{limit}} operations, or too "
        f"much memory. To try anyway, {LIFT}",
    )
