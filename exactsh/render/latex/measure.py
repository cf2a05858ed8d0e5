"""The size of a formula as TeX will set it, in points, in 10-point Computer Modern.

These are the rules of appendix G of The TeXbook, for the LaTeX that this package writes. The
lengths are those of the fonts' metric files and their parameters, rounded up, and a test holds the
results against pdflatex.

>>> box = size("x + 1")
>>> round(box.width), round(box.total)
(23, 7)
"""

from __future__ import annotations

import math
import re
from collections import deque
from functools import lru_cache
from itertools import pairwise, zip_longest
from string import ascii_letters, digits
from typing import NamedTuple

from exactsh.numbers.symbol_names import GREEK


class Box(NamedTuple):
    """`kind` is TeX's class of atom, which decides the space around it."""

    width: float
    height: float = 0.0
    depth: float = 0.0
    kind: str = "ord"

    @property
    def total(self) -> float:
        return self.height + self.depth


def _widths(names: list[str], sizes: str) -> dict[str, float]:
    return dict(zip(names, map(float, sizes.split()), strict=True))


_ITALIC = _widths(
    [*ascii_letters, *(f"\\{name}" for name in GREEK)],
    """5.3 4.3 4.4 5.2 4.7 6.0 5.2 5.8 3.5 4.7 5.6 3.2 8.8 6.0 4.9 5.1 4.9 4.8 4.7 3.6 5.8 5.2 7.5
    5.7 5.3 5.1 7.5 8.1 7.9 8.6 8.0 7.8 7.9 9.2 5.2 6.5 9.2 6.8 10.8 9.2 7.9 7.8 7.9 7.7 6.7 7.3 7.9
    8.1 10.9 9.1 8.1 7.6 6.5 6.2 5.8 4.9 4.1 5.1 5.4 5.0 3.6 5.8 5.9 6.1 5.6 4.9 6.1 5.2 6.1 5.5 5.8
    6.0 6.3 6.9 6.6 4.7 5.9 6.6 6.3 8.4 7.8 7.0 6.7 7.5 7.3 7.8 7.3 7.8 7.3""",
)
_UPRIGHT = _widths(
    [*ascii_letters, *digits, *" ,.;:()"],
    """5.0 5.6 4.5 5.6 4.5 3.1 5.0 5.6 2.8 3.1 5.3 2.8 8.4 5.6 5.0 5.6 5.3 3.9 4.0 3.9 5.6 5.3 7.3
    5.3 5.3 4.5 7.5 7.1 7.3 7.7 6.8 6.6 7.9 7.5 3.6 5.2 7.8 6.3 9.2 7.5 7.8 6.8 7.8 7.4 5.6 7.3 7.5
    7.5 10.3 7.5 7.5 6.1 5 5 5 5 5 5 5 5 5 5 3.4 2.8 2.8 2.8 2.8 3.9 3.9""",
)
_SHORT = {*"acegmnopqrsuvwxyz", r"\alpha", r"\omega"}
_DESCENDING = {*"fgjpqyQ", *(f"\\{x}" for x in GREEK)} - {r"\alpha", r"\lambda", r"\pi", r"\omega"}
_ATOMS = {
    name: box
    for names, box in [
        *(
            (name, Box(size, 4.31 if name in _SHORT else 6.95, 1.95 if name in _DESCENDING else 0))
            for name, size in _ITALIC.items()
        ),
        (r"+ - \times \pm", Box(7.78, 5.84, 0.84, "bin")),
        (r"\wedge \vee", Box(6.67, 5.56, 0, "bin")),
        (r"\cdot", Box(2.78, 4.45, 0, "bin")),
        (r"= < > \le \leq \ge \geq \ne \neq \approx", Box(7.78, 6.36, 1.36, "rel")),
        (r"\in", Box(6.67, 5.4, 0.4, "rel")),
        (":", Box(2.78, 4.31, 0, "rel")),
        (", ;", Box(2.78, 4.31, 1.95, "punct")),
        (r". | \vdots", Box(2.78, 7.5)),
        ("/ *", Box(5, 7.5, 2.5)),
        (r"\infty", Box(10, 4.31)),
        (r"\ldots \cdots \ddots", Box(11.67, 4.45, 0, "inner")),
        (r"\max", Box(18.62, 4.31, 0, "op")),
        (r"\min", Box(16.67, 6.68, 0, "op")),
        (r"\cos \sin \tan", Box(13.39, 6.68, 0, "op")),
        (r"\sum", Box(14.45, 10.5, 5.5, "op")),
        ("(", Box(3.89, 7.5, 2.5, "open")),
        (")", Box(3.89, 7.5, 2.5, "close")),
        ("[", Box(2.78, 7.5, 2.5, "open")),
        ("]", Box(2.78, 7.5, 2.5, "close")),
        (r"\{", Box(5, 7.5, 2.5, "open")),
        (r"\}", Box(5, 7.5, 2.5, "close")),
    ]
    for name in names.split()
}
_UNKNOWN = Box(8.4, 7.5, 2.5)
STRUT = Box(0, 8.4, 3.6)  # the least room that a line takes
_SPACES = {r"\,": 1.67, r"\;": 2.78, "\\ ": 3.34, r"\quad": 10.0, r"\qquad": 20.0}
_SPACES |= {"$": 0.0, r"\ensuremath": 0.0}
_RULES = {r"\hline": 0.4, r"\toprule": 3.6, r"\midrule": 5.1, r"\bottomrule": 2.6, r"\noalign": 3.0}
# The widths of a delimiter that is 10, 12, 18, 24 and 30 points tall, and of a taller one.
_DELIMITERS = {
    delimiter: widths
    for delimiters, widths in [
        (("(", ")"), (3.89, 4.59, 5.98, 7.37, 7.92, 8.75)),
        (("[", "]", "|"), (2.78, 4.17, 4.73, 5.28, 5.84, 6.67)),
        ((r"\{", r"\}"), (5.0, 5.84, 6.67, 7.5, 8.06, 8.89)),
        ((r"\sqrt",), (8.34, 10.0, 10.0, 10.0, 10.0, 10.56)),
        ((".",), (1.2,) * 6),
    ]
    for delimiter in delimiters
}
_DISPLAY, _TEXT, _SCRIPT, _TINY = range(4)
# The widths and the heights in each of those styles, as shares of those in text style.
_SCALE = (1.0, 1.0, 0.798, 0.685)  # small type is cut wider than its size
_RISE = (1.0, 1.0, 0.7, 0.5)
_AXIS = 2.5  # the height of a fraction's bar
_THIN, _MEDIUM, _THICK, _THIN_IN_SCRIPT = 1.67, 2.23, 2.78, 1.37  # the spaces between atoms
_LINES = frozenset(["aligned", "gathered"])
_TOKEN = re.compile(
    r"""
      \\(?:text|mathrm|operatorname) \{ (?:[^{}\\]|\\.|\{\})* \}  # \text{some words}
    | \\begin \{(?:array|tabular)\} \{\w*\}                       # \begin{array}{lcc}
    | \\(?:begin|end) \{\w+\}                                     # \end{bmatrix}
    | \\\\ (?:\[-?[0-9]+pt\])?                                    # \\[3pt]
    | \\resizebox \{\w+\} \{!\}                                   # \resizebox{90pt}{!}
    | \\[a-zA-Z]+ | \\. | [0-9]+ | \S                             # \frac, \{, 12 or x
    """,
    re.VERBOSE,
)


class _Tokens(deque[str]):
    """What is left to read, the environments that are open, and the height of the rules read."""

    inside: tuple[str, ...] = ()
    rules = 0.0


@lru_cache(maxsize=1 << 14)
def size(latex: str, display: bool = False) -> Box:
    """The box of a formula, in text style or in display style."""
    return _list(_Tokens(_TOKEN.findall(latex)), _DISPLAY if display else _TEXT)


def _ends_list(token: str) -> bool:
    return token in ("}", "&", r"\right") or token.startswith(("\\\\", r"\end"))


def _list(tokens: _Tokens, style: int) -> Box:
    """Atoms side by side, up to the end of a group, a cell or a pair of delimiters."""
    atoms: list[Box] = []
    spaces = 0.0
    while tokens and not _ends_list(tokens[0]):
        if tokens[0] in ("_", "^"):
            atoms.append(_scripts(atoms.pop() if atoms else Box(0), tokens, style))
        elif tokens[0] in (r"\textstyle", r"\displaystyle"):
            style = _TEXT if tokens.popleft() == r"\textstyle" else _DISPLAY
        elif tokens[0] in _SPACES:
            spaces += _SPACES[tokens.popleft()]
        elif tokens[0] in _RULES:
            tokens.rules += _RULES[rule := tokens.popleft()]
            if rule == r"\noalign":
                _atom(tokens, style)
        else:
            atom = _atom(tokens, style)
            after = atoms[-1].kind if atoms else "open"
            unary = atom.kind == "bin" and after not in ("ord", "close", "inner")
            atoms.append(atom._replace(kind="ord") if unary else atom)
    spaces += sum(_glue(left.kind, right.kind, style) for left, right in pairwise(atoms))
    return Box(
        spaces + sum(atom.width for atom in atoms),
        max((atom.height for atom in atoms), default=0),
        max((atom.depth for atom in atoms), default=0),
    )


def _glue(left: str, right: str, style: int) -> float:
    """The space between two kinds of atom, from the table in chapter 18 of The TeXbook."""
    kinds = {left, right}
    if left == "open" or (left != "punct" and right == "close") or kinds == {"rel"}:
        return 0
    if style > _TEXT:
        return _THIN_IN_SCRIPT if right == "op" or (left, right) == ("op", "ord") else 0
    if right == "punct":
        return _THIN if left == "inner" else 0
    if left != "punct" and kinds & {"bin", "rel"}:
        return _THICK if "rel" in kinds else _MEDIUM
    return _THIN if kinds & {"op", "inner", "punct"} and (left, right) != ("op", "open") else 0


def _atom(tokens: _Tokens, style: int) -> Box:
    """The next character, group, fraction, root or environment."""
    token = tokens.popleft() if tokens else ""
    if token.isdigit():
        return Box(5 * len(token) * _SCALE[style], 6.45 * _RISE[style])
    if token == "{":
        inner = _list(tokens, style)
        _skip(tokens)
        return inner
    if token in (r"\frac", r"\tfrac"):
        return _fraction(tokens, _TEXT if token == r"\tfrac" else style)
    if token == r"\sqrt":
        return _root(tokens, style)
    if token == r"\left":
        left, inner, _, right = _skip(tokens), _list(tokens, style), _skip(tokens), _skip(tokens)
        return _fenced(left, inner, right, style)
    if token in (r"\bigl", r"\bigr"):
        across = _delimiter(_skip(tokens), 12, _TEXT).width
        return Box(across, 8.5, 3.5, "open" if token == r"\bigl" else "close")
    if token == r"\mathrel":
        return _atom(tokens, style)._replace(kind="rel")
    if token == r"\substack":
        _skip(tokens)
        lines = [cells[0] for cells, _ in _rows(tokens, _SCRIPT)]
        return _centred(max(line.width for line in lines), 6 * len(lines))
    if token.startswith(r"\resizebox"):
        inner = _atom(tokens, _TEXT)
        across = float(token.removeprefix(r"\resizebox{").removesuffix("pt}{!}"))
        return Box(across, inner.height * across / inner.width, inner.depth * across / inner.width)
    if token.startswith(r"\begin"):
        return _environment(re.split("[{}]", token)[1], tokens, style)
    if token.endswith("}") and "{" in token:
        words = re.findall(r"\\[a-zA-Z]+|\\.|[^{}]", token[token.index("{") :])
        box = Box(sum(_UPRIGHT.get(c, _UNKNOWN.width) for c in words), 7.5, 2.5)
    else:
        box = _ATOMS.get(token, _UNKNOWN)
    return Box(
        box.width * _SCALE[style], box.height * _RISE[style], box.depth * _RISE[style], box.kind
    )


def _skip(tokens: _Tokens) -> str:
    return tokens.popleft() if tokens else ""


def _scripts(base: Box, tokens: _Tokens, style: int) -> Box:
    """An atom with the subscript and the superscript that follow it (rule 18)."""
    across, (height, depth) = 0.0, base[1:3]
    while tokens and tokens[0] in ("_", "^"):
        raised = tokens.popleft() == "^"
        script = _atom(tokens, _SCRIPT if style <= _TEXT else _TINY)
        across = max(across, script.width + 0.5)
        if raised:
            height = max(height, script.height + max(3.63 * _RISE[style], base.height - 3.87))
        else:
            depth = max(depth, script.depth + 1.5)
    return Box(base.width + across, height, depth, base.kind)


def _fraction(tokens: _Tokens, style: int) -> Box:
    """The next two atoms, one over the other (rule 15)."""
    top, bottom = (_atom(tokens, min(style + 1, _TINY)) for _ in range(2))
    up, down, gap = (6.77, 6.86, 1.4) if style == _DISPLAY else (3.94, 3.45, 0.6)
    scale = _RISE[style]
    return Box(
        max(top.width, bottom.width) + 2.4,
        top.height + scale * max(up, top.depth + _AXIS + gap),
        bottom.depth + scale * max(down, bottom.height - _AXIS + gap),
    )


def _root(tokens: _Tokens, style: int) -> Box:
    """The next atom under a root sign, with any order in square brackets (rule 11)."""
    order = 0.0
    if tokens and tokens[0] == "[":
        order = -2.78
        while tokens:
            if (token := tokens.popleft()) == "]":
                break
            order += 3.41 * len(token)
    inner = _atom(tokens, style)
    needed = inner.total + (1.88 if style == _DISPLAY else 0.9)
    sign = _delimiter(r"\sqrt", needed, style)
    height = inner.height + (sign.total - needed) / 2 + needed - inner.total + 0.4
    return Box(order + sign.width + inner.width, height, sign.total + 0.4 - height)


def _centred(width: float, total: float) -> Box:
    return Box(width, total / 2 + _AXIS, total / 2 - _AXIS)


def _delimiter(name: str, needed: float, style: int) -> Box:
    """The smallest size of a delimiter that is as tall as needed."""
    widths = _DELIMITERS.get(name, _DELIMITERS["("])
    if needed <= 10 * _RISE[style]:
        return _centred(widths[0] * _SCALE[style], 10 * _RISE[style])
    step = 0 if needed <= 10 else max(math.ceil(needed / 6 - 0.001) - 1, 1)
    return _centred(widths[min(step, 5)], 6 * step + 6 if step else 10)


def _fenced(left: str, inner: Box, right: str, style: int) -> Box:
    """A box between two delimiters that grow with it (rule 19)."""
    axis = _AXIS * _RISE[style]
    span = 2 * max(inner.height - axis, inner.depth + axis)
    first, last = (_delimiter(x, max(0.901 * span, span - 5), style) for x in (left, right))
    across = first.width + inner.width + last.width
    return Box(across, max(first.height, inner.height), max(first.depth, inner.depth), "inner")


def _rows(tokens: _Tokens, style: int, paired: bool = False) -> list[tuple[list[Box], float]]:
    """The cells of each row, and the space added below it. `paired` is for `aligned`."""
    rows: list[tuple[list[Box], float]] = []
    cells: list[Box] = []
    while True:
        if paired and len(cells) % 2:
            tokens.extendleft("}{")
        cells.append(_list(tokens, style))
        if (token := _skip(tokens)) == "&":
            continue
        if token.startswith("\\\\") or not rows or any(cell.width for cell in cells):
            rows.append((cells, float(token[3:-3]) if token.endswith("pt]") else 0))
        if not token.startswith("\\\\"):
            return rows
        cells = []


def _environment(name: str, tokens: _Tokens, style: int) -> Box:
    """An alignment, an array, a table, cases or a matrix, up to its end."""
    lines, outer, rules = name in _LINES, tokens.inside, tokens.rules
    tokens.inside = (*outer, name)
    rows = _rows(tokens, _DISPLAY if lines else _TEXT, paired=name == "aligned")
    total, tokens.inside, tokens.rules = tokens.rules - rules, outer, rules
    columns = list(zip_longest(*(cells for cells, _ in rows), fillvalue=Box(0)))
    across, count = sum(max(cell.width for cell in column) for column in columns), len(columns)
    strut = 1.2 if name == "cases" else 1
    # amsmath spreads lines apart only once, and an array closes them up again.
    spread = 3 if _LINES.issuperset(outer) or _LINES.isdisjoint(outer) else 0
    for cells, below in rows:
        height, depth = max(x.height for x in cells), max(x.depth for x in cells)
        total += max(height, STRUT.height * strut)
        if lines:
            total += max(depth, STRUT.depth) + below + spread
            if _LINES.issuperset(outer) and (height > STRUT.height or depth > STRUT.depth):
                total += 1  # \lineskip, between lines that would touch
        else:
            total += max(depth, STRUT.depth * strut + max(below, 0)) + min(below, 0)
    if lines:
        gaps = (count - 1) // 2 if len(rows) > 1 else count // 2  # a lone row keeps its last
        return _centred(across + 10 * gaps, total - spread)
    if name in ("tabular", "array"):
        return _centred(across + (12 if name == "tabular" else 10) * count, total)
    if name == "cases":
        return _fenced(r"\{", _centred(across + 10, total), ".", style)
    return _fenced("[", _centred(across + 10 * (count - 1), total), "]", style)
