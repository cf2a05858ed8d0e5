"""The projection of a polytope on two of its variables, without enumerating its vertices."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from exactsh.numbers.affine import Affine, coefficient, constant, solve_for, substitute, variable
from exactsh.numbers.algebraic import ONE, ZERO, Scalar
from exactsh.polyhedra.solver import Solver

_Corner = tuple[Scalar, Scalar]
_STALL = 20  # pivots that do not move the corner, before the rule changes; any number is correct


class _Simplex:
    """The simplex method, at a vertex: everything is a form in the slacks that are zero there.

    The slack of facet k is the variable k. Coefficients are rational, so only the ratio test
    meets the constants.
    """

    def __init__(self, facets: Sequence[Affine], point: Mapping[Any, Scalar], shown: Any) -> None:
        centred = {name: variable((name,)) + value for name, value in point.items()}
        self._slacks: dict[Any, Scalar] = {
            k: substitute(form, centred) for k, form in enumerate(facets)
        }
        self.shown = [centred[name] for name in shown]
        for name in point:  # a polytope is bounded, so each move ends at a facet
            self._pivot((name,))
            del self._slacks[name,]

    def _pivot(self, entering: Any) -> None:
        """Raise a variable until a slack falls to zero, and exchange the two."""
        rates = ((k, coefficient(form, entering)) for k, form in self._slacks.items())
        _, leaving = min((constant(self._slacks[k]) / -rate, k) for k, rate in rates if rate < 0)
        equation = self._slacks.pop(leaving) - variable(leaving)
        assert isinstance(equation, Affine)
        value = {entering: solve_for(equation, entering)}
        for k, form in self._slacks.items():
            if coefficient(form, entering):
                self._slacks[k] = substitute(form, value)
        self.shown = [substitute(form, value) for form in self.shown]
        self._slacks |= value

    def climb(self, a: Scalar, b: Scalar) -> _Corner:
        """Go to a vertex where a·x + b·y is largest, and give (x, y) there."""
        stalled = 0
        while True:
            x, y = self.shown
            corner = constant(x), constant(y)
            objective = (x - corner[0]) * a + (y - corner[1]) * b
            assert isinstance(objective, Affine)
            if not (rising := [k for k, c in objective.coefficients.items() if c > 0]):
                return corner
            # The steepest edge, or, once that stalls, Bland's rule, which cannot cycle.
            steepest = max(rising, key=objective.coefficients.__getitem__)
            self._pivot(steepest if stalled < _STALL else min(rising))
            stalled = stalled + 1 if tuple(map(constant, self.shown)) == corner else 0


def shadow(facets: Sequence[Affine], first: Any, second: Any) -> list[_Corner]:
    """The corners of the projection, anticlockwise. The polytope must have an interior.

    Between two corners, the furthest point across their chord is another corner, or there is none.

    >>> x, y, z = map(variable, "xyz")
    >>> [tuple(map(int, p)) for p in shadow([x, y, z, 1 - x - y - z], "x", "y")]
    [(0, 0), (1, 0), (0, 1)]
    """
    with Solver() as solver:
        point = solver.point(facets)
    assert point is not None

    def between(p: _Corner, q: _Corner) -> list[_Corner]:
        corner = simplex.climb(q[1] - p[1], p[0] - q[0])
        return [*between(p, corner), corner, *between(corner, q)] if _turns(p, corner, q) else []

    simplex = _Simplex(facets, point, (first, second))
    right, left = simplex.climb(ONE, ZERO), simplex.climb(-ONE, ZERO)
    outline = [left, *between(left, right), right, *between(right, left)]
    before, after = outline[-1:] + outline[:-1], outline[1:] + outline[:1]
    return [q for p, q, r in zip(before, outline, after) if _turns(p, q, r)]


def _turns(p: _Corner, q: _Corner, r: _Corner) -> bool:
    """Whether three points are not on one line."""
    return (q[0] - p[0]) * (r[1] - q[1]) != (q[1] - p[1]) * (r[0] - q[0])
