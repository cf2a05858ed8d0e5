"""Matrices and tables, from nested sequences, pasted text or a file."""

from __future__ import annotations

import os
import re
import warnings
from typing import Any, NamedTuple

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_N
from exactsh.numbers.algebraic import Rows, Scalar
from exactsh.numbers.to_sympy import abbreviate
from exactsh.reading.aliases import Where
from exactsh.reading.brackets import split, unwrap
from exactsh.reading.floats import SNAP, looks_rounded
from exactsh.reading.latex import is_latex, latex_cells
from exactsh.reading.lists import (
    ambiguous_space,
    clean,
    items_of,
    refuse_spaced_products,
    shape_of,
    split_at_spaces,
    split_items,
    with_products,
)
from exactsh.reading.notes import warn
from exactsh.reading.operations import Calculator
from exactsh.reading.sheets import is_words, lines_of, parse_json, read_text
from exactsh.reading.values import read_number, read_real
from exactsh.reading.where import read_where

Cells = list[list[Any]]

_ASSIGNMENT = re.compile(r"\w+\s*:?=\s*(?=[\[{(\w])")
_CONSTRUCTOR = re.compile(r"(?:\w+\.)?(?:\w*Matrix|array|matrix|Eigensteps)(?=\()")
_SCALED = re.compile(r'(?:([^\[\]\s]{1,200})\s*\*\s*)?(\[[^"]*\])(?:\s*/\s*([^\[\]\s]{1,200}))?')
_LABEL = re.compile(r"(?:\\?lambda|λ)_\{n[;,]([0-9]{1,6})\}")


class Grid(NamedTuple):
    """A matrix or a table whose entries are still unread."""

    cells: Cells
    factor: str = ""  # what stands before the whole matrix
    definitions: str = ""  # what the text says of its own names, for `read_where`

    def entries(self) -> Cells:
        """The cells, each times the factor."""
        if not self.factor:
            return self.cells
        return [[f"({self.factor})*({cell})" for cell in row] for row in self.cells]


def read_grid(source: Any, name: str) -> Grid:
    """The rows of anything that holds a matrix or a table."""
    if isinstance(source, Grid):
        return source
    if isinstance(source, os.PathLike):
        source = read_text(source)
    source = _text_cells(source) if isinstance(source, str) else _rows_of(source, name)
    rows = items_of(source, name, 20 * MAX_N)
    if not rows:
        raise InputError(f"the {name} is empty")
    return Grid([items_of(x, f"row {k} of the {name}", MAX_N + 2) for k, x in enumerate(rows, 1)])


def cells_of(source: Any, name: str) -> Cells:
    return read_grid(source, name).entries()


def _rows_of(source: Any, name: str) -> Any:
    """The rows of a matrix of numpy, sympy, pandas, scipy, mpmath, FLINT or Sage, or of ours."""
    if len(shape := shape_of(source)) != 2:
        return source.tolist() if hasattr(source, "cols") else source
    if max(shape) > MAX_N + 1:
        raise TooLargeError(f"the {name} has more than {MAX_N:,} rows or columns, the limit")
    if type(source).__module__.startswith("exactsh."):
        return source.matrix.tolist() if source._source.symbolic else source._rows()
    if hasattr(source, "iloc"):
        return zip(*(source.iloc[:, j].to_numpy() for j in range(shape[1])))
    source = source.toarray() if hasattr(source, "toarray") else source
    # numpy's tolist() would widen a float32, and so hide its precision.
    narrow = getattr(getattr(source, "dtype", None), "char", "d") in "efF"
    if narrow or not hasattr(source, "tolist"):
        return [[source[i, j] for j in range(shape[1])] for i in range(shape[0])]
    return source.tolist()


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


def read_rectangle(source: Any, name: str) -> Grid:
    """The same, refused unless all rows have one length."""
    grid = read_grid(source, name)
    if len(grid.cells) > MAX_N:
        raise TooLargeError(f"the {name} has more than {MAX_N:,} rows, the limit")
    width = len(grid.cells[0])
    for k, row in enumerate(grid.cells, 1):
        if len(row) != width or not row:
            raise InputError(f"row {k} of the {name} has {len(row)} entries, and row 1 has {width}")
    return grid


def read_matrix(
    source: Any,
    name: str = "matrix",
    *,
    where: Where = None,
    floats: bool = False,
    calculator: type[Calculator] = Calculator,
) -> Rows:
    """A rectangular matrix of exact numbers."""
    grid = read_rectangle(source, name)
    names = read_where(where, grid.definitions, calculator)
    names = names if calculator.symbolic else names.closed()
    known: dict[Any, Scalar] = {}  # a printed matrix repeats few entries

    def entry(value: Any, i: int, j: int) -> Scalar:
        key = value if isinstance(value, str) else id(value)
        if key not in known:
            place = f"row {i}, column {j} of the {name}"
            if grid.factor and not floats:
                read_number(
                    grid.cells[i - 1][j - 1], place, names, floats=False, calculator=calculator
                )
            known[key] = read_number(value, place, names, floats=floats, calculator=calculator)
        return known[key]

    rows = enumerate(grid.entries(), 1)
    matrix = tuple(tuple(entry(x, i, j) for j, x in enumerate(row, 1)) for i, row in rows)
    texts = dict.fromkeys(x for row in grid.cells for x in row if isinstance(x, str))
    if not floats and (rounded := next(filter(looks_rounded, texts), None)):
        shown = abbreviate(rounded, 40)
        warn(f"entries such as {shown} look rounded, but are read as exact. {SNAP}")
    return matrix


def has_header(cells: Cells) -> bool:
    """Whether the cells are in the paper's layout: a line of n, then a line for each m."""
    first = cells[1][:1] if len(cells) > 1 else []
    return any(isinstance(label, str) and _LABEL.fullmatch(label) for label in first)


def read_table(source: Any, *, where: Where = None) -> tuple[Rows, bool | None]:
    """Rows n, given as rows or in the paper's layout, and whether a header shows them as outer."""
    grid = read_grid(source, "table")
    cells, outer, names = grid.entries(), None, read_where(where, grid.definitions)
    if has_header(cells):
        cells, outer = _transpose(cells)
    if len(cells) > MAX_N + 1:
        raise TooLargeError(f"the table has more than {MAX_N:,} rows, the limit")
    known: dict[tuple[type, Any], Scalar] = {}

    def entry(value: Any, k: int, m: int) -> Scalar:
        # A large table repeats few values, and its rows can share them.
        key = type(value), value if isinstance(value, str) else id(value)
        if key not in known:
            known[key] = read_real(value, f"entry {m} of row {k - bool(outer)} of the table", names)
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
