"""A matrix as it is typed: nested lists, MATLAB's brackets, or a constructor, times a number."""

from __future__ import annotations

import re

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_N
from exactsh.reading.brackets import closing, split, unwrap
from exactsh.reading.cells import Cells, Grid, left_over
from exactsh.reading.files import parse_json
from exactsh.reading.items import ambiguous_space, spaced_items, split_at_spaces, split_items
from exactsh.reading.printouts.mathematica import input_form
from exactsh.wording import abbreviate

_CONSTRUCTORS = (
    r"(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|(?:column_)?matrix|Mat|(?:as)?array|Array|tensor"
    r"|[vV]ector|sym|Eigensteps|structure|[rc]bind|hcat|c"
)
_BY_COLUMNS = ("cbind", "hcat", "column_matrix", "Vector")
_IN_SAGE = re.compile(r"\s*(?:[A-Z]{2,3}|QQbar)\s*,")
_JULIA_TYPES = (
    r"(?:Any|(?:Big|U)?Int[0-9]*|Float[0-9]+|ComplexF[0-9]+|(?:Rational|Complex)\{[\w{}]+\})"
)
_START = re.compile(
    rf"(?:^|(?<=\*)|(?<=^-))\s*(?:(?:\w+\.)?({_CONSTRUCTORS})\s*(?=\()|{_JULIA_TYPES}?(?=\[)"
    r"|(?=\{\s*\{|\(\s*\([^()]*,|\([^()]*,[^()]*\),\s*\())"
)
_DATA = re.compile(r"(?:data\s*=\s*)?((?:[\[({]|c\(|[0-9]+:[0-9]).*)", re.DOTALL)
_HARMLESS = re.compile(
    r"ZZ|QQ|SR|RR|RDF|CC|CDF|AA|QQbar|(?:Cyclotomic|Quadratic)Field\(-?[0-9]+\)"
    r"|(?:Rationals|Integers|RationalField|IntegerRing)\(\)|(?:np\.)?(?:float|complex|object)[0-9]*"
    r"|dtype=[\w.'\"<]+|(?:sparse|immutable)=\w+|\.?[dD]imnames=.*"
    r"|storage=rectangular|datatype=anything|order=(?:Fortran|C)_order|shape=\[\]"
)
_BARE_FACTOR = re.compile(r"^([^\s\[\],;]*[0-9)]) *(?=\[(?:\s*\[|[^\[\]]*[;\n]))")
_PADDED = re.compile(r"(\.[0-9]*) +(?=[+-][0-9]+\.[0-9]*(?:e[-+][0-9]+)?j)")
_ORDER = re.compile(r"(?:(nrows?|ncols?)=)?([1-9][0-9]{0,8})L?")
_DIM = re.compile(r"\.?[dD]im=(?:c\(([1-9][0-9]{0,8})L?,([1-9][0-9]{0,8})L?\)|([1-9]):([1-9]))")


def read(text: str) -> Grid | None:
    text = _BARE_FACTOR.sub(r"\1*", joined(text))
    if ";" in text and not re.search(r'[,\t\n\["]', text):  # MATLAB's rows, without the brackets
        lines = split(unwrap(text) or text, ";")
        text = f"[{'; '.join(lines)}]" if all(len(split_at_spaces(x)) > 1 for x in lines) else text
    if not (start := _START.search(text)):
        return None
    before = text[: start.start()]
    if re.search(r"[\n;\t]|,(?![^()]*\))", before):
        return None
    end = closing(text, start.end())
    group, after = text[start.end() : end], text[end:].strip()
    if not before and not start[1] and re.match(r"[,;\s]*[\[{(]", after):  # rows with no outer pair
        return Grid(rows) if (rows := _nested(text)) else None
    if after and not re.match(r"\.?[*/](?![*/])", after):
        raise left_over(after)
    if re.fullmatch(r"\*\s*[0-9]+", after) and not start[1] and group.startswith("[["):
        raise InputError(f"{after!r} could repeat the rows or scale them; put a factor in front")
    for side in (before, after):
        if len(split(side, r"(?<=[^*/^eE\s])\s*[+-]")) > 1 or "\n" in side or "**" in side[-2:]:
            raise left_over(side)
    factor = f"{before}1{after}".replace(").*", ")*") if before or after else ""
    return Grid(_call(start[1], group[1:-1]) if start[1] else _literal(group), factor)


def joined(text: str) -> str:
    """Code without the line breaks and the padding that its printer put inside numbers."""
    text = re.sub(r"\\\n", "", text.strip()).rstrip("; \n")
    if re.match(r"[^\n,;]*\[", text):  # a comment at the end of a line
        text = re.sub(r"(?<=[\w,;)\[\]])[ \t]*[#%] [^\W\d].*", "", text).rstrip("; \n")
    text = re.sub(r"^matrix ?(?=\{\{)", "", text)  # Macaulay2
    text = re.sub(r"""^((?:np|numpy)\.matrix\()['"]([^'"]*)['"]""", r"\1[\2]", text)
    if re.match(r"\[ .*E\(", text, re.DOTALL) and "," in text:  # GAP breaks a sum before a sign
        text = re.sub(r"(?<=[0-9)])\s*\n {2,}(?=[-+*/^])", "", text)
    if re.match(r"\[\[|\[[^,;]*j\s*\]$", text):  # numpy prints the one number 1+0j as "1. +0.j"
        text = _PADDED.sub(r"\1", text)
    text = re.sub(r"\b(?:np|numpy)\.(?:float|int|complex)[0-9]+(?=\()", "", text)
    return input_form(text)


def _literal(text: str) -> Cells:
    if text.startswith("[") and '"' in text:
        rows = parse_json(text)
        return rows if any(isinstance(row, list) for row in rows) else [rows]
    if (inside := unwrap(text)) is None:
        raise left_over(text)
    if re.search(r";;\s*\S", inside) or re.search(r"\[[^\[\]]*,[^\[\]]*\] +\[", inside):
        raise InputError(
            f"Julia reads the parts of {abbreviate(text, 40)} as columns, and others as rows; "
            "write rows, as in [[1, 2], [3, 4]]"
        )
    if (rows := _nested(inside)) is not None:
        return rows
    if text[0] != "[":
        return [split_items(inside)]
    lines = split(re.sub(r"\.\.\.\s*(?:\n|$)", " ", inside), r"[;\n]")
    return [_matlab_row(line) for line in lines if line]


def _matlab_row(line: str) -> list[str]:
    if len(parts := split(line, ",")) == 1:
        return spaced_items(line)
    for part in parts:
        if any(re.match(r"[A-Za-z√\\(]", word) for word in split_at_spaces(part)[1:]):
            raise ambiguous_space(part)
    return [x for part in parts for x in split_at_spaces(part) or [""]]


def _nested(text: str) -> Cells | None:
    """Rows that each have their own brackets."""
    parts = [part for part in split(text, r"[,;\s]+") if part]
    rows = [unwrap(part) for part in parts]
    if not rows or None in rows or all(part[0] == "(" and "," not in part for part in parts):
        return None
    if columns := next((row for row in rows if row and len(split(row, ";")) > 1), None):
        raise InputError(
            f"[{abbreviate(columns, 40)}] could be a row or a column; use commas in a row"
        )
    if any(row and row[0] == "[" for row in rows):
        raise InputError("the brackets are nested three deep; a matrix is a list of rows")
    return [split_items(" ".join((row or "").split())) for row in rows]


def _call(name: str, inside: str) -> Cells:
    """The constructors of numpy, sympy, Sage, Maxima and R."""
    if name == "c":
        return [_r_vector(f"c({inside})")]
    data, options = [], []
    for argument in filter(None, split(inside, ",")):
        if listed := _DATA.fullmatch(argument):
            data.append(listed[1])
        elif not _HARMLESS.fullmatch(option := "".join(argument.split())):
            options.append(option)
        elif re.match("dtype=.*(?:int|bool)", option) and re.search(r"[0-9]\.[0-9]|/", inside):
            raise left_over(option)
    if not data:
        raise left_over(f"{name}({inside})")
    in_r = not re.match(r"[\[({]", data[0])
    # Inside a call, a line break ends no row.
    parts = [[_r_vector(x)] if in_r else _literal(re.sub(r",\s+", ",", x)) for x in data]
    if len(parts) > 1 or name in ("rbind", "cbind", "hcat"):
        if options or any(len(part) != 1 or len(part[0]) != len(parts[0][0]) for part in parts):
            raise left_over(options[0] if options else inside)
        rows = [part[0] for part in parts]
        return _transposed(rows) if name in _BY_COLUMNS else rows
    capital = name.endswith("Matrix") and not _IN_SAGE.match(inside)
    if not options and not in_r:  # sympy makes a column of a flat list; numpy and Sage make a row
        flat = len(parts[0]) == 1 and _nested(data[0][1:-1]) is None
        return _transposed(parts[0]) if name in _BY_COLUMNS or (flat and capital) else parts[0]
    if name in _BY_COLUMNS and name != "Vector":
        raise left_over(inside)
    cells = _shaped(parts[0], options, in_r)
    if capital and len(options) == len(parts[0]) == 1 and len(cells) != len(cells[0]):
        raise InputError(f"{options[0]} counts rows in Sage and columns in Magma; give both sizes")
    return cells


def _transposed(rows: Cells) -> Cells:
    if len(set(map(len, rows))) > 1:
        raise InputError("the columns are not all of one length")
    return [list(column) for column in zip(*rows)]


def _r_vector(text: str) -> list[str]:
    items = []
    for item in split(text[2:-1] if text.startswith("c(") else text, ","):
        item = re.sub(r"^\w+\s*=\s*|(?<=[0-9])L$", "", item).strip('"')
        run = re.fullmatch(r"(-?[0-9]{1,4}):(-?[0-9]{1,4})", item)
        first, last = (int(run[1]), int(run[2])) if run else (0, 0)
        step = 1 if first <= last else -1
        items += [str(k) for k in range(first, last + step, step)] if run else [item]
        if len(items) > 100 * MAX_N:
            raise TooLargeError(f"the vector has more than {100 * MAX_N:,} entries, the limit")
    return items


def _shaped(cells: Cells, options: list[str], in_r: bool) -> Cells:
    """Entries in the shape that the options give. R fills the columns first."""
    sizes: dict[str, int] = {}
    by_rows = not in_r
    for option in options:
        if dim := _DIM.fullmatch(option):
            sizes = {"nr": int(dim[1] or dim[3]), "nc": int(dim[2] or dim[4])}
        elif (order := _ORDER.fullmatch(option)) and len(sizes) < 2:
            sizes[(order[1] or ("nc" if "nr" in sizes else "nr"))[:2]] = int(order[2])
        elif in_r and (flag := re.fullmatch("(?:byrow=)?(?:(TRUE|T)|FALSE|F)", option)):
            by_rows = bool(flag[1])
        else:
            raise left_over(option)
    items = [x for row in cells for x in row]
    height = sizes.get("nr") or len(items) // sizes.get("nc", 1)
    width = sizes.get("nc") or len(items) // max(height, 1)
    if not items or height * width != len(items) or len(cells) not in (1, height):
        raise InputError(
            f"{len(items)} entries do not fill a matrix with {', '.join(options)[:60]}"
        )
    if len(cells) > 1:
        return cells
    if by_rows:
        return [items[k : k + width] for k in range(0, len(items), width)]
    return [items[k::height] for k in range(height)]
