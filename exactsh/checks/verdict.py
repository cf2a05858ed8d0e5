"""What a check of a claim found, in sentences of words and values. A `Report` shows it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from exactsh.wording import NOTHING, Sentence, say


class Assertion(NamedTuple):
    """One part of a claim, and how to say that it is false."""

    words: Sentence
    denial: Sentence

    @classmethod
    def that(cls, words: Sentence) -> Assertion:
        """An assertion with no better denial than "it is false that ..."."""
        return cls(words, say("it is false that {}", words))


class Finding(NamedTuple):
    """Whether an assertion holds. For a failure, `detail` says where, and what is true instead.

    A `remark` is shown on a line of its own.
    """

    assertion: Assertion
    holds: bool
    detail: Sentence = NOTHING
    remark: Sentence = NOTHING

    @classmethod
    def fact(cls, words: Sentence, reason: Sentence = NOTHING) -> Finding:
        """A finding that holds, for a report in which nothing was claimed."""
        return cls(Assertion.that(words), True, reason)

    def adding(self, words: Sentence | str) -> Finding:
        """This finding with more words at the end of its detail."""
        return self._replace(detail=say("{}{}", self.detail, words))


class Verdict(NamedTuple):
    """A claim, and the findings that together prove or refute it."""

    statement: Sentence
    findings: Sequence[Finding]

    @property
    def holds(self) -> bool:
        return all(finding.holds for finding in self.findings)
