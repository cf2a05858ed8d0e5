"""A small family with nothing named but its roots, as in f_3 = (abc − def)/(6g)."""

from __future__ import annotations

from collections.abc import Mapping

import sympy
from sympy import Add, Expr, Mul

from exactsh.formulas.naming import Naming
from exactsh.render.formula.parts import Listing
from exactsh.step_b import closed_form
from exactsh.step_b.closed_form import Name, Polynomial, Roots
from exactsh.step_b.sources import Factored
from exactsh.step_b.stages import stages

# An entry may have this many terms, each of this many roots.
_MOST_TERMS = 4
_MOST_ROOTS = 12

# A number, and the exponents of some roots.
_Term = tuple[Expr, dict[Name, int]]


def _shared(terms: list[_Term]) -> tuple[dict[Name, int], list[_Term]]:
    """The least power of each root, and the terms divided by those."""
    roots = {root for _, powers in terms for root in powers}
    least = {root: min(powers.get(root, 0) for _, powers in terms) for root in roots}
    return least, [(c, {r: powers.get(r, 0) - least[r] for r in roots}) for c, powers in terms]


def _as_one(terms: list[_Term], radicands: Mapping[Name, Expr]) -> list[_Term]:
    """Terms that differ by squares, as none or one if their sum is a product of radicands."""
    powers, rests = _shared(terms)
    products = (c * Mul(*(radicands[r] ** (k // 2) for r, k in rest.items())) for c, rest in rests)
    total = Add(*products).expand()
    number, factors = sympy.factor_list(total) if total.free_symbols else (total, [])
    known = {sign * x: (root, sign) for root, x in radicands.items() for sign in (1, -1)}
    for factor, k in factors:
        if factor in known:
            root, sign = known[factor]
            number, powers[root] = number * sign**k, powers.get(root, 0) + 2 * k
        elif factor.free_symbols:
            return terms
        else:
            number *= factor**k
    return [(number, powers)] if number != 0 else []


def _merged(entry: Polynomial, naming: Naming, radicands: Mapping[Name, Expr]) -> list[_Term]:
    classes: dict[frozenset[Name], list[_Term]] = {}
    for monomial, number in entry.items():
        odd = frozenset(root for root, k in monomial if k % 2)
        classes.setdefault(odd, []).append((naming.convert(number), dict(monomial)))
    merged = (_as_one(terms, radicands) if terms[1:] else terms for terms in classes.values())
    return [term for terms in merged for term in terms]


def _number_factors(number: Expr) -> list[Expr]:
    """A rational, roots, and a sum that proportional numbers share, such as a phase."""
    rational, rest = sympy.factor_terms(number, radical=True).as_coeff_Mul()
    factors = list(Mul.make_args(rest))
    for k, factor in enumerate(factors):
        if factor.is_Add and factor.could_extract_minus_sign():
            rational, factors[k] = -rational, -factor
    return [rational, *(x for x in factors if x != 1)]


def _written(terms: list[_Term], names: Mapping[Name, Expr]) -> Expr:
    """With all that the terms share in front, over one denominator."""

    def product(powers: Mapping[Name, int]) -> Expr:
        return Mul(*(names[root] ** k for root, k in powers.items() if k))

    least, rests = _shared(terms)
    numbers = [_number_factors(c) for c, _ in rests]
    common = set.intersection(*map(set, numbers)) if numbers else set()
    own = (Mul(*(x for x in factors if x not in common)) for factors in numbers)
    content, inside = Add(*(c * product(rest) for c, (_, rest) in zip(own, rests))).primitive()
    if all(term.could_extract_minus_sign() for term in Add.make_args(inside)):
        content, inside = -content, -inside
    return Mul(content, *common, inside, product(least))


def multiplied_out(source: Factored, naming: Naming) -> Listing | None:
    """The family in its roots, or None if that makes an entry long."""
    recipe, steps, roots = source.recipe, stages(source.recipe), Roots(integral=True)
    if any(len(stage.I) > _MOST_TERMS for stage in steps):
        return None
    height = None if source.gram else recipe.width
    found = closed_form.multiplied_out(steps, roots.all_weights(steps), height, _MOST_TERMS)
    if found is None or any(len(x) > _MOST_ROOTS for row in found for entry in row for x in entry):
        return None
    radicands = {root: naming.convert(x) for root, x in roots.radicands.items()}
    entries = [[_merged(entry, naming, radicands) for entry in row] for row in found]
    terms = (term for row in entries for entry in row for term in entry)
    used = sorted({root for _, powers in terms for root, k in powers.items() if k})
    names = dict(zip(used, naming.short_names(len(used))))
    rows = [[_written(entry, names) for entry in row] for row in entries]
    for i, mu in enumerate(recipe.diagonal if source.gram else ()):
        mirrored = [row[i].xreplace({sympy.I: -sympy.I}) for row in rows[:i]]
        rows[i][:0] = [*mirrored, naming.convert(mu)]
    return Listing([(names[root], naming.root(roots.radicands[root])) for root in used], rows)
