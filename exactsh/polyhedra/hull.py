"""The affine hull, the facets and a relative-interior point of a system of inequalities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from exactsh.numbers.affine import Affine, solve_equations, substitute
from exactsh.numbers.algebraic import ZERO, Scalar
from exactsh.polyhedra.solver import Point, Solver, distinct


class Hull(NamedTuple):
    """A polyhedron as `solved` variables, and `facets` that leave the others an interior."""

    solved: dict[Any, Scalar]
    facets: list[Affine]
    point: Point


def hull(forms: Sequence[Scalar], variables: Sequence[Any]) -> Hull | None:
    """The polyhedron `forms` ≥ 0, or None if it is empty. Later variables are solved for first."""
    with Solver() as solver, solver.assuming(forms, strict=False):
        if not solver.has_interior():
            return None
        tight = [form for form in distinct(forms) if not solver.has_interior([form])]
    solved, _ = solve_equations(tight, variables)
    with Solver() as solver:
        facets = solver.irredundant(substitute(form, solved) for form in forms)
        point = solver.point(facets)
    assert point is not None
    return Hull(solved, facets, {x: point.get(x, ZERO) for x in variables if x not in solved})
