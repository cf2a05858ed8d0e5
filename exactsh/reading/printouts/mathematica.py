"""Mathematica's lists and MatrixForm, in which a space is a product."""

from __future__ import annotations

import re

from exactsh.reading.cells import Grid
from exactsh.reading.spelling import undecorated

_INVISIBLE_TIMES = "\u2062"
_MARK = re.compile(rf"(?:Sqrt|Exp|Cos|Sin|Root|Superscript)\[|[0-9.] I\b|{_INVISIBLE_TIMES}")


def input_form(text: str) -> str:
    """A list in braces, with a * for each space that means a product. Other text is kept."""
    if re.match(r"[$\s]*(?:\\left)?\\\{", text):
        return undecorated(text).replace("\\{", "{").replace("\\}", "}")
    if not re.search(r"(?<![\w^}])\{\s*\{", text) and not (
        text.startswith("{") and _MARK.search(text)
    ):
        return text
    text = re.sub(r"(?s)\(\*.*?\*\)|//\s*(?:Matrix|Table)Form$", "", text).strip()
    return _with_products(re.sub(r"(?s)^(?:MatrixForm\[|\()\s*(\{.*\})\s*[\])]$", r"\1", text))


def _with_products(text: str) -> str:
    text = re.sub(r"(?<=[0-9.])`[0-9.]*", "", text).replace(_INVISIBLE_TIMES, " ")
    text = re.sub(r"Superscript\[(\w+), ([^\[\]]*)\]", r"\1^(\2)", text)
    return text if "\\frac" in text else re.sub(r"(?<=[\w)\].])\s+(?=[A-Za-z({])", "*", text)


def read(text: str) -> Grid | None:
    """MatrixForm in plain text, which has three spaces or more between its columns."""
    if not _MARK.search(text) or re.search(r"[{;\t]|^\s*[\[(]\s*[\[(]|^\s*\[", text):
        return None
    rows = [re.split(" {3,}", line.strip()) for line in text.split("\n") if line.strip()]
    if len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
        return None
    cells = [[_with_products(cell) for cell in row] for row in rows]
    return None if any(re.search(r"\S [-+]\S|,$", x) for row in cells for x in row) else Grid(cells)
