"""What the picture of a polytope and its explorer show, worked out exactly."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

from gmpy2 import mpq

from exactsh.errors import InputError
from exactsh.limits import UNLIMITED
from exactsh.numbers.affine import substitute
from exactsh.numbers.algebraic import Row, common_denominator
from exactsh.numbers.terms import to_mpq
from exactsh.numbers.to_sympy import to_sympy, to_sympy_rows
from exactsh.objects.coordinates import table_at
from exactsh.objects.eigensteps import table_of
from exactsh.objects.problem_data import Data
from exactsh.polyhedra.cells import Cell, cells
from exactsh.polyhedra.projection import shadow
from exactsh.polyhedra.vertices import vertices
from exactsh.render import widgets
from exactsh.render.plots import Shape
from exactsh.step_a.inequalities import System
from exactsh.step_a.interlacing import entry

_SLIDER_STEPS = 12


def _top_kill(data: Data, system: System) -> dict[Any, mpq]:
    rows = data.top_kill(None)
    return {name: entry(rows, place) for place, name in system.names.items()}


def _corners(cell: Cell, names: Sequence[Any]) -> list[Row]:
    found = []
    for ends in product(*cell):
        point: dict[Any, mpq] = {}
        for name, end in zip(names, ends):
            assert end is not None  # a polytope is bounded
            point[name] = substitute(end, point)
        found.append(tuple(point.values()))
    return found


def shape(data: Data, system: System, pair: Sequence[Any] | None) -> Shape:
    """The polytope itself up to dimension 3, or its projection on a `pair` of symbols."""
    names, top_kill = system.variables, _top_kill(data, system)
    if pair is not None or len(names) > 3:
        pair = names[:2] if pair is None else pair
        if len(set(pair)) != 2:
            raise InputError("choose two different symbols to draw")
        star = [to_sympy(top_kill[name]) for name in pair]
        return Shape(pair, to_sympy_rows(shadow(system.facets, *pair)), (), (), star)
    points = vertices(system.facets, names, UNLIMITED)
    faces = [
        to_sympy_rows(p for p in points if substitute(facet, dict(zip(names, p))) == 0)
        for facet in system.facets
    ]
    pieces = [
        to_sympy_rows(_corners(cell, names)) for cell in cells(system.facets, names, UNLIMITED)
    ]
    return Shape(
        names, to_sympy_rows(points), faces, pieces, list(map(to_sympy, top_kill.values()))
    )


def explorer(data: Data, system: System, pair: Sequence[Any] | None) -> Any:
    picture, names, places = shape(data, system, pair), system.variables, list(system.names)

    def interval(earlier: Sequence[Any]) -> tuple[Any, Any]:
        values = dict(zip(names, map(to_mpq, earlier)))
        terms = system.candidates(*places[len(earlier)])
        lower, upper = ([substitute(term, values) for term in each] for each in terms)
        return to_sympy(max(lower)), to_sympy(min(upper))

    def view(chosen: Sequence[Any]) -> widgets.View:
        point = dict(zip(names, chosen))
        steps = table_of(data, table_at(system, {x: to_mpq(v) for x, v in point.items()}))
        matrix = steps.frame() if data.spectrum[-1] >= 0 else steps.self_adjoint()
        place = [point[name] for name in picture.symbols]
        return widgets.View(steps._repr_latex_(), matrix._repr_latex_(), place, steps.outer)

    step = mpq(1, common_denominator(data.spectrum + data.diagonal))
    if names:
        low, high = interval([])
        reach = max(to_mpq(high - low), (data.spectrum[0] - data.spectrum[-1]) / 8)
        while not _SLIDER_STEPS <= reach / step < 2 * _SLIDER_STEPS:
            step = step / 2 if reach / step < _SLIDER_STEPS else step * 2
    start = list(map(to_sympy, _top_kill(data, system).values()))
    return widgets.explorer(picture, names, start, to_sympy(step), interval, view)
