"""Any file that a user hands us, read as whatever it holds."""

from __future__ import annotations

import re
from typing import Any

from exactsh.errors import InputError
from exactsh.numbers.to_sympy import abbreviate, to_matrix
from exactsh.objects.eigensteps import Eigensteps
from exactsh.objects.problem import Problem
from exactsh.reading.aliases import FileLike, Where
from exactsh.reading.columns import problem_columns
from exactsh.reading.files import parse_json, read_text
from exactsh.reading.grids import has_header, read_grid, read_matrix
from exactsh.reading.where import Defined
from exactsh.saved.format import from_document, is_saved


def read(path: FileLike, *, where: Where = None) -> Any:
    """What a path or an open file holds: saved work, a `Problem`, an `Eigensteps`, or a matrix.

    A problem is JSON, or CSV, that names a spectrum and a diagonal. A table is in the paper's
    layout, or is a triangle of inner rows. Any other grid of numbers is a sympy matrix.

    Args:
        path: A path, or a file that is open for reading.
        where: Values for the named constants in the file, such as "omega=exp(2*pi*I/3)".

    >>> import io
    >>> read(io.StringIO("Spectrum;Diagonal\\n1,5;1\\n0,5;1"))
    Problem((3/2, 1/2), (1, 1))
    """
    content = read_text(path)
    if re.match(r'\s*(?:(?://|#).*\n\s*)*\{\s*(?:"|\}|$)', content):
        return _from_json(parse_json(content), where)
    if re.search(r"(?i)spectrum|diagonal(?! matrix|\{)", content) and "\\begin{" not in content:
        if columns := problem_columns(content):
            return Problem(columns["spectrum"], columns["diagonal"], where=where)
        if re.search(r'(?im)(?:^|[,;\t])\s*"?(?:spectrum|diagonal)"?\s*(?:$|[,;\t])', content):
            raise InputError("a problem file needs both a spectrum column and a diagonal column")
    grid = read_grid(content, "file", Defined(where))
    cells = grid.cells
    if has_header(cells) or (
        len(cells) > 1 and all(len(row) == n for n, row in enumerate(cells, 1))
    ):
        return Eigensteps(content, where=where)
    return to_matrix(read_matrix(grid, where=where))


def _from_json(document: dict[str, Any], where: Where) -> Any:
    if is_saved(document):
        return from_document(document)
    members = {key.strip().lower(): value for key, value in document.items()}
    if len(members) == len(document):
        if members.keys() - {"name", "title", "notes"} == {"spectrum", "diagonal"}:
            return Problem(members["spectrum"], members["diagonal"], where=where)
        if members.keys() - {"name", "title", "notes"} == {"matrix"}:
            return to_matrix(read_matrix(members["matrix"], where=where))
    raise InputError(
        'a JSON file needs the keys "spectrum" and "diagonal", or else "matrix"; this one has: '
        + (abbreviate(", ".join(document)) or "none")
    )
