"""Vertices by the double description method, on arrays of integers and bit sets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import groupby
from math import lcm
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactsh.limits import Budget
from exactsh.numbers.affine import Affine, coefficient, primitive
from exactsh.numbers.algebraic import Row, Scalar, is_rational, total
from exactsh.numbers.radicals import tidy
from exactsh.polyhedra.adjacency import edges
from exactsh.polyhedra.constants import surroundings
from exactsh.progress import Progress

_SAFE = 2**62  # integers below this are held in 64 bits, and larger ones as Python's
# The words that may be scanned for each vertex of the limit. At the default, that is some seconds.
_WORK_PER_VERTEX = 100_000
_SAMPLE = 128  # rays, from which the size of a large cut is estimated


class _Meter:
    """The limit holds for the number of rays, and for the work, which grows with its square."""

    def __init__(self, budget: Budget, price: int, progress: Progress, total: int) -> None:
        self._budget, self._price, self._progress, self._total = budget, price, progress, total
        self.facets = self._work = 0

    def require(self, work: int, rays: int) -> None:
        """Raise unless this much more work, and this many rays, are within the limit."""
        self._budget.require(self._price * max(rays, (self._work + work) // _WORK_PER_VERTEX))

    def charge(self, work: int, rays: int) -> None:
        self.require(work, rays)
        self._work += work
        self._progress.update(self.facets, self._total, f"({rays:,} so far)")


class Skeleton(NamedTuple):
    """The extreme rays (t, t·x) of the cone over a polyhedron, and the facets that each meets.

    Lines are factored out. A point is a ray with t = 1. Coordinates that are found equal are one
    object.
    """

    rays: list[Row]
    met: list[int]  # bit k + 1 is for facet k, and bit 0 for t = 0


def vertices(
    facets: Sequence[Affine],
    variables: Sequence[Any],
    budget: Budget,
    convert: Callable[[Scalar], Any] = tidy,
) -> list[tuple[Any, ...]]:
    """The sorted vertices of a polytope with an interior. The facets must be primitive.

    There are few distinct coordinates, so each is passed through `convert` once, and then shared.

    >>> from exactsh.limits import UNLIMITED
    >>> from exactsh.numbers.affine import variable
    >>> x, y = variable("x"), variable("y")
    >>> vertices([x, y, 1 - x - 2 * y], "xy", UNLIMITED, str)
    [('0', '0'), ('0', '1/2'), ('1', '0')]
    """
    import numpy as np

    if not variables:
        return [()]
    if all(is_rational(form.constant) for form in facets):
        values, ranks = _rational_ranks(_cone(facets, variables, budget)[0])
    else:
        values, ranks = _ranks([ray[1:] for ray in skeleton(facets, variables, budget).rays])
    converted = np.fromiter(map(convert, values), dtype=object, count=len(values))
    ordered = ranks[np.lexsort(ranks.T[::-1])]
    return list(zip(*(converted[column].tolist() for column in ordered.T)))


def _rational_ranks(rays: Any) -> tuple[list[Scalar], Any]:
    """The distinct coordinates of the points (t, t·x) in order, and the points as their ranks."""
    import numpy as np

    common = lcm(*map(int, np.unique(rays[:, 0])))
    if common * int(abs(rays).max()) >= _SAFE:
        rays = rays.astype(object)
    scaled = rays[:, 1:] * (common // rays[:, :1])
    values = np.unique(scaled)
    return [mpq(int(x), common) for x in values], np.searchsorted(values, scaled)


def _ranks(points: Sequence[Row]) -> tuple[list[Scalar], Any]:
    """The distinct coordinates of some points in order, and the points as their ranks."""
    import numpy as np

    shared = {id(x): x for point in points for x in point}
    runs = [list(run) for _, run in groupby(sorted(shared.values()))]
    rank = {id(x): k for k, run in enumerate(runs) for x in run}
    return [run[0] for run in runs], np.array([[rank[id(x)] for x in point] for point in points])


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
            pairs = zip(met, rays.tolist())
            found.append({m: tuple(mpq(x, ray[0] or 1) for x in ray) for m, ray in pairs})
            if not len(rays) or found[-1].keys() != found[0].keys():
                break  # the simplex is too large, so try the next
        else:
            break

    @cache
    def mean(*values: Scalar) -> Scalar:
        return tidy(total(weight * x for (weight, _), x in zip(simplex, values)))

    return Skeleton([tuple(map(mean, *(each[m] for each in found))) for m in found[0]], [*found[0]])


def _cone(
    facets: Sequence[Affine], variables: Sequence[Any], budget: Budget, price: int = 1
) -> tuple[Any, Iterator[int]]:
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
    last_variables = [max(k for k, c in enumerate(normal) if c) for normal in normals]
    order = sorted(enumerate(normals, 1), key=lambda facet: last_variables[facet[0] - 1])
    # The cone starts as the half-space t ≥ 0: one ray, and a line for each variable.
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
            # A new ray is two old ones, each times the other's value on the normal.
            largest = int(max(abs(rays).max(initial=0), abs(lines).max(initial=0)))
            kind = np.int64 if 2 * sum(map(abs, row)) * largest**2 < _SAFE else object
            rays, lines = rays.astype(kind, copy=False), lines.astype(kind)
            normal = np.array(row, dtype=kind)
            if (lines @ normal != 0).any():
                rays, lines = _halve_line(rays, lines, normal)
                tight = np.hstack([tight | bit, seen])
            else:
                meter.facets = done
                rays, tight = _cut(rays, tight, normal, bit, size - len(lines), meter)
            budget.require(price * len(rays))
            seen = seen | bit
    met = (sum(int(word) << 64 * w for w, word in enumerate(words)) for words in tight.T)
    return rays, met


def _reduced(rays: Any) -> Any:
    """Each ray with coprime coordinates."""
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


def _fewest_edges(met: Any, starts: Any, is_end: Any, rank: int) -> int:
    """A low estimate of the number of edges, so that a cut which is out of reach is not begun.

    It is half of what a sample gives, in which the few rays with very many edges count for less.
    """
    import numpy as np

    sample = starts[:: len(starts) // _SAMPLE]
    firsts = np.concatenate([batch.firsts for batch in edges(met, sample, is_end, rank)])
    degrees = np.sort(np.bincount(np.searchsorted(sample, firsts), minlength=len(sample)))
    usual = np.minimum(degrees, degrees[-len(sample) // 20])
    return int(usual.sum()) * len(starts) // (2 * len(sample))


def _cut(rays: Any, tight: Any, normal: Any, bit: Any, rank: int, meter: _Meter) -> tuple[Any, Any]:
    """Drop the rays outside a half-space, and add one on each edge that crosses its boundary."""
    import numpy as np

    values = rays @ normal
    inside, outside = values > 0, values < 0
    few, many = (inside, outside) if inside.sum() < outside.sum() else (outside, inside)
    starts, count = np.flatnonzero(few), int((~outside).sum())
    # The words of the facets that are yet to come are all zero.
    met = tight[: np.flatnonzero(tight.any(axis=1)).max(initial=0) + 1]
    meter.require(len(starts) * met.size, count)
    if len(starts) > 32 * _SAMPLE:
        meter.require(0, count + _fewest_edges(met, starts, many, rank))
    firsts, seconds = [starts[:0]], [starts[:0]]
    for batch in edges(met, starts, many, rank):
        firsts.append(batch.firsts)
        seconds.append(batch.seconds)
        count += len(batch.firsts)
        meter.charge(batch.work, count)
    p, q = np.concatenate(firsts), np.concatenate(seconds)
    new = _reduced(rays[p] * abs(values[q])[:, None] + rays[q] * abs(values[p])[:, None])
    marked = np.where(values == 0, tight | bit, tight)
    return (
        np.vstack([rays[~outside], new]),
        np.ascontiguousarray(np.hstack([marked[:, ~outside], tight[:, p] & tight[:, q] | bit])),
    )
