"""Samples for irrational data, by rejection from a slightly larger rational polytope.

Take an interior table C, and a rational table R with the same ties, in which no two entries are
closer than in C. Then R − C interlaces, so adding it carries each table of our problem to a table
of the problem that R solves. The ties decide the free entries, so both have the same. A uniform
sample of that problem, less R − C, is uniform for ours if it lands inside.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby, pairwise
from operator import sub

from gmpy2 import mpq

from exactsh.counting.sampling import Sampler
from exactsh.numbers.algebraic import ZERO, Row, Rows, total
from exactsh.numbers.radicals import tidy
from exactsh.polyhedra.constants import near
from exactsh.step_a.bounds import interior
from exactsh.step_a.interlacing import gaps


class Cover:
    """The larger polytope, for an R on a grid with at least `steps` across each gap of C."""

    def __init__(self, spectrum: Row, diagonal: Row, steps: int) -> None:
        centre, _ = interior(spectrum, diagonal)
        entries = sorted({id(x): x for row in centre for x in row}.values())
        runs = [list(run) for _, run in groupby(entries)]
        narrowest, bits = min(filter(None, gaps(centre)), default=mpq(steps)), 0
        while narrowest * (1 << bits) < steps:
            bits += 1
        level, levels = mpq(0), dict.fromkeys(map(id, runs[0]), mpq(0))
        for lower, upper in pairwise(runs):
            gap = upper[0] - lower[0]
            level += (rounded := near(gap, bits)) + mpq(int(rounded < gap), 1 << bits)
            levels |= dict.fromkeys(map(id, upper), level)
        rows = tuple(tuple(levels[id(x)] for x in row) for row in centre)
        self.sampler = Sampler(
            rows[-1], tuple(b - a for a, b in pairwise([ZERO, *map(total, rows)]))
        )
        self._spectrum = spectrum
        self._excess = tuple(tuple(tidy(levels[id(x)] - x) for x in row) for row in centre)
        # For each gap that is not a tie: the least that it may be, and a rational above that.
        self._least = [
            (k, least, near(least, bits) + mpq(1, 1 << bits))
            for k, (gap, least) in enumerate(zip(gaps(rows), gaps(self._excess)))
            if gap
        ]

    def _holds(self, rows: Rows) -> bool:
        found = list(gaps(rows))
        return all(found[k] > above or found[k] > least for k, least, above in self._least)

    def sample(self, count: int, draw: Callable[[int], list[Rows] | None]) -> list[Rows] | None:
        """`count` interior tables, from as many draws as it takes, unless one fails."""
        kept: list[Rows] = []
        while (missing := count - len(kept)) > 0:
            if (drawn := draw(missing + missing // 8 + 2)) is None:
                return None
            kept += filter(self._holds, drawn)
        return [
            (*(tuple(map(sub, *pair)) for pair in zip(rows[:-1], self._excess)), self._spectrum)
            for rows in kept[:count]
        ]
