"""One line of text cut into items, at commas, semicolons or spaces."""

from __future__ import annotations

import re

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_FILE_BYTES
from exactsh.reading.brackets import split, unwrap
from exactsh.reading.spelling import normalise, undecorated
from exactsh.wording import abbreviate

DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_SIGNED_ROW = re.compile(r"[^\s]*[^\s*/^+-](?:\s+[+-][^\s]+)+")
_SPACED_PRODUCT = re.compile(r"(?:[0-9] \\sqrt|\s[+-] [0-9./]+ [A-Za-z√\\(])\S*")
_INDEX = re.compile(r"(?<!\S)\[+[0-9]{1,9}\]+(?=\s+[-+]?[\w.])")
_OPERATOR_END = re.compile(
    r"(?:[-+±*/^√∛]|\\[dt]?frac(?:\{.*\}|\w)?|\\(?:sqrt|cdot|times|pm|cos|sin))$"
)
_OPERATOR_START = re.compile(r"(?:[-+±]|\\pm)$|\.?[*/^]|\\(?:cdot|times)")


def split_at_spaces(text: str) -> list[str]:
    """Items as MATLAB reads them: ``1 -2`` is two, and ``1 - 2`` is one."""
    items: list[list[str]] = []
    for word in filter(None, split(text, r"\s+")):
        if items and (_OPERATOR_END.search(items[-1][-1][-80:]) or _OPERATOR_START.match(word)):
            items[-1].append(word)
        else:
            items.append([word])
    return [" ".join(words) for words in items]


def spaced_items(text: str) -> list[str]:
    """The same, refused if a space may just as well mean a product."""
    refuse_spaced_products(text)
    return split_at_spaces(text)


def refuse_spaced_products(text: str) -> None:
    """Where spaces separate items, raise for one that may just as well mean a product."""
    if found := _SPACED_PRODUCT.search(text):
        raise ambiguous_space(found[0])
    if index := _INDEX.search(text):
        raise InputError(
            f"{index[0]} could be an entry or the number of one; delete it, or its brackets"
        )


def ambiguous_space(text: str) -> InputError:
    return InputError(
        f"in {abbreviate(text)!r} a space could mean a product or a new item; write * or a comma"
    )


def split_items(text: str) -> list[str]:
    """The items of one flat list, without its brackets."""
    text = text.removesuffix(";")
    if len(groups := split(text, ";")) > 1:
        items = [g.replace(",", ".") if DECIMAL_COMMA.fullmatch(g) else g for g in groups]
        if any(len(split(item, ",")) > 1 for item in items):
            raise InputError(f"{abbreviate(text)!r} mixes commas and semicolons; use one of them")
    elif len(items := split(text, r",\s*|\s*\n\s*")) > 1:
        if "," in text and "\n" in text and all(map(_is_decimal_cell, text.split())):
            raise InputError(
                f"in {abbreviate(text)!r} a comma could be a decimal mark or a separator; write "
                "decimals with a point"
            )
    else:
        items = spaced_items(text)
    if "," not in text and (row := next(filter(_SIGNED_ROW.fullmatch, items), None)):
        raise InputError(f"{abbreviate(row)!r} could be one item or several; use commas")
    if grouped := next((x for x in items[1:] if re.fullmatch(r"0[0-9]+", x)), None):
        raise InputError(
            f"in {abbreviate(text)!r} the separator before {grouped} could be a decimal mark or "
            "separate thousands; write decimals with a point, and no leading zeros"
        )
    if items and not items[-1]:
        items.pop()
    return [item[1:-1] if re.fullmatch(r"""(["']).*\1""", item) else item for item in items]


def _is_decimal_cell(text: str) -> bool:
    return bool(DECIMAL_COMMA.fullmatch(text) or re.fullmatch(r"[+-]?[0-9]+", text))


def clean(text: str) -> str:
    """Pasted text with its operators in ASCII and its line ends as newlines."""
    if len(text) > MAX_FILE_BYTES:
        raise TooLargeError(f"the text is longer than {MAX_FILE_BYTES:,} characters, the limit")
    return re.sub(r"\r\n?", "\n", normalise(text))


def list_items(text: str, subject: str) -> list[str]:
    """The items of a flat list, in brackets or not."""
    text = undecorated(clean(text)).replace("\\{", "{").replace("\\}", "}")
    if re.match(r"\[.*\]\s*\*\s*[0-9]+$|[0-9]+\s*\*\s*\[.*\]$", text):
        raise InputError(f"in {subject}, * could repeat the list or scale it; write it out")
    inside = unwrap(text)
    return split_items(text if inside is None else inside)
