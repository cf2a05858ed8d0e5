"""From floats to a proved, exact matrix."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import exactsh as sh
from benchmarks.case import Case, on


def _tight_frame(N: int, M: int, is_complex: bool) -> Any:
    """What an optimiser gives: alternating projections from a random start."""
    import numpy as np

    x, y = np.random.default_rng(0).normal(size=(2, M, N))
    A = x + 1j * y if is_complex else x
    for _ in range(1000):
        U, _, V = np.linalg.svd(A, full_matrices=False)
        A = U @ V / np.linalg.norm(U @ V, axis=0)
    return A


def _frame(N: int, M: int, kind: str, tolerance: str) -> Case:
    def given() -> Any:
        A = _tight_frame(N, M, "complex" in kind)
        return A.round(4) if kind == "four places" else A

    def snapped(A: Any) -> Any:
        F = sh.snap_frame(A, tolerance=tolerance)
        return bool(F.verify()), F.spectrum, F.diagonal

    name = f"`snap_frame` and `.verify()`, {N}-in-{M}, {kind}, within {tolerance}"
    return Case(name, on(given, snapped))


def _correlation(N: int) -> Case:
    spectrum = [Fraction(2 * k, N + 1) for k in range(N, 0, -1)]

    def given() -> Any:
        from scipy.stats import random_correlation

        return random_correlation.rvs(list(map(float, spectrum)), random_state=0)

    def answer(G: sh.SelfAdjoint) -> Any:
        return bool(G.verify()), G.spectrum, G.diagonal

    return Case(
        f"`snap` and `.verify()`, {N}×{N} from `random_correlation`, within 1e-9",
        on(given, lambda A: answer(sh.snap(A, tolerance="1e-9"))),
    )


def cases() -> Iterator[Case]:
    yield _frame(10, 4, "doubles", "1e-9")
    yield _frame(10, 4, "four places", "1e-4")
    yield _frame(30, 11, "real doubles", "1e-10")
    yield _frame(30, 11, "complex doubles", "1e-10")
    yield _correlation(50)
