"""The same questions put to PPL, Normaliz, lrcalc and sympy. Each function prepares a job."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise
from math import factorial, gcd, lcm
from typing import Any

import sympy

import exactsh as sh

Job = Callable[[], Any]
_Row = tuple[int, ...]  # (a, b), for a·x + b ≥ 0 in the free entries


def _integer_rows(normals: sympy.Matrix, offsets: sympy.Matrix) -> list[_Row]:
    """From A·x ≤ b, with each half-space once."""
    rows = []
    for row in (-normals).row_join(offsets).tolist():
        if any(row[:-1]):
            scale = sympy.Rational(lcm(*(x.q for x in row)), gcd(*(x.p for x in row)))
            rows.append(tuple(int(x * scale) for x in row))
    return list(dict.fromkeys(rows))


def _constraints(rows: Iterable[_Row]) -> Any:
    import ppl

    system = ppl.Constraint_System()
    for *normal, offset in rows:
        system.insert(ppl.Linear_Expression(normal, offset) >= 0)
    return system


def ppl_facets(P: sh.Polytope) -> Job:
    """One linear program for each inequality of interlacing."""
    import ppl

    gaps = [
        gap
        for row, above in pairwise(P.table.inner)
        for m, x in enumerate(row)
        for gap in (x - above[m], above[m + 1] - x)
    ]
    rows = _integer_rows(*sympy.linear_eq_to_matrix(gaps, P.symbols))

    def is_needed(row: _Row) -> bool:
        others = _constraints(other for other in rows if other != row)
        form = ppl.Linear_Expression(list(row[:-1]), row[-1])
        others.insert(form >= -1)  # keeps the program bounded
        return bool(ppl.MIP_Problem(P.dimension, others, -form).optimal_value() > 0)

    return lambda: sum(map(is_needed, rows))


def ppl_vertices(P: sh.Polytope) -> Job:
    import ppl

    system = _constraints(_integer_rows(*P.inequalities()))
    return lambda: len(ppl.C_Polyhedron(system).minimized_generators())


def _cone(P: sh.Polytope) -> Job:
    import PyNormaliz

    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    rows = list(map(list, _integer_rows(*P.inequalities())))
    return lambda: PyNormaliz.Cone(inequalities=rows, grading=[[0] * P.dimension + [1]])


def normaliz_vertices(P: sh.Polytope) -> Job:
    cone = _cone(P)
    return lambda: len(cone().ExtremeRays())


def normaliz_faces(P: sh.Polytope) -> Job:
    """Normaliz counts the empty face too."""
    cone = _cone(P)
    return lambda: tuple(cone().FVector()[1:])


def normaliz_volume(P: sh.Polytope) -> Job:
    cone = _cone(P)
    return lambda: sympy.Rational(cone().Multiplicity(NoGradingDenom=True)) / factorial(P.dimension)


def lrcalc_count(P: sh.Polytope, denominator: int) -> Job:
    """A Kostka number is the Littlewood-Richardson coefficient of a shape of disjoint rows."""
    import lrcalc

    shape, weight = ([int(x * denominator) for x in s] for s in (P.spectrum, P.diagonal))
    outer = [sum(weight[k:]) for k in range(len(weight))]
    return lambda: lrcalc.lrcoef(outer, outer[1:], shape)


def sympy_integral(P: sh.Polytope, f: sympy.Expr) -> Job:
    """sympy's `integrate` on each of our cells, which are found beforehand."""
    cells = [[(x, *cell[x]) for x in reversed(cell)] for cell in P.cells()]
    return lambda: sum(sympy.integrate(f, *intervals) for intervals in cells)
