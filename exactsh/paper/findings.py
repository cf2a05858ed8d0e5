"""The lines of the report on the paper. In `paper/`, only this goes below the public interface."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy

from exactsh.checks.verdict import Assertion, Finding, Verdict
from exactsh.objects.report import Report
from exactsh.render.sentences import eigenstep, shape, whole
from exactsh.wording import NOTHING, Phrase, Sentence, joined, say

__all__ = ["Finding", "eigenstep", "say", "shape"]


def finding(claim: Phrase, holds: bool, detail: Phrase = NOTHING) -> Finding:
    return Finding(Assertion.that(say("{}", claim)), holds, say("{}", detail))


def shown(value: Any) -> Phrase:
    """A number, or nested lists or dictionaries of numbers, with each as a formula."""
    if isinstance(value, dict):
        return joined(say("{}: {}", shown(key), shown(each)) for key, each in value.items())
    if isinstance(value, (list, tuple)):
        if any(isinstance(each, (list, tuple, dict)) for each in value):
            return say("({})", joined(map(shown, value)))
        return whole(sympy.Tuple(*value))
    return whole(value if isinstance(value, sympy.Basic) else sympy.Integer(value))


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, (list, tuple)) else value


def compared(claim: Phrase, computed: Any, printed: Any) -> Finding:
    """That two nested lists or dictionaries of numbers agree."""
    if _plain(computed) == _plain(printed):
        return finding(claim, True)
    return finding(claim, False, say("computed {}, printed {}", shown(computed), shown(printed)))


def first_failure(report: Report) -> Sentence:
    """What the first check that fails has found, or nothing."""
    return next((each.detail for each in report._worded().findings if not each.holds), NOTHING)


def reported(claim: Phrase, report: Report) -> Finding:
    """A whole report in one line."""
    return finding(claim, bool(report), first_failure(report))


def report_on(statement: str, findings: Iterable[Finding]) -> Report:
    return Report._of(Verdict(say("{}", statement), list(findings)))
