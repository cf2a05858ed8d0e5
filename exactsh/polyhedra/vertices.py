"""Vertices by the double description method, on arrays of integers and bit sets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import groupby
from math import lcm
from operator import ior
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactsh.limits import Budget
from exactsh.numbers.affine import Affine, coefficient, primitive
from exactsh.numbers.algebraic import Row, Scalar, is_rational, total
from exactsh.numbers.radicals import tidy
from exactsh.polyhedra.constants import surroundings
from exactsh.progress import Progress

_SAFE = 2**62
_BATCH = 1 << 16
_WORK_PER_VERTEX = 100_000


class _Meter:
    """The limit holds for the number of rays, and for the work, which grows with its square."""

    def __init__(self, budget: Budget, price: int, progress: Progress, total: int) -> None:
        self._budget, self._price, self._progress, self._total = budget, price, progress, total
        self.facets = self._work = 0

    def charge(self, work: int, rays: int) -> None:
        self._work += work
        self._budget.require(self._price * max(rays, self._work // _WORK_PER_VERTEX))
        self._progress.update(self.facets, self._total, f"({rays:,} so far)")


class Skeleton(NamedTuple):
    """The extreme rays (t, t·x) of the cone over a polyhedron, and the facets that each meets.

    Lines are factored out. A point is a ray with t = 1. Coordinates that are found equal are one
    object.
    """

    rays: list[Row]
    met: list[int]  # bit k + 1 is for facet k, and bit 0 for t = 0


def vertices(facets: Sequence[Affine], variables: Sequence[Any], budget: Budget) -> list[Row]:
    """The sorted vertices of a polytope with an interior.

    The facets must be primitive. Points share their coordinates: there are few distinct ones.
    """
    if all(is_rational(form.constant) for form in facets):
        rays = _cone(facets, variables, budget)[0]
        common = lcm(*{ray[0] for ray in rays})
        ranks = sorted(tuple(x * (common // scale) for x in point) for scale, *point in rays)
        values: dict[int, Scalar] = {x: mpq(x, common) for x in set().union(*ranks)}
    else:
        points = [ray[1:] for ray in skeleton(facets, variables, budget).rays]
        shared = {id(x): x for point in points for x in point}
        runs = [list(run) for _, run in groupby(sorted(shared.values()))]
        rank = {id(x): k for k, run in enumerate(runs) for x in run}
        ranks = sorted(tuple(rank[id(x)] for x in point) for point in points)
        values = {k: run[0] for k, run in enumerate(runs)}
    return [tuple(map(values.__getitem__, point)) for point in ranks]


def incidences(
    facets: Sequence[Affine], variables: Sequence[Any], budget: Budget, price: int = 1
) -> list[int]:
    """For each vertex of a polytope with an interior, the facets that it meets: bit k for facet k.

    A vertex takes `price` units of the budget.
    """
    if all(is_rational(form.constant) for form in facets):
        return [met >> 1 for met in _cone(facets, variables, budget, price)[1]]
    return [met >> 1 for met in skeleton(facets, variables, budget, price).met]


def skeleton(
    facets: Sequence[Affine], variables: Sequence[Any], budget: Budget, price: int = 1
) -> Skeleton:
    """The skeleton of a polyhedron with an interior, which is bounded unless it is rational.

    Irrational constants are a weighted mean of rational ones. If the polytopes for all of those
    have the same incidences, so has their mean, and its vertices are the means of theirs.
    A ray takes `price` units of the budget.
    """
    for simplex in surroundings([form.constant for form in facets]):
        found: list[dict[int, Row]] = []
        for _, constants in simplex:
            moved = [primitive(Affine(f.coefficients, c)) for f, c in zip(facets, constants)]
            rays, met = _cone(moved, variables, budget, price)
            found.append({m: tuple(mpq(x, r[0] or 1) for x in r) for m, r in zip(met, rays)})
            if not rays or found[-1].keys() != found[0].keys():
                break
        else:
            break

    @cache
    def mean(*values: Scalar) -> Scalar:
        return tidy(total(weight * x for (weight, _), x in zip(simplex, values)))

    return Skeleton([tuple(map(mean, *(each[m] for each in found))) for m in found[0]], [*found[0]])


def _cone(
    facets: Sequence[Affine], variables: Sequence[Any], budget: Budget, price: int = 1
) -> tuple[list[list[int]], Iterator[int]]:
    """The parts of a skeleton, for facets that have integers throughout.

    Facets are added in the order of their last variable. Each row of a table meets only its
    neighbours, so every intermediate cone is the polytope of the rows so far, of lower dimension
    and with few vertices.
    """
    import numpy as np

    size = len(variables) + 1
    normals = [
        [int(mpq(c)) for c in (f.constant, *(coefficient(f, x) for x in variables))] for f in facets
    ]
    order = sorted(enumerate(normals, 1), key=lambda f: max(k for k, c in enumerate(f[1]) if c))
    lines = np.eye(size, dtype=object)[1:]
    rays = np.eye(size, dtype=object)[:1]
    # tight[w, r] holds one bit for each inequality that ray r meets; bit 0 is for t ≥ 0.
    tight = np.zeros((len(normals) // 64 + 1, 1), dtype=np.uint64)
    seen = np.zeros_like(tight)
    seen[0] = 1
    with Progress("Vertices, facets") as progress:
        meter = _Meter(budget, price, progress, len(normals))
        for done, (index, row) in enumerate(order, 1):
            bit = np.zeros_like(seen)
            bit[index // 64] = 1 << index % 64
            largest = int(max(abs(rays).max(initial=0), abs(lines).max(initial=0)))
            kind = np.int64 if 2 * sum(map(abs, row)) * largest**2 < _SAFE else object
            rays, lines, normal = rays.astype(kind), lines.astype(kind), np.array(row, dtype=kind)
            if (lines @ normal != 0).any():
                rays, lines = _halve_line(rays, lines, normal)
                tight = np.hstack([tight | bit, seen])
            else:
                meter.facets = done
                rays, tight = _cut(rays, tight, normal, bit, size - len(lines), meter)
            budget.require(price * len(rays))
            seen = seen | bit
    met = (sum(int(word) << 64 * w for w, word in enumerate(words)) for words in tight.T)
    return rays.tolist(), met


def _reduced(rays: Any) -> Any:
    import numpy as np

    return rays // np.gcd.reduce(rays, axis=1)[:, None] if len(rays) else rays


def _halve_line(rays: Any, lines: Any, normal: Any) -> tuple[Any, Any]:
    """Turn one line into a ray, and slide everything else along it into the hyperplane."""
    import numpy as np

    values = lines @ normal
    pivot = int(np.flatnonzero(values)[0])
    line, value = lines[pivot] * (1 if values[pivot] > 0 else -1), abs(values[pivot])
    rays, lines = (
        _reduced(each * value - np.outer(each @ normal, line))
        for each in (rays, np.delete(lines, pivot, axis=0))
    )
    return np.vstack([rays, line]), lines


def _cut(rays: Any, tight: Any, normal: Any, bit: Any, rank: int, meter: _Meter) -> tuple[Any, Any]:
    import numpy as np

    values = rays @ normal
    inside, outside = values > 0, values < 0
    few, many = (inside, outside) if inside.sum() < outside.sum() else (outside, inside)
    firsts, seconds = [], []
    kept, found = int((~outside).sum()), 0
    meter.charge(int(few.sum()) * tight.size, kept)
    for ray in np.flatnonzero(few).tolist():
        ends, work = _neighbours(tight, ray, many, rank)
        firsts.append(np.full(len(ends), ray, dtype=np.intp))
        seconds.append(ends)
        found += len(ends)
        meter.charge(work, kept + found)
    p, q = (np.concatenate([np.zeros(0, np.intp), *each]) for each in (firsts, seconds))
    new = _reduced(rays[p] * abs(values[q])[:, None] + rays[q] * abs(values[p])[:, None])
    marked = np.where(values == 0, tight | bit, tight)
    return (
        np.vstack([rays[~outside], new]),
        np.ascontiguousarray(np.hstack([marked[:, ~outside], tight[:, p] & tight[:, q] | bit])),
    )


def _neighbours(tight: Any, p: int, among: Any, rank: int) -> tuple[Any, int]:
    """The rays in `among` that span an edge with p: no third ray meets all that both meet.

    Also returns the work that this took, in words compared.
    """
    import numpy as np

    common = tight & tight[:, p : p + 1]
    counts = np.bitwise_count(common)
    counts = counts[0] if len(counts) == 1 else counts.sum(axis=0)
    counts[p] = 0
    near = np.flatnonzero(counts >= rank - 2)
    near = near[near != p]
    ends = near[among[near]]
    absent, edges = ~common.take(near, axis=1), []
    step = _BATCH // (len(near) + 1) + 1
    for start in range(0, len(ends), step):
        batch = ends[start : start + step]
        missing = reduce(ior, (word[batch, None] & gone for word, gone in zip(common, absent)))
        edges.append(batch[(missing == 0).sum(axis=1, dtype=np.uint32) == 1])
    return np.concatenate(edges) if edges else ends, len(ends) * absent.size
