"""Expressions and user text in LaTeX."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import sympy
from sympy import Basic
from sympy.printing.latex import LatexPrinter

from exactsh.errors import InputError
from exactsh.numbers.symbol_names import greek_command, write_name
from exactsh.numbers.to_sympy import long_integers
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

    def _as_ordered_terms(self, expr: Any, order: str | None = None) -> list[Any]:
        return _leading_plus(list(super()._as_ordered_terms(expr, order)))

    def _print_ComplexRootOf(self, root: Any) -> str:
        polynomial = self._print_Add(root.expr, order="lex")
        return rf"\operatorname{{CRootOf}} {{\left({polynomial}, {root.index}\right)}}"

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


def _leading_plus(terms: list[Any]) -> list[Any]:
    """3 − a − b, as people write it, for sympy's −a − b + 3."""
    fit = (not (term.as_coeff_Mul()[0].is_negative or term.has(sympy.I)) for term in terms)
    k = next((k for k, leads in enumerate(fit) if leads), 0)
    return [terms[k], *terms[:k], *terms[k + 1 :]]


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
    first, *rest = (expression(term, decimals) for term in _leading_plus(list(ordered)))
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
