"""What MATLAB and Octave display, and what Octave saves as text."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.reading.cells import Cells, Grid, check_shape, left_over, side_by_side, zeros
from exactsh.reading.items import spaced_items

_SIZE = re.compile(r"([0-9]{1,9})[*x]([0-9]{1,9})(?: (?:\w+ ){0,3}(?:array|matrix|vector))?")
_KIND = re.compile(r"(?:Diagonal|Permutation) Matrix|\([0-9x]+ \w+ matrix\)")
_SCALE = re.compile(r"(?:1(?:\.0*)?e([+-]?[0-9]{1,4})|(\S+)) ?\*")
_COLUMNS = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|and|to) ([0-9]{1,9}))?:?")
_SPARSE = re.compile(
    r"Compressed Column Sparse \(rows = ([0-9]{1,9}), cols = ([0-9]{1,9}), nnz = ([0-9]{1,9}).*\)"
)
_SPARSE_ENTRY = re.compile(r"\(([1-9][0-9]{0,8}), ?([1-9][0-9]{0,8})\)\s+(?:->\s*)?([^\s(].*)")
_SAVED = re.compile(r"(?m)^ *# type: (.*)")
_DENSE = re.compile(r"(?:(?:float|complex|bool) )*(?:matrix|scalar)")


def read(text: str) -> Grid | None:
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if not lines:
        return None
    if _SAVED.search(text) and re.search("(?m)^ *# name: ", text):
        return Grid(_saved(text, lines))
    if _SPARSE.fullmatch(lines[0]) or all(map(_SPARSE_ENTRY.fullmatch, lines)):
        return Grid(_sparse(lines))
    size = _SIZE.fullmatch(lines[0]) if len(lines) > 1 else None
    if size and lines[0][-1].isdigit() and len(lines[-1].split()) == 1:  # a product in a column
        size = None
    body = [line for line in lines[bool(size) :] if not _KIND.fullmatch(line)]
    scale = _SCALE.fullmatch(body[0]) if len(body) > 1 else None
    body = body[bool(scale) :]
    if len(body) == len(lines) and not any(map(_COLUMNS.fullmatch, body)):
        return None
    cells = _columns(body)
    if size:
        check_shape(cells, *size.groups())
    if scale and scale[1] and not re.search(r"[^-+0-9.ij\s]", "".join(map("".join, cells))):
        # An exponent on each number keeps its last printed place in sight.
        scaled = rf"\g<0>e{int(scale[1])}"
        return Grid(
            [[re.sub(r"[0-9]*\.[0-9]+|[1-9][0-9]*", scaled, x) for x in row] for row in cells]
        )
    return Grid(cells, scale[0][:-1] if scale else "")


def _columns(lines: list[str]) -> Cells:
    if not any(map(_COLUMNS.fullmatch, lines)):
        return list(map(spaced_items, lines))
    blocks: list[Cells] = []
    first = last = 0
    for line in lines:
        if header := _COLUMNS.fullmatch(line):
            if int(header[1]) != last + 1:
                raise InputError(
                    f"{line!r} stands where column {last + 1} should; is a block lost?"
                )
            first, last = int(header[1]), int(header[2] or header[1])
            blocks.append([])
        elif blocks and len(row := spaced_items(line)) == last - first + 1:
            blocks[-1].append(row)
        else:
            raise left_over(line)
    return side_by_side(blocks)


def _sparse(lines: list[str]) -> Cells:
    if not (header := _SPARSE.fullmatch(lines[0])):
        raise InputError("a list of nonzero entries does not give the size; print the full matrix")
    cells, places = zeros(header[1], header[2]), set()
    for line in lines[1:]:
        entry = _SPARSE_ENTRY.fullmatch(line)
        if not entry or int(entry[1]) > int(header[1]) or int(entry[2]) > int(header[2]):
            raise left_over(line)
        cells[int(entry[1]) - 1][int(entry[2]) - 1] = entry[3]
        places.add((entry[1], entry[2]))
    if not len(places) == len(lines) - 1 == int(header[3]):
        raise InputError(f"the printout announces {header[3]} entries, but shows {len(places)}")
    return cells


def _saved(text: str, lines: list[str]) -> Cells:
    kind, *others = _SAVED.findall(text)
    if others:
        raise InputError(f"the file holds {len(others) + 1} variables; save one at a time")
    if not _DENSE.fullmatch(kind.strip()) or "# ndims:" in text:
        raise InputError(f"Octave's type {kind[:40]!r} is not read; save full(double(A)) instead")
    rows = [line.split() for line in lines if not line.startswith("#")]
    cells = [
        [re.sub(r"^\((.*),(.*)\)$", r"\1+\2i", x).replace("+-", "-") for x in row] for row in rows
    ]
    size = re.search(r"# rows: ([0-9]{1,9})\s*# columns: ([0-9]{1,9})", text)
    return check_shape(cells, *size.groups()) if size else cells
