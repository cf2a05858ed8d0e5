"""Expressions and user text in LaTeX."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable

import sympy
from sympy import Basic, Expr
from sympy.printing.latex import LatexPrinter

from exactsh.errors import InputError
from exactsh.numbers.symbol_names import greek_command, write_name
from exactsh.render.decimals import Digits, coefficients, root_digits, rounded
from exactsh.render.latex import fitting
from exactsh.render.layout import term_order
from exactsh.wording import long_integers

OMEGA = sympy.Dummy("omega")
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
    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        return symbol.name if isinstance(symbol, Digits) else write_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _as_ordered_terms(self, expr: Expr, order: str | None = None) -> list[Expr]:
        return _ordered(expr)

    def _print_ComplexRootOf(self, root: sympy.CRootOf) -> str:
        """For a label, where there is no room to define a name."""
        return rf"({{\approx}}{self._print(root_digits(coefficients(root), root.index))})"

    def _print_Rational(self, number: sympy.Rational) -> str:
        if number.q == 1:
            return "-" * (number.p < 0) + _digits(abs(number.p))
        return "- " * (number.p < 0) + rf"\frac{{{_digits(abs(number.p))}}}{{{_digits(number.q)}}}"

    def _print_ExpBase(self, power: Expr, exp: str | None = None) -> str:
        turns = power.args[0] / (sympy.pi * sympy.I)
        if exp is not None or not turns.is_Rational:
            return str(super()._print_ExpBase(power, exp))
        return f"e^{{{self._print(turns.p * sympy.pi)} i/{turns.q}}}"

    def _print_Mul(self, product: Expr) -> str:
        """A denominator goes in front of a long root or a cosine, and not under it."""
        large = [x for x in product.args if _is_large(x)]
        small = [x for x in product.args if not _is_large(x)]
        if not (large and any(map(_divides, small))):
            return str(super()._print_Mul(product))
        return " ".join(self._print(sympy.Mul._from_args(part)) for part in (small, large))


def _is_large(factor: Expr) -> bool:
    if factor.is_Pow and factor.exp.is_Rational and factor.exp.q > 1:
        return factor.exp.p > 0 and not factor.base.is_Atom
    return isinstance(factor, (sympy.cos, sympy.sin))


def _divides(factor: Expr) -> bool:
    return bool(factor.q > 1 if factor.is_Rational else factor.is_Pow and factor.exp.is_negative)


def _ordered(total: Expr) -> list[Expr]:
    """The terms of a sum. Powers of ω rise, as in 1 + ω + ω²."""
    if total.has(OMEGA):
        return sorted(total.args, key=lambda term: term.as_coeff_exponent(OMEGA)[1])
    if total.has(Digits):
        return list(total.args)
    return _leading_plus(list(total.args if term_order(total) else total.as_ordered_terms()))


def _leading_plus(terms: list[Expr]) -> list[Expr]:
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
        value = rounded(value, decimals)
        return re.sub(
            r"^- ", "-", _Printer({"order": term_order(value), "full_prec": True}).doprint(value)
        )


def _broken(term: Expr, room: float) -> list[str]:
    """A term in pieces. A root of a sum that is wider than `room` becomes a power, which breaks."""
    whole = expression(term)
    if room == math.inf or len(whole) < room / 10 or fitting.width(whole) <= room:
        return [whole]
    factors = sympy.Mul.make_args(term)
    powers = {x: x.as_base_exp() for x in factors}
    sums = {x: power for x, power in powers.items() if power[0].is_Add and power[1].is_positive}
    if not sums:
        return [whole]
    front = sympy.Mul._from_args([x for x in factors if x not in sums])
    start = "" if front == 1 else "-" if front == -1 else f"{expression(front)} "
    pieces = []
    for base, exponent in sums.values():
        inner = summands(base, room=room)
        inner[0], start = rf"{start}\bigl({inner[0]}", ""
        inner[-1] += r"\bigr)" + f"^{{{exponent}}}" * (exponent != 1)
        pieces += inner
    return pieces


def signed(terms: Iterable[Expr], room: float = math.inf) -> list[str]:
    """The terms of a sum, each after the first with its sign."""
    pieces: list[str] = []
    for first, *rest in (_broken(term, room) for term in terms):
        sign = f"- {first[1:]}" if first[0] == "-" else f"+ {first}"
        pieces += [sign if pieces else first, *rest]
    return pieces


def summands(value: Basic, decimals: int | None = None, room: float = math.inf) -> list[str]:
    """An expression in the pieces between which a line that is `room` wide may break."""
    with long_integers():
        value = rounded(value, decimals)
    if not isinstance(value, Expr):
        return [expression(value)]
    return signed(_ordered(value) if value.is_Add else [value], room)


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


def words(plain: str) -> str:
    """Plain text for math mode, in the LaTeX that pdflatex, MathJax and KaTeX share."""
    return "".join(
        rf"\text{{{run}}}" if run else f"{{{write_name(other)}}}"
        for run, other in re.findall(r"([-a-zA-Z0-9 ,.;:?!'()/+=*@\[\]]+)|(.)", plain)
    )


def label(key: str) -> str:
    """A cross-reference key, which cannot be escaped and so must be plain."""
    if not re.fullmatch(r"[-\w:.+/ ]+", key, re.ASCII):
        raise InputError(f"the label {key!r} may hold only letters, digits, spaces and _ - : . + /")
    return key
