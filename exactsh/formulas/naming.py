"""Symbols for the named quantities of a closed form, and its products in sympy."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Collection, Iterable
from functools import cmp_to_key
from itertools import chain

from sympy import Add, Basic, Expr, Mul, Pow, S, Symbol

from exactsh.numbers.algebraic import Scalar
from exactsh.step_b.closed_form import Name, Product

Convert = Callable[[Scalar], Expr]

_ALPHABET = "abcdghjkmnpqrstuvw"  # the other letters mean something else, or look like digits
_STEMS = "rvwutfce"
_SPARE = "spqhgkdb"
_CANONICAL = cmp_to_key(Basic.compare)


def _stem(name: str) -> str:
    return re.split("[^a-zA-Z]", name)[0]


def multiplied(number: Expr, factors: Iterable[Expr]) -> Expr:
    """number · factors, for powers of distinct names and at most one sum of such products.

    This is the form that sympy's evaluation gives, at a small part of its cost.
    """
    coefficient, others = number.as_coeff_mul()
    ordered = sorted([*others, *factors], key=_CANONICAL)
    if not ordered or (len(ordered) == 1 and ordered[0].is_Add):
        return Mul(coefficient, *ordered)
    return Mul._from_args(ordered if coefficient is S.One else [coefficient, *ordered], True)


def added(terms: list[Expr]) -> Expr:
    """The sum of products of names, in the form that sympy's evaluation gives, but sooner."""
    if len(terms) < 2:
        return terms[0] if terms else S.Zero
    parts = {term.as_coeff_Mul()[1] for term in terms}
    if len(parts) < len(terms) or any(x.is_Add or x.is_Number for x in parts):
        return Add(*terms)
    return Add._from_args(sorted(terms, key=_CANONICAL), True)


class Naming:
    """Names that differ from those of the `variables`: r12, v3_1, or for `typeset` v_3;1."""

    def __init__(self, variables: Iterable[Symbol], convert: Convert, typeset: bool = False):
        self.convert, self._typeset = convert, typeset
        self._taken = {_stem(x.name) for x in variables}
        spare = chain(_SPARE, ("q" * k for k in itertools.count(2)))
        free = (stem for stem in spare if stem not in self._taken)
        self.letters = {x: next(free) if x in self._taken else x for x in _STEMS}
        self._symbols: dict[Name, Symbol] = {}
        self._powers: dict[tuple[Name, int], Expr] = {}

    def number_roots(self, roots: Iterable[Name]) -> None:
        for k, root in enumerate(roots, 1):
            self._symbols[root] = Symbol(f"{self.letters['r']}{k}")

    def phase_names(self, count: int) -> list[Symbol]:
        """Names for so many phases: z and w, if those are enough."""
        letters = [x for x in "zw" if x not in self._taken]
        if count <= len(letters):
            return list(map(Symbol, letters[:count]))
        stems = chain(["z", "zeta"], ("z" * k for k in itertools.count(2)))
        stem = next(stem for stem in stems if stem not in self._taken)
        return [Symbol(f"{stem}{k + 1}") for k in range(count)]

    def short_names(self, count: int, besides: Collection[Symbol]) -> list[Symbol]:
        """Names for so many roots: single letters, if there are enough."""
        letters = [x for x in _ALPHABET if x not in self._taken and Symbol(x) not in besides]
        numbered = (f"{self.letters['r']}{k + 1}" for k in range(count))
        return list(map(Symbol, letters[:count] if count <= len(letters) else numbered))

    def symbol(self, name: Name) -> Symbol:
        if name not in self._symbols:
            letter, indices = name
            if self._typeset and letter == "u" and not indices[0]:
                letter, indices = "e", indices[1:]
            before, between = ("_", ";") if self._typeset else ("", "_")
            self._symbols[name] = Symbol(
                self.letters[letter] + before + between.join(map(str, indices))
            )
        return self._symbols[name]

    def powers(self, monomial: Iterable[tuple[Name, int]]) -> list[Expr]:
        for item in monomial:
            if item not in self._powers:
                self._powers[item] = self.symbol(item[0]) ** item[1]
        return [self._powers[item] for item in monomial]

    def product(self, product: Product) -> Expr:
        return multiplied(self.convert(product.coefficient), self.powers(product.monomial))

    def root(self, radicand: Scalar) -> Expr:
        return Pow(self.convert(radicand), S.Half, evaluate=False)
