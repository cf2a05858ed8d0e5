"""Titles, and the labels of rows and columns, told apart from entries."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence

from exactsh.errors import InputError
from exactsh.numbers.symbol_names import GREEK
from exactsh.reading.cells import Cells, left_over
from exactsh.reading.names import canonical
from exactsh.reading.notes import warn
from exactsh.reading.parser import is_reserved
from exactsh.wording import abbreviate

_WORD = re.compile(r"(?!sqrt[0-9])[^\W\d¼-¾][\w.: ]*")
_INDEX = re.compile(r"(?i)ids?|idx|index|rows?|labels?|names?|n|no\.?|unnamed: 0|\.\.\.1")
_OPERATION = re.compile(
    r"(?i)\b(?:times|transpos|conjugate|adjoint|inverse|divid|multipl(?:y|ied)|(?:re)?scal(?:e|ing)"
    r"|factor\b|mod(?:ulo)?\b|units of|negat|(?:upper|lower) triang|sqrt|(?:column|row)s? [0-9])"
    r"|[√^*=]|(?<![0-9/])[0-9]+/[0-9]+(?![0-9/])"
)
_DATE = re.compile(r"[0-9]{1,2}/[0-9]{4}")


def skip_title(title: str, place: str = "the first line") -> None:
    """Pass over words above a matrix, unless they seem to say what to do with it."""
    if _OPERATION.search(_DATE.sub("", title)):
        raise left_over(title)
    shown = abbreviate(" ".join(title.split()), 60)
    warn(f"{place} is taken as a heading, not as data: {shown!r}")


def counts(labels: Sequence[str]) -> bool:
    """Whether the labels are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(list(labels) == [str(k + first) for k in range(len(labels))] for first in (0, 1))


def are_words(labels: Sequence[str], constants: Container[str]) -> bool:
    """Whether the labels are distinct words, none of which stands for a number."""
    if len(set(labels)) < len(labels) or (len(labels) < 9 and any(map(is_reserved, labels))):
        return False  # the ninth letter is i
    return all(
        _WORD.fullmatch(x) and x not in constants and canonical(x) not in GREEK for x in labels
    )


def are_alike(names: Sequence[str]) -> bool:
    """Whether several names are of one kind, as x, y, z and V1, V2, V3 are."""
    return len({re.sub(r"[0-9]+$|^.$", "#", name) for name in names}) == 1 < len(names)


def are_labels(labels: Sequence[str], constants: Container[str]) -> bool:
    return counts(labels) or are_words(labels, constants)


def inside_labels(cells: Cells, constants: Container[str]) -> Cells | None:
    """The entries, if the first row and column are labels that meet in an empty corner."""
    header, *rows = cells
    if not rows or header[0] or len(header) < 2 or any(len(row) != len(header) for row in rows):
        return None
    first = [row[0] for row in rows]
    named = are_words(header[1:], constants) and all(first) and len(set(first)) == len(first)
    labelled = named or (are_labels(header[1:], constants) and are_labels(first, constants))
    return [row[1:] for row in rows] if labelled else None


def under_header(header: Sequence[str], rows: Cells, constants: Container[str]) -> Cells:
    """The entries below the names of the columns, without a column that names the rows."""
    first, rest = [row[0] for row in rows], [row[1:] for row in rows]
    if len(header) < 2 or not all(rest):
        return rows
    short = all(len(row) == len(header) for row in rest)  # no name stands over the first column
    indexed = not short and _INDEX.fullmatch(header[0])
    numbered = len(rows) > 1 and counts(first)
    if are_words(first, constants) or (numbered and (indexed or (short and are_alike(header)))):
        return rest
    if are_alike(header) and len(header) != len(rows[0]):
        raise InputError(f"the heading names {len(header)} columns, and row 1 has {len(rows[0])}")
    if indexed or (numbered and not are_alike(header)):
        raise InputError(
            f"under the heading {abbreviate(' '.join(header), 40)!r}, the first column could "
            "number the rows or hold entries; delete that column, or else the heading"
        )
    return rows
