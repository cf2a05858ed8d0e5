"""Matrix Market files, in array or coordinate form."""

from __future__ import annotations

import re
from collections.abc import Iterator

from exactsh.errors import InputError
from exactsh.reading.cells import Grid, check_size, left_over, zeros
from exactsh.wording import abbreviate

_BANNER = re.compile(
    r"%+matrixmarket matrix (array|coordinate) (real|double|integer|complex|pattern) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_PARTS = {"complex": 2, "pattern": 0}
# The signs of the real and the imaginary part across the diagonal.
_MIRRORS = {"symmetric": (1, 1), "skew-symmetric": (-1, -1), "hermitian": (1, -1)}


def read(text: str) -> Grid | None:
    if not re.match(r"(?i)\s*%+\s*matrixmarket", text):
        return None
    first, *rest = text.strip().split("\n")
    if announced := re.search(r"(?m)^\s*([0-9]{1,9})\s+([0-9]{1,9})\b", text):
        check_size(int(announced[1]), int(announced[2]), slack=0)
    lines = [line.split() for line in rest if line.strip() and line.lstrip()[0] != "%"]
    if not (banner := _BANNER.fullmatch(" ".join(first.lower().split()))) or not lines:
        raise InputError(
            f"the Matrix Market file {abbreviate(first)!r} holds no matrix that we read"
        )
    form, field, symmetry = banner.groups()
    size, *entries = lines
    if len(size) != 2 + (form == "coordinate") or not all(map(_is_index, size)):
        raise left_over(" ".join(size))
    cells, height, width = zeros(*size[:2]), int(size[0]), int(size[1])
    if symmetry in _MIRRORS and height != width:
        raise InputError(f"a {symmetry} matrix cannot have {height} rows and {width} columns")
    if form == "array":
        below = {"general": None, "skew-symmetric": 1}.get(symmetry, 0)
        count = height * width if below is None else (height - below) * (height - below + 1) // 2
        entries = [[*at, *x] for x, at in zip(entries, _by_columns(height, width, below))]
    else:
        count = int(size[2])
    if len(lines) - 1 != count:
        raise InputError(f"the file announces {count} entries, but holds {len(lines) - 1}")
    filled = set()
    for entry in entries:
        if len(entry) != 2 + _PARTS.get(field, 1) or not all(map(_is_index, entry[:2])):
            raise left_over(" ".join(entry))
        i, j = int(entry[0]) - 1, int(entry[1]) - 1
        if (i, j) in filled or not (0 <= i < height and 0 <= j < width):
            raise InputError(f"entry ({i + 1}, {j + 1}) is given twice, or lies outside the matrix")
        if symmetry in _MIRRORS:
            cells[j][i] = _number(entry[2:], _MIRRORS[symmetry])
            filled.add((j, i))
        cells[i][j] = _number(entry[2:], (1, 1))
        filled.add((i, j))
    grid = Grid(cells, kind="a Matrix Market file", left_out=("the comments and the size",))
    return grid.remarking(f"{symmetry}, from one triangle") if symmetry in _MIRRORS else grid


def _is_index(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,9}", text))


def _by_columns(height: int, width: int, below: int | None) -> Iterator[tuple[str, str]]:
    """The places of an array's entries: all, or those at least `below` under the diagonal."""
    for j in range(width):
        yield from (
            (str(i + 1), str(j + 1)) for i in range(0 if below is None else j + below, height)
        )


def _number(parts: list[str], signs: tuple[int, int]) -> str:
    signed = [
        ("-" if (sign < 0) != part.startswith("-") else "+") + part.lstrip("+-")
        for part, sign in zip(parts or ["1"], signs)
    ]
    return "".join(signed) + "i" * (len(signed) == 2)
