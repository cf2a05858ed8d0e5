"""Completions: the eigensteps of vectors that are added to a frame.

The conditions and the best spectrum are those of Fickus, Marks and Poteet, arXiv:1408.2882. Here
α is the spectrum so far and λ the one to reach, each of M entries, from the largest. Draw λ as a
staircase with rows of lengths λ_m, and take α out of it. A vector adds at most one cell to each
column of what is left, so μ can fill it exactly when the `layers` of the columns majorize μ.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from exactsh.numbers.algebraic import ZERO, Row, Rows, Scalar, total
from exactsh.numbers.radicals import tidy
from exactsh.progress import Progress
from exactsh.step_a.majorization import descending


class Obstacle(NamedTuple):
    """A condition that fails, with its two sides. `at` is its m or j, counted from 1."""

    kind: Literal["trace", "entry", "tail"]
    at: int
    left: Scalar
    right: Scalar


def _tails(values: Row, count: int) -> list[Scalar]:
    """Σ_{n≥j} of the values from the largest, for j = 1..count."""
    sums = list(accumulate(reversed(descending(values))))[::-1]
    return [*sums, *[ZERO] * count][:count]


def _excess(alpha: Row, spectrum: Row, j: int) -> Scalar:
    """Σ_{m≥j} max(λ_m − α_{m−j+1}, 0): the area that lies at least j cells deep."""
    return tidy(total(x - a for x, a in zip(spectrum[j - 1 :], alpha) if x > a))


def obstacle(alpha: Row, diagonal: Row | None, spectrum: Row) -> Obstacle | None:
    """Why new vectors of these squared norms, or of any, cannot take α to the spectrum."""
    for m, (x, a) in enumerate(zip(spectrum, alpha), 1):
        if x < a:
            return Obstacle("entry", m, x, a)
    if diagonal is None:
        return None
    if (left := tidy(total(spectrum))) != (right := tidy(total(alpha + diagonal))):
        return Obstacle("trace", 0, left, right)
    for j, tail in enumerate(_tails(diagonal, min(len(alpha), len(diagonal) + 1)), 1):
        if j > 1 and (excess := _excess(alpha, spectrum, j)) > tail:
            return Obstacle("tail", j, excess, tail)
    return None


def layers(alpha: Row, spectrum: Row) -> Row:
    """The squared norms of the fewest vectors that take α to a spectrum above it."""
    areas = [_excess(alpha, spectrum, j) for j in range(1, len(alpha) + 2)]
    return tuple(tidy(area - deeper) for area, deeper in pairwise(areas) if area)


def best_spectrum(alpha: Row, diagonal: Row) -> Row:
    """The reachable spectrum that all the others majorize.

    From the last up, each entry is the largest that keeps the conditions, with the earlier
    entries set equal to it.

    >>> from gmpy2 import mpq
    >>> [str(x) for x in best_spectrum((mpq(3), mpq(1), mpq(0)), (mpq(1), mpq(1)))]
    ['3', '3/2', '3/2']
    """
    sums = list(accumulate(alpha, initial=ZERO))

    def level(count: int, volume: Scalar) -> Scalar:
        """The largest t with Σ max(t − α_m, 0) ≤ volume, over the first `count` of α."""

        def over(dry: int) -> Scalar:
            """The level if the first `dry` entries stay above it."""
            return (volume + sums[count] - sums[dry]) / (count - dry)

        return over(bisect_left(range(count - 1), True, key=lambda m: over(m) >= alpha[m]))

    room = _tails(diagonal, min(len(alpha), len(diagonal) + 1))
    spectrum: list[Scalar] = []
    with Progress("Best spectrum, eigenvalues") as progress:
        for k in range(len(alpha), 0, -1):
            t = tidy(min(level(k - j, volume) for j, volume in enumerate(room[:k])))
            room = [left - max(t - a, ZERO) for left, a in zip(room, alpha[k - 1 :: -1])]
            spectrum.append(t)
            progress.update(len(spectrum), len(alpha))
    return tuple(reversed(spectrum))


def _chop(alpha: Row, row: Row, depth: int) -> Row:
    """The row less one cell of every column that holds more than `depth` cells outside α."""
    lower = zip(row[depth:], (*row[depth + 1 :], ZERO), alpha)
    return (*row[:depth], *(max(below, min(x, a)) for x, below, a in lower))


def _previous(alpha: Row, row: Row, mu: Scalar) -> Row:
    """The row before: μ is taken off the deepest columns, which is Top Kill on the layers."""
    wanted = total(row) - mu
    depth = bisect_left(range(len(row)), True, key=lambda p: total(_chop(alpha, row, p)) >= wanted)
    found = list(_chop(alpha, row, depth))
    surplus = total(found) - wanted
    for m, least in enumerate(_chop(alpha, row, max(depth - 1, 0))):
        if not surplus:
            break
        lowered = max(least, found[m] - surplus)
        surplus, found[m] = surplus - (found[m] - lowered), tidy(lowered)
    return tuple(found)


def new_rows(alpha: Row, diagonal: Row, spectrum: Row) -> Rows:
    """The outer row after each new vector, in the order of the diagonal, given no `obstacle`."""
    rows = [spectrum] if diagonal else []
    with Progress("Completion, vectors") as progress:
        for mu in diagonal[:0:-1]:
            rows.append(_previous(alpha, rows[-1], mu))
            progress.update(len(rows), len(diagonal))
    return tuple(reversed(rows))
