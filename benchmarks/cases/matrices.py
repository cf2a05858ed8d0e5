"""Entries, proofs and digits.

"sympy" is the formulas of Step B on `Rational` and `sqrt`, with `expand` on each entry after each
step, on the same table. Its check expands F·Fᵀ and the squared norms of the same entries as
`verify_frame`. `.verify()` proves the claim from the steps, not the entries, so it has no peer.

"Interior" is the table of `eigensteps()`. "Midpoints" takes the middle of each interval, which
gives larger denominators and far longer entries; there `.matrix` runs with its limit lifted.
"""

from __future__ import annotations

import compileall
import hashlib
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from random import Random
from typing import Any

import sympy

import exactsh as sh
from benchmarks import baseline
from benchmarks.case import Case, alone, on
from benchmarks.peers import Job


def _table(N: int, M: int, kind: str) -> sh.Eigensteps:
    p = sh.untf(N, M)
    if kind == "midpoints":
        return p.eigensteps(lambda n, m, low, high: (low + high) / 2)
    return p.top_kill() if kind == "Top Kill" else p.eigensteps()


def _expansion(N: int, M: int, kind: str) -> Case:
    lifted: dict[str, Any] = {"limit": None} if kind == "midpoints" else {}
    ours = on(lambda: _table(N, M, kind), lambda steps: steps.frame().expand(**lifted))
    peer = on(lambda: _table(N, M, kind).outer, baseline.frame)
    return Case(f"`.matrix`, {N}-in-{M} {kind}", ours, "sympy", peer)


def _checks(N: int, M: int, kind: str) -> Iterator[Case]:
    def claim() -> tuple[Any, ...]:
        F = _table(N, M, kind).frame()
        return F.matrix, F.spectrum, F.diagonal

    peer = on(claim, lambda claimed: baseline.is_tight(*claimed))
    proof = on(lambda: _table(N, M, kind), lambda steps: bool(steps.frame().verify()))
    yield Case(f"`.verify()`, {N}-in-{M} {kind}", proof)
    check = on(claim, lambda claimed: bool(sh.verify_frame(*claimed)))
    yield Case(f"`verify_frame`, {N}-in-{M} {kind}", check, "sympy", peer)


def _import() -> Job:
    compileall.compile_dir(sh.__path__[0], quiet=1)  # as pip does
    return lambda: subprocess.check_call([sys.executable, "-c", "import exactsh"])


def _round_trip() -> Any:
    random = Random(6)
    A = sympy.Matrix(6, 6, lambda i, j: random.randint(-5, 5))
    d = sh.decompose(A + A.T)
    return d.eigensteps.self_adjoint(d.choices).evalf(50)


def _exact_round_trip() -> bool:
    random = Random(8)
    A = sympy.Matrix(8, 8, lambda i, j: random.randint(-9, 9))
    d = sh.decompose_frame(A)
    return bool(d.eigensteps.frame(d.choices).matrix == A)


def _proved(N: int, M: int) -> bool:
    return bool(_table(N, M, "interior").frame().verify())


def _doubles(steps: sh.Eigensteps) -> str:
    return hashlib.sha256(steps.frame().to_numpy().tobytes()).hexdigest()


def _is_refused(steps: sh.Eigensteps) -> bool:
    try:
        steps.frame().expand()
    except sh.TooLargeError:
        return True
    return False


def _family(N: int, M: int) -> Case:
    def job() -> Any:
        F = sh.untf(N, M).polytope().table.frame()
        return F.matrix.shape, bool(F.verify())

    return alone(f"symbolic frame and proof, {N}-in-{M}", job)


def cases() -> Iterator[Case]:
    for kind in ("interior", "midpoints"):
        yield _expansion(10, 4, kind)
        yield _expansion(12, 5, kind)._replace(peer_name="", peer=None)  # sympy takes over a minute
        yield from _checks(9, 4, kind)
    yield _expansion(200, 77, "Top Kill")
    for N, M in ((100, 40), (300, 101), (1000, 101)):
        name = f"table, frame and proof, {N}-in-{M} interior"
        yield alone(name, partial(_proved, N, M))
    for N, M in ((100, 40), (200, 77), (1000, 101)):
        doubles = on(partial(_table, N, M, "interior"), _doubles)
        yield Case(f"`.to_numpy()`, {N}-in-{M} interior", doubles)
    refusal = on(partial(_table, 13, 5, "interior"), _is_refused)
    yield Case("the refusal of `.matrix`, 13-in-5 interior", refusal)
    yield alone(
        "`schur_horn`, 200 distinct eigenvalues",
        lambda: sh.schur_horn(range(1, 201), ["201/2"] * 200).shape,
    )
    for N in (1000, 2000, 4000):
        inner = on(partial(sh.untf, N, 2 * N // 5 + 1), lambda p: len(p.top_kill().inner))
        yield Case(f"Top Kill table, N = {N}", inner)
    yield _family(5, 3)
    yield _family(6, 3)
    yield alone("`decompose` and 50 digits, random 6×6", _round_trip)
    yield alone("`decompose_frame` and `.matrix`, random 8×8", _exact_round_trip)
    yield Case("`import exactsh`, with sympy", _import)
