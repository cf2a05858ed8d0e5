"""What a check of a claim found."""

from __future__ import annotations

from typing import NamedTuple


class Check(NamedTuple):
    """One line of a report. `detail` gives, for a failure, what was found and what was claimed."""

    claim: str
    holds: bool
    detail: str = ""


class Verdict(NamedTuple):
    """A claim, and the checks that together prove or refute it."""

    statement: str
    checks: list[Check]
