"""Random frames, against drawing each one exactly and rounding it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import exactsh as sh
from benchmarks.case import Case, on


def _one_by_one(P: sh.Polytope, count: int) -> list[Any]:
    tables = enumerate(P.sample(count, 1))
    return [steps.frame(steps.random_choices(k, "complex")).to_numpy() for k, steps in tables]


def _tight_frames(draw: Callable[[sh.Polytope, int], Any], count: int) -> Callable[[Any], int]:
    """The work of drawing `count` frames. Its answer is how many of them are tight."""

    def work(P: sh.Polytope) -> int:
        import numpy as np

        F = np.asarray(draw(P, count))
        errors = F @ F.conj().transpose(0, 2, 1) - P.N / P.M * np.eye(P.M)
        return int((abs(errors).max(axis=(1, 2)) < 1e-12).sum())

    return work


def _at_once(P: sh.Polytope, count: int) -> Any:
    return P.random_frames(count, 1)


def cases() -> Iterator[Case]:
    yield Case(
        "30,000 random frames, 7-in-3",
        on(sh.untf(7, 3).polytope, _tight_frames(_at_once, 30_000)),
        "`sample`, `random_choices` and `to_numpy`",
        on(sh.untf(7, 3).polytope, _tight_frames(_one_by_one, 30_000)),
    )
    yield Case(
        "1,000 random frames, 30-in-11", on(sh.untf(30, 11).polytope, _tight_frames(_at_once, 1000))
    )
