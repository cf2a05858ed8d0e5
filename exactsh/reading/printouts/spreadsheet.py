"""A matrix in delimited text: the reader for whatever shows the marks of no other kind."""

from __future__ import annotations

import re
from collections.abc import Container

from exactsh.errors import InputError
from exactsh.reading.cells import Cells, Grid
from exactsh.reading.notes import warn
from exactsh.reading.printouts import labels, signs
from exactsh.reading.sheets import is_prose, lines_of

ROW_OF_TABLE = re.compile(r"(?:\\?lambda|λ)_\{n[;,]([0-9]{1,6})\}")
_QUOTED_LABEL = re.compile(r'(?m)^ *"([0-9]+)"[,; \t][^"\n]+$')
# The rule under the header of a Markdown table, and a comment of MATLAB's.
_NO_DATA = re.compile(r"(?m)^ *(?:\|(?: *:?-{2,}:? *\|)+ *$|%+ .*)")


def read(text: str, constants: Container[str]) -> Grid:
    is_table = ROW_OF_TABLE.search(text)
    lines = lines_of(re.sub(r"(?m)^ *-{5,}$", "", text) if is_table else _NO_DATA.sub("", text))
    for _, row in lines:
        while not row[-1] and len(row) > 1:
            row.pop()
    while len(lines) > 1 and _is_title(lines[0][1], lines[-1][1], constants):
        number, cells = lines.pop(0)
        labels.skip_title(" ".join(cells), f"line {number}")
    rows = [cells for _, cells in lines]
    while all(len(row) > 1 and not row[0] for row in rows):  # an empty first column
        rows = [row[1:] for row in rows]
    if is_table:
        return Grid(rows)
    if inside := labels.inside_labels(rows, constants):
        rows = inside
    elif _has_header(rows, constants):
        labels.skip_title(" ".join(rows[0]), f"line {lines[0][0]}")
        rows = labels.under_header(rows[0], rows[1:], constants)
    elif len(quoted := _QUOTED_LABEL.findall(text)) == len(rows) and labels.counts(quoted):
        rows = [row[1:] for row in rows]  # R puts quotes round labels alone
    else:
        _refuse_bare_counts(rows)
    signs.refuse_packed_digits(rows)
    # In a spreadsheet a lone dash may be a zero.
    return Grid(signs.as_numbers(rows) if any("+" in row for row in rows) else rows)


def _is_title(cells: list[str], last: list[str], constants: Container[str]) -> bool:
    """Whether a line is words that do not stand one over each column."""
    words = [cell for cell in cells if cell]
    if not words or words[0] == "n" or (len(words) == len(last) > 1) or is_prose(last[0]):
        return False
    if len(words) == len(last) - 1 > 1 and not is_prose(words[0]):  # none stands over the labels
        return False
    if labels.are_alike(words) or (not cells[0] and last[0] and len(cells) == len(last)):
        return False
    # One short name alone could be the first row of a symbolic table.
    named = len(words[0]) > 2 and labels.are_words(words[:1], constants)
    return is_prose(words[0]) or named or (len(words) > 1 and labels.are_words(words, constants))


def _has_header(rows: Cells, constants: Container[str]) -> bool:
    header, *body = rows
    if not body or len(header) < 2:
        return False
    if labels.counts(header):  # pandas numbers the columns, and gives every float a point
        return header[0] == "0" and _are_floats(body)
    if labels.counts(header[1:]) and len(header[0]) > 1:  # and may name the index
        return labels.are_words(header[:1], constants) and labels.counts([x[0] for x in body])
    used = set(re.findall(r"\w+", " ".join(cell for row in body for cell in row[1:])))
    return labels.are_words(header, constants) and not used & set(header)


def _are_floats(rows: Cells) -> bool:
    cells = [cell for row in rows for cell in row]
    return all(re.search(r"[.j]|e-", x) for x in cells) and any(
        re.search(r"\.0$|[0-9]{12}|j\)", x) for x in cells
    )


def _refuse_bare_counts(rows: Cells) -> None:
    """With no names and no empty corner, only their form tells labels from entries."""
    first = [row[0] for row in rows]
    if len(rows) > 1 and labels.counts(first) and _are_floats([row[1:] for row in rows]):
        raise InputError(
            f"the first column ({first[0]}, {first[1]}, ...) could number the rows or hold "
            "entries; delete it, or write its entries with a point like the others"
        )
    width = len(rows[0])
    if rows[0] == [str(len(rows) - 1), "2"] and len(rows) > 2:
        warn("the first line is read as entries; delete it if it gives the size of the matrix")
    tall = len(rows) == width + 1 or (2 < width != len(rows))
    if tall and width > 1 and len(rows) > 1 and rows[0][0] == "0" and labels.counts(rows[0]):
        warn("the first line, 0, 1, ..., is read as entries; delete it if it numbers the columns")
