"""What is measured. Each side of a case prepares, untimed, a job that returns its answer."""

from __future__ import annotations

import compileall
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any, NamedTuple

import sympy

import exactsh as sh
from benchmarks import baseline, peers
from benchmarks.peers import Job

Side = Callable[[], Job]


class Case(NamedTuple):
    """If both sides finish, they must give the same answer."""

    name: str
    ours: Side
    peer_name: str = ""
    peer: Side | None = None


def _table(N: int, M: int, kind: str) -> sh.Eigensteps:
    p = sh.untf(N, M)
    if kind == "midpoints":
        return p.eigensteps(lambda n, m, low, high: (low + high) / 2)
    return p.top_kill() if kind == "Top Kill" else p.eigensteps()


def _on(prepare: Callable[[], Any], work: Callable[[Any], Any]) -> Side:
    def side() -> Job:
        prepared = prepare()
        return lambda: work(prepared)

    return side


def _alone(name: str, job: Job) -> Case:
    return Case(name, lambda: job)


def _expansion(N: int, M: int, kind: str) -> Case:
    lifted: dict[str, Any] = {"limit": None} if kind == "midpoints" else {}
    ours = _on(lambda: _table(N, M, kind), lambda steps: steps.frame().expand(**lifted))
    peer = _on(lambda: _table(N, M, kind).outer, baseline.frame)
    return Case(f"`.matrix`, {N}-in-{M} {kind}", ours, "sympy", peer)


def _checks(N: int, M: int, kind: str) -> Iterator[Case]:
    def claim() -> tuple[Any, ...]:
        F = _table(N, M, kind).frame()
        return F.matrix, F.spectrum, F.diagonal

    peer = _on(claim, lambda claimed: baseline.is_tight(*claimed))
    proof = _on(lambda: _table(N, M, kind), lambda steps: bool(steps.frame().verify()))
    yield Case(f"`.verify()`, {N}-in-{M} {kind}", proof, "sympy", peer)
    check = _on(claim, lambda claimed: bool(sh.verify_frame(*claimed)))
    yield Case(f"`verify_frame`, {N}-in-{M} {kind}", check, "sympy", peer)


def _import(module: str) -> Side:
    def side() -> Job:
        compileall.compile_dir(sh.__path__[0], quiet=1)  # as pip has done for sympy
        command = [sys.executable, "-c", f"import {module}"]
        return lambda: [subprocess.check_call(command) for _ in range(5)]

    return side


def _round_trip() -> Any:
    random = Random(6)
    A = sympy.Matrix(6, 6, lambda i, j: random.randint(-5, 5))
    d = sh.decompose(A + A.T)
    return d.eigensteps.self_adjoint(d.choices).evalf(50)


def _family(N: int, M: int) -> Case:
    def job() -> Any:
        F = sh.untf(N, M).polytope().table.frame()
        return F.matrix.shape, bool(F.verify())

    return _alone(f"symbolic frame and proof, {N}-in-{M}", job)


def _matrices() -> Iterator[Case]:
    for kind in ("interior", "midpoints"):
        yield _expansion(10, 4, kind)
        yield _expansion(12, 5, kind)
        yield from _checks(9, 4, kind)
    yield _expansion(200, 77, "Top Kill")
    yield _alone(
        "table, frame and proof, 100-in-40 interior",
        lambda: bool(_table(100, 40, "interior").frame().verify()),
    )
    yield Case(
        "`.to_numpy()`, 100-in-40 interior",
        _on(lambda: _table(100, 40, "interior"), lambda steps: steps.frame().to_numpy().shape),
    )
    yield _alone(
        "`schur_horn`, 200 distinct eigenvalues",
        lambda: sh.schur_horn(range(1, 201), ["201/2"] * 200).shape,
    )
    for N in (1000, 2000, 4000):
        inner = _on(partial(sh.untf, N, 2 * N // 5 + 1), lambda p: len(p.top_kill().inner))
        yield Case(f"Top Kill table, N = {N}", inner)
    yield _family(5, 3)
    yield _family(6, 3)
    yield _alone("`decompose` and 50 digits, random 6×6", _round_trip)
    yield Case(
        "`import exactsh`, five times", _import("exactsh"), "`import sympy`", _import("sympy")
    )


def _versus(
    name: str, p: sh.Problem, work: Callable[[Any], Any], peer_name: str, peer: Callable[[Any], Job]
) -> Case:
    return Case(name, _on(p.polytope, work), peer_name, lambda: peer(p.polytope()))


def _polytopes() -> Iterator[Case]:
    yield _alone(
        "`dimension` and `table`, 60-in-25",
        lambda: ((P := sh.untf(60, 25).polytope()).dimension, len(P.table.inner)),
    )
    yield _versus(
        "`facets()`, 20-in-8", sh.untf(20, 8), lambda P: len(P.facets()), "PPL", peers.ppl_facets
    )
    yield _alone("`bounds`, 12-in-5", lambda: len(sh.untf(12, 5).polytope().bounds))
    for N, M in ((10, 4), (12, 3)):
        for name, peer in (("PPL", peers.ppl_vertices), ("Normaliz", peers.normaliz_vertices)):
            title = f"`vertices()`, {N}-in-{M}"
            yield _versus(title, sh.untf(N, M), lambda P: len(P.vertices()), name, peer)
    sizes = ((9, 4), (10, 5), (10, 4), (12, 4), (21, 3))
    problems = {f"{N}-in-{M}": sh.untf(N, M) for N, M in sizes}
    problems["(3.1416, 2.7183, 1.1401)"] = sh.Problem("3.1416, 2.7183, 1.1401", [1] * 7)
    for name, p in problems.items():
        yield _versus(
            f"`volume()`, {name}", p, sh.Polytope.volume, "Normaliz", peers.normaliz_volume
        )
    yield _versus(
        "`count(8)`, 9-in-4",
        sh.untf(9, 4),
        lambda P: P.count(8),
        "lrcalc",
        lambda P: peers.lrcalc_count(P, 8),
    )
    yield _alone("1,000 samples, 12-in-5", lambda: len(sh.untf(12, 5).polytope().sample(1000, 1)))

    def slide(box: Any) -> None:
        box.children[0].index = 5

    yield Case("one move of the explorer, 5-in-3", _on(sh.untf(5, 3).polytope().explore, slide))


CASES = [*_matrices(), *_polytopes()]
