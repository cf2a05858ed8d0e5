"""Sums, products and powers in each notation.

sympy's printers are slow on thousands of terms, and put r10 before r2.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

import sympy
from gmpy2 import mpz
from sympy import Expr, Mul, Pow, S, Symbol

from exactsh.render import text
from exactsh.render.latex import typeset

_Key = tuple[str | int, ...]
_LONG_SUM = 100  # Python's compiler recurses once for each term
_LONG_INTEGER = 10_000  # bits; Python refuses a decimal literal not much longer


@lru_cache(maxsize=1 << 16)
def _natural(name: str) -> _Key:
    return tuple(int(x) if k % 2 else x for k, x in enumerate(re.split("([0-9]{1,9})", name)))


def _rank(factor: Expr) -> tuple[int, _Key]:
    """Numbers, then names in their natural order, then sums."""
    base = factor.base if factor.is_Pow else factor
    if base.is_Symbol:
        return 1, _natural(base.name)
    return (2 if base.is_Add and base.free_symbols else 0), ()


def _order(term: Expr) -> tuple[bool, list[tuple[int, _Key]]]:
    ranks = sorted(rank for rank in map(_rank, Mul.make_args(term)) if rank[0])
    return not ranks, ranks


def _is_negative(term: Expr) -> bool:
    first = Mul.make_args(term)[0]
    return bool(first.is_Number and first < 0)


class Plain:
    """Plain text, from which the other notations differ here and there."""

    times, raised, unit = "*", "**", "I"
    functions: Mapping[str, str] = {}

    def __init__(self, names: Mapping[Symbol, str] | None = None) -> None:
        self._names = names or {}

    def __call__(self, value: Expr) -> str:
        return " ".join(self.summands(value))

    def summands(self, value: Expr) -> list[str]:
        """The terms with their signs. A short sum or an affine one starts with a positive term."""
        if not value.is_Add:
            return ["-" * _is_negative(value) + self.unsigned(value)]
        terms = sorted(value.args, key=_order)
        lead = next((k for k, term in enumerate(terms) if not _is_negative(term)), 0)
        stays = len(terms) > 2 and len(_order(terms[0])[1]) > 1
        first = self.summands(terms.pop(0 if stays else lead))
        return [*first, *(f"{'-' if _is_negative(x) else '+'} {self.unsigned(x)}" for x in terms)]

    def factors(self, term: Expr) -> list[Expr]:
        return sorted(Mul.make_args(term), key=lambda x: (not x.is_Number, _rank(x)))

    def unsigned(self, term: Expr) -> str:
        """A product without its minus sign."""
        if term.is_Rational:
            return self.rational(abs(term.p), term.q)
        top, bottom = [], []
        for factor in self.factors(term):
            if factor.is_Rational:
                top += [sympy.Integer(abs(factor.p))] * (abs(factor.p) != 1)
                bottom += [sympy.Integer(factor.q)] * (factor.q != 1)
            elif factor.is_Pow and factor.exp < 0:
                base, power = factor.args
                bottom.append(base if power == -1 else Pow(base, -power, evaluate=False))
            else:
                top.append(abs(factor) if factor.is_Float else factor)
        return self.quotient(top or [S.One], bottom) if bottom else self.product(top)

    def product(self, factors: list[Expr]) -> str:
        return self.times.join(map(self.factor, factors))

    def quotient(self, top: list[Expr], bottom: list[Expr]) -> str:
        below = self.product(bottom)
        return f"{self.product(top)}/{self.parenthesised(below) if len(bottom) > 1 else below}"

    def parenthesised(self, inside: str) -> str:
        return f"({inside})"

    def call(self, function: str, argument: str) -> str:
        return f"{self.functions.get(function, function)}({argument})"

    def integer(self, n: int) -> str:
        return str(mpz(n))

    def rational(self, p: int, q: int) -> str:
        return self.integer(p) if q == 1 else f"{self.integer(p)}/{self.integer(q)}"

    def factor(self, value: Expr) -> str:
        if value.is_Symbol:
            return self._names.get(value, value.name)
        if value.is_Integer and value >= 0:
            return self.integer(value.p)
        if value.is_Add or value.is_Mul or value.is_Rational:
            return self.parenthesised(self(value))
        if value.is_Pow:
            return self.power(*value.args)
        if value.is_Function:
            return self.call(type(value).__name__, self(value.args[0]))
        return self.unit if value is S.ImaginaryUnit else self.other(value)

    def power(self, base: Expr, exponent: Expr) -> str:
        if exponent == S.Half:
            return self.call("sqrt", self(base))
        low = self.parenthesised(self(base)) if base.is_Pow else self.factor(base)
        return f"{low}{self.raised}{self.factor(exponent)}"

    def other(self, value: Expr) -> str:
        """π, a root of a polynomial, or a decimal."""
        return text.expression(value)


class Python(Plain):
    def __call__(self, value: Expr) -> str:
        if value.is_Add and len(value.args) > _LONG_SUM:
            return f"Add({', '.join(map(self, value.args))})"
        return super().__call__(value)

    def integer(self, n: int) -> str:
        return hex(n) if n.bit_length() > _LONG_INTEGER else str(n)

    def rational(self, p: int, q: int) -> str:
        return self.integer(p) if q == 1 else f"Rational({self.integer(p)}, {self.integer(q)})"

    def other(self, value: Expr) -> str:
        if isinstance(value, sympy.CRootOf):
            coefficients = ", ".join(map(self, value.poly.all_coeffs()))
            return f"real_root([{coefficients}], {value.index})"
        return super().other(value)


class Mathematica(Plain):
    raised = "^"
    functions = {"sqrt": "Sqrt", "cos": "Cos", "conjugate": "Conjugate"}  # noqa: RUF012

    def call(self, function: str, argument: str) -> str:
        return f"{self.functions.get(function, function.capitalize())}[{argument}]"

    def other(self, value: Expr) -> str:
        if isinstance(value, sympy.CRootOf):
            polynomial = Mathematica({value.poly.gen: "#1"})(value.expr)
            return f"Root[{polynomial} &, {value.index + 1}]"
        return "Pi" if value is S.Pi else super().other(value)


class Matlab(Plain):
    raised, unit = "^", "1i"
    functions = {"conjugate": "conj"}  # noqa: RUF012


class Latex(Plain):
    """Fractions of names are set large, and fractions of numbers within a sum small."""

    times, unit = " ", "i"

    def rational(self, p: int, q: int) -> str:
        return typeset.expression(sympy.Rational(p, q)).replace(r"\frac", r"\tfrac")

    def integer(self, n: int) -> str:
        return self.rational(n, 1)

    def _bare(self, factors: list[Expr]) -> str:
        return self(factors[0]) if len(factors) == 1 else self.product(factors)

    def quotient(self, top: list[Expr], bottom: list[Expr]) -> str:
        return rf"\frac{{{self._bare(top)}}}{{{self._bare(bottom)}}}"

    def parenthesised(self, inside: str) -> str:
        return rf"\left({inside}\right)" if "frac" in inside else f"({inside})"

    def factor(self, value: Expr) -> str:
        return self.other(value) if value.is_Symbol or value.is_Function else super().factor(value)

    def power(self, base: Expr, exponent: Expr) -> str:
        if exponent == S.Half:
            return rf"\sqrt{{{small(self(base))}}}"
        low = self.parenthesised(self(base)) if base.is_Pow else self.factor(base)
        return f"{low}^{{{Plain()(exponent)}}}"

    def other(self, value: Expr) -> str:
        return _typeset(value)


_typeset = lru_cache(maxsize=1 << 14)(typeset.expression)


def small(latex: str) -> str:
    return latex.replace(r"\frac", r"\tfrac")
