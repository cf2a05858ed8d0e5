"""Pasted text, handed to the reader that knows its marks."""

from __future__ import annotations

import re
from collections.abc import Container

from exactsh.errors import InputError
from exactsh.reading.brackets import unwrap
from exactsh.reading.cells import Grid
from exactsh.reading.files import is_json_object, members, parse_json
from exactsh.reading.items import clean, list_items
from exactsh.reading.notes import warn
from exactsh.reading.printouts import (
    boxed,
    code,
    frames,
    julia,
    labels,
    latex,
    maple,
    market,
    mathematica,
    matlab,
    pretty,
    session,
    signs,
    spreadsheet,
    vectors,
)
from exactsh.reading.sheets import is_prose
from exactsh.wording import abbreviate

_DEFINITIONS = re.compile(r"(?<=\S)(?:,?\s+)(?:where|with)\s+(?=\\?\w+\s*(?::?=|≈))")
_OMISSION = re.compile(
    r"(?m)^(?!\s*[#%]).*?"
    r"(?:(?<![^\s,\[])(?:\.\.\.?|[…⋮⋱⋯])(?![^\s,\]])|reached .*max.print|<<[0-9]+>>)"
)
_TRANSPOSED = re.compile(r"(?<=[)\]}])(?:\.?'|~|\.T|\^(?:T|\\top|\{(?:T|\\top)\}))(?=[\s$.;]*$)")
_SCALED = re.compile(
    r"(?:(\\[dt]?frac(?:[0-9]{2}|\{\d+\}\{\d+\})|[0-9]+/[0-9]+)[ *]*)?"
    r"(\([^,]*,.*\)|\[.*\])(?: ?\.?(/ ?[0-9]+))?"
)
_CONSTRUCTED = re.compile(
    r"(?:\w+\.)?(?:c|array|[vV]ector|tensor|\w*[mM]atrix)\(|\[\s*\[|(?:Any|\w+[0-9]{2}|\w+\{\S+\})\["
)
_TITLED = re.compile(r"([^\n\[\]{}]*)\n\s*(?=[\[{⎡]|[-+]{2}|\w+ ?=\s)")


def matrix_in(text: str, constants: Container[str] = ()) -> Grid:
    """The matrix or table in a text. A word among the `constants` is an entry, never a label."""
    text = clean(text)
    if is_json_object(text):
        if not (found := members(parse_json(text), "matrix")):
            raise InputError('a JSON object that holds a matrix has the one key "matrix"')
        if not isinstance(text := found[0], str):
            return Grid(found[0], kind="JSON")
    if latex.is_latex(text):
        return latex.read(text)._replace(kind="LaTeX")
    if grid := market.read(text):
        return grid._replace(kind="Matrix Market")
    text, *definitions = _DEFINITIONS.split(text, maxsplit=1)
    constants = _Either(constants, re.findall(r"(\w+)\s*:?=", "".join(definitions)))
    text = _output(text)
    if re.fullmatch(r"\([^,;]*\n[^,;]*\)", text):  # one pair of brackets round all the lines
        text = unwrap(text) or text
    grid = _printout(text, constants)
    if not grid and (title := _TITLED.match(text)) and is_prose(title[1]):
        labels.skip_title(title[1])
        text = _output(text[len(title[1]) :])
        grid = _printout(text, constants)
    grid = grid or signs.read(text) or code.read(text) or spreadsheet.read(text, constants)
    heights = [part.count("\n") + 1 for part in re.split(r"\n\s*\n", text)]
    if 1 < heights[0] < sum(heights) == len(grid.cells) and len(set(heights)) == 1:
        warn(f"the {len(heights)} blocks between empty lines are read as rows of one matrix")
    if "," in text and "[" in text and all(isinstance(row, list) for row in grid.cells):
        grid = grid._replace(cells=signs.as_numbers(grid.cells))
    return grid._replace(definitions="".join(definitions), kind="text")


def list_in(text: str, name: str) -> list[str]:
    """The items of a list, or of a matrix with one row or one column."""
    text = clean(text)
    if "\\begin" in text:
        grid: Grid | None = latex.read(_TRANSPOSED.sub("", text))
    else:
        text = _TRANSPOSED.sub("", _output(text))
        grid = _printout(text, ()) if re.search(r"\n|^\s*(?:\[1\]|<)", text) else None
        text = code.joined(text)
        scaled = _SCALED.fullmatch(text)
        if not grid and scaled and scaled[2] != text and unwrap(scaled[2]):
            grid = Grid(
                [list_items(scaled[2], f"the {name}")], f"{scaled[1] or 1}{scaled[3] or ''}"
            )
        if not grid and _CONSTRUCTED.match(text):
            grid = code.read(text)
    if not grid:
        if text.startswith("[") and unwrap(text) and not re.search("[,;]", text):
            text = " ".join(text.split())  # numpy wraps a long list
        return list_items(text, f"the {name}")
    cells = grid.entries()
    if grid.definitions or (len(cells) > 1 and any(len(row) != 1 for row in cells)):
        raise InputError(
            f"the {name} must be a list or a vector, not a matrix of {len(cells)} rows"
        )
    return [cell for row in cells for cell in row]


class _Either:
    def __init__(self, *parts: Container[str]) -> None:
        self._parts = parts

    def __contains__(self, name: object) -> bool:
        return any(name in part for part in self._parts)


def _output(text: str) -> str:
    text = session.output(text)
    continued = re.sub(r"(?<=[^\s,]),? *\.\.\. *\n", " ", text) if "[[" not in text else text
    suspect = re.search(r"\.\.|[…⋮⋱⋯]|max.print|<<", continued)
    if suspect and (line := _OMISSION.search(continued)):
        raise InputError(
            f"the printout leaves entries out, at {abbreviate(line[0].strip(), 60)!r}; print all "
            "of them, or save them to a file"
        )
    return text


def _printout(text: str, constants: Container[str]) -> Grid | None:
    """What a program has printed, as against what a person has typed."""
    return (
        vectors.read(text)
        or julia.read(text)
        or maple.read(text)
        or matlab.read(text)
        or frames.read(text, constants)
        or (signs.read(text) if "[" in text else None)
        or pretty.read(text)
        or boxed.read(text)
        or mathematica.read(text)
    )
