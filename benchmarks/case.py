"""What a benchmark is. Each side prepares, untimed, a job that returns its answer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from benchmarks.peers import Job

Side = Callable[[], Job]


class Case(NamedTuple):
    """Some work. A `peer` must do the same work, and if both finish give the same answer."""

    name: str
    ours: Side
    peer_name: str = ""
    peer: Side | None = None


def on(prepare: Callable[[], Any], work: Callable[[Any], Any]) -> Side:
    """The side that times `work` on what `prepare` gives."""

    def side() -> Job:
        prepared = prepare()
        return lambda: work(prepared)

    return side


def alone(name: str, job: Job) -> Case:
    return Case(name, lambda: job)
