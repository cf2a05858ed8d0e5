"""Closed forms, and families in numpy."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

import exactsh as sh
from benchmarks.case import Case, on


def _family() -> sh.Frame:
    return sh.untf(20, 8).polytope().table.frame()


def _written(F: sh.Frame) -> Any:
    """All of a formula: its parts are worked out only when they are asked for."""
    f = F.formula()
    return len(f.definitions), f.matrix.shape, len(f.text())


def _points(count: int) -> tuple[sh.Frame, Any]:
    """The family, and points between some of its interior tables."""
    problem, random = sh.untf(20, 8), np.random.default_rng(1)
    P = problem.polytope()

    def table(share: int) -> sh.Eigensteps:
        return problem.eigensteps(lambda n, m, low, high: low + (high - low) * share / 7)

    corners = [[float(x) for x in P.coordinates(table(k)).values()] for k in (3, 4)]
    return P.table.frame(), random.dirichlet([1, 1], count) @ np.array(corners)


def _frames(prepared: tuple[sh.Frame, Any]) -> int:
    F, points = prepared
    return int(np.isfinite(F.lambdify()(*points.T)).all(axis=(1, 2)).sum())


def _general(problem: sh.Problem) -> Any:
    F = problem.polytope().frame()
    return bool(F.verify()), _written(F)


def cases() -> Iterator[Case]:
    yield Case(
        "`P.frame()`, its proof and its formula, 20-in-8", on(lambda: sh.untf(20, 8), _general)
    )
    yield Case("`formula()` and its text, 20-in-8 family", on(_family, _written))
    yield Case("`factors()`, 20-in-8 family", on(_family, lambda F: len(F.factors())))
    yield Case("`lambdify()` and 1,000 points, 20-in-8 family", on(lambda: _points(1000), _frames))
