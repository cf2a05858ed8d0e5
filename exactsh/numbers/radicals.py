"""Square roots of scalars, and the tidy form of sums that hold nested roots.

A sum is *tidy* once nested roots that differ by a flat factor have been merged, and a part that is
found to be rational is written as one. That is no normal form, but it keeps sums short.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from math import gcd, lcm, prod

from gmpy2 import mpq

from exactsh.errors import TooLargeError
from exactsh.numbers.algebraic import (
    IMAGINARY_UNIT,
    ONE,
    Algebraic,
    Scalar,
    enclose,
    from_terms,
    is_rational,
    is_symbolic,
    to_terms,
    total,
)
from exactsh.numbers.balls import precision
from exactsh.numbers.integers import coprime_base, square_class_rank
from exactsh.numbers.rational_functions import RationalFunction
from exactsh.numbers.signs import integer_scale, sign
from exactsh.numbers.terms import (
    NO_ATOMS,
    Atom,
    Monomial,
    Radical,
    Terms,
    independent,
    is_flat,
    of_atom,
    square_root,
)

# Tidying is a courtesy, so it gives up where it would cost more than the work it serves.
_DENEST_RANK = 6  # independent square roots; each one more doubles the search
_SPARE_BITS = 256  # for terms that cancel; with too few, a rational is merely not recognised


def radical(radicand: Scalar, order: int) -> Scalar:
    """The positive root of a positive scalar, as it stands."""
    return Algebraic(of_atom(Radical(frozenset(to_terms(radicand).items()), order)))


def sqrt(value: Scalar) -> Scalar:
    """The nonnegative square root of a nonnegative real scalar.

    >>> from exactsh.numbers.to_sympy import show
    >>> show(sqrt(5 + 2 * sqrt(mpq(6)))), show(sqrt(8 + 4 * sqrt(mpq(2))))
    ('sqrt(2) + sqrt(3)', '2*sqrt(sqrt(2) + 2)')
    """
    if isinstance(value, RationalFunction):
        constant, factors = value.factors()
        root = sqrt(constant)
        for factor, power in factors:
            root *= prod([factor if power > 0 else 1 / factor] * abs(power // 2))
            if power % 2:
                root *= radical(factor, 2)
        return root
    value = tidy(value)
    if is_rational(value):
        return from_terms(square_root(value))
    if not value:
        return mpq(0)
    denested = _denest(value) if is_flat(to_terms(value)) else None
    if denested is not None:
        return denested
    coefficients = to_terms(value).values()
    content = mpq(  # taken out, so that multiples of one number share their radical
        gcd(*(c.numerator for c in coefficients)), lcm(*(c.denominator for c in coefficients))
    )
    return sqrt(content) * radical(value / content, 2)


def squared_modulus(value: Scalar) -> Scalar:
    """|value|², tidy."""
    return tidy(value.real * value.real + value.imag * value.imag)


def _denest(value: Scalar) -> Scalar | None:
    """The square root of a positive flat sum, if it is flat too.

    Split off one root: value = a + b, where b holds the multiples of √p. If its square root is
    u + v in the same way, then (u² − v²)² = a² − b², 2u² = a ± √(a² − b²), and 2uv = b.
    """
    if is_rational(value):
        return from_terms(square_root(value))
    radicands = [r for r, _ in to_terms(value)]
    if square_class_rank(radicands) > _DENEST_RANK:
        return None
    *smaller, p = coprime_base(radicands)
    b = from_terms({key: c for key, c in to_terms(value).items() if key[0] % p == 0})
    a = value - b
    norm = a * a - b * b
    if not norm > 0 or any(r % p == 0 for r, _ in to_terms(norm)):
        return None
    root = _denest(norm)
    if root is None or any(prod(smaller) % r for r, _ in to_terms(root)):
        return None
    u = _denest((a + root) / 2)
    return None if u is None else u + b / (2 * u)


def _is_nested(atom: Atom) -> bool:
    """Whether an atom is the square root of a flat sum."""
    return isinstance(atom, Radical) and atom.order == 2 and is_flat(dict(atom.radicand))


def _radicand(roots: Monomial) -> Scalar:
    """The square of a product of nested square roots."""
    return prod(
        (from_terms(dict(a.radicand)) for a, _ in roots if isinstance(a, Radical)), start=ONE
    )


@lru_cache(maxsize=1 << 14)
def _ratio(first: Monomial, second: Monomial) -> Scalar | None:
    """The quotient of two products of nested square roots, if it is flat."""
    root = _denest(_radicand(first ^ second))
    return None if root is None else root / _radicand(second - first)


def _classes(terms: Terms) -> dict[tuple[Monomial, Monomial], Scalar]:
    """Flat coefficients by (nested square roots, other atoms), no two with a flat quotient."""
    groups: dict[Monomial, Terms] = defaultdict(dict)
    for (r, monomial), c in terms.items():
        groups[monomial][r, NO_ATOMS] = c
    classes: dict[tuple[Monomial, Monomial], Scalar] = {}
    for monomial in sorted(groups, key=len):
        nested = frozenset(item for item in monomial if _is_nested(item[0]))
        others, coefficient = monomial - nested, from_terms(groups[monomial])
        for known in [NO_ATOMS, *(roots for roots, rest in classes if roots and rest == others)]:
            ratio = _ratio(nested, known)
            if ratio is not None:
                nested, coefficient = known, coefficient * ratio
                break
        classes[nested, others] = classes.get((nested, others), 0) + coefficient
    return classes


def _monomial(atoms: Monomial) -> Scalar:
    return from_terms({(1, atoms): ONE})


def tidy(value: Scalar) -> Scalar:
    """A number with its dependent roots merged, and as a rational if it is found to be one.

    >>> two = sqrt(mpq(2))
    >>> tidy(sqrt(2 + two) * sqrt(2 - two) * two)
    mpq(2,1)
    """
    if not isinstance(value, Algebraic):
        return value
    terms = independent(value.terms)
    if is_flat(terms) or is_symbolic(terms):
        return from_terms(terms)
    value = total(c * _monomial(nested | rest) for (nested, rest), c in _classes(terms).items())
    return _recognise(value.real) + IMAGINARY_UNIT * _recognise(value.imag)


def rational_candidate(value: Scalar) -> mpq | None:
    """The one rational that a real number may be: a rational algebraic integer is an integer."""
    multiplier = integer_scale(to_terms(value))
    with precision(2 * multiplier.bit_length() + _SPARE_BITS):
        integer = (enclose(value) * multiplier).unique_fmpz()
    return None if integer is None else mpq(int(integer), multiplier)


def _recognise(value: Scalar) -> Scalar:
    """A real number as a rational, if it is found to be one."""
    terms = to_terms(value)
    if is_flat(terms):
        return from_terms(independent(terms))
    if (candidate := rational_candidate(value)) is None:
        return value
    try:
        return value if sign(to_terms(value - candidate), briefly=True) else candidate
    except TooLargeError:
        return value


def collapse(value: Scalar) -> Scalar:
    """A tidy number as people write it: one nested root in a term, and little outside it."""
    terms = to_terms(value)
    if is_flat(terms) or is_symbolic(terms):
        return value
    pieces = []
    for (nested, rest), c in _classes(terms).items():
        if len(nested) < 2 and len(to_terms(c)) < 2:
            pieces.append(c * _monomial(nested | rest))
            continue
        for part, unit in ((c.real, ONE), (c.imag, IMAGINARY_UNIT)):
            if nested and len(to_terms(part)) <= 2:
                root = sqrt(part * part * _radicand(nested)) * (1 if part > 0 else -1)
            else:
                root = part * sqrt(_radicand(nested))
            pieces.append(unit * root * _monomial(rest))
    return total(pieces)
