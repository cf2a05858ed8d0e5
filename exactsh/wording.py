"""Helpers for text that every layer may use."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import TypeVar

_Item = TypeVar("_Item")
_LISTED = 8  # a longer list loses its middle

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


def abbreviate(text: str, width: int = 80) -> str:
    """Text cut in the middle, so that a message cannot flood the screen."""
    return text if len(text) <= width else f"{text[: width // 2]}...{text[-(width // 2 - 3) :]}"


def elide(indices: Sequence[int], most: int | None) -> list[int | None]:
    """The indices, with their middle left out if there are more than `most`."""
    if most is None or len(indices) <= most:
        return list(indices)
    return [*indices[: most // 2], None, *indices[-(most // 2 - 1) :]]


def listing(items: Sequence[_Item], show: Callable[[_Item], str], dots: str = "...") -> str:
    """Items in brackets, shortened if they are many. Only those that stay are passed to `show`.

    >>> listing(range(100), str)
    '(0, 1, 2, 3, ..., 97, 98, 99)'
    """
    kept = elide(range(len(items)), _LISTED)
    return f"({', '.join(dots if k is None else show(items[k]) for k in kept)})"
