"""Formulas broken into lines that fit. Sizes are in points, with fractions in text style."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from exactsh.render.latex import measure


def width(latex: str) -> float:
    return measure.size(latex).width


def height(latex: str) -> float:
    """The room that a formula takes as one of several lines."""
    box = measure.size(latex)
    return max(box.height, 8.4) + max(box.depth, 3.6) + 4


def together(pieces: list[str], room: float) -> list[str]:
    """The pieces as one, so that no line breaks among them, if they fit in `room`."""
    whole = " ".join(pieces)
    return [whole] if len(pieces) == 1 or room == math.inf or width(whole) <= room else pieces


def wrap(pieces: Iterable[str], room: float, indent: str = "") -> list[str]:
    """The pieces joined into lines no wider than `room`. All but the first start with `indent`."""
    lines: list[list[str]] = []
    used = 0.0
    if len(pieces := together(list(pieces), room)) == 1:
        return [_shrink(pieces[0], "", room)]
    for piece in pieces:
        step = width(f"{{}}{piece}{{}}") if lines else 0
        if not lines or used + step > room:
            lines.append([])
            used = width(f"{indent * (len(lines) > 1)}{piece}{{}}") - step
        lines[-1].append(piece)
        used += step
    first, *rest = (" ".join(line) for line in lines)
    return [_shrink(first, "", room), *(_shrink(line, indent, room) for line in rest)]


def _shrink(latex: str, indent: str, room: float) -> str:
    """A formula that cannot be broken, scaled down if it is too wide. This needs graphicx."""
    if room == math.inf or width(indent + latex) <= room:
        return indent + latex
    return rf"{indent}\resizebox{{{max(int(room - width(indent)), 1)}pt}}{{!}}{{${latex}$}}"


def unshrink(latex: str) -> str:
    """A line without that scaling, which notebooks do not know."""
    return re.sub(r"\\resizebox\{\w+\}\{!\}\{\$([^$]*(?:\\\$[^$]*)*)\$\}", r"{\1}", latex)
