"""Sentences that hold formulas, and helpers for text.

A sentence is built from words and values, so that no output has to find the formulas in English.
`render/sentences.py` makes the formulas from values, and typesets them.

>>> half = math("1/2", r"\\frac{1}{2}")
>>> sentence = say("entry {} is {}", 3, half)
>>> print(sentence)
entry 3 is 1/2
>>> sentence.parts == ("entry 3 is ", half)
True
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Lock
from typing import TypeVar

_Item = TypeVar("_Item")
LISTED = 8  # a longer list loses its middle

_digit_lock = Lock()
_digit_limits: list[int] = []  # Python's limit as each open `long_integers` found it


@contextmanager
def long_integers() -> Iterator[None]:
    """Lift Python's limit on the digits of an integer in text; our own limits stand in for it.

    All threads share that limit, so the last one to leave puts back what the first one found.
    """
    if not hasattr(sys, "get_int_max_str_digits"):
        yield
        return
    with _digit_lock:
        _digit_limits.append(sys.get_int_max_str_digits())
        sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        with _digit_lock:
            sys.set_int_max_str_digits(_digit_limits.pop())


@dataclass(frozen=True)
class Math:
    """A formula: its plain text, and the sympy values and bits of LaTeX that typeset it, in order.

    `meaning` explains its letters, in a key below a report.
    """

    text: str
    pieces: tuple[object, ...]
    meaning: Sentence | None = None

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Sentence:
    """Words and formulas in turn. `str` gives the plain text, and an empty one is falsy."""

    parts: tuple[str | Math, ...]

    @property
    def formulas(self) -> list[Math]:
        return [part for part in self.parts if isinstance(part, Math)]

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __str__(self) -> str:
        return "".join(map(str, self.parts))


NOTHING = Sentence(())
Phrase = Sentence | Math | str | int


def math(text: str, latex: str, meaning: Sentence | None = None) -> Math:
    """A fixed formula, written out both ways."""
    return Math(text, (latex,), meaning)


def concatenated(phrases: Iterable[Phrase]) -> Sentence:
    """Phrases one after another, with nothing between them."""
    parts: list[str | Math] = []
    for phrase in phrases:
        for part in phrase.parts if isinstance(phrase, Sentence) else [phrase]:
            if isinstance(part, Math):
                parts.append(part)
            elif parts and isinstance(parts[-1], str):
                parts[-1] += str(part)
            elif part != "":
                parts.append(str(part))
    return Sentence(tuple(parts))


def say(template: str, *phrases: Phrase) -> Sentence:
    """A sentence from our own words, with a phrase in the place of each {}.

    A user's words must go in as a phrase, and never into the template.
    """
    first, *others = template.split("{}")
    pieces: list[Phrase] = [first]
    for phrase, words in zip(phrases, others, strict=True):
        pieces += [phrase, words]
    return concatenated(pieces)


def joined(phrases: Iterable[Phrase], between: str = ", ", last: str | None = None) -> Sentence:
    """A list in words. `last` stands before the last item, if it is not what stands between.

    >>> print(joined("abc", last=" and "))
    a, b and c
    """
    items = list(phrases)
    spaced: list[Phrase] = items[:1]
    for k, item in enumerate(items[1:], 2):
        spaced += [last if last and k == len(items) else between, item]
    return concatenated(spaced)


def abbreviate(text: str, width: int = 80) -> str:
    """Text cut in the middle, so that a message cannot flood the screen."""
    if len(text) <= width:
        return text
    before, after = width // 2, width // 2 - len("...")
    return f"{text[:before]}...{text[-after:]}"


def elide(indices: Sequence[int], most: int | None) -> list[int | None]:
    """The indices, with None in place of their middle if there are more than `most`.

    >>> elide(range(10), 6)
    [0, 1, 2, None, 8, 9]
    """
    if most is None or len(indices) <= most:
        return list(indices)
    before, after = most // 2, most // 2 - 1
    return [*indices[:before], None, *indices[-after:]]


def listing(items: Sequence[_Item], show: Callable[[_Item], str], dots: str = "...") -> str:
    """Items in brackets, shortened if they are many. Only those that stay are passed to `show`.

    >>> listing(range(100), str)
    '(0, 1, 2, 3, ..., 97, 98, 99)'
    """
    kept = elide(range(len(items)), LISTED)
    return f"({', '.join(dots if k is None else show(items[k]) for k in kept)})"
