"""The sign of a real algebraic number, proved.

An enclosure proves a sign that is not zero. Zero is proved by a normal form where there is one,
by arithmetic in the number's field, or by Liouville's bound: the conjugates of a nonzero algebraic
integer of degree at most D multiply to at least 1, so if none exceeds H in modulus, none is below
H^(1-D).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from math import factorial, lcm, perm, prod

from flint import arb, fmpz

from exactsh.errors import TooLargeError
from exactsh.limits import LIFT_LIMITS, MAX_PROOF_BITS, Budget, is_lifted
from exactsh.numbers.balls import FIRST_BITS, enclose_terms, precision, refine, sign_of
from exactsh.numbers.fields import NumberField
from exactsh.numbers.integers import square_class_rank
from exactsh.numbers.terms import (
    Atom,
    Cosine,
    Radical,
    Root,
    Terms,
    constituents,
    independent,
    is_flat,
)

# A sum whose sign the first enclosure has missed needs far more bits, so the next starts here.
_SECOND_BITS = 256
# Up to this precision, Liouville's bound is cheaper than a field. A brief attempt goes to the next.
_CHEAP_BITS = 2**13
_BRIEF_BITS = 2**16
# Before a dear proof of zero, one enclosure allows for cancellation of so many times the height.
_CANCELLATION = 16
_THOUSAND_DIGITS = 4096
_OUT_OF_REACH = (
    "two algebraic numbers agree to more than a thousand digits, but they involve so many "
    "unrelated roots that proving them equal passes the limit on work"
)


def sign(terms: Terms, *, briefly: bool = False) -> int:
    """-1, 0 or 1, for a sum with no imaginary term. `briefly` gives up early on a proof.

    >>> from gmpy2 import mpq
    >>> from exactsh.numbers.terms import UNIT, add, cosine
    >>> half = add(cosine(mpq(1, 7)), cosine(mpq(3, 7)), cosine(mpq(5, 7)))
    >>> [sign(add(half, {UNIT: -x})) for x in (mpq(1, 2), mpq(1, 2) + mpq(1, 10**100))]
    [0, -1]
    """
    if quick := _enclosed_sign(terms, FIRST_BITS):
        return quick
    terms = independent(terms)
    if not terms:
        return 0
    if is_flat(terms):
        return _nonzero_sign(terms)
    height = integer_scale(terms).bit_length() + _house_bits(terms)
    gap = height * degree_bound(terms)  # the sum is 0, or at least 2^-gap in modulus
    if gap <= _CHEAP_BITS:
        return _liouville_sign(terms, gap)
    for bits in (2 * _SECOND_BITS, _CANCELLATION * height + _THOUSAND_DIGITS):
        if found := _enclosed_sign(terms, bits):
            return found
    # A field gets about the time that Liouville's bound would take, and then that has its turn.
    work = min(gap, _BRIEF_BITS if briefly else MAX_PROOF_BITS)
    while True:
        with suppress(TooLargeError):
            field = NumberField([terms], Budget(work, "", fixed=True))
            return 0 if field.tower.is_zero(field.element(terms)) else _nonzero_sign(terms)
        if gap <= work:
            return _liouville_sign(terms, gap)
        if briefly or not is_lifted():
            raise TooLargeError(_OUT_OF_REACH, LIFT_LIMITS)
        work *= 4


def _nonzero_sign(terms: Terms) -> int:
    """The sign of a sum that is known not to be 0."""
    return sign_of(refine(lambda: enclose_terms(terms), sign_of, _SECOND_BITS))


def _liouville_sign(terms: Terms, gap: int) -> int:
    """The sign of a sum that is 0 if it is below 2^-gap."""

    def decides(ball: arb) -> bool:
        return sign_of(ball) != 0 or abs(ball) < arb(2) ** -gap

    return sign_of(refine(lambda: enclose_terms(terms), decides, _SECOND_BITS))


def _enclosed_sign(terms: Terms, bits: int) -> int:
    """The sign if one enclosure at this precision shows it, and else 0."""
    with precision(bits):
        return sign_of(enclose_terms(terms))


def integer_scale(terms: Terms) -> int:
    """A positive integer whose product with the sum is an algebraic integer."""
    return lcm(
        *(
            int(c.denominator) * prod(_atom_scale(atom) ** power for atom, power in monomial)
            for (_, monomial), c in terms.items()
        )
    )


@lru_cache(maxsize=1 << 10)
def _atom_scale(atom: Atom) -> int:
    """A positive integer whose product with the atom is an algebraic integer."""
    if isinstance(atom, Radical):
        return integer_scale(dict(atom.radicand))
    return abs(atom.polynomial[-1]) if isinstance(atom, Root) else 2


def _house_bits(terms: Terms) -> int:
    """A k ≥ 0 such that no conjugate of the sum exceeds 2^k in modulus."""
    largest = max(
        int(abs(c) + 1).bit_length()
        + (r.bit_length() + 1) // 2
        + sum(_atom_house_bits(atom) * power for atom, power in monomial)
        for (r, monomial), c in terms.items()
    )
    return largest + len(terms).bit_length()


@lru_cache(maxsize=1 << 10)
def _atom_house_bits(atom: Atom) -> int:
    """A k ≥ 0 such that no conjugate of the atom exceeds 2^k in modulus."""
    if isinstance(atom, Radical):
        return -(-_house_bits(dict(atom.radicand)) // atom.order)
    if isinstance(atom, Root):  # Cauchy's bound
        return (max(map(abs, atom.polynomial)) // abs(atom.polynomial[-1]) + 2).bit_length()
    return 0


def degree_bound(terms: Terms) -> int:
    """An upper bound on the number of conjugates of the sum."""
    # A conjugate permutes the roots of a polynomial. Roots that occur only as c·root, with the
    # same c, can be exchanged without changing the sum; this is what makes traces cheap.
    linear = {
        atom: c
        for (r, monomial), c in terms.items()
        for atom, power in monomial
        if isinstance(atom, Root) and (r, len(monomial), power) == (1, 1, 1)
    }
    others = {k: c for k, c in terms.items() if k[0] != 1 or not _is_one_of(k[1], linear)}
    radicands, atoms = constituents([others])

    degree = 2 ** square_class_rank(radicands)
    degree *= prod(atom.order for atom in atoms if isinstance(atom, Radical))
    level = _level(atoms)
    if level > 1:  # the degree of the real cyclotomic field, or a bound that takes no factoring
        degree *= int(fmpz(2 * level).euler_phi()) // 2 if level < 2**32 else level
    # For each polynomial, how many of its roots play each role. A conjugate deals them out anew.
    roles: dict[tuple[int, ...], Counter[object]] = defaultdict(Counter)
    for atom in atoms | set(linear):
        if isinstance(atom, Root):
            roles[atom.polynomial][atom if atom in atoms else linear[atom]] += 1
    for polynomial, counts in roles.items():
        placements = perm(len(polynomial) - 1, sum(counts.values()))
        degree *= placements // prod(map(factorial, counts.values()))
    return degree


def _is_one_of(monomial: frozenset[tuple[Atom, int]], roots: dict[Root, object]) -> bool:
    """Whether a monomial is just one of these roots."""
    return len(monomial) == 1 and all(atom in roots and power == 1 for atom, power in monomial)


def span_bound(sums: Iterable[Terms]) -> int:
    """Roughly the most terms that arithmetic on these sums can give one number."""
    radicands, atoms = constituents(sums)
    return (
        2 ** square_class_rank(radicands)
        * prod(atom.order for atom in atoms if isinstance(atom, Radical))
        * prod(len(atom.polynomial) - 1 for atom in atoms if isinstance(atom, Root))
        * ((_level(atoms) + 1) // 2)
    )


def _level(atoms: set[Atom]) -> int:
    """The least L such that every cosine is of a multiple of π/L."""
    return lcm(*(int(atom.angle.denominator) for atom in atoms if isinstance(atom, Cosine)))
