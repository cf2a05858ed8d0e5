"""The polytope of all the eigensteps of a problem."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from random import Random
from typing import Any

import sympy

from exactsh import limits
from exactsh.counting import methods
from exactsh.counting.sampling import Sampler
from exactsh.errors import EigenstepError, InputError, MajorizationError, TooLargeError
from exactsh.limits import Budget
from exactsh.numbers.affine import Affine, coefficient, substitute
from exactsh.numbers.algebraic import ZERO, Row, common_denominator
from exactsh.numbers.to_sympy import show, to_matrix, to_relation, to_sympy, to_sympy_rows
from exactsh.objects import coordinates, plot_data
from exactsh.objects.base import read_assignment
from exactsh.objects.derivation import Derivation
from exactsh.objects.eigensteps import Eigensteps, table_of
from exactsh.objects.matrix import listing
from exactsh.objects.problem_data import Data, ProblemBase
from exactsh.polyhedra.cells import cells
from exactsh.polyhedra.vertices import vertices
from exactsh.reading.lists import items_of
from exactsh.reading.values import read_count, read_real, read_seed
from exactsh.render import notebook, plots, text
from exactsh.render.latex import pages, regions
from exactsh.render.layout import Bound, Choice, is_bulky
from exactsh.step_a.bounds import Place, places
from exactsh.step_a.inequalities import Centre, System
from exactsh.step_a.interlacing import entry

_Interval = tuple[sympy.Expr, sympy.Expr]
_SHOWN_SYMBOLS = 9
_SHOWN_VECTORS = 100
_DERIVED_VECTORS = 60


class Polytope(ProblemBase):
    """All tables of a problem, in the symbols of their free entries. See `Problem.polytope`.

    >>> import exactsh as sh
    >>> P = sh.untf(5, 3).polytope()
    >>> print(P)
    0 <= x <= 2/3
    max{x, 1/3} <= y <= min{4/3 - x, x + 2/3}
    >>> P.at(x=0, y="1/3") == sh.untf(5, 3).top_kill()
    True
    """

    _fields = ("_data", "_names")
    _names: tuple[sympy.Symbol, ...] | None

    @classmethod
    def _of(cls, data: Data, names: tuple[sympy.Symbol, ...] | None) -> Polytope:
        polytope = cls.__new__(cls)
        polytope._data = data
        polytope._names = names
        return polytope

    @cached_property
    def _centre(self) -> Centre:
        return Centre(self._data.spectrum, self._data.diagonal, self._data.hull)

    @cached_property
    def _system(self) -> System:
        data = self._data
        return System(data.spectrum, data.diagonal, data.hull, self._centre, self.symbols)

    def _numeric_system(self, task: str) -> System:
        self._data.need_numbers(task)
        return self._system

    @property
    def dimension(self) -> int:
        """The number of free entries; with parameters, for their typical values."""
        return len(self._centre.free)

    @cached_property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        """The free entries, in the paper's order of choice."""
        return coordinates.symbols_for(self._centre.free, self._data.parameters, self._names)

    @cached_property
    def table(self) -> Eigensteps:
        """The table whose entries are affine in the symbols."""
        return table_of(self._data, self._system.rows)

    def candidates(self, n: int, m: int) -> tuple[tuple[sympy.Expr, ...], tuple[sympy.Expr, ...]]:
        """The terms of A_{n;m} and of B_{n;m}, all of them, in the paper's order."""
        n, m = read_count(n, "n", 1), read_count(m, "m", 1)
        if not m <= n < self.N:
            raise InputError(f"bounds need m <= n < {self.N}, not ({n}, {m})")
        lower, upper = to_sympy_rows(self._system.candidates(n, m))
        return lower, upper

    def _bound(self, place: Place) -> Bound:
        system = self._system
        return Bound(to_sympy(entry(system.rows, place)), *to_sympy_rows(system.winners(place)))

    @cached_property
    def _bounds(self) -> list[Bound]:
        return [self._bound(place) for place in self._centre.free]

    @property
    def bounds(self) -> dict[sympy.Symbol, _Interval]:
        """For each symbol, (A, B) in the earlier ones, with every redundant term dropped."""
        return {
            symbol: (sympy.Max(*lower, evaluate=False), sympy.Min(*upper, evaluate=False))
            for symbol, lower, upper in self._bounds
        }

    @cached_property
    def region(self) -> sympy.logic.boolalg.Boolean:
        """The polytope as a sympy Boolean in its symbols and parameters, which `subs` decides."""
        relations = self._data.conditions()
        for symbol, lower, upper in self._bounds:
            relations += [sympy.Ge(symbol, term, evaluate=False) for term in lower]
            relations += [sympy.Le(symbol, term, evaluate=False) for term in upper]
        return sympy.And(*relations)

    def _facets(self) -> list[Affine]:
        facets = self._system.facets
        return [
            form for form in facets if not form.coefficients.keys() <= self._data.hull.point.keys()
        ]

    def facets(self) -> list[sympy.Rel]:
        """The irredundant inequalities, each solved for its last symbol."""
        return [to_relation(form, self._system.variables) for form in self._facets()]

    def inequalities(self) -> tuple[sympy.ImmutableMatrix, sympy.ImmutableMatrix]:
        """(A, b) such that the polytope is A·symbols ≤ b, with a row for each facet."""
        facets, origin = self._facets(), dict.fromkeys(self.symbols, ZERO)
        if not facets:
            return sympy.ImmutableMatrix.zeros(0, 0), sympy.ImmutableMatrix.zeros(0, 1)
        normals = to_matrix(tuple(-coefficient(form, x) for x in self.symbols) for form in facets)
        return normals, to_matrix((substitute(form, origin),) for form in facets)

    def ine(self) -> str:
        """The facets in the .ine format of cdd and lrs, with the symbols in their order."""
        self._data.need_numbers("the .ine format")
        self._data.need_rationals("the .ine format")
        normals, offsets = self.inequalities()
        return text.ine(self.symbols, offsets.row_join(-normals).tolist())

    def vertices(
        self, *, limit: limits.Limit = limits.VERTICES
    ) -> list[tuple[sympy.Rational, ...]]:
        """The vertices, sorted, as tuples in the order of the symbols."""
        system = self._numeric_system("finding the vertices")
        budget = Budget(limit, _too_many("vertices"))
        return list(to_sympy_rows(vertices(system.facets, system.variables, budget)))

    def cells(self, *, limit: limits.Limit = limits.CELLS) -> list[dict[sympy.Symbol, _Interval]]:
        """Pieces that cover the polytope and meet only in boundaries, with affine bounds.

        Each maps every symbol to its interval in the earlier ones. Parameters come first, and
        their intervals may be infinite.
        """
        system = self._system
        found = cells(system.facets, system.variables, Budget(limit, _too_many("cells")))
        solved = {x: (to_sympy(value),) * 2 for x, value in self._data.hull.solved.items()}
        count, listed = len(self._data.hull.point), []
        for cell in found:
            ends = [
                (
                    -sympy.oo if low is None else to_sympy(low),
                    sympy.oo if high is None else to_sympy(high),
                )
                for low, high in cell
            ]
            pairs = list(zip(system.variables, ends))
            listed.append(dict(pairs[:count]) | solved | dict(pairs[count:]))
        return listed

    def derivation(self) -> Derivation:
        """How the bounds come about, entry by entry, as in the paper's last example."""
        if self.N > _DERIVED_VECTORS:
            raise TooLargeError(
                f"a derivation is written for at most {_DERIVED_VECTORS} vectors; candidates(n, m) "
                "gives the terms of any one entry"
            )
        choices = (
            Choice(
                *place, *self.candidates(*place), self._bound(place), place in self._system.names
            )
            for place in places(self.N)
        )
        return Derivation._of(tuple(choices))

    def at(self, point: Any = None, /, **values: Any) -> Eigensteps:
        """The table at a point, given by keywords, as a dictionary, or as a tuple in symbol order.

        The keyword for the symbol λ_{3;2} is ``lambda_3_2``. Parameters take values here too.
        """
        if point is not None and not isinstance(point, Mapping):
            listed = items_of(point, "point", limits.MAX_SYMBOLS)
            if len(listed) != self.dimension:
                raise InputError(f"a point has {self.dimension} coordinates, not {len(listed)}")
            point = dict(zip(self.symbols, listed))
        found = read_assignment(
            (*self._data.parameters, *self.symbols), point, values, numeric=True
        )
        self._data.check(found)
        rows = coordinates.table_at(self._system, found)
        diagonal = tuple(substitute(mu, found) for mu in self._data.diagonal)
        return table_of(self._data._replace(diagonal=diagonal), rows)

    def coordinates(self, steps: Eigensteps) -> dict[sympy.Symbol, sympy.Expr]:
        """The point at which the polytope holds this table, in the form that `at` takes."""
        if not isinstance(steps, Eigensteps):
            raise InputError(
                f"coordinates are those of an Eigensteps, not of a {type(steps).__name__}"
            )
        found = coordinates.coordinates_of(self._data, self._system, steps._rows, steps._diagonal)
        return {symbol: to_sympy(value) for symbol, value in found.items()}

    def __contains__(self, item: Any) -> bool:
        """Whether a table, or a point in any form that `at` takes, is in the polytope."""
        try:
            (self.coordinates if isinstance(item, Eigensteps) else self.at)(item)
        except (EigenstepError, MajorizationError):
            return False
        return True

    def _budget(self, task: str, limit: limits.Limit) -> Budget:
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
            if common_denominator([x * denominator]) != 1
        ]

    def volume(self, *, limit: limits.Limit = limits.COUNTING) -> sympy.Rational:
        """The volume, measured in the symbols. A single point has volume 1.

        >>> import exactsh as sh
        >>> sh.untf(9, 4).polytope().volume()
        69369379/2899102924800
        """
        budget = self._budget("the volume", limit)
        return to_sympy(methods.volume(*self._scaled(1), budget))

    def count(
        self, denominator: int = 1, *, limit: limits.Limit = limits.COUNTING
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

    def ehrhart(self, t: Any = "t", *, limit: limits.Limit = limits.COUNTING) -> sympy.Expr:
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
        limit: limits.Limit = limits.COUNTING,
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

    def _cell_bounds(self, limit: limits.Limit) -> list[list[Bound]]:
        return [
            [Bound(x, [low], [high]) for x, (low, high) in cell.items()]
            for cell in self.cells(limit=limit)
        ]

    def latex(
        self, show: str = "region", *, standalone: bool = False, limit: limits.Limit = limits.CELLS
    ) -> str:
        r"""The "region" or the "cells" as `cases`, or the "bounds", to go between \[ and \]."""
        if show == "region":
            math = regions.region(self._bounds, self._data.conditions())
        elif show == "bounds":
            math = regions.bounds(self._bounds)
        elif show == "cells":
            math = regions.cells(self._cell_bounds(limit))
        else:
            raise InputError(f'show "region", "bounds" or "cells", not {show!r}')
        return pages.finish(math, standalone)

    def text(self) -> str:
        """The conditions on the parameters and all the bounds, as plain text."""
        lines = [*map(text.expression, self._data.conditions()), *map(text.bound, self._bounds)]
        return "\n".join(lines) or "a single point"

    def _pair(self, symbols: Any) -> list[sympy.Symbol] | None:
        if symbols is None:
            return None
        listed = (
            symbols.replace(",", " ").split()
            if isinstance(symbols, str)
            else items_of(symbols, "symbols")
        )
        return list(read_assignment(self.symbols, dict.fromkeys(listed, 0), {}))

    def plot(self, ax: Any = None, *, symbols: Any = None) -> Any:
        """Draw the polytope with its vertices, its cells and the Top Kill point. Returns the axes.

        Past three dimensions it is projected on a pair of `symbols`, by default the first two.
        """
        system = self._numeric_system("a picture")
        return plots.polytope(plot_data.shape(self._data, system, self._pair(symbols)), ax)

    def explore(self, *, symbols: Any = None) -> Any:
        """A notebook widget: a slider for each symbol, with the table, pictures and exact frame."""
        return plot_data.explorer(
            self._data, self._numeric_system("the explorer"), self._pair(symbols)
        )

    def _is_small(self) -> bool:
        if self.N > _SHOWN_VECTORS or self.dimension > _SHOWN_SYMBOLS:
            return False
        data: Row = self._data.spectrum + self._data.diagonal
        return not any(is_bulky(to_sympy(x)) for x in data)

    @property
    def _size(self) -> str:
        """The dimension, for a display, unless finding it would take a while."""
        return f" of dimension {self.dimension}" if self.N <= _SHOWN_VECTORS else ""

    def __repr__(self) -> str:
        spectrum, diagonal = listing(self._data.given_spectrum), listing(self._data.given_diagonal)
        return f"<Polytope{self._size}, spectrum {spectrum}, diagonal {diagonal}>"

    def __str__(self) -> str:
        return self.text() if self._is_small() else repr(self)

    def _repr_latex_(self) -> str:
        if self._is_small():
            return notebook.inline(
                regions.region(self._bounds, self._data.conditions(), paged=False)
            )
        return notebook.inline(rf"\text{{the polytope{self._size} for }} {self._data_latex()}")

    def _same(self, other: Polytope) -> bool:
        same_names = self._names == other._names
        return super()._same(other) and (same_names or self.symbols == other.symbols)


def _too_many(things: str) -> str:
    return (
        f"finding the {things} passed the limit of {{limit}}; they can be exponentially many. "
        f"To go on, call {things}(limit=...) with a larger limit, or None for none"
    )
