"""The spectra and diagonals to try, where the user left one out or gave it in floats."""

from __future__ import annotations

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

from gmpy2 import mpq

from exactsh.given.snapping import floating
from exactsh.given.snapping.floating import Array, adjoint, np
from exactsh.given.snapping.move import Solutions, diagonal_of
from exactsh.given.snapping.target import Target, exact_part
from exactsh.numbers.algebraic import ONE, ZERO, Row
from exactsh.numbers.simplest import approximately, power_of_ten
from exactsh.step_a.majorization import descending
from exactsh.step_a.nearby import Near, nearby

_FLOAT_NOISE = mpq(1, 10**13)


class Claim(NamedTuple):
    """A scaled spectrum, with a value for each row, and a diagonal that it majorizes."""

    spectrum: Row
    diagonal: Row


def claims(target: Target) -> Iterator[Claim]:
    """From the simplest, each within the radii of what was given."""
    tried = []
    for spectrum, diagonal, fineness in _boxes(target):
        if found := nearby(spectrum, diagonal, fineness):
            claim = Claim(descending(found[0]), found[1])
            if claim not in tried and agrees(target, claim):
                tried.append(claim)
                yield claim


def agrees(target: Target, claim: Claim) -> bool:
    """Whether a claim is one that the user allows."""
    if target.frame and claim.spectrum[-1] < 0:
        return False
    pairs = [*zip(target.spectrum or (), claim[0]), *zip(target.diagonal or (), claim[1])]
    return all(x.low <= value <= x.high for x, value in pairs)


def narrowed(part: list[Near]) -> list[Near]:
    """With floats taken to be nearly right in all their digits."""
    radius = _FLOAT_NOISE * max(abs(approximately(x.value)) for x in part)
    return [Near(x.value, min(x.radius, radius)) for x in part]


def _boxes(target: Target) -> Iterator[tuple[list[Near], list[Near], mpq]]:
    spectrum, diagonal, delta = target.spectrum, target.diagonal, target.delta
    if spectrum and diagonal:
        yield narrowed(spectrum), narrowed(diagonal), ONE
        if exact_part(spectrum) and exact_part(diagonal):
            return
        yield spectrum, diagonal, ONE
    # Rounding moves a repeated eigenvalue by up to about √N·δ, and a simple one by about δ.
    with floating.working(floating.bits_for(delta / 10**4)):
        values, lengths = measured(floating.matrix(target.entries), target.frame)
    wide = delta * (isqrt(max(target.shape)) + 1)
    across = delta * (isqrt(target.shape[0]) + 1) / 2 if target.frame else delta
    for radius in (wide, delta, delta / 8):
        yield (
            narrowed(spectrum) if spectrum else _around(values, radius, target.frame),
            narrowed(diagonal) if diagonal else _around(lengths, across, target.frame),
            delta / radius / 20,
        )
    # An error ε in the trace of a diagonal block takes a change of √ε outside the blocks.
    for radius in (delta / 100, min(delta, ONE) ** 2 / 10**4):
        with floating.working(floating.bits_for(radius / 100)):
            known = exact_part(spectrum)
            known = tuple(filter(None, known)) if known and target.frame else known
            solutions = Solutions(known, exact_part(diagonal), target.frame, 0)
            X = solutions.near(floating.matrix(target.entries), floating.number(delta)).X
            values, lengths = measured(X, target.frame)
        yield (
            spectrum if spectrum and exact_part(spectrum) else _around(values, radius, False),
            diagonal if diagonal and exact_part(diagonal) else _around(lengths, radius, False),
            ONE,
        )


def measured(X: Array, frame: bool) -> tuple[list[mpq], list[mpq]]:
    """The spectrum and the diagonal of a matrix of floats."""
    if not frame:
        values = floating.eigh((X + adjoint(X)) / 2)[0]
    elif X.dtype == object:
        values = np.maximum(floating.eigh(X @ adjoint(X))[0], 0)
    else:
        values = np.linalg.svd(X, compute_uv=False) ** 2
    spectrum = [*map(mpq, values), *[ZERO] * (len(X) - len(values))]
    return spectrum, list(map(mpq, diagonal_of(X, frame)))


def _around(values: list[mpq], radius: mpq, squared: bool) -> list[Near]:
    """Boxes for values that are known to a radius, or that are the squares of such."""
    if not squared:
        return [Near(x, radius) for x in values]
    unit = power_of_ten(radius) / 100
    roots = (isqrt(int(x / unit**2)) * unit for x in values)
    return [Near(x, (2 * root + radius) * radius) for x, root in zip(values, roots)]
