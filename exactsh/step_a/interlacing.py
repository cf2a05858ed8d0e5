"""Inner and outer rows, interlacing, and the symmetries of tight tables."""

from __future__ import annotations

from collections.abc import Iterator

from exactsh.numbers.affine import Affine
from exactsh.numbers.algebraic import Row, Rows, Scalar
from exactsh.step_a.bounds import Place


def interlacing(rows: Rows) -> Iterator[tuple[Place, Place]]:
    """The pairs of entries (smaller, larger) of λ_{n+1;m+1} ≤ λ_{n;m} ≤ λ_{n+1;m}.

    >>> list(interlacing(((1,), (2, 0))))
    [((2, 2), (1, 1)), ((1, 1), (2, 1))]
    """
    for n in range(1, len(rows)):
        for m in range(1, n + 1):
            yield (n + 1, m + 1), (n, m)
            yield (n, m), (n + 1, m)


def entry(rows: Rows, place: Place) -> Scalar:
    return rows[place[0] - 1][place[1] - 1]


def gaps(rows: Rows) -> Iterator[Scalar]:
    """The differences that interlacing requires to be nonnegative."""
    return (entry(rows, larger) - entry(rows, smaller) for smaller, larger in interlacing(rows))


def fit(row: Row, length: int, floor: Scalar) -> Row:
    """A row cut to `length`, or padded to it with `floor`."""
    return row[:length] + (floor,) * (length - len(row))


def to_outer(inner: Rows, width: int, floor: Scalar) -> Rows:
    """Rows n = 0..N of the spectra of F_n F_n* + floor·I."""
    return tuple(fit(row, width, floor) for row in ((), *inner))


def to_inner(outer: Rows) -> Rows:
    """Rows n = 1..N of n entries, from outer rows whose first holds the value that pads them."""
    return tuple(fit(row, n, outer[0][0]) for n, row in enumerate(outer) if n)


def reflect(rows: Rows, bound: Scalar) -> Rows:
    """The spectra of bound·I − A, from those of A."""
    return tuple(tuple(bound - value for value in reversed(row)) for row in rows)


def eigenspaces(row: Row) -> list[tuple[int, int]]:
    """(first index, multiplicity) of each distinct value of a sorted row."""
    starts = [m for m in range(len(row)) if m == 0 or row[m] != row[m - 1]]
    return [(start, end - start) for start, end in zip(starts, [*starts[1:], len(row)])]


def tight_bound(spectrum: Row) -> Scalar | None:
    """A, if the spectrum is (A, ..., A) and A is positive or symbolic."""
    bound = spectrum[0]
    positive = isinstance(bound, Affine) or bound > 0
    return bound if positive and all(value == bound for value in spectrum) else None
