"""A report for a terminal, a notebook and a manuscript, with a key to its letters."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from exactsh.render import sentences, text
from exactsh.render.latex.paragraphs import Block, Paragraph, sentence
from exactsh.wording import Sentence, joined

_PLAIN_WIDTH = 96


class Lines(NamedTuple):
    """A report as it is shown. An item is a mark, such as "ok", and a sentence."""

    title: Sentence
    items: Sequence[tuple[str, Sentence]]

    def sentences(self) -> list[Sentence]:
        return [self.title, *(words for _, words in self.items)]


def plain(lines: Lines) -> str:
    """For a terminal. The key leaves out the letters that the user's own call explains."""
    items = (f"  {mark:4}  {words}" for mark, words in lines.items)
    meanings = (x for x in sentences.key(lines.sentences()) if x not in sentences.EVIDENT)
    key = textwrap.wrap(str(joined(meanings, " ")), _PLAIN_WIDTH)
    return text.in_ascii("\n".join([str(lines.title), *items, *key]))


def blocks(lines: Lines) -> list[Block]:
    """For typesetting: the title, the items, and a key to the letters and to any named roots."""
    meanings = joined(sentences.key(lines.sentences()), " ")
    notation = sentences.notation_of([*lines.sentences(), meanings])
    found: list[Block] = [Paragraph(sentences.pieces(lines.title, notation))]
    found += [Paragraph(sentences.pieces(words, notation), mark) for mark, words in lines.items]
    key = sentences.pieces(meanings, notation)
    if names := notation.in_words():
        key = [*sentence("Here "), *names, *sentence(". " if key else "."), *key]
    return [*found, Paragraph(key)] if key else found
