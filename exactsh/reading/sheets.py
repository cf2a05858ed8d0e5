"""Files as Windows and spreadsheets save them: encodings, JSON, and delimited text."""

from __future__ import annotations

import codecs
import csv
import json
import os
import re
from contextlib import nullcontext
from typing import Any

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_FILE_BYTES, MAX_NESTING
from exactsh.numbers.to_sympy import abbreviate
from exactsh.reading.brackets import split
from exactsh.reading.lists import (
    DECIMAL_COMMA,
    clean,
    refuse_spaced_products,
    split_at_spaces,
)

Line = tuple[int, list[str]]  # its number in the file, and its cells

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ACCOUNTING = re.compile(r"\([0-9]+(?:[.,][0-9]+)?\)")
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(rf"[0-9]{{1,2}}-{_MONTH}|{_MONTH}-[0-9]{{2}}")
_FENCED = re.compile(r"\s*```\w*(\r?\n.*)```\s*", re.DOTALL)
_NAMES = ("spectrum", "diagonal")


def read_text(source: Any) -> str:
    """The text of a path or of an open file."""
    is_path = isinstance(source, (str, os.PathLike))
    if not is_path and not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not a {type(source).__name__}")
    try:
        with open(os.path.expanduser(source), "rb") if is_path else nullcontext(source) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {abbreviate(str(source), 200)}: {reason}") from None
    if len(data) > MAX_FILE_BYTES:
        raise TooLargeError(f"the file is larger than {MAX_FILE_BYTES:,} bytes, the limit")
    text = (data if isinstance(data, str) else decode(data)).lstrip("\ufeff").rstrip("\x1a")
    return fenced[1] if (fenced := _FENCED.fullmatch(text)) else text


def decode(data: bytes) -> str:
    """A byte that is not UTF-8 is harmless in a title, and is refused later in a number."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    return data.decode(encoding, errors="replace")


def parse_json(text: str) -> Any:
    """JSON with every number left as text, so that none is rounded."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            raise InputError("a key appears twice in one JSON object")
        return members

    too_deep = TooLargeError(f"brackets are nested more than {MAX_NESTING} deep, the limit")
    if re.search(rf"(?:\[\s*){{{MAX_NESTING + 1}}}", text):
        raise too_deep
    try:
        return json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique
        )
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is incomplete or damaged: {error}") from None


def lines_of(text: str) -> list[Line]:
    """The lines of delimited text that are not empty, with decimal commas made points."""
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
    if delimiter is None and len(numbered) > 1:  # a short last line, as of unequal columns
        header = next(
            (x for _, x in numbered if "spectrum" in x.lower() and "diagonal" in x.lower()), ""
        )
        delimiter = next((d for d in "\t;," if d in header), None)
    if delimiter == "," and all(";" in x for _, x in numbered[-2:-1]) and len(numbered) > 1:
        delimiter = ";" if DECIMAL_COMMA.fullmatch(last) else delimiter
    lines = [(k, _cells(line, delimiter)) for k, line in numbered]
    for k, cells in lines:
        _refuse_spreadsheet_forms(k, cells)
    if delimiter is None:
        _refuse_ambiguous_spaces(numbered, lines)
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


def _refuse_ambiguous_spaces(numbered: list[tuple[int, str]], lines: list[Line]) -> None:
    columns = 0
    for (number, line), (_, cells) in zip(numbered, lines):
        if not is_words([line]):
            refuse_spaced_products(line)
        if len(cells) < columns:
            raise InputError(
                f"line {number} is short, and spaces do not show which column is empty; separate "
                "the columns with commas"
            )
        if set(_NAMES) <= {cell.lower() for cell in cells}:
            columns = len(cells)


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


def is_words(cells: list[str]) -> bool:
    """Whether a line is a title or a header: none of its cells could be meant as a number."""
    numeric = re.compile(
        r"[-+*/^√\\]|^[#(\[{0-9.¼-¾]|\w[(\[]|^sqrt\d|^(?:i|pi|π|nan|inf|goldenratio)$",
        re.IGNORECASE,
    )
    prose = re.compile(r"[^\W\d]{2,}[\s:]+[^\W_]|\w\s+[^\W\d]{3,}\b(?![(\[])")
    return bool(prose.search(cells[0])) or not any(numeric.search(cell) for cell in cells)


def problem_columns(lines: list[Line]) -> dict[str, list[str]] | None:
    """The spectrum and the diagonal, from columns or rows with those names, or None."""
    folded = [[cell.lower().rstrip(":= ") for cell in cells] for _, cells in lines]
    at = next((k for k, cells in enumerate(folded) if set(_NAMES) <= set(cells)), None)
    if at is None:
        named = {cells[0]: k for k, cells in enumerate(folded) if cells and cells[0] in _NAMES}
        if len(named) < 2:
            return None
        _only_titles([line for k, line in enumerate(lines) if k not in named.values()])
        return {
            name: _column(name, [(lines[k][0], c) for c in lines[k][1][1:]])
            for name, k in named.items()
        }
    _only_titles(lines[:at])
    header = folded[at]
    if any(header.count(name) > 1 for name in _NAMES):
        raise InputError(f"line {lines[at][0]}: a column is named twice")
    for number, cells in lines[at + 1 :]:
        unnamed = [c for k, c in enumerate(cells) if k and (k >= len(header) or not header[k])]
        if any(unnamed):
            raise InputError(
                f"line {number} has a value in a column with no name; is it a decimal comma?"
            )
        if any(re.fullmatch(r"(?:sum|total|trace)s?:?", cell.lower()) for cell in cells):
            raise InputError(f"line {number} is a total, not an entry; delete it")
        if not any(cells[header.index(name) :][:1] not in ([], [""]) for name in _NAMES):
            raise InputError(f"line {number} has neither a spectrum nor a diagonal entry")
    return {
        name: _column(name, [(k, "".join(c[header.index(name) :][:1])) for k, c in lines[at + 1 :]])
        for name in _NAMES
    }


def _only_titles(lines: list[Line]) -> None:
    for number, cells in lines:
        if not is_words(cells) or (cells[0].lower() in _NAMES and any(cells[1:])):
            raise InputError(f"line {number} holds data outside the spectrum and the diagonal")


def _column(name: str, cells: list[tuple[int, str]]) -> list[str]:
    while cells and not cells[-1][1]:
        cells.pop()
    if gap := next((number for number, cell in cells if not cell), None):
        raise InputError(f"line {gap}: the {name} has a gap; write 0 if that is meant")
    return [cell for _, cell in cells]
