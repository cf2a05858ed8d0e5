"""Delimited text as spreadsheets save it, cut into cells."""

from __future__ import annotations

import csv
import re

from exactsh.errors import InputError
from exactsh.reading.brackets import split
from exactsh.reading.items import (
    DECIMAL_COMMA,
    clean,
    refuse_spaced_products,
    split_at_spaces,
)
from exactsh.wording import abbreviate

Line = tuple[int, list[str]]  # its number in the file, and its cells

_ACCOUNTING = re.compile(r"\([0-9]+(?:[.,][0-9]+)?\)")
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(rf"[0-9]{{1,2}}-{_MONTH}|{_MONTH}-[0-9]{{2}}")
_PROSE = re.compile(r"[^\W\d]{2,}[\s:]+[^\W_]|\w\s+[^\W\d]{3,}\b(?![(\[])")


def lines_of(text: str, header: str = "") -> list[Line]:
    """The lines that are not empty, with decimal commas made points.

    The `header` line shows the delimiter if the last line is too short to.
    """
    numbered = list(enumerate(clean(text).split("\n"), 1))
    numbered = [(k, x) for k, x in numbered if re.search(r'[^\s,;"]', x)]
    declared = numbered and re.fullmatch(r'"?sep=(.)"?', numbered[0][1].strip(" "))
    # A comment needs its space: #DIV/0! and #N/A are cells that a spreadsheet failed to fill.
    numbered = [(k, x) for k, x in numbered[bool(declared) :] if not re.match(r"\s*#(?:\s|$)", x)]
    if not numbered:
        raise InputError("there is nothing to read")
    # The last line is data, whatever the title holds.
    last = re.sub(r'"[^"]*"|\([^()]*\)|lambda_\{?\w+;\w+', "", numbered[-1][1]).strip(" ")
    delimiter = declared[1] if declared else next((d for d in "\t;,|" if d in last), None)
    delimiter = delimiter or next((d for d in "\t;," if d in header), None)
    if delimiter == "," and all(";" in x for _, x in numbered[-2:-1]) and len(numbered) > 1:
        delimiter = ";" if DECIMAL_COMMA.fullmatch(last) else delimiter
    lines = [(k, _cells(line, delimiter)) for k, line in numbered]
    for k, cells in lines:
        _refuse_spreadsheet_forms(k, cells)
    if delimiter is None:
        for _, line in numbered:
            if not is_prose(line) or "sqrt" in line.lower():
                refuse_spaced_products(line)
    return _with_decimal_points(lines, delimiter)


def _refuse_spreadsheet_forms(number: int, cells: list[str]) -> None:
    if odd := next(filter(_ACCOUNTING.fullmatch, cells), None):
        raise InputError(
            f"line {number}: a spreadsheet writes {abbreviate(odd)} for a negative number; remove "
            "the brackets, and write a minus sign if one is meant"
        )
    if odd := next(filter(_DATE.fullmatch, cells), None):
        raise InputError(
            f"line {number}: {odd} is a date, as a spreadsheet makes of a fraction; format the "
            "cells as text, and type it again"
        )


def _cells(line: str, delimiter: str | None) -> list[str]:
    try:
        if '"' in line:
            reader = csv.reader(
                [line], delimiter=delimiter or " ", skipinitialspace=True, strict=False
            )
            cells = next(reader)
        else:
            cells = split(line, re.escape(delimiter)) if delimiter else split_at_spaces(line)
    except (InputError, csv.Error):  # a stray bracket, as a title may have
        cells = line.split(delimiter)
    # Spreadsheets protect text with a leading apostrophe or as ="...".
    return [re.sub(r"""^'|^="(.*)"$""", r"\1", cell.strip()) for cell in cells]


def _with_decimal_points(lines: list[Line], delimiter: str | None) -> list[Line]:
    commas = [(k, c) for k, cells in lines for c in cells if DECIMAL_COMMA.fullmatch(c)]
    if not commas:
        return lines
    points = [
        (k, c) for k, cells in lines for c in cells if re.fullmatch(r"[+-]?[0-9]+\.[0-9]+", c)
    ]
    grouped = [c for _, c in commas if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", c)]
    if points or (delimiter != ";" and len(grouped) == len(commas)):
        raise InputError(
            f"line {commas[0][0]}: the comma in {commas[0][1]!r} could be a decimal mark or "
            "separate thousands; write decimals with a point, and no thousands separators"
        )
    if not delimiter or not any(any(cells[1:]) for _, cells in lines):
        raise InputError(
            f"line {commas[0][0]}: the comma in {commas[0][1]!r} could be a decimal mark or a "
            "separator; write decimals with a point, or separate the cells with semicolons"
        )
    if len(lines) == 1 and delimiter == ";":
        raise InputError(
            f"the comma in {commas[0][1]!r} could be a decimal mark or a separator; put a matrix "
            "in brackets, as in [1, 2; 2, 1]"
        )
    return [
        (k, [c.replace(",", ".") if DECIMAL_COMMA.fullmatch(c) else c for c in cells])
        for k, cells in lines
    ]


def is_prose(text: str) -> bool:
    """Whether two words follow each other, as in a title and in no number."""
    return bool(_PROSE.search(text))
