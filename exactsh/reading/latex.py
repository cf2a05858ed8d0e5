"""The cells of a LaTeX matrix or table, as pasted from a paper or as we write it."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.limits import MAX_N
from exactsh.numbers.to_sympy import abbreviate
from exactsh.reading.brackets import split
from exactsh.reading.spelling import undecorated

_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_BEGIN = re.compile(
    rf"\\begin\{{(?:(?P<plain>(?:[bpB]|small)?matrix)\}}|(?P<starred>[bpB]?matrix\*)\}}(?:\[\w\])?"
    rf"|(?P<columns>array|tabular)\}}(?:\[\w\])?\s*{_BRACED})"
)
_RULES = re.compile(
    rf"\\(?:hline|toprule|midrule|bottomrule)(?![a-zA-Z])|\\(?:noalign|cline)\s*{_BRACED}"
)
_ROW_END = r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr\b"
_WRAPPING = re.compile(
    r"\\(?:begin|end)\{(?:equation|displaymath|align|gather|gathered|center|table|document)\*?\}"
    rf"(?:\[[htbp!H]+\])?|\\(?:label|caption|resizebox\{{[^{{}}]*\}})\s*{_BRACED}"
    r"|\\\\(?:\[\w+\])?|\\[\[\]]|\\(?:centering|noindent|par)\b"
)
_SCALED = re.compile(r"\\resizebox\{\w+\}\{!\}\{\$((?:[^$\\]|\\.)*)\$\}")
_NOT_A_NAME = re.compile(r"[-+](?![^{}]*\})|^[0-9]|\\(?:sqrt|[dt]?frac)|\^\{?(?:T|\*|\\top|-1)\}?$")
_BLOCK = re.compile(
    r"_\{([0-9]{1,6}):[0-9]+,\s*(?:\\,)?([0-9]{1,6}):[0-9]+\}\s*(\\mathrel\{\+\})?=\s*(?:\\left\[)?\s*$"
)


def is_latex(text: str) -> bool:
    return "\\begin{" in text or ("&" in text and "\\\\" in text)


def _environments(text: str) -> tuple[list[tuple[str, list[list[str]]]], str]:
    """Each matrix or table with the text before it, and the text after the last."""
    found, at = [], 0
    while begin := _BEGIN.search(text, at):
        closing = f"\\end{{{begin['plain'] or begin['starred'] or begin['columns']}}}"
        end = text.find(closing, begin.end())
        if end < 0:
            raise InputError(f"the LaTeX has no {closing}")
        found.append((text[at : begin.start()], _cells(text[begin.end() : end])))
        at = end + len(closing)
    return found, text[at:]


def _cells(body: str) -> list[list[str]]:
    lines = re.split(_ROW_END, body)
    rows = [[undecorated(c) for c in re.split(r"(?<!\\)&", _RULES.sub(" ", x))] for x in lines]
    return [row for row in rows if any(row)]


def _join_lines(text: str) -> str:
    """Undo the line breaks and the scaling that we give to long entries and long integers."""
    text = _SCALED.sub(r"\1", text)
    parts = re.split(r"\\(?:begin|end)\{aligned\}(?:\[t\])?", text)
    parts[1::2] = [re.sub(r"\\\\|&(?:\{\})?", " ", part) for part in parts[1::2]]
    digits = re.compile(r"\\substack\{([0-9\\ ]*)\}")
    return digits.sub(lambda found: re.sub(r"[\\ ]", "", found[1]), "".join(parts))


def latex_cells(text: str) -> list[list[str]]:
    """The rows of cells. The blocks of a table follow each other, each with its header."""
    text = _join_lines(re.sub(r"(?<!\\)%.*", "", text.split("\\begin{document}")[-1]))
    blocks, after = _environments(text)
    if not blocks:
        if "\\begin{" in text:
            raise InputError("the LaTeX holds no bmatrix, pmatrix, matrix, array or tabular")
        return _cells(text)
    if all(rows and rows[0][0] == "n" for _, rows in blocks):
        return [row for _, rows in blocks for row in rows]
    if all(_BLOCK.search(before[-80:]) for before, _ in blocks):
        return _assemble(blocks)
    if len(blocks) > 1:
        raise InputError(f"the LaTeX holds {len(blocks)} matrices; give one at a time")
    before, rows = blocks[0]
    if left_over := undecorated(_WRAPPING.sub(" ", after)).strip(" \n\t)]}.,;\\"):
        raise InputError(f"cannot tell what {abbreviate(left_over)!r} does to the matrix before it")
    name, _, factor = undecorated(_WRAPPING.sub(" ", before)).rpartition("=")
    if _NOT_A_NAME.search(name := name.strip(" \n\t&")[-80:]):
        raise InputError(
            f"the matrix is set equal to {name!r}; put a plain name, or nothing, before it"
        )
    factor = factor.strip(" \n\t&*").rstrip("([{ ")
    factor = re.sub(r"\\(?:cdot|times)$", "", factor).strip()
    if len(split(factor, r"(?<=.)[+-]")) > 1:
        raise InputError(f"cannot tell what {abbreviate(factor)!r} does to the matrix after it")
    factor = factor + "1" if factor in ("-", "+") else factor
    return [[f"({factor})*({cell})" if factor else cell for cell in row] for row in rows]


def _assemble(blocks: list[tuple[str, list[list[str]]]]) -> list[list[str]]:
    cells: dict[tuple[int, int], str] = {}
    for before, rows in blocks:
        label = _BLOCK.search(before[-80:])
        assert label is not None
        for i, row in enumerate(rows, int(label[1]) - 1):
            for j, cell in enumerate(row, int(label[2]) - 1):
                if ((i, j) in cells) != bool(label[3]):
                    raise InputError(f"the blocks disagree about entry ({i + 1}, {j + 1})")
                cells[i, j] = f"{cells[i, j]} + ({cell})" if label[3] else cell
    height, width = (1 + max((key[axis] for key in cells), default=0) for axis in (0, 1))
    if len(cells) != height * width or max(height, width) > MAX_N or (0, 0) not in cells:
        raise InputError("the blocks do not fill a matrix; is one missing?")
    return [[cells.get((i, j), "") for j in range(width)] for i in range(height)]
