"""Text cut at the separators that stand outside all brackets."""

from __future__ import annotations

import re

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_N, MAX_NESTING
from exactsh.wording import abbreviate

CLOSING = {"(": ")", "[": "]", "{": "}"}
KEYED_NAME = r"(?:lambda|theta|phi)_[0-9]+;[0-9]+"  # as our own symbols are printed
_BRACKET = re.compile(r"[()\[\]{}]")


def split(text: str, separator: str) -> list[str]:
    """The parts of `text` between matches of the pattern `separator` outside all brackets."""
    parts, start = [], 0
    stack: list[str] = []
    for found in re.finditer(rf"{KEYED_NAME}|([()\[\]{{}}])|({separator})", text):
        if found[2] is not None and not stack:
            parts.append(text[start : found.start()])
            start = found.end()
            if len(parts) > 4 * MAX_N:
                raise TooLargeError(f"a list has more than {MAX_N:,} items, the limit")
        elif found[1] in CLOSING:
            stack.append(CLOSING[found[1]])
            if len(stack) > MAX_NESTING:
                raise TooLargeError(f"brackets are nested more than {MAX_NESTING} deep, the limit")
        elif found[1] and (not stack or stack.pop() != found[1]):
            raise InputError(f"the bracket {found[1]!r} has no partner in {abbreviate(text)!r}")
    if stack:
        raise InputError(f"a closing {stack[-1]!r} is missing from {abbreviate(text)!r}")
    return [part.strip() for part in (*parts, text[start:])]


def closing(text: str, start: int) -> int:
    """The place just after the partner of the bracket at `start`."""
    depth = 0
    for found in _BRACKET.finditer(text, start):
        depth += 1 if found[0] in CLOSING else -1
        if depth == 0:
            return found.end()
        if depth > MAX_NESTING:
            raise TooLargeError(f"brackets are nested more than {MAX_NESTING} deep, the limit")
    raise InputError(f"a closing {CLOSING[text[start]]!r} is missing from {abbreviate(text)!r}")


def unwrap(text: str) -> str | None:
    """What is inside, if one pair of brackets encloses all of `text`."""
    if text[:1] not in CLOSING or text[-1] != CLOSING[text[0]]:
        return None
    depth = 0
    for found in _BRACKET.finditer(text, 0, len(text) - 1):
        depth += 1 if found[0] in CLOSING else -1
        if depth == 0:
            return None
        if depth > MAX_NESTING:
            raise TooLargeError(f"brackets are nested more than {MAX_NESTING} deep, the limit")
    return text[1:-1].strip()
