"""Some entries of a table: a dictionary, equations in text, or a table with gaps."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from exactsh.errors import InputError
from exactsh.numbers.algebraic import Scalar
from exactsh.reading.aliases import MatrixLike, NumberLike, Where
from exactsh.reading.cells import Cells, Grid
from exactsh.reading.files import read_text
from exactsh.reading.grids import read_grid
from exactsh.reading.notes import log_reading
from exactsh.reading.tables import by_place, has_header
from exactsh.reading.values import quote, read_count, read_real
from exactsh.reading.where import Defined, read_where

# Values by (n, m) or by name, text such as "x = 0", or a table with None or "?" in its gaps.
GivenLike: TypeAlias = Mapping[Any, NumberLike | None] | MatrixLike | list[Any] | tuple[Any, ...]
# The place (n, m) of an entry, or the name of a symbol.
Key: TypeAlias = tuple[int, int] | str

_GAP = re.compile(r"\\(?:text|mbox|mathrm)\{\?\}|(?<![\w.])(?:\?|None(?!\w))")
_ENTRY = re.compile(r"\\?(?:lambda|λ)_*\{?([0-9]{1,9})\s*[;,_]\s*([0-9]{1,9})\}?")
_LEFT_SIDE = re.compile(
    r"""(?:^|[,;\s]+)
    (   \(\s*[0-9]+\s*[,;]\s*[0-9]+\s*\)                         # (2, 2)
    |   \\?[^\W\d]\w*(?:\{[0-9;,\s]+\}|(?<=[0-9]);[0-9]+)?       # x, lambda_{2;2} or lambda_2;2
    )\s*=""",
    re.VERBOSE,
)


def place_named(name: str) -> tuple[int, int] | None:
    """The (n, m) of a name such as lambda_3;2, lambda_3_2 or λ_{3,2}."""
    found = _ENTRY.fullmatch(name.strip())
    return (int(found[1]), int(found[2])) if found else None


def read_given(source: Any, where: Where = None) -> list[tuple[Key, Scalar]]:
    """The values that are given, each with its place or its name.

    >>> read_given("(2, 2) = 1/2, x = 0")
    [((2, 2), mpq(1,2)), ('x', mpq(0,1))]
    >>> read_given([[1], ["?", "1/2"]])
    [((1, 1), mpq(1,1)), ((2, 2), mpq(1,2))]
    """
    file, definitions, kind = None, "", "equations"
    if isinstance(source, os.PathLike) or hasattr(type(source), "read"):
        file, source = source, read_text(source)
    if isinstance(source, Mapping):
        pairs = [(_key(key), value) for key, value in source.items()]
    elif isinstance(source, str) and _is_equations(source):
        _, *pieces = _LEFT_SIDE.split(source.strip())
        pairs = [(_key(key), value) for key, value in zip(pieces[::2], pieces[1::2])]
    else:
        grid = _grid_with_gaps(source, where)
        pairs, definitions = list(_by_place(grid)), grid.definitions
        kind = grid.described("a table")
    if file is not None:
        count = sum(not is_gap(value) for _, value in pairs)
        log_reading(file, f"{kind}; {count} {'value is' if count == 1 else 'values are'} given")
    names = read_where(where, definitions)
    return [
        (key, read_real(value, f"the given value of {_shown(key)}", names))
        for key, value in pairs
        if not is_gap(value)
    ]


def is_gap(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip() in ("", "?"))


def _is_equations(text: str) -> bool:
    """Whether a text is like "x = 0", and not a table that has been given a name."""
    return bool(_LEFT_SIDE.match(text.strip())) and not re.search(r"\[|\\begin", text)


def _shown(key: Key) -> str:
    return key if isinstance(key, str) else f"lambda_{{{key[0]};{key[1]}}}"


def _key(key: Any) -> Key:
    name = getattr(key, "name", key)
    if isinstance(name, str) and not name.startswith("("):
        return name
    pair = re.findall("[^(),; ]+", name) if isinstance(name, str) else name
    if not isinstance(pair, (tuple, list)) or len(pair) != 2:
        raise InputError(f"an entry is given by (n, m) or by its symbol, not by {quote(key)}")
    return read_count(pair[0], "n"), read_count(pair[1], "m", 1)


def _grid_with_gaps(source: Any, where: Where) -> Grid:
    """The cells, with None in the gaps. A whole row may be a gap too."""
    constants = Defined(where, letters=True)
    if isinstance(source, (list, tuple)):
        source = [[] if is_gap(row) else row for row in source]
    if not isinstance(source, str):
        return read_grid(source, "table", constants)
    # The readers of text could take a line of question marks for a heading, so a number that the
    # text does not hold stands in for them.
    stand_in = "987654321"
    while stand_in in source:
        stand_in += "3"
    try:
        grid = read_grid(_GAP.sub(stand_in, source), "table", constants)
    except InputError as error:
        raise error._reworded(error.cause.replace(stand_in, "?")) from None

    def restored(cell: Any) -> Any:
        if str(cell).strip("{} ") == stand_in:
            return None
        return cell.replace(stand_in, "?") if isinstance(cell, str) else cell

    return grid._replace(cells=[list(map(restored, row)) for row in grid.cells])


def _by_place(grid: Grid) -> Iterator[tuple[Key, Any]]:
    if has_header(grid.cells):
        rows = by_place(grid.cells)
    else:
        numbered = enumerate(grid.cells, _first_n(grid.cells))
        rows = {n: dict(enumerate(row, 1)) for n, row in numbered}
    for n in sorted(rows):
        for m, cell in sorted(rows[n].items()):
            if not is_gap(cell):
                yield (n, m), f"({grid.factor})*({cell})" if grid.factor else cell


def _first_n(cells: Cells) -> int:
    """1 for the first rows of an inner table, and 0 for those of an outer one."""
    lengths = [len(row) for row in cells]
    misfits = [(n, length) for n, length in enumerate(lengths, 1) if length not in (0, n)]
    if not misfits:
        return 1
    if len(set(lengths)) == 1 and all(str(cell) in ("0", "0.0") for cell in cells[0]):
        return 0
    n, length = misfits[0]
    raise InputError(
        f"an inner table has {n} {'entry' if n == 1 else 'entries'} at n = {n}, not {length}, and "
        "an outer one has rows of one length, with zeros at n = 0; write ? for an entry that is "
        "left open"
    )
