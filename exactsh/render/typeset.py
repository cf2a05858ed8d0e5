"""Expressions and user text in LaTeX, and an estimate of the room that they take."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Basic
from sympy.printing.latex import LatexPrinter

from exactsh.errors import InputError
from exactsh.names import greek_command, write_name
from exactsh.numbers.expressions import long_integers
from exactsh.render.layout import term_order

_DIGITS_IN_A_LINE = 50
_TEXT_ESCAPES = {c: f"\\{c}" for c in "_%&#${}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "√": r"$\surd$",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "ł": r"\l{}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc")
)


class _Printer(LatexPrinter):
    def __init__(self, order: str | None, decimals: int | None) -> None:
        super().__init__({"order": order})
        self._decimals = decimals

    def _print_Symbol(self, symbol: Any, style: str = "plain") -> str:
        return write_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Rational(self, number: Any) -> str:
        if number.q == 1:
            return "-" * (number.p < 0) + _digits(abs(number.p))
        if self._decimals is not None:
            return self._print_Float(number)
        return "- " * (number.p < 0) + rf"\frac{{{_digits(abs(number.p))}}}{{{_digits(number.q)}}}"

    def _print_Float(self, number: Any) -> str:
        if self._decimals is None:
            return str(super()._print_Float(number))
        exact = sympy.Rational(number)
        scaled = (2 * abs(exact.p) * 10**self._decimals + exact.q) // (2 * exact.q)
        digits = str(scaled).rjust(self._decimals + 1, "0")
        point = len(digits) - self._decimals
        return "-" * (exact.p < 0 < scaled) + f"{digits[:point]}.{digits[point:]}".rstrip(".")


def _digits(n: int) -> str:
    text = str(n)
    if len(text) <= 2 * _DIGITS_IN_A_LINE:
        return text
    lines = (text[k : k + _DIGITS_IN_A_LINE] for k in range(0, len(text), _DIGITS_IN_A_LINE))
    return r"\substack{" + r" \\ ".join(lines) + "}"


def expression(value: Basic, decimals: int | None = None) -> str:
    with long_integers():
        return re.sub(r"^- ", "-", _Printer(term_order(value), decimals).doprint(value))


def summands(value: Basic, decimals: int | None = None) -> list[str]:
    """An expression in the pieces between which a line may break."""
    if not value.is_Add:
        return [expression(value, decimals)]
    ordered = value.args if term_order(value) else value.as_ordered_terms()
    first, *rest = (expression(term, decimals) for term in ordered)
    return [first, *(f"- {x[1:]}" if x[0] == "-" else f"+ {x}" for x in rest)]


def text(words: str) -> str:
    """A user's words as LaTeX text, in ASCII."""

    def character(c: str) -> str:
        base, *accents = list(unicodedata.normalize("NFD", c))
        if c in _TEXT_ESCAPES or (c.isascii() and c.isprintable()):
            return _TEXT_ESCAPES.get(c, c)
        if base.isascii() and len(accents) == 1 and accents[0] in _ACCENTS:
            return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
        return f"${command}$" if (command := greek_command(c)) else f"[U+{ord(c):04X}]"

    return "".join(map(character, unicodedata.normalize("NFC", " ".join(words.split()))))


def label(key: str) -> str:
    """A cross-reference key, which cannot be escaped and so must be plain."""
    if not re.fullmatch(r"[-\w:.+/ ]+", key, re.ASCII):
        raise InputError(f"the label {key!r} may hold only letters, digits, spaces and _ - : . + /")
    return key


_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\[a-zA-Z]+|\\.|\S")
_WIDTHS = (
    dict.fromkeys([r"\left", r"\right", r"\mathrm", r"\text", r"\operatorname", r"\substack"], 1.0)
    | dict.fromkeys(
        [*"+-=<>&", r"\le", r"\leq", r"\geq", r"\in", r"\wedge", r"\vee", r"\cdot"], 13.5
    )
    | dict.fromkeys([r"\max", r"\min", r"\cos", r"\sin", r"\qquad"], 20.5)
    | dict.fromkeys([r"\sqrt", r"\quad", *"mwMW"], 10.5)
    | dict.fromkeys("0123456789", 5.0)
)


def width(latex: str) -> float:
    """A generous estimate, in points, of the width of a formula in a 10-point document."""
    tokens = iter(_TOKEN.findall(latex))

    def item(token: str) -> float:
        if token == "{" or token.startswith(r"\begin"):
            return group() + (15 if token == r"\begin{cases}" else 0)
        if token == r"\frac":
            return max(item(next(tokens)), item(next(tokens))) + 2.5
        if token in "_^":
            return 0.8 * item(next(tokens))
        return _WIDTHS.get(token, 7.8 if token.isupper() else 6.2)

    def group() -> float:
        lines = [0.0]
        for token in tokens:
            if token == "}" or token.startswith(r"\end"):
                break
            if token == "\\\\":
                lines.append(0.0)
            else:
                lines[-1] += item(token)
        return max(lines)

    return group()


def height(latex: str) -> float:
    """The same for the height of a formula as a line of its own."""
    line = 30 if r"\frac" in latex and r"\begin" in latex else 18
    if r"\substack" in latex:
        return 18 + 8 * latex.count("\\\\")
    return line * (1 + latex.count("\\\\"))


def wrap(pieces: Iterable[str], room: float) -> list[str]:
    """The pieces joined into lines, each no wider than `room` unless one piece is."""
    lines: list[list[str]] = []
    used = 0.0
    for piece in pieces:
        if not lines or used + width(piece) > room:
            lines.append([])
            used = 0.0
        lines[-1].append(piece)
        used += width(piece)
    return [shrink(" ".join(line), room) for line in lines]


def shrink(latex: str, room: float) -> str:
    """A formula that cannot be broken, scaled down if it is too wide. This needs graphicx."""
    if width(latex) <= room:
        return latex
    return rf"\resizebox{{{room:.0f}pt}}{{!}}{{$\displaystyle {latex}$}}"


def unshrink(latex: str) -> str:
    """A line without the scaling of `shrink`, which notebooks do not know."""
    return re.sub(r"\\resizebox\{\w+\}\{!\}\{\$(.*)\$\}", r"{\1}", latex)


def room_taken(latex: str, room: float) -> float:
    """The width of something that `wrap` fitted into `room`."""
    return room if r"\resizebox" in latex else min(room, width(latex))
