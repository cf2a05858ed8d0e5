"""The cells of a LaTeX matrix or table, as pasted from a paper or as we write it."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.limits import MAX_N
from exactsh.numbers.symbol_names import GREEK
from exactsh.reading.brackets import CLOSING, closing, split
from exactsh.reading.cells import Cells, Grid, left_over, not_a_name
from exactsh.reading.notes import warn
from exactsh.reading.printouts import labels, signs
from exactsh.reading.spelling import undecorated

_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_BEGIN = re.compile(
    r"\\begin\{(?:(?P<plain>[bpB]?(?:small|Nice)?[mM]atrix\*?)\}(?:\[[lcr|]+\])?"
    rf"|(?P<array>array|tabular)\}}(?:\[\w\])?\s*(?P<columns>{_BRACED}))"
)
_INSERTION = re.compile(r"[@!<>]\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
_RULES = re.compile(
    rf"\\(?:hline|hdashline|toprule|midrule|bottomrule)(?![a-zA-Z])|\\(?:noalign|cline|cmidrule)\s*{_BRACED}"
)
_ROW_END = (
    r"\\\\\*?(?:\s*\[(?:[-0-9. ]+[a-z]{2}|[-0-9.]*\\[a-z]*(?:skip|amount|jot))\])?"
    r"|\\(?:cr|tabularnewline)(?![a-zA-Z])"
)
_DISPLAY = (
    r"(?:(?:sub)?equations?|displaymath|d?math|(?:fl)?align(?:ed)?|eqnarray|gather(?:ed)?|multline"
    r"|split|center|table|document|small|footnotesize)"
)
_WRAPPING = re.compile(
    rf"\\(?:begin|end)\{{{_DISPLAY}\*?\}}(?:\[[htbp!H]+\])?"
    rf"|\\(?:label|tag|caption|resizebox\{{[^{{}}]*\}})\s*{_BRACED}|\\ensuremath\s*\{{"
    r"|\\\\(?:\[\w+\])?|\\[\[\]]|\\(?:centering|noindent|par|nonumber|notag)\b"
)
_SCALED = re.compile(r"\\resizebox\{\w+\}\{!\}\{\$((?:[^$\\]|\\.)*)\$\}")
_PLAIN_TEX = re.compile(r"\\(?:[pb]|k?border)?matrix\s*(?=\{)")
_ALIGNED = re.compile(r"(?s)\\begin\{aligned\}(?:\[t\])?((?:(?!\\begin\{).)*?)\\end\{aligned\}")
_AFTER = re.compile(r"/|\\(?:cdot|times)\s*(?=[0-9]|\\[dt]?frac|\\sqrt)")
_OPENING = re.compile(rf"(?<!\\)\\[\[(]|\$+|\\begin\{{{_DISPLAY}\*?\}}")
_EQUALS = r"\\(?:approx|coloneqq|equiv|triangleq)\b|≈|:?="
_SPACE = re.compile(
    r"\\in\s*\\mathbb\s*\{?[RCQZ]\}?\s*\^\s*\{[^{}]*\}|_\{\s*\d+\s*\\times\s*\d+\s*\}"
)
_WHERE = re.compile(r"(?:\\(?:text|textrm|mbox)\s*\{[\s,]*)?\b(?:where|with)\b[\s:]*\}?")
_FONT = r"\\(?:math[a-z]+|bm|boldsymbol|text[a-z]*|operatorname|(?:wide)?(?:tilde|hat)|bf|cal)\b"
_LETTER = re.compile(rf"\\(?:{'|'.join(GREEK)})(?![a-zA-Z])")
# A letter or a word, with an index, a label in brackets above, or arguments.
_NAME = re.compile(
    r"(?!(?i:re|im|exp|log|inv|adj|conj|abs|det|diag|sqrt|transpose|arg|sign|sgn)\b)"
    r"(?:[A-Za-zͰ-Ͽ]|[A-Z][a-z]+|[A-Z]{3,}|[a-z]{3,})[0-9]*"
    rf"(?:_(?:{_BRACED}|[0-9]+|\w)|\^\{{\([^()-]*\)\}})*(?:\((?![^()]*[A-Z]_?\w?[-+])[^()]*\))?"
)
_ADJOINT = r"\^\{?(?:\*|T|H|\\ast|\\top|\\dagger)\}?"
_GRAM = re.compile(rf"(\w+){_ADJOINT}\1|(\w+)\2{_ADJOINT}")
_COLUMNS = re.compile(r"[\[(](?:[^\W\d]_\{?[0-9]+\}?[,|]?){2,}[\])]")
_BLOCK = re.compile(
    r"\w+_\{([0-9]{1,6}):[0-9]+,\s*(?:\\,)?([0-9]{1,6}):[0-9]+\}\s*(\\mathrel\{\+\})?="
)


def is_latex(text: str) -> bool:
    return "\\begin" in text or bool(_PLAIN_TEX.search(text)) or ("&" in text and "\\\\" in text)


def _as_environments(text: str) -> str:
    r"""Plain TeX's \matrix{...} as LaTeX has it."""
    while found := _PLAIN_TEX.search(text):
        end = closing(text, found.end())
        body = text[found.end() + 1 : end - 1]
        text = rf"{text[: found.start()]}\begin{{matrix}}{body}\end{{matrix}}{text[end:]}"
    return text


def _environments(text: str) -> tuple[list[tuple[str, list[list[str]]]], str]:
    """Each matrix or table with the text before it, and the text after the last."""
    found, at = [], 0
    while begin := _BEGIN.search(text, at):
        last = f"\\end{{{begin['plain'] or begin['array']}}}"
        end = text.find(last, begin.end())
        if end < 0:
            raise InputError(f"the LaTeX has no {last}")
        body = text[begin.end() : end]
        found.append((text[at : begin.start()], _cells(body)))
        if begin["columns"]:
            _check_layout(begin["columns"], body, found[-1][1])
        at = end + len(last)
    return found, text[at:]


def _check_layout(columns: str, body: str, rows: Cells) -> None:
    """Raise if the columns add text, as r@{.}l does, or if a rule seems to set labels apart."""
    for inserted in _INSERTION.finditer(columns):
        if undecorated(re.sub(r"\\(?:hskip|kern)\s*[-0-9.]+\w\w|\|", "", inserted[1])):
            raise left_over(inserted[0])
    if not rows or rows[0][0] in ("", "n"):
        return
    ruled = [bool(_RULES.match(x.strip())) for x in re.split(_ROW_END, body)[1 : len(rows)]]
    edges = [rows[0]] if ruled[:1] == [True] and not any(ruled[1:]) else []
    edges += [[row[0] for row in rows]] if re.fullmatch(r"\{\|?\w\|\w{2,}\|?\}", columns) else []
    if any(len(edge) > 2 and (labels.counts(edge) or labels.counts(edge[1:])) for edge in edges):
        raise InputError(
            "the numbers that a rule sets apart could be labels or entries; delete them or the rule"
        )


def _cells(body: str) -> list[list[str]]:
    lines = re.split(_ROW_END, body)
    rows = [[undecorated(c) for c in re.split(r"(?<!\\)&", _RULES.sub(" ", x))] for x in lines]
    return [row for row in rows if any(row)]


def _join_lines(text: str) -> str:
    """Undo the line breaks and the scaling that we give to long entries and long integers."""
    text = _SCALED.sub(r"\1", text)
    count = 1
    while count:
        text, count = _ALIGNED.subn(lambda lines: re.sub(r"\\\\|&(?:\{\})?", " ", lines[1]), text)
    digits = re.compile(r"\\substack\{([0-9\\ ]*)\}")
    return digits.sub(lambda found: re.sub(r"[\\ ]", "", found[1]), text)


def read(text: str) -> Grid:
    """The blocks of a table follow each other, each with its header."""
    text = re.sub(r"(?<!\\)%.*", "", text.split("\\begin{document}")[-1])
    text = _join_lines(re.sub(r"(\\begin|\\end)\s+", r"\1", text))
    blocks, after = _environments(_as_environments(text))
    if not blocks:
        if "\\begin{" in text:
            raise InputError("the LaTeX holds no bmatrix, pmatrix, matrix, array or tabular")
        return Grid(_as_entries(_cells(text)))
    after, *defining = _WHERE.split(_WRAPPING.sub(" ", after), maxsplit=1)
    definitions = _definitions("".join(defining))
    rest = _outside(_SPACE.sub("", after)).lstrip(" \n\t)]}").rstrip(" \n\t.,;\\")
    is_table = all(rows and rows[0][0] == "n" for _, rows in blocks)
    in_blocks = all(_BLOCK.search(before) for before, _ in blocks)
    scale = _factor(f"1{rest}") if _AFTER.match(rest) and not is_table and not in_blocks else ""
    if not scale and rest.strip(" \n\t)]}.,;\\"):
        raise left_over(rest)
    if is_table:
        return Grid([row for _, rows in blocks for row in rows], "", definitions)
    if in_blocks:
        return Grid(_assemble(blocks), "", definitions)
    if len(blocks) > 1:
        raise InputError(f"the LaTeX holds {len(blocks)} matrices; give one at a time")
    before, rows = blocks[0]
    *sides, factor = re.split(_EQUALS, _formula(before))
    if sides and not any(map(_is_name, sides)):
        raise not_a_name(sides[-1].strip(" \n\t&"))
    rows = (rows and labels.inside_labels(rows, ())) or rows
    factor = _factor(factor)
    factor = f"({factor})*{scale}" if factor and scale else factor or scale
    return Grid(_as_entries(rows), factor, definitions)


def _as_entries(rows: Cells) -> Cells:
    for cell in dict.fromkeys(cell for row in rows for cell in row):
        if cell in ("", ".", r"\cdot", "*", r"\ast"):
            raise InputError(
                f"the entry {cell!r} could be 0, or be left to the reader; write every entry"
            )
        if cell.startswith("--"):
            raise InputError(f"{cell[:40]!r} could have one long minus sign or two; write one sign")
    if any(cell in ("I", "-I") for row in rows for cell in row):
        warn("the entry I is read as the imaginary unit, not as a block; write i if that is meant")
    return signs.as_numbers(rows)


def _definitions(text: str) -> str:
    """What follows the word "where", without the line breaks and the end of the display."""
    text = re.sub(r"&|\{\}|\\(?:begin|end)\{\w+\}|\\ensuremath", " ", text).rstrip(" \n$.")
    while text.count("}") > text.count("{") and text.endswith("}"):
        text = text[:-1].rstrip(" \n$.")
    return " ".join(text.split())


def _formula(before: str) -> str:
    """The part of the display that stands before the matrix. A sentence may lead up to it."""
    openings = list(_OPENING.finditer(before))
    start = openings[-1].end() if openings else 0
    sentence = undecorated(_WRAPPING.sub(" ", before[:start])).strip("{} \n")
    if re.search(r"(?<![\\a-zA-Z])[a-zA-Z]{2}", sentence):
        labels.skip_title(sentence, "the text before the matrix")
        before = before[start:]
    return _outside(_WRAPPING.sub(" ", before))


def _outside(text: str) -> str:
    """What stands beside a matrix, with plain brackets."""
    text = re.sub(r"\\lbrac[ke]\b|\\\{", "(", undecorated(text))
    return re.sub(r"\\rbrac[ke]\b|\\\}", ")", text)


def _is_name(side: str) -> bool:
    """Whether one side of an equation names the matrix, as F, G_3 and F^*F do and F^* does not."""
    side = re.sub(r"[\s&]", "", _LETTER.sub("α", re.sub(_FONT, "", side[-200:])))
    side = re.sub(r"(?<![_^a-z])\{(\w+)\}", r"\1", side)
    return not side or any(form.fullmatch(side) for form in (_NAME, _GRAM, _COLUMNS))


def _factor(text: str) -> str:
    factor = text.strip(" \n\t&*").rstrip("([{ \n")
    factor = re.sub(r"(?:\\cdot|\\times|\*)$", "", factor).strip()
    while factor[:1] in CLOSING and factor.count(factor[0]) > factor.count(CLOSING[factor[0]]):
        factor = factor[1:].strip()  # it closes after the matrix
    if factor == "I" or len(split(factor, r"(?<=.)[+-]")) > 1:
        raise left_over(factor)
    return factor + "1" if factor in ("-", "+") else factor


def _assemble(blocks: list[tuple[str, list[list[str]]]]) -> list[list[str]]:
    cells: dict[tuple[int, int], str] = {}
    for before, rows in blocks:
        label = _BLOCK.search(before)
        assert label is not None
        if rest := undecorated(_WRAPPING.sub(" ", before[: label.start()])).strip("[]{},. \n"):
            raise left_over(rest)
        scaled = Grid(rows, _factor(undecorated(before[label.end() :]))).entries()
        for i, row in enumerate(scaled, int(label[1]) - 1):
            for j, cell in enumerate(row, int(label[2]) - 1):
                if ((i, j) in cells) != bool(label[3]):
                    raise InputError(f"the blocks disagree about entry ({i + 1}, {j + 1})")
                cells[i, j] = f"{cells[i, j]} + ({cell})" if label[3] else cell
    height, width = (1 + max((key[axis] for key in cells), default=0) for axis in (0, 1))
    if len(cells) != height * width or max(height, width) > MAX_N or (0, 0) not in cells:
        raise InputError("the blocks do not fill a matrix; is one missing?")
    return [[cells.get((i, j), "") for j in range(width)] for i in range(height)]
