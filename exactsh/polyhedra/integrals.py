"""The integral of a polynomial over a polyhedron, one variable at a time.

Let F be an antiderivative of f in the last variable. The integral of f over a region is that of F
over the facets above it, less that over the facets below, and each facet projects to a region in
the other variables. Every region that arises is the shadow of a face, so the incidences of
vertices and facets give its own facets, with no linear program. Faces with one shadow are merged.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mpoly

from exactsh.limits import Budget
from exactsh.numbers.affine import Affine
from exactsh.numbers.algebraic import ONE, ZERO, Row
from exactsh.polyhedra.hull import Hull
from exactsh.polyhedra.pieces import Region, pieces
from exactsh.polyhedra.ring import Polynomial, Ring
from exactsh.polyhedra.solver import distinct
from exactsh.polyhedra.vertices import skeleton
from exactsh.progress import Progress

_Face: TypeAlias = frozenset[int]

# The costs of finding a region and a vertex, in operations on terms.
_REGION = 1_000
_RAY = 1_000


class _Region(NamedTuple):
    """A polyhedron as its facets: the rays on each, and its inequality."""

    facets: dict[_Face, fmpq_mpoly]
    integrand: fmpq_mpoly


def integrate(
    integrand: Polynomial,
    facets: Sequence[Affine],
    variables: Sequence[Any],
    parameters: Hull,
    budget: Budget,
) -> list[tuple[Polynomial, list[Region]]]:
    """Integrate over the variables that come after the parameters.

    The result is a polynomial in the parameters on each of some convex sets.
    """
    ring = Ring(variables, [*integrand.values(), *(form.constant for form in facets)])
    rays, met = skeleton(facets, variables, budget, _RAY)
    budget.spend(_RAY * len(rays))
    sides = {
        frozenset(v for v, bits in enumerate(met) if bits >> k & 1): ring.of(form)
        for k, form in enumerate([ONE, *facets])
    }
    regions = [_Region(_maximal(sides), ring.polynomial(integrand))]
    count = len(variables) - len(parameters.point)
    with Progress("Integral, symbols") as progress:
        for done, shadow in zip(range(count), _shadows(rays)):
            merged: dict[_Face, _Region] = {}
            for region in regions:
                _eliminate(region, done, shadow, merged, budget)
                progress.update(done, count, f"({len(merged):,} regions)")
            regions = [region for region in merged.values() if region.integrand]

    def value(inside: Iterable[int]) -> Polynomial:
        return ring.terms(sum((regions[k].integrand for k in inside), ring.of(ZERO)))

    if not parameters.point:
        return [(value(range(len(regions))), [()])]
    forms = [distinct(map(ring.form, region.facets.values())) for region in regions]
    return pieces(parameters, forms, value, budget)


def _shadows(rays: Sequence[Row]) -> Iterator[list[int]]:
    """For each variable from the last: for each ray, the first that agrees with it before that."""
    levels, firsts = [], [0] * len(rays)
    for column in zip(*rays):
        seen: dict[tuple[int, int], int] = {}
        firsts = [seen.setdefault((firsts[v], id(x)), v) for v, x in enumerate(column)]
        levels.append(firsts)
    return reversed(levels[:-1])


def _eliminate(
    region: _Region, k: int, shadow: list[int], merged: dict[_Face, _Region], budget: Budget
) -> None:
    """Integrate over the leading generator k, and add the pieces to `merged`."""
    bounds = [face for face, form in region.facets.items() if form.degrees()[k]]
    bounds.sort(key=len)
    primitive = region.integrand.integral(k)
    primitive -= primitive % region.facets[bounds.pop()]  # which leaves the largest one nothing
    for face in bounds:
        form = region.facets[face]
        piece = primitive % form
        piece = piece if form.leading_coefficient() < 0 else -piece
        budget.spend(len(primitive) + len(piece))
        key = frozenset(map(shadow.__getitem__, face))
        if key in merged:
            merged[key] = _Region(merged[key].facets, merged[key].integrand + piece)
        elif piece:
            budget.spend(_REGION)
            ridges = _maximal({face & f: g for f, g in region.facets.items() if f is not face})
            facets = {frozenset(map(shadow.__getitem__, r)): g % form for r, g in ridges.items()}
            merged[key] = _Region(facets, piece)


def _maximal(faces: dict[_Face, fmpq_mpoly]) -> dict[_Face, fmpq_mpoly]:
    found: dict[_Face, fmpq_mpoly] = {}
    for face in sorted(faces, key=len, reverse=True):
        if not any(map(face.issubset, found)):
            found[face] = faces[face]
    return found
