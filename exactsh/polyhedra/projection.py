"""The projection of a polytope on two of its variables, without enumerating its vertices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from exactsh.numbers.affine import Affine, variable
from exactsh.numbers.algebraic import Scalar
from exactsh.polyhedra.solver import Solver

_Corner = tuple[mpq, mpq]


def shadow(facets: Sequence[Affine], first: Any, second: Any) -> list[_Corner]:
    """The corners of the projection, anticlockwise. The polytope must have an interior."""
    x, y = variable(first), variable(second)

    def furthest(direction: Scalar) -> _Corner:
        point = solver.maximiser(facets, direction)
        return point[first], point[second]

    def between(p: _Corner, q: _Corner) -> list[_Corner]:
        outward = (x - p[0]) * (q[1] - p[1]) + (y - p[1]) * (p[0] - q[0])
        if not solver.has_interior([*facets, outward]):
            return []
        corner = furthest(outward)
        return [*between(p, corner), corner, *between(corner, q)]

    with Solver() as solver:
        left, right = furthest(-x), furthest(x)
        ring = [left, *between(left, right), right, *between(right, left)]
    turns = zip(ring[-1:] + ring[:-1], ring, ring[1:] + ring[:1])
    return [
        q for p, q, r in turns if (q[0] - p[0]) * (r[1] - q[1]) != (q[1] - p[1]) * (r[0] - q[0])
    ]
