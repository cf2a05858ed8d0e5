"""Large and awkward matrices.

A Hadamard matrix is read from a numpy array on both sides. A refutation has one wrong sign, which
it finds and proves; the row after it is the proof for the matrix without that misprint. The
awkward inputs should each be answered or refused in about two seconds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

import exactsh as sh
from benchmarks.case import Case, on

_CLUSTERED = [
    ["sqrt(2)*exp(14*I*pi/15)/4", "sqrt(3)*exp(-14*I*pi/15)/(3*10^25)"],
    [0, "-sqrt(3)*exp(-2*I*pi/5)/7"],
    ["sqrt(3)*exp(4*I*pi/15)/(3*10^25)", "sqrt(2)*exp(8*I*pi/15)/4"],
]


def _hadamard(order: int) -> Any:
    from scipy.linalg import hadamard

    return hadamard(order)


def _tightness(order: int) -> Case:
    def by_sympy(array: Any) -> bool:
        H = DomainMatrix.from_list(array.tolist(), sympy.ZZ)
        return (H * H.transpose()).to_list() == (H.eye(order, sympy.ZZ) * order).to_list()

    return Case(
        f"read and `is_tight`, a Hadamard matrix of order {order:,}",
        on(lambda: _hadamard(order), lambda H: sh.Frame(H).is_tight),
        "sympy's `DomainMatrix`",
        on(lambda: _hadamard(order), by_sympy),
    )


def _verdicts(name: str, claim: Callable[[], tuple[Any, ...]], is_frame: bool) -> Iterator[Case]:
    """The refutation of a claim with a misprint, and the proof of the claim without it."""
    verify = sh.verify_frame if is_frame else sh.verify

    def misprinted() -> tuple[Any, ...]:
        matrix, *lists = claim()
        for place in [(1, 2)] if is_frame else [(1, 2), (2, 1)]:
            matrix[place] *= -1
        return matrix, *lists

    yield Case(
        f"refute and find the wrong sign, {name}",
        on(misprinted, lambda given: "(2, 3)" in str(verify(*given)).split("changing the sign")[1]),
    )
    yield Case(f"prove the claim, {name}", on(claim, lambda given: bool(verify(*given))))


def _hadamard_frame() -> tuple[Any, ...]:
    return _hadamard(512), [512] * 512, [512] * 512


def _symmetric_hadamard() -> tuple[Any, ...]:
    H = _hadamard(256)
    return H, [16] * 128 + [-16] * 128, H.diagonal().copy()


def _harmonic_frame() -> tuple[Any, ...]:
    rows = sorted({k * k % 31 for k in range(1, 31)})
    turn = 2 * sympy.pi * sympy.I / 31
    F = sympy.Matrix([[sympy.exp(turn * (j * k % 31)) for j in range(31)] for k in rows])
    return F, [31] * 15, [15] * 31


def _sympys_cube_roots() -> sympy.Matrix:
    b = 2 * sympy.re((1 + sympy.I * sympy.sqrt(7)) ** sympy.Rational(1, 3))
    c = sympy.sqrt(3) + sympy.sqrt(11) + sympy.sqrt(3 + sympy.sqrt(5)) + sympy.cos(sympy.pi / 7)
    return sympy.diag((b**3 - 6 * b) * c / 2, c)


def _rounded() -> Any:
    import numpy as np

    A = np.random.default_rng(0).normal(size=(1000, 1000))
    return (A + A.T).round(4)


def _refused(A: Any) -> str:
    try:
        sh.snap(A)
    except sh.TooLargeError as error:
        return error.cause
    raise AssertionError("this case times a refusal, but the matrix was snapped")


def cases() -> Iterator[Case]:
    yield from map(_tightness, (512, 1024))
    yield from _verdicts("a Hadamard frame of order 512", _hadamard_frame, True)
    yield from _verdicts("a symmetric Hadamard matrix of order 256", _symmetric_hadamard, False)
    yield from _verdicts("a harmonic frame of 31 vectors", _harmonic_frame, True)
    yield Case(
        "`spectrum` of a 3×2 frame with roots of unity and entries of 10⁻²⁵",
        on(lambda: _CLUSTERED, lambda rows: len(sh.Frame(rows).spectrum)),
    )
    yield Case(
        "read and `is_tight`, cube roots as sympy writes them",
        on(_sympys_cube_roots, lambda A: sh.Frame(A).is_tight),
    )
    yield Case("refuse to `snap` a rounded 1000×1000 array", on(_rounded, _refused))
