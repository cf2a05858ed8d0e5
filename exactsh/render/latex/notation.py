"""Letters for the numbers that have no notation of their own, and their definitions."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, count, groupby
from typing import TypeVar

import sympy
from sympy import Basic, Symbol

from exactsh.numbers.symbol_names import write_name
from exactsh.render import decimals
from exactsh.render.latex import fitting, typeset
from exactsh.render.layout import is_bulky

_Value = TypeVar("_Value", bound=Basic)
# A real root: the coefficients of its polynomial from the constant term, and its place among them.
Root = tuple[tuple[int, ...], int]

ROOT_LETTERS = ("alpha", "beta", "rho", "theta", "xi")
_VARIABLES = ("x", "t", "z", "u", "s")


def _unused(letters: Iterable[str], taken: set[str]) -> str:
    """The first letter that does not start the name of a symbol, as it is typeset."""
    bases = {write_name(name).split("_")[0] for name in taken}
    spare = ("r" * k for k in count(1))
    return next(x for x in chain(letters, spare) if write_name(x) not in bases)


def _key(root: sympy.CRootOf) -> Root:
    return decimals.coefficients(root), root.index


class Notation:
    """Names for the roots of polynomials in some values. Calling it puts the names in a value.

    `order` says that ω stands for exp(2πi/order).
    """

    def __init__(
        self,
        values: Iterable[Basic | None],
        *,
        order: int | None = None,
        letters: Iterable[str] = ROOT_LETTERS,
    ) -> None:
        distinct = {x for x in values if x is not None and not x.is_Rational}
        found = {root: _key(root) for x in distinct for root in x.atoms(sympy.CRootOf)}
        taken = {symbol.name for x in distinct for symbol in x.free_symbols}
        roots = sorted(set(found.values()), key=lambda root: (len(root[0]), root))
        letter = _unused(letters, taken)
        self.names = {
            root: Symbol(f"{letter}_{k}" if len(roots) > 1 else letter, real=True)
            for k, root in enumerate(roots, 1)
        }
        self._renaming = {x: self.names[key] for x, key in found.items()}
        self._variable = Symbol(_unused(_VARIABLES, taken))
        self._order = order

    def __call__(self, value: _Value) -> _Value:
        return value.xreplace(self._renaming) if self._renaming else value

    def definitions(self, room: float = 200, brief: bool = False) -> list[str]:
        """The definitions, in pieces for lines that are `room` wide. `brief` omits long ones."""
        found = [[rf"\omega = e^{{2 \pi i/{self._order}}}"]] if self._order else []
        for polynomial, group in groupby(self.names, key=lambda root: root[0]):
            pieces = [
                rf"{typeset.expression(self.names[root])} \approx "
                f"{typeset.expression(decimals.root_digits(*root))},"
                for root in group
            ]
            pieces[-1] = pieces[-1][:-1]
            verb = "are roots" if len(pieces) > 1 else "is a root"
            terms = [rf"\text{{ {verb} of }}", *self._terms(polynomial, brief)]
            found.append([*pieces, *fitting.together(terms, 0.8 * room)])
        for pieces in found[:-1]:
            pieces[-1] += ";"
        listed = [piece for pieces in found for piece in pieces]
        return [rf"\text{{where }} {listed[0]}", *listed[1:]] if listed else []

    def _terms(self, polynomial: tuple[int, ...], brief: bool) -> list[str]:
        terms = [c * self._variable**k for k, c in enumerate(polynomial) if c][::-1]
        if brief and is_bulky(sympy.Tuple(*terms), 200):
            return [rf"\text{{a polynomial of degree {len(polynomial) - 1}}}"]
        return fitting.signed(terms)
