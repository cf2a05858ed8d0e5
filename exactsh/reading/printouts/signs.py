"""Matrices of signs, as Hadamard and conference matrices are printed: + or 1, -, and 0."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.reading.cells import Cells, Grid
from exactsh.wording import abbreviate

_NO_ARITHMETIC = re.compile(r"[-+]$|[-+] *[-+]")


def read(text: str) -> Grid | None:
    """Lines such as ++- or 0 + -, with or without brackets."""
    if not re.fullmatch(r"[-+01\s\[\]();|]*", text) or not re.search("[-+]", text):
        return None
    lines = [line.strip() for line in re.split(r"[\n;\[\]()]", text.replace("|", " "))]
    lines = [line for line in lines if line]
    packed = not any(" " in line or "\t" in line for line in lines)
    rows = [list(line) if packed else line.split() for line in lines]
    if any(len(cell) > 1 for row in rows for cell in row) or max(map(len, rows)) < 2:
        return None
    if any(map(_NO_ARITHMETIC.search, lines)):
        cells = as_numbers(rows)
        return Grid(cells) if cells != rows else None
    if len(rows) > 1 and len(set(map(len, rows))) == 1 and not re.search(r"[\[(]", text):
        shown = abbreviate(next(line for line in lines if re.search("[-+]", line)), 40)
        raise InputError(
            f"{shown!r} could be one number or a row of signs; put commas between entries"
        )
    return None


def as_numbers(cells: Cells) -> Cells:
    """The cells with ±1 for a bare sign, if the matrix has no other way to write that number."""
    seen = {re.sub(r"[\s{}]", "", x) for row in cells for x in row if isinstance(x, str)}
    numerals = {x for x in seen if re.fullmatch(r"[-+]?[0-9./]+", x)} - {"0"}
    if not seen & {"+", "-"} or numerals - (set() if "+" in seen else {"1"}):
        return cells
    if "+" not in seen and all(row[k : k + 1] == ["-"] for k, row in enumerate(cells)):
        raise InputError(
            "the dashes on the diagonal could be -1 or stand for no entry; write numbers"
        )
    signs = {"+": "1", "-": "-1"}
    return [[signs.get(str(x).strip("{ }"), x) for x in row] for row in cells]


def refuse_packed_digits(rows: Cells) -> None:
    """Raise if each line is one word of digits, as 110 may stand for the row 1 1 0."""
    cells = [str(cell) for row in rows for cell in row]
    alike = len(rows) == len(cells) > 1 and len({len(cell) for cell in cells}) == 1
    digits = "".join(cells) if alike and len(cells[0]) > 1 else ""
    if digits.isdigit() and (set(digits) <= set("012") or len(cells[0]) == len(cells)):
        raise _packed(cells[0])


def refuse_leading_zeros(rows: Cells) -> None:
    texts = (x for row in rows for x in row if isinstance(x, str))
    if odd := next((x for x in texts if x[:1] == "0" and len(x) > 1 and x.isdigit()), None):
        raise _packed(odd)


def _packed(cell: str) -> InputError:
    return InputError(
        f"{cell[:40]!r} could be one number or a row of digits; put spaces between the entries "
        "of a row, or write a column as [10; 11], with no leading zeros"
    )
