"""Lists of numbers: text cut into items, and any iterable read as a spectrum or a diagonal."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set
from functools import partial
from itertools import chain, islice, repeat
from typing import Any

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_FILE_BYTES, MAX_N
from exactsh.numbers.algebraic import Row
from exactsh.numbers.to_sympy import abbreviate
from exactsh.reading.aliases import Where
from exactsh.reading.brackets import split, unwrap
from exactsh.reading.operations import Calculator
from exactsh.reading.spelling import normalise, plain, undecorated
from exactsh.reading.values import quote, read_count, read_number, read_real
from exactsh.reading.where import read_where

DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_SIGNED_ROW = re.compile(r"[^\s]*[^\s*/^+-](?:\s+[+-][^\s]+)+")
_SPACED_PRODUCT = re.compile(r"(?:[0-9] \\sqrt|\s[+-] [0-9./]+ [A-Za-z√\\(])\S*")
_OPERATOR_END = re.compile(
    r"(?:[-+*/^√∛]|\\[dt]?frac(?:\{.*\}|\w)?|\\(?:sqrt|cdot|times|cos|sin))$"
)
_POWER = re.compile(r"(.*[^*])(?:\^|\*\*)[\s{(\[]*([0-9]{1,4})[\s})\]]*")
_OPERATOR_START = re.compile(r"[-+]$|[*/^]|\\(?:cdot|times)")


def split_at_spaces(text: str) -> list[str]:
    """Items as MATLAB reads them: ``1 -2`` is two, and ``1 - 2`` is one."""
    items: list[list[str]] = []
    for word in filter(None, split(text, r"\s+")):
        if items and (_OPERATOR_END.search(items[-1][-1][-80:]) or _OPERATOR_START.match(word)):
            items[-1].append(word)
        else:
            items.append([word])
    return [" ".join(words) for words in items]


def refuse_spaced_products(text: str) -> None:
    """Where spaces separate items, raise for one that may just as well mean a product."""
    if found := _SPACED_PRODUCT.search(text):
        raise ambiguous_space(found[0])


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
        items = split_at_spaces(text)
        refuse_spaced_products(text)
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


def with_products(text: str) -> str:
    """In a list of Mathematica's, where a space means a product, a * for each such space."""
    if text.startswith("{") and ("Sqrt[" in text or re.match(r"\{\s*\{", text)):
        return re.sub(r"(?<=[\w)\]]) +(?=[A-Za-z(])", "*", text)
    return text


def _is_decimal_cell(text: str) -> bool:
    return bool(DECIMAL_COMMA.fullmatch(text) or re.fullmatch(r"[+-]?[0-9]+", text))


def clean(text: str) -> str:
    """Pasted text with its operators in ASCII and its line ends as newlines."""
    if len(text) > MAX_FILE_BYTES:
        raise TooLargeError(f"the text is longer than {MAX_FILE_BYTES:,} characters, the limit")
    return re.sub(r"\r\n?", "\n", normalise(text))


def shape_of(values: Any) -> tuple[int, ...]:
    """The shape of an array or a matrix, also of Sage or FLINT; () for anything else."""
    if hasattr(values, "nrows"):
        return values.nrows(), values.ncols()
    return tuple(getattr(values, "shape", ()))


def items_of(values: Any, name: str, most: int = MAX_N) -> list[Any]:
    """The items of a list given as text or as any ordered iterable."""
    if isinstance(values, str):
        text = undecorated(clean(values)).replace("\\{", "{").replace("\\}", "}")
        if re.match(r"\[.*\]\s*\*\s*[0-9]+$|[0-9]+\s*\*\s*\[.*\]$", text):
            raise InputError(f"in the {name}, * could repeat the list or scale it; write it out")
        inside = unwrap(text := with_products(text))
        values = split_items(text if inside is None else inside)
    elif isinstance(values, (Mapping, Set, bytes)) or not (
        hasattr(values, "__iter__") or hasattr(values, "__len__")
    ):
        raise InputError(f"the {name} must be a list, not a {type(values).__name__}")
    elif len(shape := shape_of(values)) > 1 or getattr(values, "shape", None) == ():
        if len(shape) != 2 or 1 not in shape:
            raise InputError(f"the {name} must be a list or a vector, not of shape {tuple(shape)}")
        vector = values
        values = (vector[i, j] for i in range(shape[0]) for j in range(shape[1]))
    items = list(islice(values, most + 1))
    if len(items) > most:
        raise TooLargeError(f"the {name} has more than {most:,} entries, the limit")
    return items


def sequence_items(values: Any, name: str, size: int | None = None) -> list[Any]:
    """The items of a spectrum or a diagonal, at least one, for a matrix of order `size`."""
    if name == "spectrum" and (pairs := _multiplicities(values)):
        counts = [read_count(count, f"the multiplicity of {quote(x)}") for x, count in pairs]
        values = chain.from_iterable(
            repeat(x, min(k, MAX_N + 1)) for (x, _), k in zip(pairs, counts)
        )
    if not (items := items_of(values, name)):
        raise InputError(f"the {name} is empty")
    if size is not None and len(items) < size:
        _refuse_exponents(items, name, size)
    return items


def _multiplicities(values: Any) -> list[tuple[Any, Any]]:
    """The pairs of a dictionary from values to multiplicities, or of the text of one."""
    if isinstance(values, Mapping):
        return list(values.items())
    if isinstance(values, str) and ":" in values and (inside := unwrap(clean(values).strip())):
        pairs = [split(pair, ":") for pair in split(inside, ",") if pair]
        if values.lstrip()[0] == "{" and all(len(pair) == 2 for pair in pairs):
            return [(pair[0].strip("'\""), pair[1]) for pair in pairs]
    return []


def _refuse_exponents(items: list[Any], name: str, size: int) -> None:
    """Graph theorists write the spectrum (2, −1, −1) as 2^1, (−1)^2."""
    powers = [_POWER.fullmatch(plain(x).strip()) if isinstance(x, str) else None for x in items]
    pairs = [(p[1].strip(), int(p[2])) if p else (x, 1) for p, x in zip(powers, items)]
    if sum(count for _, count in pairs) == size:
        counted = abbreviate(", ".join(f'"{x}": {count}' for x, count in pairs), 200)
        raise InputError(
            f"the exponents in the {name} could be powers or multiplicities. Give multiplicities "
            f"as a dictionary, {{{counted}}}; for powers, write out all {size} entries, zeros too"
        )


def read_sequence(
    values: Any,
    name: str,
    *,
    where: Where = None,
    size: int | None = None,
    calculator: type[Calculator] = Calculator,
) -> Row:
    """A spectrum or a diagonal: real numbers or affine forms, for a matrix of order `size`."""
    names = read_where(where, "", calculator)
    read = partial(read_number, calculator=calculator) if calculator.symbolic else read_real
    items = enumerate(sequence_items(values, name, size), 1)
    return tuple(read(item, f"entry {k} of the {name}", names) for k, item in items)
