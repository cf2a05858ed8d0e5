"""What a benchmark is. Each side prepares, untimed, a job that returns its answer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from benchmarks.peers import Job

Side = Callable[[], Job]


# A peer of this name is our own side of the case, run on the first release.
RELEASED = "0.1.0"


class Case(NamedTuple):
    """If both sides finish, they must give the same answer."""

    name: str
    ours: Side
    peer_name: str = ""
    peer: Side | None = None


def on(prepare: Callable[[], Any], work: Callable[[Any], Any]) -> Side:
    def side() -> Job:
        prepared = prepare()
        return lambda: work(prepared)

    return side


def alone(name: str, job: Job) -> Case:
    return Case(name, lambda: job)


def since_release(name: str, ours: Side) -> Case:
    return Case(name, ours, RELEASED, ours)
