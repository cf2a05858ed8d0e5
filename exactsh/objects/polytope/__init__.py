"""The polytope of all the eigensteps of a problem."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf
from random import Random
from typing import TYPE_CHECKING, Literal, SupportsIndex, TypeAlias

import sympy
from gmpy2 import mpq

from exactsh import limits
from exactsh.checks.problem_data import Data
from exactsh.counting import methods
from exactsh.counting.listing import tables
from exactsh.errors import EigenstepError, InputError, MajorizationError
from exactsh.limits import Budget
from exactsh.numbers.affine import Affine, Cases, coefficient, substitute
from exactsh.numbers.algebraic import ZERO, Row, Scalar, common_denominator
from exactsh.numbers.radicals import tidy
from exactsh.numbers.to_sympy import show, to_matrix, to_relation, to_sympy, to_sympy_rows
from exactsh.objects.base import read_assignment
from exactsh.objects.derivation import Derivation
from exactsh.objects.eigensteps import Eigensteps, table_of
from exactsh.objects.polytope import coordinates, integration, plot_data
from exactsh.objects.polytope.plot_data import Points
from exactsh.objects.problem_base import ProblemBase
from exactsh.polyhedra.cells import cells
from exactsh.polyhedra.integrals import integrate
from exactsh.polyhedra.vertices import vertices
from exactsh.reading.aliases import Assignment, CountLike, ListLike, NumberLike, SymbolLike
from exactsh.reading.lists import items_of
from exactsh.reading.values import read_count, read_real, read_seed
from exactsh.render import notebook, plots, text, tikz
from exactsh.render.latex import pages, regions
from exactsh.render.layout import Bound, Choice, is_bulky
from exactsh.render.scene import Shape
from exactsh.render.text import sequence
from exactsh.step_a.bounds import Place, places
from exactsh.step_a.inequalities import Centre, System
from exactsh.step_a.interlacing import entry

if TYPE_CHECKING:
    from ipywidgets import VBox
    from matplotlib.axes import Axes

_Interval: TypeAlias = tuple[sympy.Expr, sympy.Expr]
# Values by symbol or by name, or in the order of the symbols.
_Point: TypeAlias = Assignment | ListLike
_Pair: TypeAlias = str | Iterable[SymbolLike]

_SHOWN_SYMBOLS = 9
_SHOWN_VECTORS = 100
_LIFT = "pass a larger limit=..., or limit=None for none"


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
        data, symbols = self._data, self.symbols
        return System(data.spectrum, data.diagonal, data.hull, self._centre, symbols)

    def _faceted(self, limit: limits.Limit) -> System:
        """The system, if its facets are known or within reach."""
        coordinates.check_symbols(self.dimension)
        budget = Budget(
            limit,
            f"the polytope has {self.dimension:,} symbols, and the linear programs for its facets "
            "and bounds are limited to {limit}. `table`, `at` and `candidates` need none. To go "
            "on, call facets(limit=None) first, or work inside `with exactsh.unlimited():`",
        )
        if "_system" not in vars(self) or "facets" not in vars(self._system):
            budget.require(self.dimension)
        return self._system

    def _faceted_for(self, limit: limits.Limit = 0) -> System:
        """The same for a call with another limit or with none, where None lifts both."""
        return self._faceted(None if limit in (None, inf) else limits.FACETS)

    def _numeric(self, task: str) -> System:
        self._data.need_numbers(task)
        return self._faceted_for()

    def _warn(self, depth: int = 3) -> None:
        if note := self._data.zeros_note():
            warnings.warn(note, stacklevel=depth)

    @cached_property
    def dimension(self) -> int:
        """The number of free entries; with parameters, for their typical values.

        >>> import exactsh as sh
        >>> sh.untf(9, 4).polytope().dimension
        12
        """
        data = self._data
        numbers = (
            [substitute(x, data.hull.point) for x in s] for s in (data.spectrum, data.diagonal)
        )
        return methods.dimension(*map(tuple, numbers))

    @cached_property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        """The free entries, in the paper's order of choice.

        >>> import exactsh as sh
        >>> sh.untf(6, 3).polytope().symbols
        (lambda_4;3, lambda_3;3, lambda_3;2, lambda_2;2)
        """
        coordinates.check_symbols(self.dimension)
        return coordinates.symbols_for(self._centre.free, self._data.parameters, self._names)

    @cached_property
    def table(self) -> Eigensteps:
        """The table whose entries are affine in the symbols.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().table.inner[1:3]
        ((2 - y, y), (5/3, 4/3 - x, x))
        """
        return table_of(self._data, self._system.rows)

    def candidates(
        self, n: CountLike, m: CountLike
    ) -> tuple[tuple[sympy.Expr, ...], tuple[sympy.Expr, ...]]:
        """The terms of A_{n;m} and of B_{n;m}, all of them, in the paper's order.

        Args:
            n: The row, from 1 to N − 1.
            m: The place in the row, from 1 to n.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().candidates(2, 2)
        ((x, 1/3), (4/3 - x, x + 2/3, 1))
        """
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
        return [self._bound(place) for place in self._faceted_for().names]

    @property
    def bounds(self) -> dict[sympy.Symbol, _Interval]:
        """For each symbol, (A, B) in the earlier ones, with every redundant term dropped.

        It has the limit of `facets`, which `with exactsh.unlimited():` lifts.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().bounds
        {x: (0, 2/3), y: (Max(1/3, x), Min(4/3 - x, x + 2/3))}
        """
        self._warn()
        return {
            symbol: (sympy.Max(*lower, evaluate=False), sympy.Min(*upper, evaluate=False))
            for symbol, lower, upper in self._bounds
        }

    @cached_property
    def region(self) -> sympy.logic.boolalg.Boolean:
        """The polytope as a sympy Boolean in its symbols and parameters, which `subs` decides.

        It has the limit of `facets`, which `with exactsh.unlimited():` lifts.

        >>> import exactsh as sh
        >>> sh.untf(4, 2).polytope().region
        (x >= 0) & (x <= 1)
        """
        relations = self._data.conditions()
        for symbol, lower, upper in self._bounds:
            relations += [sympy.Ge(symbol, term, evaluate=False) for term in lower]
            relations += [sympy.Le(symbol, term, evaluate=False) for term in upper]
        self._warn(4)
        return sympy.And(*relations)

    def _facets(self, limit: limits.Limit) -> list[Affine]:
        facets, parameters = self._faceted(limit).facets, self._data.hull.point.keys()
        self._warn(4)
        return [form for form in facets if not form.coefficients.keys() <= parameters]

    def facets(
        self, at: Eigensteps | _Point | None = None, *, limit: limits.Limit = limits.FACETS
    ) -> list[sympy.Rel]:
        """The irredundant inequalities, each solved for its last symbol.

        Args:
            at: A table of the polytope, or a point as `at` takes it, to get only the facets that
                it lies on. A table with symbols lies on those that hold all its points.
            limit: The most symbols to take on, or None for no limit.

        >>> import exactsh as sh
        >>> P = sh.untf(5, 3).polytope()
        >>> P.facets()
        [x >= 0, y >= 1/3, y >= x, y <= x + 2/3, y <= 4/3 - x]
        >>> P.facets(at=sh.untf(5, 3).top_kill())
        [x >= 0, y >= 1/3]
        """
        facets = self._facets(limit)
        if at is not None:
            point = self._coordinates(at if isinstance(at, Eigensteps) else self.at(at))
            if any(isinstance(value, Cases) for value in point.values()):
                raise InputError("the table has cases; give its parameters values with subs()")
            facets = [form for form in facets if substitute(form, point) == 0]
        return [to_relation(form, self._system.variables) for form in facets]

    def inequalities(self) -> tuple[sympy.ImmutableMatrix, sympy.ImmutableMatrix]:
        """(A, b) such that the polytope is A·symbols ≤ b, with a row for each facet.

        >>> import exactsh as sh
        >>> A, b = sh.untf(4, 2).polytope().inequalities()
        >>> A.tolist(), b.tolist()
        ([[-1], [1]], [[0], [1]])
        """
        facets, origin = self._facets(limits.FACETS), dict.fromkeys(self.symbols, ZERO)
        if not facets:
            return sympy.ImmutableMatrix.zeros(0, 0), sympy.ImmutableMatrix.zeros(0, 1)
        normals = to_matrix(tuple(-coefficient(form, x) for x in self.symbols) for form in facets)
        return normals, to_matrix((substitute(form, origin),) for form in facets)

    def ine(self) -> str:
        """The facets in the .ine format of cdd and lrs, with the symbols in their order.

        >>> import exactsh as sh
        >>> sh.untf(4, 2).polytope().ine().splitlines()[-5:]
        ['begin', '2 2 rational', '0 1', '1 -1', 'end']
        """
        self._need_rationals("the .ine format")
        normals, offsets = self.inequalities()
        return text.ine(self.symbols, offsets.row_join(-normals).tolist())

    def vertices(self, *, limit: limits.Limit = limits.VERTICES) -> list[tuple[sympy.Expr, ...]]:
        """The vertices, sorted, as tuples in the order of the symbols.

        Args:
            limit: The most vertices at any stage, or None for no limit.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().vertices()
        [(0, 1/3), (0, 2/3), (1/3, 1/3), (1/3, 1), (2/3, 2/3)]
        """
        self._data.need_numbers("finding the vertices")
        budget, system = _for_many("vertices", limit), self._faceted_for(limit)
        return list(to_sympy_rows(vertices(system.facets, system.variables, budget)))

    def cells(self, *, limit: limits.Limit = limits.CELLS) -> list[dict[sympy.Symbol, _Interval]]:
        """Pieces that cover the polytope and meet only in boundaries, with affine bounds.

        Each maps every symbol to its interval in the earlier ones. Parameters come first, and
        their intervals may be infinite.

        Args:
            limit: The most cells, or None for no limit.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().cells()
        [{x: (0, 1/3), y: (1/3, x + 2/3)}, {x: (1/3, 2/3), y: (x, 4/3 - x)}]
        """
        budget, system = _for_many("cells", limit), self._faceted_for(limit)
        found = cells(system.facets, system.variables, budget)
        self._warn()
        return [coordinates.intervals(self._data, system, cell) for cell in found]

    def derivation(self, *, limit: limits.Limit = limits.DERIVATION) -> Derivation:
        """How the bounds come about, entry by entry, as in the paper's last example.

        Args:
            limit: The most vectors, or None for no limit.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().derivation()
        <Derivation of 10 entries, 2 of them free>
        """
        coordinates.check_symbols(self.dimension)
        Budget(
            limit,
            "a derivation is written for at most {limit} vectors; candidates(n, m) gives the terms "
            f"of any one entry. For all of them, {_LIFT}",
        ).require(self.N)
        free = self._faceted_for(limit).names
        self._warn()
        choices = (
            Choice(*place, *self.candidates(*place), self._bound(place), place in free)
            for place in places(self.N)
        )
        return Derivation._of(tuple(choices))

    def at(self, point: _Point | None = None, /, **values: NumberLike) -> Eigensteps:
        """The table at a point. Parameters take values here too.

        Args:
            point: A dictionary from symbols or names to values, or a tuple in symbol order.
            **values: Values by name. The keyword for the symbol λ_{3;2} is ``lambda_3_2``.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().at(x="1/4", y="1/2").inner[1:3]
        ((3/2, 1/2), (5/3, 13/12, 1/4))
        """
        found = coordinates.read_point(self._data, self.symbols, point, values)
        rows = coordinates.table_at(self._system, found)
        diagonal = tuple(tidy(substitute(mu, found)) for mu in self._data.diagonal)
        return table_of(self._data._replace(diagonal=diagonal), rows)

    def _coordinates(self, steps: Eigensteps) -> dict[sympy.Symbol, Scalar]:
        return coordinates.coordinates_of(self._data, self._system, steps._rows, steps._diagonal)

    def coordinates(self, steps: Eigensteps) -> dict[sympy.Symbol, sympy.Expr]:
        """The point at which the polytope holds a table, in the form that `at` takes.

        Args:
            steps: A table of this problem, or of one that its parameters give.

        >>> import exactsh as sh
        >>> sh.untf(5, 3).polytope().coordinates(sh.untf(5, 3).top_kill())
        {x: 0, y: 1/3}
        """
        if not isinstance(steps, Eigensteps):
            raise InputError(
                f"coordinates are those of an Eigensteps, not of a {type(steps).__name__}"
            )
        return {symbol: to_sympy(value) for symbol, value in self._coordinates(steps).items()}

    def __contains__(self, item: Eigensteps | _Point) -> bool:
        """Whether a table, or a point in any form that `at` takes, is in the polytope."""
        try:
            self._coordinates(item) if isinstance(item, Eigensteps) else self.at(item)
        except (EigenstepError, MajorizationError):
            return False
        return True

    def _need_rationals(self, task: str) -> None:
        self._data.need_numbers(task)
        self._data.need_rationals(task)

    def _off_grid(self, denominator: int) -> Row:
        data = self._data.spectrum + self._data.diagonal
        return tuple(x for x in data if common_denominator([x * denominator]) != 1)

    def _integral(self, f: NumberLike | sympy.Poly, task: str, limit: limits.Limit) -> sympy.Expr:
        data = self._data
        budget = Budget(limit, f"{task} takes more than {{limit}} operations. To go on, {_LIFT}")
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
        drawn = methods.sample(data.spectrum, data.diagonal, count, method, grid, random, budget)
        return [table_of(data, rows) for rows in drawn]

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

    def _cell_bounds(self, limit: limits.Limit) -> list[list[Bound]]:
        return [
            [Bound(x, [low], [high]) for x, (low, high) in cell.items()]
            for cell in self.cells(limit=limit)
        ]

    def latex(
        self,
        show: Literal["region", "bounds", "cells"] = "region",
        *,
        standalone: bool = False,
        limit: limits.Limit = limits.CELLS,
        width: pages.Width = pages.WIDTH,
    ) -> str:
        r"""The polytope in LaTeX, to go between \[ and \].

        Args:
            show: "region" for the inequalities, "bounds" for an interval for each symbol, or
                "cells" for a case for each cell.
            standalone: Whether to give a whole document.
            limit: The limit on finding the cells, or None for none.
            width: The width of a line: a number of points, a TeX length such as "12cm", or None
                to break nothing. The default is that of the 10-point article class.

        >>> import exactsh as sh
        >>> print(sh.untf(4, 2).polytope().latex())
        \begin{cases}
        0 \le x \le 1
        \end{cases}
        """
        page = pages.Page.of(width)
        if show == "region":
            math = regions.region(self._bounds, self._conditions(), page)
        elif show == "bounds":
            self._warn()
            math = regions.bounds(self._bounds, page)
        elif show == "cells":
            math = regions.cells(self._cell_bounds(limit), page)
        else:
            raise InputError(f'show "region", "bounds" or "cells", not {show!r}')
        return page.finish(math, standalone)

    def _conditions(self) -> list[sympy.Basic]:
        """The conditions to show, with the order of the eigenvalues if another would do too."""
        order = sympy.Tuple(*map(to_sympy, self._data.spectrum)) if self._data.zeros_note() else ()
        stated = [sympy.Eq(sympy.Symbol("lambda"), order, evaluate=False)] if order else []
        return [*stated, *self._data.conditions()]

    def text(self) -> str:
        """The conditions on the parameters and all the bounds, as plain text.

        >>> import exactsh as sh
        >>> print(sh.Problem("a, 3 - a, 0", [1, 1, 1]).polytope().text())
        a >= 3/2
        a <= 3
        max{0, 2 - a} <= x <= min{3 - a, a - 1}
        """
        lines = [*map(text.expression, self._data.conditions()), *map(text.bound, self._bounds)]
        lines = lines or ["a single point"]
        if self._data.zeros_note():
            lines.append(f"with eigenvalues {sequence(self._data.spectrum)}, in that order")
        return "\n".join(lines)

    def _pair(self, symbols: _Pair | None) -> list[sympy.Symbol] | None:
        if symbols is None:
            return None
        listed = (
            symbols.replace(",", " ").split()
            if isinstance(symbols, str)
            else items_of(symbols, "the symbols")
        )
        return list(read_assignment(self.symbols, dict.fromkeys(listed, 0), {}))

    def _shape(self, symbols: _Pair | None, points: Points | None) -> Shape:
        return plot_data.shape(self._data, self._numeric("a picture"), self._pair(symbols), points)

    def plot(
        self, ax: Axes | None = None, *, symbols: _Pair | None = None, points: Points | None = None
    ) -> Axes:
        """Draw the polytope with its vertices and the Top Kill point, and a polygon with its cells.

        Args:
            ax: matplotlib's axes to draw on; by default those of a new figure. They are returned.
            symbols: A pair of symbols to project on. Past three dimensions it is the first two.
            points: Tables or points to mark, or a dictionary from labels to them.

        >>> import exactsh as sh
        >>> sh.untf(6, 3).polytope().plot().get_title()
        'A projection of the 4-dimensional polytope'
        """
        return plots.polytope(self._shape(symbols, points), ax)

    def tikz(
        self,
        *,
        symbols: _Pair | None = None,
        points: Points | None = None,
        standalone: bool = False,
    ) -> str:
        r"""The picture of `plot` as a `tikzpicture`, with exact coordinates.

        Args:
            symbols: A pair of symbols to project on. Past three dimensions it is the first two.
            points: Tables or points to mark, or a dictionary from labels to them.
            standalone: Whether to give a whole document.

        >>> import exactsh as sh
        >>> print(sh.untf(5, 3).polytope().tikz())
        \begin{tikzpicture}[x=9cm, y=7.5cm]
          \coordinate (A) at (0, 1/3);
        ...
        """
        return tikz.polytope(self._shape(symbols, points), standalone)

    def explore(self, *, symbols: _Pair | None = None) -> VBox:
        """A notebook widget: a slider for each symbol, with the table, pictures and exact frame.

        Args:
            symbols: A pair of symbols to project on. Past three dimensions it is the first two.

        >>> import exactsh as sh
        >>> [slider.value for slider in sh.untf(5, 3).polytope().explore().children[:2]]
        [0, 1/3]
        """
        return plot_data.explorer(self._data, self._numeric("the explorer"), self._pair(symbols))

    def _is_small(self) -> bool:
        if self.N > _SHOWN_VECTORS or self.dimension > _SHOWN_SYMBOLS:
            return False
        data: Row = self._data.spectrum + self._data.diagonal
        return not any(is_bulky(to_sympy(x)) for x in data)

    def __repr__(self) -> str:
        spectrum, diagonal = (
            sequence(self._data.given_spectrum),
            sequence(self._data.given_diagonal),
        )
        return f"<Polytope of dimension {self.dimension}, spectrum {spectrum}, diagonal {diagonal}>"

    def __str__(self) -> str:
        return text.in_ascii(self.text()) if self._is_small() else repr(self)

    def _repr_latex_(self) -> str:
        if self._is_small():
            return notebook.inline(regions.region(self._bounds, self._conditions(), notebook.PAGE))
        return notebook.inline(self._data_latex(f"the polytope of dimension {self.dimension} for"))

    def _same(self, other: Polytope) -> bool:
        same_names = self._names == other._names
        return super()._same(other) and (same_names or self.symbols == other.symbols)


def _for_many(things: str, limit: limits.Limit) -> Budget:
    return Budget(
        limit,
        f"finding the {things} passed the limit of {{limit}}; they can be exponentially many. "
        f"To go on, {_LIFT}",
    )


def _estimated(task: str, limit: limits.Limit) -> Budget:
    return Budget(
        limit,
        f"{task} is out of reach: it is estimated to take more than {{limit}} operations, or too "
        f"much memory. To try anyway, {_LIFT}",
    )
