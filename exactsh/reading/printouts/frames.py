"""Aligned rows with labels: R's matrices and data frames, and those of pandas."""

from __future__ import annotations

import re
from collections.abc import Container

from exactsh.errors import InputError
from exactsh.reading.cells import Cells, Grid, check_shape, left_over, side_by_side
from exactsh.reading.items import spaced_items
from exactsh.reading.printouts.labels import are_alike, are_labels, are_words, counts

_R_ROW = re.compile(r"\s*\[[0-9]+,\]")
_R_COLUMN = re.compile(r"\s*\[,[0-9]+\]")
_CLASS = re.compile(r'\s*([0-9]{1,9}) x ([0-9]{1,9}) (?:sparse |diagonal )?Matrix of class "\w+"')
_SIZE = re.compile(r"\[([0-9]{1,9}) rows x ([0-9]{1,9}) columns\]")


def read(text: str, constants: Container[str]) -> Grid | None:
    lines = [line.rstrip().removesuffix("\\") for line in text.split("\n") if line.strip()]
    size = _SIZE.fullmatch(lines[-1].strip()) if lines else None
    lines = lines[:-1] if size else lines
    if len(lines) > 1 and (size_in_r := _CLASS.fullmatch(lines[0])):  # a dot is a zero there
        cells = _entries([re.sub(r"(?<= )\.(?!\S)", "0", x) for x in lines[1:]], (), surely=True)
        return Grid(check_shape(cells or [], *size_in_r.groups()))
    if any(_R_ROW.match(line) or _R_COLUMN.match(line) for line in lines[:2]):
        return Grid(_entries(lines, constants, surely=True) or [])
    if len(lines) < 2 or re.search(r"[,;\t]", lines[-1]):
        return None
    if (cells := _entries(lines, constants, surely=False)) is None:
        return None
    return Grid(check_shape(cells, *size.groups()) if size else cells)


def _words(line: str) -> list[str]:
    return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)]


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _blocks(lines: list[str]) -> list[tuple[list[str], list[str]]]:
    """The names of the columns and the lines under them. Names stand in from the margin."""
    if _R_ROW.match(lines[0]):
        return [([], lines)]
    blocks: list[tuple[list[str], list[str]]] = [(_words(lines[0]), [])]
    for line in lines[1:]:
        if not _R_ROW.match(line) and (_R_COLUMN.match(line) or _indent(line) > _indent(lines[1])):
            blocks.append((_words(line), []))
        elif blocks[-1][1] or not re.fullmatch(r"\s*[^\W\d]\w*\s*", line):  # the index's own name
            blocks[-1][1].append(line)
    return blocks


def _entries(lines: list[str], constants: Container[str], surely: bool) -> Cells | None:
    blocks = _blocks(lines)
    columns = [name for names, _ in blocks for name in names]
    rows = [[_words(line)[0] for line in body] for _, body in blocks]
    if not surely and not _are_labelled(lines, columns, rows[0], constants):
        return None
    for labels, form in ((columns, "[,{}]"), (rows[0], "[{},]")):
        for k, label in enumerate(labels, 1):
            if any(x.startswith("[") for x in labels[:1]) and label != form.format(k):
                raise InputError(
                    f"{label[:40]} stands where {form.format(k)} should; is a line lost?"
                )
    parts = []
    for (names, body), labels in zip(blocks, rows):
        part = [_row(line) for line in body]
        if odd := [line for line, row in zip(body, part) if names and len(row) != len(names)]:
            if not surely:
                return None
            raise left_over(odd[0])
        if labels != rows[0]:
            raise InputError("the blocks of columns do not show the same rows; is a line lost?")
        parts.append(part)
    return side_by_side(parts)


def _row(line: str) -> list[str]:
    if '"' in line:
        return _words(line)[1:]
    return spaced_items("".join(line.split(None, 1)[1:]))


def _are_labelled(
    lines: list[str], columns: list[str], rows: list[str], constants: Container[str]
) -> bool:
    indented = _indent(lines[0]) > _indent(lines[1]) or '"' in lines[0]
    distinct = indented and len(set(rows)) == len(rows)
    if not rows or not (distinct or are_labels(rows, constants)) or not _are_flush(lines):
        return False
    if are_words(columns, constants):  # else they may be a title
        return indented or are_alike(columns)
    # Numbers over the columns could be a row that has lost an entry, unless they stand in place.
    placed = indented or lines[0].startswith("0  ")
    return placed and counts(columns) and len(columns) + len(rows) > 2


def _are_flush(lines: list[str]) -> bool:
    """Whether each name ends where an entry below it does, counted from the right."""
    if '"' in lines[0]:
        return True
    below = next((line for line in lines[1:] if len(line.split()) > 1), "")
    names, entries = (
        {len(line.rstrip()) - word.end() for word in re.finditer(r"\S+", line)}
        for line in (lines[0], below)
    )
    return names <= entries
