"""Lists as R and pandas print them, with an index beside the values."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.reading.cells import Grid, left_over
from exactsh.reading.items import spaced_items

_R_LINE = re.compile(r"\s*\[([0-9]{1,9})\] +(?![\s\[*/^,;]|[-+] )(.*)")
_NO_DATA = ("", "eigen() decomposition", "$values")
_SERIES = re.compile(r"\s*(?:Name: .*, )?dtype: \w+\s*")


def read(text: str) -> Grid | None:
    lines = [line for line in text.split("\n") if line.strip() not in _NO_DATA]
    if lines and _R_LINE.match(lines[0]):
        return Grid([_numbered(lines)])
    if len(lines) > 1 and _SERIES.fullmatch(lines[-1]):
        return Grid([_series(lines[:-1])])
    return None


def _numbered(lines: list[str]) -> list[str]:
    """R starts each line with the number of its first item."""
    items: list[str] = []
    for line in lines:
        if not (found := _R_LINE.match(line)):
            raise left_over(line)
        if int(found[1]) != len(items) + 1:
            raise InputError(f"the line that starts [{found[1]}] follows {len(items)} items")
        items += re.findall('"([^"]*)"', found[2]) or found[2].split()
    return items


def _series(lines: list[str]) -> list[str]:
    pairs = [line.split(None, 1) for line in lines]
    values = [spaced_items(pair[-1]) if len(pair) == 2 else [] for pair in pairs]
    if odd := [line for line, value in zip(lines, values) if len(value) != 1]:
        raise left_over(odd[0])
    return [value[0] for value in values]
