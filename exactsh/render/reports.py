"""A report for a terminal, a notebook and a manuscript, with a key to its letters."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactsh.render import notebook, sentences, text
from exactsh.render.latex import fitting, typeset
from exactsh.render.latex.pages import Page
from exactsh.render.sentences import Piece
from exactsh.wording import Sentence, joined

_PLAIN_WIDTH = 96


class Lines(NamedTuple):
    """A report as it is shown. An item is a mark, such as "ok", and a sentence."""

    title: Sentence
    items: Sequence[tuple[str, Sentence]]

    def sentences(self) -> list[Sentence]:
        return [self.title, *(sentence for _, sentence in self.items)]

    def typeset(self, room: float) -> tuple[list[Piece], list[list[Piece]], list[Piece], list[str]]:
        """The title, the items, the key, and the definitions of any named roots."""
        meanings = joined(sentences.key(self.sentences()), " ")
        (title, *items, key), notation = sentences.typeset_all([*self.sentences(), meanings])
        return title, items, key, notation.definitions(room)


def plain(lines: Lines) -> str:
    """For a terminal. The key leaves out the letters that the user's own call explains."""
    items = (f"  {mark:4}  {sentence}" for mark, sentence in lines.items)
    meanings = (x for x in sentences.key(lines.sentences()) if x not in sentences.EVIDENT)
    key = textwrap.wrap(str(joined(meanings, " ")), _PLAIN_WIDTH)
    return text.in_ascii("\n".join([str(lines.title), *items, *key]))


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
        first, *rest = fitting.wrap(_breakable(pieces, room), room) if pieces else [""]
        start = mark and (r"\text{ok}\quad\quad " if mark == "ok" else rf"\text{{{mark}}}\ \ ")
        return [f"&{start}{first}", *(f"&{hang}{line}" for line in rest)]

    rows = wrapped(title)
    for (mark, _), item in zip(lines.items, items):
        rows += wrapped(item, mark)
    rows += [f"&{line}" for line in page.sentences(definitions)]
    rows += wrapped(key) if key else []
    return page.formula(page.aligned(list(map(_tidy, rows))))


def _tidy(line: str) -> str:
    """With one \\text for a run of words, and sums no larger than the words."""
    line = re.sub(
        r"(?:\\text\{[^{}]*\} ?){2,}", lambda run: re.sub(r"\} ?\\text\{", "", run[0]), line
    )
    return line.replace(r"\sum", r"{\textstyle\sum}")
