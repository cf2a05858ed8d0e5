"""The polytope of a problem as a system of affine forms in its free entries."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from exactsh.numbers.affine import Affine, substitute, variable
from exactsh.numbers.algebraic import Row, Rows
from exactsh.polyhedra.hull import Hull
from exactsh.polyhedra.solver import Solver
from exactsh.progress import Progress
from exactsh.step_a.bounds import Place, affine_table, candidates, interior
from exactsh.step_a.interlacing import entry, gaps


class Centre:
    """An interior table, at interior values of the parameters, and what it shows to be free."""

    def __init__(self, spectrum: Row, diagonal: Row, parameters: Hull) -> None:
        self.diagonal = tuple(substitute(x, parameters.point) for x in diagonal)
        numbers = tuple(substitute(x, parameters.point) for x in spectrum)
        self.rows, self.free = interior(numbers, self.diagonal)


class System:
    """`names` are the variables of the free entries, in the paper's order of choice."""

    def __init__(
        self, spectrum: Row, diagonal: Row, parameters: Hull, centre: Centre, names: Sequence[Any]
    ) -> None:
        self._diagonal, self._centre = diagonal, centre
        self.conditions = parameters.facets
        self.variables = [*parameters.point, *names]
        self.names = dict(zip(centre.free, names))
        free = {place: variable(name) for place, name in self.names.items()}
        self.rows: Rows = affine_table(spectrum, diagonal, centre.rows, free)

    def candidates(self, n: int, m: int) -> tuple[Row, Row]:
        order = sorted(range(n), key=self._centre.diagonal.__getitem__, reverse=True)
        return candidates(self.rows, [self._diagonal[k] for k in order], self._diagonal[n], m)

    @cached_property
    def facets(self) -> list[Affine]:
        """The irredundant inequalities, parameters included, by their last variable."""
        rank = {name: k for k, name in enumerate(self.variables)}

        def last(form: Affine) -> tuple[int, bool]:
            name = max(form.coefficients, key=rank.__getitem__)
            return rank[name], form.coefficients[name] < 0

        forms = [*self.conditions, *gaps(self.rows)]
        with Solver() as solver:
            return sorted(solver.irredundant(forms, "Facets, inequalities"), key=last)

    @cached_property
    def bounds(self) -> dict[Place, tuple[Row, Row]]:
        """For each free entry, the terms of A and of B that decide its bound somewhere."""
        found: dict[Place, tuple[Row, Row]] = {}
        with Solver(self.facets) as solver, Progress("Bounds, symbols") as progress:
            for place in self.names:
                lower, upper = self.candidates(*place)
                found[place] = tuple(solver.largest(lower)), tuple(solver.smallest(upper))
                progress.update(len(found), len(self.names))
        return found

    def winners(self, place: Place) -> tuple[Row, Row]:
        """The same for any entry. A forced entry is itself a term of both A and B."""
        value = (entry(self.rows, place),)
        return self.bounds[place] if place in self.names else (value, value)
