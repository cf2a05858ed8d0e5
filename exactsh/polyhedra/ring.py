"""Polynomials whose coefficients may be irrational, with FLINT's arithmetic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from math import comb, prod
from typing import TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exactsh.numbers.affine import Affine, variable
from exactsh.numbers.algebraic import ONE, Scalar, to_terms, total
from exactsh.numbers.balls import to_fmpq
from exactsh.numbers.terms import UNIT, Key, to_mpq
from exactsh.polyhedra.constants import unit, units_of

# The nonzero coefficients, by the exponents of the variables.
Polynomial: TypeAlias = dict[tuple[int, ...], Scalar]

# The cost of carrying a term between FLINT and Python, in the operations that budgets count.
CONVERSION = 1_500
# One polynomial may hold this fraction of a budget in memory. FLINT aborts if memory runs out.
MEMORY = 20


def bits(polynomial: fmpq_mpoly) -> int:
    """The length of the longest coefficient."""
    return max((c.height_bits() for c in polynomial.coeffs()), default=0)


def most_terms(degree: int, first: fmpq_mpoly, second: fmpq_mpoly) -> int:
    """The number of monomials up to a degree, in the variables that two polynomials hold."""
    used = sum(max(pair) > 0 for pair in zip(first.degrees(), second.degrees()))
    return comb(max(degree, 0) + used, used)


def term_price(length: int) -> int:
    """The cost of one operation on a term whose coefficient has this many bits.

    It has a fixed part, a part for each two words, and one that is quadratic, for the gcds.
    """
    return 3 + length // 128 + (length // 2048) ** 2


class Ring:
    """Polynomials in some variables and in the irrational units of some numbers.

    The last variable leads, so the remainder by a form substitutes for the form's last variable.

    >>> x, y = variable("x"), variable("y")
    >>> ring = Ring("xy", [])
    >>> ring.terms(ring.of(y) ** 2 % ring.of(y - 2 * x))  # y² at y = 2x
    {(2, 0): mpq(4,1)}
    """

    def __init__(self, variables: Sequence[Hashable], numbers: Iterable[Scalar]) -> None:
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
        """A polynomial from its coefficients, whose units become generators."""
        roots = {key: x.monomial(0)[len(self._variables) :] for key, x in self._roots.items()}
        return self._context.from_dict(
            {
                (*reversed(powers), *roots[key]): to_fmpq(c)
                for powers, value in terms.items()
                for key, c in to_terms(value).items()
            }
        )

    def terms(self, polynomial: fmpq_mpoly) -> Polynomial:
        """The coefficients of a polynomial, with the units multiplied out."""

        @cache
        def power(key: Key, k: int) -> Scalar:
            return unit(key) if k == 1 else power(key, k // 2) * power(key, k - k // 2)

        @cache
        def product(powers: tuple[int, ...]) -> Scalar:
            return prod((power(key, k) for key, k in zip(self._units, powers) if k), start=ONE)

        size, found = len(self._variables), defaultdict(list)
        for exponents, c in polynomial.terms():
            powers = tuple(map(int, exponents))
            found[powers[:size][::-1]].append(product(powers[size:]) * to_mpq(c))
        return {powers: value for powers, parts in found.items() if (value := total(parts))}

    def form(self, linear: fmpq_mpoly) -> Scalar:
        """A polynomial of degree at most 1 as an affine form."""
        return total(
            variable(self._variables[powers.index(1)]) * c if any(powers) else c
            for powers, c in self.terms(linear).items()
        )
