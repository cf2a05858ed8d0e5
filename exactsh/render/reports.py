"""A report for a terminal, a notebook and a manuscript, with a key to its letters."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactsh.render import notebook, text
from exactsh.render.latex import fitting, prose, typeset
from exactsh.render.latex.pages import Page
from exactsh.render.latex.prose import Piece

_STEP = (
    r"\b[abv]_i\b|\b[bw]_j\b",
    "When a vector is added, the a_i are the eigenvalues that leave the spectrum, and the b_j "
    "those that enter it; v_i is the length of the vector's component in the eigenspace of a_i, "
    "and w_j scales the new eigenvector for b_j to unit length.",
)
_KEY = (
    (r"\bF\b", "F is the matrix whose columns are the vectors, and F* is its conjugate transpose."),
    (r"\bG\b", "G is the square matrix in question."),
    (
        r"\blambda_\{?\w+;",
        "The eigenstep lambda_{n;m} is eigenvalue number m, from the largest, after n vectors.",
    ),
    _STEP,
)


class Lines(NamedTuple):
    """A report in plain words. An item is a mark, such as "ok", and a sentence."""

    title: str
    items: Sequence[tuple[str, str]]

    def key(self, entries: Sequence[tuple[str, str]] = _KEY) -> list[str]:
        words = " ".join([self.title, *(sentence for _, sentence in self.items)])
        return [meaning for letters, meaning in entries if re.search(letters, words)]

    def typeset(self, room: float) -> tuple[list[Piece], list[list[Piece]], list[Piece], list[str]]:
        """The title, the items, the key, and the definitions of any named roots."""
        sentences = [self.title, *(sentence for _, sentence in self.items), " ".join(self.key())]
        (title, *items, key), notation = prose.typeset_all(sentences)
        return title, items, key, notation.definitions(room)


def plain(lines: Lines) -> str:
    items = (f"  {mark:4}  {sentence}" for mark, sentence in lines.items)
    return text.in_ascii(
        "\n".join([lines.title, *items, *textwrap.wrap("".join(lines.key([_STEP])), 96)])
    )


def _join(pieces: list[Piece], escape: Callable[[str], str]) -> str:
    return "".join(f"${piece}$" if formula else escape(piece) for piece, formula in pieces)


def _markdown_text(words: str) -> str:
    return re.sub(
        r"[\\`*_\[\]<>&#|~$]",
        lambda c: "<span>$</span>" if c[0] == "$" else f"&#{ord(c[0])};",
        words,
    )


def markdown(lines: Lines) -> str:
    title, items, key, definitions = lines.typeset(notebook.PAGE.width)
    listed = (
        f"- **{mark}**&ensp;{_join(x, _markdown_text)}" for (mark, _), x in zip(lines.items, items)
    )
    parts = [_join(title, _markdown_text), "\n".join(listed)]
    parts += [notebook.inline(notebook.PAGE.formula([], definitions))] if definitions else []
    return "\n\n".join(filter(None, [*parts, _join(key, _markdown_text)]))


def _breakable(pieces: list[Piece], room: float) -> list[str]:
    """For math mode, with a break allowed at each space, and inside a long formula."""
    found = []
    for piece, formula in pieces:
        if formula:
            found += fitting.together(_terms(re.sub("^-", "{-}", piece)), room / 3)
        else:
            found += [typeset.words(word) for word in re.findall(r"\S+ ?| ", piece)]
    for k in range(len(found) - 1, 0, -1):
        if re.match(r"\\text\{[ ,.;:?)]", found[k]):
            found[k - 1 : k + 1] = [found[k - 1] + found[k]]
    return found


def _terms(formula: str) -> list[str]:
    terms, depth = [""], 0
    for part in re.split(r"(?<=[,+=-]) ", formula):
        terms[-1] += f" {part}"
        bare = re.sub(r"\\[{}]", "", part)
        depth += bare.count("{") - bare.count("}")
        terms += [""] * (depth == 0)
    return [term.strip() for term in terms if term]


def formula(lines: Lines, page: Page) -> str:
    """The report as one display."""
    title, items, key, definitions = lines.typeset(page.width)

    def wrapped(pieces: list[Piece], mark: str = "") -> list[str]:
        hang = r"\qquad\quad " * bool(mark)
        room = page.width - fitting.width(hang) - 1
        first, *rest = fitting.wrap(_breakable(pieces, room), room) if pieces[0][0] else [""]
        start = mark and (r"\text{ok}\quad\quad " if mark == "ok" else rf"\text{{{mark}}}\ \ ")
        return [f"&{start}{first}", *(f"&{hang}{line}" for line in rest)]

    rows = wrapped(title)
    for (mark, _), item in zip(lines.items, items):
        rows += wrapped(item, mark)
    rows += [f"&{line}" for line in page.sentences(definitions)]
    rows += wrapped(key) if key[0][0] else []
    return page.formula(page.aligned(list(map(_tidy, rows))))


def _tidy(line: str) -> str:
    """With one \\text for a run of words, and sums no larger than the words."""
    line = re.sub(
        r"(?:\\text\{[^{}]*\} ?){2,}", lambda run: re.sub(r"\} ?\\text\{", "", run[0]), line
    )
    return line.replace(r"\sum", r"{\textstyle\sum}")
