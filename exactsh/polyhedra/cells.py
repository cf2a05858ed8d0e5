"""A polyhedron cut into cells, on each of which every variable has two affine bounds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from exactsh.limits import Budget
from exactsh.numbers.affine import Affine, coefficient, solve_for, substitute
from exactsh.numbers.algebraic import Scalar, total
from exactsh.polyhedra.solver import Solver, distinct
from exactsh.progress import Progress

# The lower and the upper bound of each variable; None where there is none.
Cell = tuple[tuple[Scalar | None, Scalar | None], ...]


def cells(facets: Sequence[Affine], variables: Sequence[Any], budget: Budget) -> list[Cell]:
    """The cells of a polyhedron with an interior.

    The last variable splits it by which lower and which upper bound hold. Each piece projects
    to a convex set, which the other variables split in the same way. Two cells whose later
    bounds agree come from one convex piece, so there are never two that could be merged.
    """
    pieces: list[tuple[list[Affine], Cell]] = [(list(facets), ())]
    with Solver() as solver, Progress("Cells, symbols") as progress:
        for done, name in enumerate(reversed(variables)):
            # Breadth first, so that too many cells show up before most of the work is done.
            refined: list[tuple[list[Affine], Cell]] = []
            for forms, later in pieces:
                refined += [(base, (ends, *later)) for base, ends in _split(solver, forms, name)]
                budget.require(len(refined))
                progress.update(done, len(variables), f"({len(refined):,} pieces)")
            pieces = refined
    return sorted((cell for _, cell in pieces), key=lambda cell: _middle(cell, variables))


def _middle(cell: Cell, variables: Sequence[Any]) -> list[Scalar]:
    """A point inside a cell, by which to list the cells from left to right."""
    point: dict[Any, Scalar] = {}
    for name, (low, high) in zip(variables, cell):
        ends = [substitute(end, point) for end in (low, high) if end is not None]
        point[name] = total(ends) / max(len(ends), 1) + (high is None) - (low is None)
    return list(point.values())


def _split(
    solver: Solver, forms: list[Affine], name: Any
) -> list[tuple[list[Affine], tuple[Scalar | None, Scalar | None]]]:
    rest = [form for form in forms if name not in form.coefficients]
    lows = [solve_for(form, name) for form in forms if coefficient(form, name) > 0]
    highs = [solve_for(form, name) for form in forms if coefficient(form, name) < 0]
    found = []
    with solver.assuming(rest):
        with solver.assuming(form for form in forms if name in form.coefficients):
            lows, highs = solver.largest(lows), solver.smallest(highs)
        for low, above in _winners(lows, 1):
            for high, below in _winners(highs, -1):
                extra = above + below + ([] if low is None or high is None else [high - low])
                if min(len(lows), len(highs)) < 2 or solver.has_interior(extra):
                    found.append((list(dict.fromkeys(rest + distinct(extra))), (low, high)))
    return found


def _winners(terms: list[Scalar], sign: int) -> Iterator[tuple[Scalar | None, list[Scalar]]]:
    """Each term, with the forms that are nonnegative where it is the largest (or the smallest)."""
    if not terms:
        yield None, []
    for term in terms:
        yield term, [(term - other) * sign for other in terms if other is not term]
