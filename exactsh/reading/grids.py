"""Matrices and tables, from nested sequences, pasted text or a file."""

from __future__ import annotations

import os
import re
from collections.abc import Container
from typing import Any

from sympy import Basic

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_N
from exactsh.numbers.affine import variables_of
from exactsh.numbers.algebraic import Rows, Scalar
from exactsh.reading.aliases import Where
from exactsh.reading.cells import Cells, Grid
from exactsh.reading.clashes import refuse_clashes
from exactsh.reading.file_names import refuse_file_name
from exactsh.reading.files import read_text
from exactsh.reading.floats import for_rounded_entries, last_place, looks_rounded
from exactsh.reading.lists import items_of, shape_of
from exactsh.reading.names import Names
from exactsh.reading.notes import log_reading, warn
from exactsh.reading.operations import Calculator
from exactsh.reading.printouts import signs
from exactsh.reading.printouts.recognise import matrix_in
from exactsh.reading.printouts.spreadsheet import ROW_OF_TABLE
from exactsh.reading.triangles import completed
from exactsh.reading.values import read_number, read_real
from exactsh.reading.where import Defined, read_where
from exactsh.wording import abbreviate

_BY_VALUE = (str, int, float, complex, Basic)  # equal values of these types are read once


def read_grid(source: Any, name: str, constants: Container[str] = ()) -> Grid:
    """The rows of anything that holds a matrix or a table."""
    if isinstance(source, Grid):
        return source
    if isinstance(source, os.PathLike) or hasattr(type(source), "read"):
        return read_grid(read_text(source), name, constants)._replace(file=source)
    if isinstance(source, str):
        refuse_file_name(source, name)
        grid = matrix_in(source, constants)
    else:
        grid = Grid(_rows_of(source, name), earlier=getattr(source, "_reading", ""))
    rows = items_of(grid.cells, f"the {name}", 20 * MAX_N)
    if not rows:
        raise InputError(f"the {name} is empty")
    if all(isinstance(row, str) for row in rows) and (signed := signs.read("\n".join(rows))):
        return signed
    cells = [items_of(x, f"row {k} of the {name}", MAX_N + 2) for k, x in enumerate(rows, 1)]
    if all(isinstance(row, str) for row in rows):  # lines, as from splitlines()
        signs.refuse_packed_digits(cells)
    signs.refuse_leading_zeros(cells)
    return grid._replace(cells=cells)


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


def read_rectangle(
    source: Any, name: str, constants: Container[str], *, self_adjoint: bool = False
) -> Grid:
    """The cells of a matrix, in rows of one length. A triangle serves if it is `self_adjoint`."""
    grid = read_grid(source, name, constants)
    if self_adjoint:
        grid = completed(grid)
    if len(grid.cells) > MAX_N:
        raise TooLargeError(f"the {name} has more than {MAX_N:,} rows, the limit")
    width = len(grid.cells[0])
    for k, row in enumerate(grid.cells, 1):
        if not row:
            raise InputError(f"row {k} of the {name} is empty")
        if len(row) != width:
            raise InputError(f"row {k} of the {name} has {len(row)} entries, and row 1 has {width}")
    if grid.file is not None:
        log_reading(grid.file, grid.reading, (len(grid.cells), width))
    return grid._replace(file=None)


def read_matrix(
    source: Any,
    name: str = "matrix",
    *,
    where: Where = None,
    floats: bool = False,
    self_adjoint: bool = False,
) -> Rows:
    """A rectangular matrix of exact numbers."""
    grid = read_rectangle(source, name, Defined(where), self_adjoint=self_adjoint)
    return read_entries(grid, name, read_where(where, grid.definitions).closed(), floats=floats)


def read_entries(
    grid: Grid,
    name: str,
    names: Names,
    *,
    floats: bool = False,
    calculator: type[Calculator] = Calculator,
) -> Rows:
    """The values of the cells, each times the factor."""
    known: dict[Any, Scalar] = {}  # a printed matrix repeats few entries

    def entry(value: Any, i: int, j: int) -> Scalar:
        key = (type(value), value) if isinstance(value, _BY_VALUE) else id(value)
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
        cause = f"entries such as {shown} look rounded, but are read as exact"
        warn(cause, *for_rounded_entries(last_place(rounded)))
    return matrix


def has_header(cells: Cells) -> bool:
    """Whether the cells are in the paper's layout: a line of n, then a line for each m."""
    first = cells[1][:1] if len(cells) > 1 else []
    return any(isinstance(label, str) and ROW_OF_TABLE.fullmatch(label) for label in first)


def read_table(source: Any, *, where: Where = None) -> tuple[Rows, bool | None]:
    """Rows n, given as rows or in the paper's layout, and whether a header shows them as outer."""
    grid = read_grid(source, "table", Defined(where, letters=True))
    cells, outer, names = grid.entries(), None, read_where(where, grid.definitions)
    if has_header(cells):
        cells, outer = _transpose(cells)
    if len(cells) > MAX_N + 1:
        raise TooLargeError(f"the table has more than {MAX_N:,} rows, the limit")
    if grid.file is not None:
        log_reading(grid.file, grid.described(f"a table of {len(cells)} rows"))
    known: dict[tuple[type, Any], Scalar] = {}

    def entry(value: Any, k: int, m: int) -> Scalar:
        # A large table repeats few values, and its rows can share them.
        key = type(value), value if isinstance(value, str) else id(value)
        if key not in known:
            known[key] = read_real(value, f"entry {m} at n = {k - bool(outer)} of the table", names)
        return known[key]

    rows = [tuple(entry(x, k, m) for m, x in enumerate(row, 1)) for k, row in enumerate(cells, 1)]
    refuse_clashes(map(str, variables_of(known.values())), (x for row in cells for x in row))
    return tuple(rows), outer


def by_place(cells: Cells) -> dict[int, dict[int, Any]]:
    """The cells of a table in the paper's layout, by n and then by m. Empty ones are left out."""
    entries: dict[int, dict[int, Any]] = {}
    columns: list[int] = []
    for label, *values in cells:
        if label == "n" and all(re.fullmatch("[0-9]{1,6}", str(n)) for n in values):
            columns = [int(n) for n in values]
        elif (found := ROW_OF_TABLE.fullmatch(str(label))) and len(values) <= len(columns):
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
    return entries


def _transpose(cells: Cells) -> tuple[Cells, bool]:
    """The rows n of a table in the paper's layout, and whether they start at n = 0."""
    entries, rows = by_place(cells), []
    for n in range(0 if 0 in entries else 1, max(entries, default=1) + 1):
        row = entries.get(n, {})
        if missing := next((m for m in range(1, max(row, default=1) + 1) if m not in row), None):
            raise InputError(f"the table lacks lambda_{{{n};{missing}}}")
        rows.append([row[m] for m in sorted(row)])
    return rows, 0 in entries
