"""Counts, the counting polynomial and the volume, each by the method that is estimated cheapest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import comb, gcd, lcm, prod
from typing import NamedTuple

from flint import fmpq_poly
from gmpy2 import mpq

from exactsh.counting import residues
from exactsh.counting.patterns import Integers, Patterns
from exactsh.limits import Budget
from exactsh.numbers.algebraic import Rationals
from exactsh.numbers.terms import to_mpq
from exactsh.progress import Progress
from exactsh.step_a.majorization import irreducible_parts


class _Part(NamedTuple):
    """An irreducible problem: `unit` times coprime integers, after a shift and perhaps a flip."""

    spectrum: Integers
    diagonal: Integers
    unit: mpq

    @property
    def dimension(self) -> int:
        ties = sum(comb(k, 2) for k in Counter(self.spectrum).values())
        return comb(len(self.spectrum) - 1, 2) - ties

    def patterns(self, t: int) -> Patterns:
        """The tables of the problem scaled by |t|; for t < 0, the interior ones."""
        spectrum, diagonal = (tuple(abs(t) * x for x in s) for s in (self.spectrum, self.diagonal))
        return Patterns(spectrum, diagonal, strict=t < 0)

    def nodes(self) -> list[int]:
        """The scales at which to count. Ehrhart reciprocity makes the negative ones available."""
        return [(-1) ** (k + 1) * (k // 2 + 1) for k in range(self.dimension)]

    def polynomial_cost(self) -> int:
        # The cost grows with a power of the scale, so the last scales stand for all.
        d, width = self.dimension, sum(1 for x in self.spectrum if x)
        return self.patterns((d + 1) // 2).cost() * (2 + d // (width + 1))

    def polynomial(self, budget: Budget) -> fmpq_poly:
        """The number of tables as a polynomial in the scale, by Newton's interpolation."""
        result, vanishing = fmpq_poly([1]), fmpq_poly([0, 1])
        with Progress("Counting, scales") as progress:
            for done, t in enumerate(self.nodes()):
                progress.update(done, self.dimension)
                value = self.patterns(t).count(budget) * (-1 if t < 0 and self.dimension % 2 else 1)
                result += vanishing * ((value - result(t)) / vanishing(t))
                vanishing *= fmpq_poly([-t, 1])
        return result


def _parts(spectrum: Rationals, diagonal: Rationals) -> Iterator[_Part]:
    """The irreducible parts that have more than one table."""
    for lam, mu in irreducible_parts(spectrum, diagonal):
        if lam.count(lam[0]) > lam.count(lam[-1]):  # the flip has fewer nonzero eigenvalues
            lam, mu = (tuple(-x for x in reversed(s)) for s in (lam, mu))
        shifted: list[mpq] = [x - lam[-1] for x in lam + mu]
        if any(shifted):
            unit = mpq(gcd(*(x.numerator for x in shifted)), lcm(*(x.denominator for x in shifted)))
            integers = tuple(int(x / unit) for x in shifted)
            part = _Part(integers[: len(lam)], integers[len(lam) :], unit)
            if part.dimension:
                yield part


def count(spectrum: Rationals, diagonal: Rationals, budget: Budget) -> int:
    """The number of integer tables."""
    if any(x.denominator != 1 for x in spectrum + diagonal):
        return 0
    plans = []
    for part in _parts(spectrum, diagonal):
        plans.append((part, part.patterns(int(part.unit)).cost(), part.polynomial_cost()))
    budget.require(sum(min(direct, interpolated) for _, direct, interpolated in plans))
    return prod(
        part.patterns(int(part.unit)).count(budget)
        if direct <= interpolated
        else int(part.polynomial(budget)(int(part.unit)).p)
        for part, direct, interpolated in plans
    )


def ehrhart(spectrum: Rationals, diagonal: Rationals, budget: Budget) -> list[mpq]:
    """The coefficients, from the constant up, of the count at scale t of an integer problem."""
    parts = list(_parts(spectrum, diagonal))
    budget.require(sum(part.polynomial_cost() for part in parts))
    result = fmpq_poly([1])
    for part in parts:
        result *= part.polynomial(budget)(fmpq_poly([0, int(part.unit)]))
    return [to_mpq(c) for c in result.coeffs()]


def volume(spectrum: Rationals, diagonal: Rationals, budget: Budget) -> mpq:
    """The volume in the free entries: the leading coefficient of the counting polynomial."""
    plans = [
        (part, residues.cost(part.spectrum, part.diagonal), part.polynomial_cost())
        for part in _parts(spectrum, diagonal)
    ]
    budget.require(sum(min(by_residues, by_counts) for _, by_residues, by_counts in plans))
    result = mpq(1)
    for part, by_residues, by_counts in plans:
        if by_residues <= by_counts:
            result *= residues.volume(part.spectrum, part.diagonal, budget)
        else:
            result *= to_mpq(part.polynomial(budget).coeffs()[-1])
        result *= part.unit**part.dimension
    return result
