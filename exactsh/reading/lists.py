"""Lists of numbers: text cut into items, and any iterable read as a spectrum or a diagonal."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set
from itertools import islice
from typing import Any

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_FILE_BYTES, MAX_N, MAX_NESTING
from exactsh.numbers.algebraic import Row
from exactsh.numbers.to_sympy import abbreviate
from exactsh.reading.parser import CLOSING, normalise, undecorated
from exactsh.reading.values import read_real

DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_BRACKET = re.compile(r"[()\[\]{}]")
_SIGNED_ROW = re.compile(r"[^\s]*[^\s*/^+-](?:\s+[+-][^\s]+)+")
_SPACED_PRODUCT = re.compile(r"(?:[0-9] \\sqrt|\s[+-] [0-9./]+ [A-Za-z√\\(])\S*")
_OPERATOR_END = re.compile(
    r"(?:[-+*/^√∛]|\\[dt]?frac(?:\{.*\}|\w)?|\\(?:sqrt|cdot|times|cos|sin))$"
)
_OPERATOR_START = re.compile(r"[-+]$|[*/^]|\\(?:cdot|times)")


def split(text: str, separator: str) -> list[str]:
    """The parts of `text` between matches of the pattern `separator` outside all brackets."""
    parts, start = [], 0
    stack: list[str] = []
    for found in re.finditer(rf"lambda_[0-9]+;[0-9]+|([()\[\]{{}}])|({separator})", text):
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


def split_at_spaces(text: str) -> list[str]:
    """Items as MATLAB reads them: ``1 -2`` is two, and ``1 - 2`` is one."""
    items: list[list[str]] = []
    for word in filter(None, split(text, r"\s+")):
        if items and (_OPERATOR_END.search(items[-1][-1][-80:]) or _OPERATOR_START.match(word)):
            items[-1].append(word)
        else:
            items.append([word])
    return [" ".join(words) for words in items]


def refuse_spaced_products(text: str) -> None:
    """Where spaces separate items, raise for one that may just as well mean a product."""
    if found := _SPACED_PRODUCT.search(text):
        raise ambiguous_space(found[0])


def ambiguous_space(text: str) -> InputError:
    return InputError(
        f"in {abbreviate(text)!r} a space could mean a product or a new item; write * or a comma"
    )


def split_items(text: str) -> list[str]:
    """The items of one flat list, without its brackets."""
    text = text.removesuffix(";")
    if len(groups := split(text, ";")) > 1:
        items = [g.replace(",", ".") if DECIMAL_COMMA.fullmatch(g) else g for g in groups]
        if any(len(split(item, ",")) > 1 for item in items):
            raise InputError(f"{abbreviate(text)!r} mixes commas and semicolons; use one of them")
    elif len(items := split(text, r",\s*|\s*\n\s*")) > 1:
        if "," in text and "\n" in text and all(map(_is_decimal_cell, text.split())):
            raise InputError(
                f"in {abbreviate(text)!r} a comma could be a decimal mark or a separator; write "
                "decimals with a point"
            )
    else:
        items = split_at_spaces(text)
        refuse_spaced_products(text)
    if "," not in text and (row := next(filter(_SIGNED_ROW.fullmatch, items), None)):
        raise InputError(f"{abbreviate(row)!r} could be one item or several; use commas")
    if grouped := next((x for x in items[1:] if re.fullmatch(r"0[0-9]+", x)), None):
        raise InputError(
            f"in {abbreviate(text)!r} the separator before {grouped} could be a decimal mark or "
            "separate thousands; write decimals with a point, and no leading zeros"
        )
    if items and not items[-1]:
        items.pop()
    return [item[1:-1] if re.fullmatch(r"""(["']).*\1""", item) else item for item in items]


def with_products(text: str) -> str:
    """In a list of Mathematica's, where a space means a product, a * for each such space."""
    if text.startswith("{") and ("Sqrt[" in text or re.match(r"\{\s*\{", text)):
        return re.sub(r"(?<=[\w)\]]) +(?=[A-Za-z(])", "*", text)
    return text


def _is_decimal_cell(text: str) -> bool:
    return bool(DECIMAL_COMMA.fullmatch(text) or re.fullmatch(r"[+-]?[0-9]+", text))


def clean(text: str) -> str:
    """Pasted text with its operators in ASCII and its line ends as newlines."""
    if len(text) > MAX_FILE_BYTES:
        raise TooLargeError(f"the text is longer than {MAX_FILE_BYTES:,} characters, the limit")
    return re.sub(r"\r\n?", "\n", normalise(text))


def items_of(values: Any, name: str, most: int = MAX_N) -> list[Any]:
    """The items of a list given as text or as any ordered iterable."""
    if isinstance(values, str):
        text = undecorated(clean(values)).replace("\\{", "{").replace("\\}", "}")
        if re.match(r"\[.*\]\s*\*\s*[0-9]+$|[0-9]+\s*\*\s*\[.*\]$", text):
            raise InputError(f"in the {name}, * could repeat the list or scale it; write it out")
        inside = unwrap(text := with_products(text))
        values = split_items(text if inside is None else inside)
    elif isinstance(values, (Mapping, Set, bytes)) or not (
        hasattr(values, "__iter__") or hasattr(values, "__len__")
    ):
        raise InputError(f"the {name} must be a list, not a {type(values).__name__}")
    elif len(shape := list(getattr(values, "shape", [0]))) != 1:
        if len(shape) != 2 or 1 not in shape:
            raise InputError(f"the {name} must be a list or a vector, not of shape {tuple(shape)}")
        vector = values
        values = (vector[i, j] for i in range(shape[0]) for j in range(shape[1]))
    items = list(islice(values, most + 1))
    if len(items) > most:
        raise TooLargeError(f"the {name} has more than {most:,} entries, the limit")
    return items


def read_sequence(values: Any, name: str) -> Row:
    """A spectrum or a diagonal: real numbers or affine forms, at least one."""
    items = items_of(values, name)
    if not items:
        raise InputError(f"the {name} is empty")
    return tuple(read_real(item, f"entry {k} of the {name}") for k, item in enumerate(items, 1))
