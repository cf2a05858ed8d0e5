"""Julia's arrays, under a line that gives their size and type."""

from __future__ import annotations

import re

from exactsh.reading.cells import Grid, check_shape
from exactsh.reading.items import spaced_items

_HEADER = re.compile(r"\s*([0-9]{1,9})(?:[*x]([0-9]{1,9})|-element) [A-Za-z].*:[ \t]*\n")


def read(text: str) -> Grid | None:
    if not (header := _HEADER.match(text)):
        return None
    # A structural zero is a dot, which has become a *, and 1.0f-3 is a Float32.
    body = re.sub(r"(?<!\S)\*(?!\S)", "0", text[header.end() :])
    body = re.sub(r"(?<=[0-9])f(?=-?[0-9])", "e", body)
    cells = [spaced_items(line) for line in body.split("\n") if line.strip()]
    return Grid(check_shape(cells, header[1], header[2] or "1"))
