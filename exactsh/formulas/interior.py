"""Where a family of matrices is defined: its variables, its region, and a point inside."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cached_property

from gmpy2 import mpq
from sympy import Expr, Symbol

from exactsh.checks.table_checks import check_names, interior_forms
from exactsh.numbers.affine import (
    Affine,
    coefficient,
    solve_for,
    substitute,
    variable,
    variables_of,
)
from exactsh.numbers.algebraic import ZERO, Scalar
from exactsh.polyhedra.solver import distinct
from exactsh.render.layout import Bound
from exactsh.step_a.bounds import Place, places
from exactsh.step_a.interlacing import entry
from exactsh.step_b.all_choices import angles_in
from exactsh.step_b.recipe import Recipe

_ENTRY = re.compile(r"lambda_+([0-9]{1,9});([0-9]{1,9})")


def _by_name(symbol: Symbol) -> tuple[int, int, str]:
    """A key by which the names lambda_n;m come in the order of choice, and before all others."""
    found = _ENTRY.fullmatch(symbol.name)
    return (-int(found[1]), -int(found[2]), "") if found else (0, 0, symbol.name)


def _some_angle(k: int) -> mpq:
    """0.7, 1.1, 1.5, … radians, starting again before 2π."""
    return mpq(7 + 4 * (k % 14), 10)


class Interior:
    """The open set on which Step B holds for a family. An empty one is refused.

    `solved` gives the parameters that the table's problem eliminated, in terms of the others.
    The `variables` are the parameters, the table's symbols and then the `angles` of the choices.
    """

    def __init__(self, recipe: Recipe, solved: Mapping[Symbol, Scalar]) -> None:
        self._recipe, self.solved = recipe, solved
        self._inside, self._forms = recipe.interior_point(), distinct(recipe.interior())
        rows = recipe.rows
        data = [*rows[-1], *recipe.diagonal, *solved.values(), *map(variable, solved)]
        parameters = check_names(data)
        # The symbols in the paper's order of choice, and the entries that they stand for.
        first: dict[Symbol, Place] = {}
        for place in places(len(rows)):
            for symbol in check_names([entry(rows, place)]):
                if symbol not in parameters:
                    first.setdefault(symbol, place)
        self.places = {x: at for x, at in first.items() if entry(rows, at) == variable(x)}
        # A reversal, a complement or a typed table does not show that order; its names may.
        shown = len(self.places) == len(first) and not all(map(_ENTRY.fullmatch, map(str, first)))
        symbols = list(first) if shown else sorted(first, key=_by_name)
        self.angles: list[Symbol] = angles_in(recipe.blocks)
        self.variables = [*parameters, *symbols, *self.angles]
        self.free = [x for x in self.variables if x not in solved]

    @property
    def equations(self) -> list[Scalar]:
        """The forms that vanish."""
        return [variable(name) - value for name, value in self.solved.items()]

    @cached_property
    def _facets(self) -> list[Affine]:
        return interior_forms(self._recipe.rows, self._recipe.floor) if self._forms else []

    def bounds(self, convert: Callable[[Scalar], Expr]) -> list[Bound]:
        """The irredundant inequalities, which are strict, each solved for its last variable."""
        rank = {x: k for k, x in enumerate(self.free)}
        sides: dict[Symbol, tuple[list[Scalar], list[Scalar]]] = {x: ([], []) for x in self.free}
        for form in self._facets:
            last = max(variables_of([form]), key=rank.__getitem__)
            sides[last][coefficient(form, last) < 0].append(solve_for(form, last))
        return [
            Bound(x, [*map(convert, lower)], [*map(convert, upper)])
            for x, (lower, upper) in sides.items()
            if lower or upper
        ]

    @cached_property
    def point(self) -> dict[Symbol, mpq]:
        """Short decimals inside, moved off the round numbers at which two errors might cancel."""
        unit = mpq(1, 100)
        while True:  # round down, and then add 1, 3, 5, 7, 1, … units
            point = {
                x: (self._inside.get(x, ZERO) // unit + 1 + 2 * (k % 4)) * unit
                for k, x in enumerate(self.free)
            }
            if all(self._keeps_clear(form, point) for form in self._forms):
                return point | {t: _some_angle(k) for k, t in enumerate(self.angles)}
            unit /= 10

    def _keeps_clear(self, form: Affine, point: Mapping[Symbol, mpq]) -> bool:
        """Whether a form keeps more than half the value that it has at the first point found."""
        return 2 * substitute(form, point) > substitute(form, self._inside)
