"""Sums of roots of rational functions: the entries of a family.

Such a sum is an `Algebraic` with rational functions for coefficients, whose `Radical` atoms may
hold symbols. Square roots of distinct irreducible polynomials are linearly independent over the
rational functions, so a sum of those is zero only if it `vanishes`. With other roots a sum that
vanishes is still zero, but the converse may fail.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from flint import fmpq_mpoly

from exactsh.limits import Budget
from exactsh.numbers.affine import variable
from exactsh.numbers.algebraic import (
    ONE,
    ZERO,
    Scalar,
    from_terms,
    is_symbolic,
    to_terms,
    total,
)
from exactsh.numbers.matrices import dot
from exactsh.numbers.rational_functions import FunctionField, RationalFunction
from exactsh.numbers.terms import Atom, Key, Monomial, Radical, Terms, to_mpq

# A number for each product of symbolic roots and each tuple of exponents of the variables.
RootPolynomial = dict[tuple[Monomial, tuple[int, ...]], Scalar]


def has_symbols(value: Scalar) -> bool:
    return is_symbolic(to_terms(value))


def _is_symbolic_root(atom: Atom) -> bool:
    return isinstance(atom, Radical) and is_symbolic(dict(atom.radicand))


def as_fraction(value: Scalar, field: FunctionField) -> tuple[RootPolynomial, fmpq_mpoly]:
    """A numerator with no zero coefficient, and a denominator that has no root in it."""
    parts = {key: field.parts(c) for key, c in to_terms(value).items()}
    denominator = field.one
    for _, bottom in parts.values():
        denominator = denominator * (bottom / denominator.gcd(bottom))
    numbers: dict[tuple[Monomial, tuple[int, ...]], Terms] = defaultdict(dict)
    for (r, monomial), (top, bottom) in parts.items():
        roots = frozenset(item for item in monomial if _is_symbolic_root(item[0]))
        for powers, c in (top * (denominator / bottom)).terms():
            numbers[roots, tuple(map(int, powers))][r, monomial - roots] = to_mpq(c)
    found = ((key, from_terms(terms)) for key, terms in numbers.items())
    return {key: number for key, number in found if number}, denominator


def vanishes(value: Scalar, field: FunctionField) -> bool:
    """Whether a sum cancels when its roots with symbols are taken to be independent."""
    return not as_fraction(value, field)[0] if has_symbols(value) else not value


def reduced(value: Scalar, zeros: Sequence[RationalFunction]) -> Scalar:
    """A sum with each numerator replaced by its remainder, on division by functions that are 0."""
    terms = {}
    for key, c in to_terms(value).items():
        if isinstance(c, RationalFunction):
            top = c.top
            for zero in zeros:
                top = divmod(top, zero.top)[1]
            c = c.field.polynomial(top) / c.field.polynomial(c.bottom)
        if c:
            terms[key] = c
    return from_terms(terms)


def as_affine(value: Scalar, field: FunctionField) -> Scalar | None:
    """A sum of roots of functions as an affine form in the field's variables, if it is one."""
    top, bottom = as_fraction(value, field)
    if not bottom.is_one() or any(roots or sum(powers) > 1 for roots, powers in top):
        return None
    return total(
        variable(field.variables[powers.index(1)]) * c if any(powers) else c
        for (_, powers), c in top.items()
    )


def denominators(value: Scalar) -> Iterator[RationalFunction]:
    """The irreducible factors of the denominators of the coefficients."""
    for c in to_terms(value).values():
        if isinstance(c, RationalFunction):
            yield from (factor for factor, power in c.factors()[1] if power < 0)


def reciprocal(value: Scalar, budget: Budget) -> Scalar:
    """1/value, for a sum that does not vanish, wherever it and the `denominators` are not zero."""
    if isinstance(value, RationalFunction) or not has_symbols(value):
        return ONE / value
    if len(terms := to_terms(value)) > 1:
        return _by_minimal_polynomial(value, budget)
    (((r, monomial), c),) = terms.items()
    result = ONE / c / from_terms({(r, frozenset()): ONE})
    for atom, power in monomial:
        if isinstance(atom, Radical):
            result *= from_terms({(1, frozenset([(atom, atom.order - power)])): ONE})
            result *= reciprocal(from_terms(dict(atom.radicand)), budget)
        else:
            result /= from_terms({(1, frozenset([(atom, power)])): ONE})
    return result


def _by_minimal_polynomial(value: Scalar, budget: Budget) -> Scalar:
    """From the first linear relation Σ c_k value^k = 0 over the rational functions."""
    powers: list[Scalar] = [ONE]
    echelon: list[tuple[Key, Scalar, list[Scalar]]] = []  # (pivot, sum, its c_k)
    while True:
        rest, relation = powers[-1], [*[ZERO] * (len(powers) - 1), ONE]
        for pivot, known, combination in echelon:
            if (c := to_terms(rest).get(pivot)) is not None:
                rest = dot((rest, known), (ONE, -c), budget)
                relation[: len(combination)] = [x - c * y for x, y in zip(relation, combination)]
        if not to_terms(rest):
            least = next(k for k, c in enumerate(relation) if c)
            higher = zip(relation[least + 1 :], powers)
            return total(power * (-c / relation[least]) for c, power in higher)
        pivot, c = next(iter(to_terms(rest).items()))
        echelon.append((pivot, rest * (ONE / c), [x / c for x in relation]))
        powers.append(dot([powers[-1]], [value], budget))
