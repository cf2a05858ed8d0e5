"""The cells of a LaTeX matrix or table, as pasted from a paper or as we write it."""

from __future__ import annotations

import re

from exactsh.errors import InputError
from exactsh.limits import MAX_N
from exactsh.numbers.symbol_names import GREEK
from exactsh.reading.brackets import closing, split
from exactsh.reading.cells import Grid, left_over, not_a_name
from exactsh.reading.printouts import labels, signs
from exactsh.reading.spelling import undecorated

_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_BEGIN = re.compile(
    rf"\\begin\{{(?:(?P<plain>[bpB]?(?:small)?matrix|[bpB]?NiceMatrix)\}}|(?P<starred>[bpB]?(?:small)?matrix\*)\}}(?:\[\w\])?"
    rf"|(?P<columns>array|tabular)\}}(?:\[\w\])?\s*{_BRACED})"
)
_RULES = re.compile(
    rf"\\(?:hline|hdashline|toprule|midrule|bottomrule)(?![a-zA-Z])|\\(?:noalign|cline|cmidrule)\s*{_BRACED}"
)
_ROW_END = r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\(?:cr|tabularnewline)(?![a-zA-Z])"
_DISPLAY = r"(?:equation|displaymath|align|eqnarray|gather|gathered|split|center|table|document)"
_WRAPPING = re.compile(
    rf"\\(?:begin|end)\{{{_DISPLAY}\*?\}}(?:\[[htbp!H]+\])?"
    rf"|\\(?:label|tag|caption|resizebox\{{[^{{}}]*\}})\s*{_BRACED}|\\ensuremath\s*\{{"
    r"|\\\\(?:\[\w+\])?|\\[\[\]]|\\(?:centering|noindent|par|nonumber|notag)\b"
)
_SCALED = re.compile(r"\\resizebox\{\w+\}\{!\}\{\$((?:[^$\\]|\\.)*)\$\}")
_PLAIN_TEX = re.compile(r"\\[pb]?matrix\s*(?=\{)")
_OPENING = re.compile(rf"(?<!\\)\\[\[(]|\$+|\\begin\{{{_DISPLAY}\*?\}}")
_EQUALS = r"\\(?:approx|coloneqq|equiv|triangleq)\b|≈|:?="
_SPACE = re.compile(r"\\in\s*\\mathbb\s*\{?[RCQZ]\}?\s*\^\s*\{[^{}]*\}")
_WHERE = re.compile(r"(?:\\(?:text|textrm|mbox)\s*\{[\s,]*)?\b(?:where|with)\b[\s:]*\}?")
_FONT = r"\\(?:math[a-z]+|bm|boldsymbol|text[a-z]*|operatorname|(?:wide)?(?:tilde|hat)|bf|cal)\b"
_LETTER = re.compile(rf"\\(?:{'|'.join(GREEK)})(?![a-zA-Z])")
# A letter or a word, with an index, a label in brackets above, or arguments.
_NAME = re.compile(
    r"(?!(?i:re|im|exp|log|inv|adj|conj|abs|det|diag|sqrt|transpose)\b)"
    r"(?:[A-Za-zͰ-Ͽ]|[A-Z][a-z]+|[A-Z]{3,}|[a-z]{3,})[0-9]*"
    rf"(?:_(?:{_BRACED}|[0-9]+|\w)|\^\{{\([^()]*\)\}})*(?:\([^()]*\))?"
)
_ADJOINT = r"\^\{?(?:\*|T|H|\\ast|\\top|\\dagger)\}?"
_GRAM = re.compile(rf"(\w+){_ADJOINT}\1|(\w+)\2{_ADJOINT}")
_BLOCK = re.compile(
    r"\w+_\{([0-9]{1,6}):[0-9]+,\s*(?:\\,)?([0-9]{1,6}):[0-9]+\}\s*(\\mathrel\{\+\})?="
)


def is_latex(text: str) -> bool:
    return "\\begin{" in text or bool(_PLAIN_TEX.search(text)) or ("&" in text and "\\\\" in text)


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
        last = f"\\end{{{begin['plain'] or begin['starred'] or begin['columns']}}}"
        end = text.find(last, begin.end())
        if end < 0:
            raise InputError(f"the LaTeX has no {last}")
        found.append((text[at : begin.start()], _cells(text[begin.end() : end])))
        at = end + len(last)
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


def read(text: str) -> Grid:
    """The blocks of a table follow each other, each with its header."""
    text = _join_lines(re.sub(r"(?<!\\)%.*", "", text.split("\\begin{document}")[-1]))
    blocks, after = _environments(_as_environments(text))
    if not blocks:
        if "\\begin{" in text:
            raise InputError("the LaTeX holds no bmatrix, pmatrix, matrix, array or tabular")
        return Grid(signs.as_numbers(_cells(text)))
    after, *defining = _WHERE.split(_WRAPPING.sub(" ", after), maxsplit=1)
    definitions = _definitions("".join(defining))
    if rest := undecorated(_SPACE.sub("", after)).strip(" \n\t)]}.,;\\"):
        raise left_over(rest)
    if all(rows and rows[0][0] == "n" for _, rows in blocks):
        return Grid([row for _, rows in blocks for row in rows], "", definitions)
    if all(_BLOCK.search(before) for before, _ in blocks):
        return Grid(_assemble(blocks), "", definitions)
    if len(blocks) > 1:
        raise InputError(f"the LaTeX holds {len(blocks)} matrices; give one at a time")
    before, rows = blocks[0]
    *sides, factor = re.split(_EQUALS, _formula(before))
    if sides and not any(map(_is_name, sides)):
        raise not_a_name(sides[-1].strip(" \n\t&"))
    rows = (rows and labels.inside_labels(rows, ())) or rows
    return Grid(signs.as_numbers(rows), _factor(factor), definitions)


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
    return undecorated(_WRAPPING.sub(" ", before))


def _is_name(side: str) -> bool:
    """Whether one side of an equation names the matrix, as F, G_3 and F^*F do and F^* does not."""
    side = re.sub(r"[\s&]", "", _LETTER.sub("α", re.sub(_FONT, "", side[-200:])))
    side = re.sub(r"(?<![_^a-z])\{(\w+)\}", r"\1", side)
    return not side or bool(_NAME.fullmatch(side) or _GRAM.fullmatch(side))


def _factor(text: str) -> str:
    factor = text.strip(" \n\t&*").rstrip("([{ \n")
    factor = re.sub(r"(?:\\cdot|\\times|\*)$", "", factor).strip()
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
