"""The outcome of a check."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from exactsh.objects.base import Value
from exactsh.render.notebook import html_list


class Check(NamedTuple):
    """One line of a report. `detail` gives, for a failure, what was found and what was claimed."""

    claim: str
    holds: bool
    detail: str = ""


class Report(Value):
    """What a verification established. It is truthy exactly when every check holds.

    `checks` is a tuple of (claim, holds, detail), and `statement` is what they prove together.

    >>> import exactsh as sh
    >>> report = sh.verify([[1, 1], [1, 1]], spectrum=[2, 0], diagonal=[1, 1])
    >>> bool(report), len(report.checks)
    (True, 3)
    """

    _fields = ("statement", "checks")
    statement: str
    checks: tuple[Check, ...]

    def __init__(self, statement: str, checks: Iterable[tuple[str, bool, str]]) -> None:
        self.statement, self.checks = statement, tuple(Check(*check) for check in checks)

    def __bool__(self) -> bool:
        return all(check.holds for check in self.checks)

    def _lines(self) -> tuple[str, list[tuple[str, str]]]:
        items = [
            ("ok" if holds else "FAIL", f"{claim}: {detail}" if detail else claim)
            for claim, holds, detail in self.checks
        ]
        return f"{'Proved' if self else 'Not true'}: {self.statement}.", items

    def __repr__(self) -> str:
        title, items = self._lines()
        return "\n".join([title, *(f"  {mark:4}  {words}" for mark, words in items)])

    def _repr_html_(self) -> str:
        return html_list(*self._lines())
