"""An estimate of the room that LaTeX takes, and lines broken to fit it.

Sizes are in points, for a 10-point document with fractions in text style.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\[a-zA-Z]+|\\.|\S")
_OPERATORS = {*"+-=<>&", r"\le", r"\leq", r"\geq", r"\in", r"\wedge", r"\vee", r"\cdot"}
_WIDTHS = (
    dict.fromkeys([r"\mathrm", r"\text", r"\operatorname", r"\textstyle"], 0.0)
    | dict.fromkeys([r"\left", r"\right", r"\bigl", r"\bigr", r"\,"], 1.8)
    | dict.fromkeys([*"()[],;.i", r"\;"], 4.5)
    | dict.fromkeys("0123456789", 5.0)
    | dict.fromkeys([r"\sqrt", r"\quad", *"mwMW"], 10.5)
    | dict.fromkeys(_OPERATORS, 13.4)
    | dict.fromkeys([r"\max", r"\min", r"\cos", r"\sin", r"\qquad"], 20.5)
)
_SCRIPT_SCALE = 0.81
_SCRIPT_OPERATOR = 6.4


def width(latex: str) -> float:
    """An estimate that errs on the wide side."""
    tokens = iter(_TOKEN.findall(latex))

    def item(token: str, script: bool) -> float:
        if token == "{" or token.startswith(r"\begin"):
            return group(script) + (15 if token == r"\begin{cases}" else 0)
        if token == r"\frac":
            return max(item(next(tokens), True), item(next(tokens), True)) + 2.5
        if token in ("_", "^", r"\substack"):
            return item(next(tokens), True) + 0.5
        full = _WIDTHS.get(token, 8.2 if token.isupper() else 6.2)
        return (
            full
            if not script
            else _SCRIPT_OPERATOR
            if token in _OPERATORS
            else _SCRIPT_SCALE * full
        )

    def group(script: bool) -> float:
        lines = [0.0]
        for token in tokens:
            if token == "}" or token.startswith(r"\end"):
                break
            if token == "\\\\":
                lines.append(0.0)
            else:
                lines[-1] += item(token, script)
        return max(lines)

    return group(False)


def height(latex: str) -> float:
    """The same for the height of a formula as a line of its own."""
    if r"\substack" in latex:
        return 18 + 8 * latex.count("\\\\")
    line = 25 if r"\frac" in latex and r"\begin" in latex else 18
    return line * (1 + latex.count("\\\\"))


def together(pieces: list[str], room: float) -> list[str]:
    """The pieces as one, so that no line breaks among them, if they fit in `room`."""
    return [" ".join(pieces)] if sum(map(width, pieces)) <= room else pieces


def wrap(pieces: Iterable[str], room: float) -> list[str]:
    """The pieces joined into lines no wider than `room`."""
    lines: list[list[str]] = []
    used = 0.0
    for piece in pieces:
        if not lines or used + width(piece) > room:
            lines.append([])
            used = 0.0
        lines[-1].append(piece)
        used += width(piece)
    return [_shrink(" ".join(line), room) for line in lines]


def _shrink(latex: str, room: float) -> str:
    """A formula that cannot be broken, scaled down if it is too wide. This needs graphicx."""
    return latex if width(latex) <= room else rf"\resizebox{{{room:.0f}pt}}{{!}}{{${latex}$}}"


def unshrink(latex: str) -> str:
    """A line without that scaling, which notebooks do not know."""
    return re.sub(r"\\resizebox\{\w+\}\{!\}\{\$(.*)\$\}", r"{\1}", latex)


def room_taken(latex: str, room: float) -> float:
    """The width of something that `wrap` fitted into `room`."""
    return room if r"\resizebox" in latex else min(room, width(latex))
