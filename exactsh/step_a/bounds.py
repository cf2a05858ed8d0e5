"""The bounds A and B on each entry: the theorem of Section 4 of the paper.

With β the row above, α the row being chosen from its last entry to its first, μ_n the length
removed and μ_1 ≥ ... ≥ μ_{n-1} the other lengths, sorted:

    A_k = max(β_{k+1},  Σ_{m≥k} β_m − Σ_{m>k} α_m − μ_n)
    B_k = min(β_k,  min_{l≤k} (Σ_{m≥l} μ_m − Σ_{l<m≤k} β_m − Σ_{m>k} α_m))
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

from gmpy2 import mpq

from exactsh.numbers.algebraic import (
    ZERO,
    Row,
    Rows,
    Scalar,
    common_denominator,
    enclose,
    is_rational,
    total,
)
from exactsh.numbers.balls import precision
from exactsh.numbers.terms import to_mpq
from exactsh.progress import Progress
from exactsh.step_a.majorization import descending, first_failure

# An entry λ_{n;m}, counted from 1 as in the paper.
Place = tuple[int, int]


def places(size: int) -> Iterator[Place]:
    """The entries below the last row, in the paper's order of choice."""
    return ((n, m) for n in range(size - 1, 0, -1) for m in range(n, 0, -1))


def walk(
    spectrum: Row, diagonal: Row, choose: Callable[[int, int, Scalar, Scalar], Scalar]
) -> Rows:
    """The inner rows, with `choose(n, m, A, B)` deciding each entry that has A < B."""
    rows = [spectrum]
    lengths = sorted(diagonal, reverse=True)
    with Progress("Eigensteps, rows") as progress:
        for n in range(len(diagonal) - 1, 0, -1):
            above = rows[-1]
            lengths.remove(diagonal[n])
            tails = list(accumulate(reversed(lengths)))[::-1]
            ceilings = [tails[0]]  # the inner minimum of B_k, before the chosen α are taken off
            for k in range(1, n):
                ceilings.append(min(ceilings[-1] - above[k], tails[k]))
            row, chosen, floor = [], ZERO, above[n] - diagonal[n]
            for k in range(n - 1, -1, -1):
                floor = floor + above[k]
                low = max(above[k + 1], floor - chosen)
                high = min(above[k], ceilings[k] - chosen)
                row.append(choose(n, k + 1, low, high) if low < high else low)
                chosen = chosen + row[-1]
            rows.append(tuple(reversed(row)))
            progress.update(len(rows), len(diagonal))
    return tuple(reversed(rows))


def interior(spectrum: Row, diagonal: Row) -> tuple[Rows, list[Place]]:
    """A table in the relative interior of the polytope, and the entries that are free.

    B − A is concave and nonnegative, so if it vanishes at an interior point it vanishes everywhere.
    """
    grid = common_denominator(spectrum + diagonal)
    free = []

    def choose(n: int, m: int, low: Scalar, high: Scalar) -> mpq:
        free.append((n, m))
        return simple_between(low, high, grid)

    rows = walk(spectrum, diagonal, choose)
    if all(map(is_rational, spectrum + diagonal)):
        rows = _coarsen(rows, diagonal, grid)
    return rows, free


def _coarsen(rows: Rows, diagonal: Row, grid: int) -> Rows:
    """A table with the same ties on a coarser grid, where there is one.

    Halving intervals crowds entries together, at a bit of denominator every other row. But the
    ranks of the entries form an integer table h with the same ties. For a small step ε, any table
    of the problem less ε·h, plus ε·h, keeps every two entries that are not tied ε apart.
    """
    values = sorted({x for row in rows for x in row})
    finest = common_denominator(values)
    rank = {x: k for k, x in enumerate(values)}
    ranks = [[rank[x] for x in row] for row in rows]
    weights = [b - a for a, b in pairwise([0, *map(sum, ranks)])]
    while grid < finest:
        spectrum = tuple(x * grid - h for x, h in zip(rows[-1], ranks[-1]))
        lengths = tuple(x * grid - h for x, h in zip(diagonal, weights))
        if spectrum == descending(spectrum) and first_failure(spectrum, lengths) is None:
            rest = walk(spectrum, lengths, lambda n, m, low, high: mpq(mpq(low + high) // 2))
            return tuple(tuple((x + h) / grid for x, h in zip(*pair)) for pair in zip(rest, ranks))
        grid *= 2
    return rows


def simple_between(low: Scalar, high: Scalar, grid: int) -> mpq:
    """A point in the middle half of an interval, with denominator grid·2^k for the least k.

    Forced entries are sums of chosen ones, so it is the common denominator that must stay small.
    """
    middle, reach = (low + high) / 2, (high - low) / 4
    centre, bits = middle, 64
    while not is_rational(centre) or not -reach < 4 * (centre - middle) < reach:
        with precision(bits):
            ball = enclose(middle)
        centre, bits = to_mpq(ball.mid().fmpq()) if ball.is_finite() else middle, 2 * bits
    while True:
        point = mpq((2 * centre * grid + 1) // 2, grid)
        if -reach <= point - middle <= reach:
            return point
        grid *= 2


def affine_table(spectrum: Row, diagonal: Row, witness: Rows, free: Mapping[Place, Scalar]) -> Rows:
    """All tables at once: `free` gives the free entries, and each other entry is its bound A.

    Of the two terms of A, the one attained at the interior table `witness` is attained everywhere.
    """
    rows = [spectrum]
    for n in range(len(diagonal) - 1, 0, -1):
        above, row = rows[-1], []
        floor = above[n] - diagonal[n]
        for k in range(n - 1, -1, -1):
            floor = floor + above[k]
            if (n, k + 1) in free:
                row.append(free[n, k + 1])
            else:
                row.append(above[k + 1] if witness[n - 1][k] == witness[n][k + 1] else floor)
            floor = floor - row[-1]
        rows.append(tuple(reversed(row)))
    return tuple(reversed(rows))


def candidates(rows: Rows, lengths: Sequence[Scalar], mu: Scalar, m: int) -> tuple[Row, Row]:
    """The terms of A and B for λ_{n;m}; `lengths` are μ_1..μ_n sorted, and mu is μ_{n+1}."""
    n = len(lengths)
    above, chosen = rows[n], total(rows[n - 1][m:])
    lower = (above[m], total(above[m - 1 :]) - chosen - mu)
    upper = [total(lengths[m - 1 :]) - chosen]
    for l in range(m - 2, -1, -1):
        upper.append(upper[-1] + lengths[l] - above[l + 1])
    return lower, (above[m - 1], *reversed(upper))
