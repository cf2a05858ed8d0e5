"""A matrix whose entries are still unread, and the errors that its readers share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_N
from exactsh.wording import abbreviate

Cells: TypeAlias = list[list[Any]]


class Grid(NamedTuple):
    """A matrix or a table, cut into cells."""

    cells: Cells
    factor: str = ""  # what multiplies the whole matrix
    definitions: str = ""  # what the text says of its own names, for `read_where`

    def entries(self) -> Cells:
        """The cells, each times the factor."""
        if not self.factor:
            return self.cells
        return [[f"({self.factor})*({cell})" for cell in row] for row in self.cells]


def left_over(text: str) -> InputError:
    shown = abbreviate(" ".join(text.split()), 60)
    return InputError(
        f"cannot tell what {shown!r} does to the matrix; apply it to the entries, or delete it"
    )


def not_a_name(text: str) -> InputError:
    return InputError(
        f"the matrix is set equal to {abbreviate(text.strip(), 60)!r}, so it could be meant as "
        "printed or solved for; put a plain name, or nothing, before the matrix that you mean"
    )


def check_shape(cells: Cells, height: str, width: str) -> Cells:
    """The cells, refused unless they have the shape that their printout announces."""
    if len(cells) != int(height) or any(len(row) != int(width) for row in cells):
        found = " or ".join(map(str, sorted(set(map(len, cells)))[:3])) or "no"
        raise InputError(
            f"the printout announces {height} rows of {width} entries, but shows {len(cells)} "
            f"rows of {found} entries"
        )
    return cells


def side_by_side(blocks: Sequence[Cells]) -> Cells:
    """The matrix that a narrow screen has wrapped into blocks of columns."""
    if len(heights := set(map(len, blocks))) > 1 or 0 in heights:
        counts = abbreviate(", ".join(str(len(block)) for block in blocks))
        raise InputError(f"the blocks of columns have {counts} rows; is a line missing?")
    return [[cell for part in parts for cell in part] for parts in zip(*blocks)]


def zeros(height: str, width: str) -> Cells:
    """The cells of a sparse matrix, before its entries are put in."""
    if max(int(height), int(width)) > MAX_N:
        raise TooLargeError(f"the matrix has more than {MAX_N:,} rows or columns, the limit")
    return [["0"] * int(width) for _ in range(int(height))]
