"""A pair of brackets round each line, as Sage, mpmath and MATLAB's symbolic matrices have."""

from __future__ import annotations

import re

from exactsh.reading.brackets import unwrap
from exactsh.reading.cells import Grid
from exactsh.reading.items import split_items

_BORDERS = str.maketrans("⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠│─┼", "[[[[[[]]]]]]|-+")
_BARRED = re.compile(r"\|[^|]*\S +\S[^|]*\|")
_RULE = re.compile(r"\[-[-+]+-\]")


def read(text: str) -> Grid | None:
    lines = [line.strip() for line in text.translate(_BORDERS).split("\n") if line.strip()]
    if all(map(_BARRED.fullmatch, lines)):  # as Macaulay2 has
        lines = [f"[{line[1:-1]}]" for line in lines]
    rows = [unwrap(line) if line[0] == "[" else None for line in lines if not _RULE.fullmatch(line)]
    if len(rows) < 2 or None in rows or any(row and row[0] == "[" for row in rows):
        return None
    # Sage draws lines between the blocks of a subdivided matrix.
    return Grid([split_items((row or "").replace("|", " ")) for row in rows])
