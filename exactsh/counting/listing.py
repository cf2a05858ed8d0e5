"""The tables on a grid, one by one.

The bounds A and B of a table on a grid lie on the grid, and any choice between them can be
completed. So an odometer over the entries meets no dead end.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from exactsh.numbers.algebraic import ZERO, Row, Rows, Scalar


def tables(spectrum: Row, diagonal: Row, step: Scalar) -> Iterator[Rows]:
    """The tables with entries in step·ℤ, which holds the data, in lexicographic order of choice.

    >>> from gmpy2 import mpq
    >>> found = tables((mpq(2), mpq(1), mpq(0)), (mpq(1),) * 3, mpq(1))
    >>> [list(map(int, table[1])) for table in found]
    [[2, 0], [1, 1]]
    """

    @lru_cache(maxsize=64)
    def tails(n: int) -> list[Scalar]:
        return list(accumulate(sorted(diagonal[:n])))[::-1]

    rows, choices = [spectrum] * len(diagonal), [iter([spectrum])]
    while choices:
        n = len(diagonal) - len(choices)
        if (row := next(choices[-1], None)) is None:
            choices.pop()
            continue
        rows[n] = row
        if n:
            choices.append(_rows_below(row, tails(n), diagonal[n], step))
        else:
            yield tuple(rows)


def _rows_below(above: Row, tails: list[Scalar], mu: Scalar, step: Scalar) -> Iterator[Row]:
    """The rows that `bounds.walk` can choose next. `tails` are the sums of the least lengths."""
    n = len(tails)
    # The least and the most that the entries from place k on may add up to.
    floors = list(accumulate(reversed(above), initial=-mu))[:1:-1]
    ceilings = [tails[0]]
    for k in range(1, n):
        ceilings.append(min(ceilings[-1] - above[k], tails[k]))
    # The entries are chosen from the last. `chosen` is the sum of those from place `unset` on.
    row, highs, chosen, unset = list(above[:n]), list(above[:n]), ZERO, n
    while True:
        for k in reversed(range(unset)):
            row[k] = max(above[k + 1], floors[k] - chosen)
            highs[k] = min(above[k], ceilings[k] - chosen)
            chosen += row[k]
        yield tuple(row)
        for unset in range(n):  # the first entry that can still grow
            if row[unset] < highs[unset]:
                break
            chosen -= row[unset]
        else:
            return
        row[unset] += step
        chosen += step
