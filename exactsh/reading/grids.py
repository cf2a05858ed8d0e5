"""Matrices and tables, from nested sequences, pasted text or a file."""

from __future__ import annotations

import os
import re
import warnings
from typing import Any

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_N
from exactsh.numbers.affine import Affine
from exactsh.numbers.algebraic import Rows, Scalar
from exactsh.numbers.to_sympy import abbreviate
from exactsh.reading.latex import is_latex, latex_cells
from exactsh.reading.lists import (
    ambiguous_space,
    clean,
    items_of,
    refuse_spaced_products,
    split,
    split_at_spaces,
    split_items,
    unwrap,
    with_products,
)
from exactsh.reading.sheets import is_words, lines_of, parse_json, read_text
from exactsh.reading.values import read_number, read_real

Cells = list[list[Any]]

_ASSIGNMENT = re.compile(r"\w+\s*:?=\s*(?=[\[{(\w])")
_CONSTRUCTOR = re.compile(r"(?:\w+\.)?(?:\w*Matrix|array|matrix|Eigensteps)(?=\()")
_SCALED = re.compile(r'(?:([^\[\]\s]{1,200})\s*\*\s*)?(\[[^"]*\])(?:\s*/\s*([^\[\]\s]{1,200}))?')
_LABEL = re.compile(r"(?:\\?lambda|λ)_\{n[;,]([0-9]{1,6})\}")


def cells_of(source: Any, name: str) -> Cells:
    """The rows of anything that holds a matrix or a table, with the entries still unread."""
    if isinstance(source, os.PathLike):
        source = read_text(source)
    if isinstance(source, str):
        source = _text_cells(source)
    elif len(shape := list(getattr(source, "shape", []))) == 2:
        if max(shape) > MAX_N + 1:
            raise TooLargeError(f"the {name} has more than {MAX_N:,} rows or columns, the limit")
        # numpy's tolist() would widen a float32, and so hide the decimal that it stands for.
        narrow = getattr(source, "itemsize", 8) < 8 or not hasattr(source, "tolist")
        grid = ([source[i, j] for j in range(shape[1])] for i in range(shape[0]))
        source = list(grid) if narrow else source.tolist()
    rows = items_of(source, name, 20 * MAX_N)
    if not rows:
        raise InputError(f"the {name} is empty")
    return [items_of(row, f"row {k} of the {name}", MAX_N + 2) for k, row in enumerate(rows, 1)]


def _text_cells(source: str) -> Any:
    text = clean(source).strip()
    if is_latex(text):
        return latex_cells(text)
    if text.startswith("[") and '"' in text:
        return parse_json(text)
    bare = text[prefix.end() :] if (prefix := _ASSIGNMENT.match(text)) else text
    bare = bare.rstrip("; \n")
    if (call := _CONSTRUCTOR.match(bare)) and (argument := unwrap(bare[call.end() :])):
        bare = argument
    if bare.startswith("[["):  # numpy prints the one number 1+0j as "1. +0.j"
        bare = re.sub(r"(\.[0-9]*) +(?=[+-][0-9]+\.[0-9]*j)", r"\1", bare)
    bare = with_products(bare)
    if (inside := unwrap(bare)) is not None and (rows := _nested(inside)) is not None:
        return rows
    if inside is not None and bare[0] == "[":  # MATLAB
        lines = filter(None, split(re.sub(r"\.\.\.\s*\n", " ", inside), r"[;\n]"))
        return list(map(_matlab_row, lines))
    if (scaled := _SCALED.fullmatch(bare)) and _is_scaled(*scaled.groups("")):
        factor, matrix, divisor = scaled.groups("1")
        return [[f"({factor})*({x})/({divisor})" for x in row] for row in _text_cells(matrix)]
    if bare.startswith("[") and (rows := _nested(bare)) is not None:
        return rows
    return _sheet(text)


def _matlab_row(line: str) -> list[str]:
    if len(parts := split(line, ",")) == 1:
        refuse_spaced_products(line)
        return split_at_spaces(line)
    for part in parts:
        if any(re.match(r"[A-Za-z√\\(]", word) for word in split_at_spaces(part)[1:]):
            raise ambiguous_space(part)
    return [x for part in parts for x in split_at_spaces(part) or [""]]


def _is_scaled(factor: str, matrix: str, divisor: str) -> bool:
    """Whether the three parts are those of factor*[...]/divisor, and nothing more."""
    single = len(split(factor, r"(?<=.)[+-]|[,;]")) == len(split(divisor, r"[-+*/,;]")) == 1
    return bool(factor or divisor) and single and unwrap(matrix) is not None


def _nested(text: str) -> Cells | None:
    """Rows that each have their own brackets."""
    parts = [part for part in split(text, r"[,;\s]+") if part]
    rows = [unwrap(part) for part in parts]
    if not rows or None in rows:
        return None
    cells = [split_items(row or "") for row in rows]
    only_grouped = all(part[0] == "(" and "," not in part for part in parts)
    return None if only_grouped else cells


def _sheet(text: str) -> Cells:
    lines = lines_of(re.sub(r"(?m)^-{5,}$", "", text) if _LABEL.search(text) else text)
    while len(lines) > 1 and lines[0][1][0] != "n" and _is_heading(lines[0][1], lines[-1][1]):
        number, cells = lines.pop(0)
        shown = abbreviate(" ".join(cells).strip(), 60)
        warnings.warn(f"line {number} is taken as a heading, not as data: {shown!r}", stacklevel=2)
    rows = [cells for _, cells in lines]
    while all(len(row) > 1 and not row[0] for row in rows):  # an empty first column
        rows = [row[1:] for row in rows]
    for row in rows:
        while not row[-1] and len(row) > 1:
            row.pop()
    return rows


def _is_heading(cells: list[str], last: list[str]) -> bool:
    # One short name alone could be the first row of a symbolic table.
    lone_symbol = sum(map(bool, cells)) == 1 and len(cells[0]) < 3
    spoilt_row = len(cells) == len(last) > 1 and not any(is_words([cell]) for cell in cells[1:])
    return is_words(cells) and not is_words(last) and not lone_symbol and not spoilt_row


def read_matrix(source: Any, name: str = "matrix", *, floats: bool = False) -> Rows:
    """A rectangular matrix of exact numbers."""
    cells = cells_of(source, name)
    if len(cells) > MAX_N:
        raise TooLargeError(f"the {name} has more than {MAX_N:,} rows, the limit")
    for k, row in enumerate(cells, 1):
        if len(row) != len(cells[0]) or not row:
            raise InputError(
                f"row {k} of the {name} has {len(row)} entries, and row 1 has {len(cells[0])}"
            )

    def entry(value: Any, i: int, j: int) -> Scalar:
        where = f"row {i}, column {j} of the {name}"
        number = read_number(value, where, floats=floats)
        if isinstance(number, Affine):
            symbols = abbreviate(", ".join(map(str, number.coefficients)))
            raise InputError(f"{where} is not a number: it holds the symbol {symbols}")
        return number

    return tuple(
        tuple(entry(x, i, j) for j, x in enumerate(row, 1)) for i, row in enumerate(cells, 1)
    )


def has_header(cells: Cells) -> bool:
    """Whether the cells are in the paper's layout: a line of n, then a line for each m."""
    first = cells[1][:1] if len(cells) > 1 else []
    return any(isinstance(label, str) and _LABEL.fullmatch(label) for label in first)


def read_table(source: Any) -> tuple[Rows, bool | None]:
    """Rows n, given as rows or in the paper's layout, and whether a header shows them as outer."""
    cells, outer = cells_of(source, "table"), None
    if has_header(cells):
        cells, outer = _transpose(cells)
    if len(cells) > MAX_N + 1:
        raise TooLargeError(f"the table has more than {MAX_N:,} rows, the limit")
    known: dict[tuple[type, Any], Scalar] = {}

    def entry(value: Any, k: int, m: int) -> Scalar:
        # A large table repeats few values, and its rows can share them.
        key = type(value), value if isinstance(value, str) else id(value)
        if key not in known:
            known[key] = read_real(value, f"entry {m} of row {k - bool(outer)} of the table")
        return known[key]

    rows = (tuple(entry(x, k, m) for m, x in enumerate(row, 1)) for k, row in enumerate(cells, 1))
    return tuple(rows), outer


def _transpose(cells: Cells) -> tuple[Cells, bool]:
    entries: dict[int, dict[int, Any]] = {}
    columns: list[int] = []
    for label, *values in cells:
        if label == "n" and all(re.fullmatch("[0-9]{1,6}", str(n)) for n in values):
            columns = [int(n) for n in values]
        elif (found := _LABEL.fullmatch(str(label))) and len(values) <= len(columns):
            # Plain text cannot show the empty cells at the start of a line.
            for n, value in zip(columns[len(columns) - len(values) :], values):
                if (
                    value != ""
                    and entries.setdefault(n, {}).setdefault(int(found[1]), value) != value
                ):
                    raise InputError(f"the table gives lambda_{{{n};{found[1]}}} twice")
        else:
            raise InputError(
                f"cannot place the line of the table that starts {abbreviate(str(label))!r}"
            )
    rows = []
    for n in range(0 if 0 in entries else 1, max(entries, default=1) + 1):
        row = entries.get(n, {})
        if missing := next((m for m in range(1, max(row, default=1) + 1) if m not in row), None):
            raise InputError(f"the table lacks lambda_{{{n};{missing}}}")
        rows.append([row[m] for m in sorted(row)])
    return rows, 0 in entries
