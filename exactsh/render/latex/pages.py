"""Blocks of LaTeX arranged on the pages of a standard article, and whole documents."""

from __future__ import annotations

from collections.abc import Sequence

from exactsh.render.latex import typeset

# The text block of the 10-point article class is 345 by 550 points.
WIDTH = 335.0
HEIGHT = 440.0

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb,booktabs,graphicx}
\begin{document}
"""


def runs(sizes: Sequence[float], room: float) -> list[range]:
    """Consecutive runs of indices, each as long as fits in `room`."""
    found, start, used = [], 0, 0.0
    for k, size in enumerate(sizes):
        if k > start and used + size > room:
            found.append(range(start, k))
            start, used = k, 0.0
        used += size
    return [*found, range(start, len(sizes))]


def environment(name: str, lines: Sequence[str], options: str = "", gap: str = "") -> str:
    body = f" \\\\{gap}\n".join(lines)
    return f"\\begin{{{name}}}{options}\n{body}\n\\end{{{name}}}"


def formula(blocks: Sequence[tuple[str, float]]) -> str:
    r"""Blocks of math, with their heights, as what goes between \[ and \].

    A display cannot cross a page, so a tall formula closes its display and opens the next.
    """
    pages = []
    for run in runs([height + 10 for _, height in blocks], HEIGHT):
        page = [blocks[k][0] for k in run]
        pages.append(page[0] if len(page) == 1 else environment("gathered", page, gap="[8pt]"))
    return "\n\\]\n\\[\n".join(pages)


def display(math: str) -> str:
    return f"\\[\n{math}\n\\]"


def floats(bodies: Sequence[str], caption: str | None, label: str | None) -> str:
    """A `table` float for each body. The first has the caption and the label."""
    parts = []
    for k, body in enumerate(bodies):
        lines = [r"\begin{table}[htbp]", r"\centering"]
        if k == 0:
            lines.append(rf"\caption{{{typeset.text(str(caption or ''))}}}")
            lines += [rf"\label{{{typeset.label(str(label))}}}"] if label is not None else []
        else:
            lines.append(r"(continued)\par")
        lines += [r"\smallskip", body, r"\end{table}"]
        lines += [r"\clearpage"] * (k % 12 == 11)  # LaTeX holds only so many floats at once
        parts.append("\n".join(lines))
    return "\n".join(parts)


def document(body: str) -> str:
    return f"{_PREAMBLE}{body}\n\\end{{document}}\n"


def finish(math: str, standalone: bool) -> str:
    return document(display(math)) if standalone else math
