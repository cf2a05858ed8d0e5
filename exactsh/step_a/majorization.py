"""Majorization, the Schur-Horn condition: equations (1.1) and (1.2) of the paper."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, pairwise

from exactsh.numbers.affine import Affine, variables_of
from exactsh.numbers.algebraic import ZERO, Row, Scalar


def partial_sums(spectrum: Row, diagonal: Row) -> Iterator[tuple[int, Scalar, Scalar]]:
    """(n, λ_1 + ... + λ_n, μ_1 + ... + μ_n) for n = 1..N, of two nonincreasing sequences."""
    return zip(range(1, len(diagonal) + 1), accumulate(spectrum), accumulate(diagonal))


def first_failure(spectrum: Row, diagonal: Row) -> tuple[int, Scalar, Scalar] | None:
    """The traces if they differ, else the first partial sum that falls short, else None.

    >>> first_failure((3, 3, 0), (1, 4, 1)), first_failure((4, 2, 0), (1, 4, 1))
    ((1, 3, 4), None)
    """
    *sums, traces = partial_sums(spectrum, descending(diagonal))
    if traces[1] != traces[2]:
        return traces
    return next(((n, left, right) for n, left, right in sums if left < right), None)


def descending(values: Row) -> Row:
    return tuple(sorted(values, reverse=True))


def resize(spectrum: Row, size: int) -> Row | None:
    """A nonincreasing spectrum with zeros added or removed; None if too few entries are zero."""
    kept = list(spectrum)
    for k in reversed(range(len(kept))):
        if len(kept) > size and not kept[k]:
            del kept[k]
    if len(kept) > size:
        return None
    negative = (k for k, x in enumerate(kept) if not isinstance(x, Affine) and x < 0)
    at = next(negative, len(kept))
    return (*kept[:at], *[ZERO] * (size - len(kept)), *kept[at:])


def zero_places(spectrum: Row, size: int) -> Iterator[tuple[Row, Row]]:
    """Each way to bring a nonincreasing spectrum to `size`, with the entries that it takes for 0.

    Symbols leave open where the zeros stand: those of (a, −a) go in the middle. The last place
    comes first.
    """
    missing, plain = size - len(spectrum), resize(spectrum, size)
    if plain is not None:
        yield plain, ()
    if not variables_of(spectrum):
        return
    if missing > 0:
        for k in reversed(range(len(spectrum))):
            yield (*spectrum[:k], *[ZERO] * missing, *spectrum[k:]), ()
    elif plain is None:
        for k in reversed(range(size + 1)):
            yield (*spectrum[:k], *spectrum[k - missing :]), spectrum[k : k - missing]


def irreducible_parts(spectrum: Row, diagonal: Row) -> Iterator[tuple[Row, Row]]:
    """The problem cut wherever a partial sum is tight, which makes every solution block diagonal.

    Counts and volumes do not depend on the order of the diagonal, and multiply over the parts.
    """
    diagonal, start = descending(diagonal), 0
    for n, left, right in partial_sums(spectrum, diagonal):
        if left == right:
            yield spectrum[start:n], diagonal[start:n]
            start = n


def order_gaps(sequence: Row) -> list[Scalar]:
    """The differences that are nonnegative when a sequence is nonincreasing."""
    return [first - second for first, second in pairwise(sequence)]


def majorization_gaps(spectrum: Row, diagonal: Row) -> list[Scalar]:
    """The forms that are all nonnegative when one nonincreasing sequence majorizes another."""
    gaps = [left - right for _, left, right in partial_sums(spectrum, diagonal)]
    return [*gaps, -gaps[-1]]
