"""Tables and matrices in LaTeX, cut into blocks that fit the page."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr

from exactsh.render.latex import fitting, pages, typeset
from exactsh.render.layout import Grid

_ENTRY_WIDTH = 225.0
_ENTRY_LINES = 12
_COLUMN_GAP = 12.0
_LABEL_WIDTH = 40.0
_HEADER_WIDTH = 15.0
_BLOCK_LABEL_WIDTH = 85.0
_AMSMATH_COLUMNS = 10


def _stack(lines: Sequence[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    body = r" \\ ".join(rf"&\textstyle {line}" for line in lines)
    return rf"\begin{{aligned}} {body} \end{{aligned}}"


def _row_gap(lines: Sequence[str]) -> str:
    """What follows a row. Only an empty row sets apart entries of several lines."""
    return r" \\[-4pt]" if any(r"\begin" in line for line in lines) else "[3pt]"


def _lines(value: Expr | None, decimals: int | None) -> list[str]:
    return [""] if value is None else fitting.wrap(typeset.summands(value, decimals), _ENTRY_WIDTH)


def _blocks(
    cells: list[list[str]], room: float, least: float = 0
) -> list[tuple[list[int], range, float]]:
    """(rows, columns, height) of each block. A row that is empty in a block is left out of it."""
    widths = [
        max(fitting.room_taken(x, _ENTRY_WIDTH) for x in set(column)) for column in zip(*cells)
    ]
    found = []
    for columns in pages.runs([max(w, least) + _COLUMN_GAP for w in widths], room):
        rows = [i for i, row in enumerate(cells) if any(row[j] for j in columns)]
        gap = 11 if any(r"\begin" in cells[i][j] for i in rows for j in columns) else 0
        heights = [gap + max(fitting.height(cells[i][j]) for j in columns) for i in rows]
        for run in pages.runs(heights, pages.HEIGHT - 30):
            found.append(([rows[k] for k in run], columns, 20 + sum(heights[k] for k in run)))
    return found


def table_block(header: list[str], rows: list[list[str]], booktabs: bool, array: bool) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(cell if array or not cell else f"${cell}$" for cell in cells) + r" \\"

    top, middle, bottom = (
        (r"\toprule", r"\midrule", r"\bottomrule") if booktabs else ("", r"\hline", "")
    )

    lines = list(map(line, rows))
    gap = _row_gap(lines)
    body = [each + gap for each in lines[:-1]] + lines[-1:]
    middle += "" if booktabs or array else r"\noalign{\smallskip}"
    name = "array" if array else "tabular"
    begin = rf"\begin{{{name}}}{{l{'c' * (len(header) - 1)}}}"
    return "\n".join(
        filter(None, [begin, top, line(header), middle, *body, bottom, rf"\end{{{name}}}"])
    )


def row_label(m: int | None) -> str:
    return r"\vdots" if m is None else rf"\lambda_{{n;{m}}}"


def table(
    grid: Grid,
    *,
    booktabs: bool,
    array: bool,
    decimals: int | None,
    caption: str | None,
    label: str | None,
    standalone: bool,
) -> str:
    """A table in the paper's layout, from a whole grid whose rows are m and whose columns are n."""
    cells = [[_stack(_lines(x, decimals)) for x in row] for row in grid.entries()]
    blocks = []
    for rows, columns, height in _blocks(cells, pages.WIDTH - _LABEL_WIDTH, _HEADER_WIDTH):
        header = ["n", *(str(grid.columns[j]) for j in columns)]
        body = [[row_label(grid.rows[i]), *(cells[i][j] for j in columns)] for i in rows]
        blocks.append((table_block(header, body, booktabs, array), height))
    if caption is not None or label is not None:
        body_text = pages.floats([f"${x}$" if array else x for x, _ in blocks], caption, label)
    elif array:
        return pages.finish(pages.formula(blocks), standalone)
    elif len(blocks) == 1 and not standalone:
        body_text = blocks[0][0]
    else:
        body_text = "\n".join(pages.environment("center", [block]) for block, _ in blocks)
    return pages.document(body_text) if standalone else body_text


def bracketed(rows: Sequence[Sequence[str]]) -> str:
    lines = [" & ".join(row) for row in rows]
    gap = _row_gap(lines) if any("\\" in line for line in lines) else ""
    if len(rows[0]) <= _AMSMATH_COLUMNS:
        return pages.environment("bmatrix", lines, gap=gap)
    return rf"\left[{pages.environment('array', lines, '{' + 'c' * len(rows[0]) + '}', gap)}\right]"


def matrix(grid: Grid, name: str, decimals: int | None, standalone: bool) -> str:
    """A matrix for math mode. One that does not fit comes in blocks, name_{rows, columns}."""
    lines = [[_lines(x, decimals) for x in row] for row in grid.entries()]
    cells = [[_stack(entry[:_ENTRY_LINES]) for entry in row] for row in lines]
    longest = max(len(entry) for row in lines for entry in row)
    if longest <= _ENTRY_LINES and len(_blocks(cells, pages.WIDTH - 25)) == 1:
        return pages.finish(bracketed(cells), standalone)

    def block(rows: Sequence[int], columns: Sequence[int], sign: str, body: list[list[str]]) -> str:
        span = rf"{rows[0] + 1}:{rows[-1] + 1},\,{columns[0] + 1}:{columns[-1] + 1}"
        return f"{name}_{{{span}}} {sign} {bracketed(body)}"

    blocks = []
    for rows, columns, height in _blocks(cells, pages.WIDTH - _BLOCK_LABEL_WIDTH):
        blocks.append(
            (block(rows, columns, "=", [[cells[i][j] for j in columns] for i in rows]), height)
        )
        for i, j in ((i, j) for i in rows for j in columns):
            for start in range(_ENTRY_LINES, len(lines[i][j]), _ENTRY_LINES):
                more = _stack(lines[i][j][start : start + _ENTRY_LINES])
                blocks.append((block([i], [j], r"\mathrel{+}=", [[more]]), fitting.height(more)))
    return pages.finish(pages.formula(blocks), standalone)
