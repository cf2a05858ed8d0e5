"""Polynomials whose coefficients may be irrational, with FLINT's arithmetic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from math import prod
from typing import Any, TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exactsh.numbers.affine import Affine, variable
from exactsh.numbers.algebraic import ONE, Scalar, to_terms, total
from exactsh.numbers.balls import to_fmpq
from exactsh.numbers.terms import UNIT, to_mpq
from exactsh.polyhedra.constants import unit, units_of

# The nonzero coefficients, by the exponents of the variables.
Polynomial: TypeAlias = dict[tuple[int, ...], Scalar]


class Ring:
    """Polynomials in some variables and in the irrational units of some numbers.

    The last variable leads, so the remainder by a form substitutes for the form's last variable.
    """

    # The cost of carrying a term into FLINT and back, in operations on terms.
    CONVERSION = 500

    def __init__(self, variables: Sequence[Any], numbers: Iterable[Scalar]) -> None:
        self._variables, self._units = variables, units_of(numbers)
        self._context = fmpq_mpoly_ctx.get(("x", len(variables) + len(self._units) + 1), "lex")
        generators = self._context.gens()
        self._symbols = dict(zip(reversed(variables), generators))
        self._roots = dict(zip(self._units, generators[len(variables) :]))
        self._roots[UNIT] = self._context.constant(1)

    def of(self, form: Scalar) -> fmpq_mpoly:
        """A number or an affine form."""
        if isinstance(form, Affine):
            terms = (self._symbols[x] * self.of(c) for x, c in form.coefficients.items())
            return sum(terms, self.of(form.constant))
        terms = (self._roots[key] * to_fmpq(c) for key, c in to_terms(form).items())
        return sum(terms, self._context.constant(0))

    def polynomial(self, terms: Polynomial) -> fmpq_mpoly:
        symbols = [self._symbols[name] for name in self._variables]
        products = (
            prod(map(pow, symbols, powers), start=self.of(c)) for powers, c in terms.items()
        )
        return sum(products, self._context.constant(0))

    def terms(self, polynomial: fmpq_mpoly) -> Polynomial:
        """The way back, with the units multiplied out."""

        @cache
        def product(powers: tuple[int, ...]) -> Scalar:
            k = next((k for k, power in enumerate(powers) if power), None)
            if k is None:
                return ONE
            return product((*powers[:k], powers[k] - 1, *powers[k + 1 :])) * unit(self._units[k])

        size, found = len(self._variables), defaultdict(list)
        for exponents, c in polynomial.terms():
            powers = tuple(map(int, exponents))
            found[powers[:size][::-1]].append(product(powers[size:]) * to_mpq(c))
        return {powers: value for powers, parts in found.items() if (value := total(parts))}

    def form(self, linear: fmpq_mpoly) -> Scalar:
        return total(
            variable(self._variables[powers.index(1)]) * c if any(powers) else c
            for powers, c in self.terms(linear).items()
        )
