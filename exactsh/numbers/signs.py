"""The sign of a real algebraic number, proved.

An enclosure proves a sign that is not zero. Zero is proved by a normal form where there is one,
and otherwise by Liouville's bound: the conjugates of a nonzero algebraic integer of degree at
most D multiply to at least 1, so if none exceeds H in modulus, none is below H^(1-D).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from math import factorial, lcm, perm, prod

from flint import arb, fmpz

from exactsh.errors import TooLargeError
from exactsh.limits import MAX_PROOF_BITS
from exactsh.numbers.balls import enclose_terms, precision
from exactsh.numbers.integers import square_class_rank
from exactsh.numbers.terms import Atom, Cosine, Radical, Root, Terms, independent, is_flat


def sign(terms: Terms, max_bits: int = MAX_PROOF_BITS) -> int:
    """-1, 0 or 1, for a sum with no imaginary term."""
    if quick := _enclosed_sign(terms, 64):
        return quick
    terms = independent(terms)
    if not terms:
        return 0
    flat = is_flat(terms)
    height = integer_scale(terms).bit_length() + _house_bits(terms)
    gap = 0 if flat else height * degree_bound(terms)
    # Where zero is beyond proof, look only as far as a nonzero number is likely to hide.
    reach = 4 * gap + 1024 if gap <= max_bits else 16 * height + 4096
    bits = 256
    while flat or bits <= 2 * reach:
        with precision(bits):
            ball = enclose_terms(terms)
            if ball > 0 or ball < 0:
                return 1 if ball > 0 else -1
            if not flat and gap <= max_bits and abs(ball) < arb(2) ** -gap:
                return 0
        bits *= 2
    raise TooLargeError(
        "two algebraic numbers agree to more than a thousand digits, but they involve so many "
        "unrelated roots that proving them equal is out of reach"
    )


def _enclosed_sign(terms: Terms, bits: int) -> int:
    with precision(bits):
        ball = enclose_terms(terms)
    return 1 if ball > 0 else -1 if ball < 0 else 0


def integer_scale(terms: Terms) -> int:
    """A positive integer whose product with the sum is an algebraic integer."""
    return lcm(
        *(
            int(c.denominator) * prod(_atom_scale(atom) ** power for atom, power in monomial)
            for (_, monomial), c in terms.items()
        )
    )


def _atom_scale(atom: Atom) -> int:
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


def _atom_house_bits(atom: Atom) -> int:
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
    radicands: set[int] = set()
    atoms: set[Atom] = set()
    _collect(others, radicands, atoms)

    degree = 2 ** square_class_rank(radicands)
    degree *= prod(atom.order for atom in atoms if isinstance(atom, Radical))
    level = _level(atoms)
    if level > 1:
        degree *= int(fmpz(2 * level).euler_phi()) // 2 if level < 2**32 else level
    roles: dict[tuple[int, ...], Counter[object]] = defaultdict(Counter)
    for atom in atoms | set(linear):
        if isinstance(atom, Root):
            roles[atom.polynomial][atom if atom in atoms else linear[atom]] += 1
    for polynomial, counts in roles.items():
        placements = perm(len(polynomial) - 1, sum(counts.values()))
        degree *= placements // prod(map(factorial, counts.values()))
    return degree


def _is_one_of(monomial: frozenset[tuple[Atom, int]], roots: dict[Root, object]) -> bool:
    return len(monomial) == 1 and all(atom in roots and power == 1 for atom, power in monomial)


def _collect(terms: Terms, radicands: set[int], atoms: set[Atom]) -> None:
    for r, monomial in terms:
        radicands.add(abs(r))
        for atom, _ in monomial:
            if atom not in atoms:
                atoms.add(atom)
                if isinstance(atom, Radical):
                    _collect(dict(atom.radicand), radicands, atoms)


def span_bound(sums: Iterable[Terms]) -> int:
    """Roughly the most terms that arithmetic on these sums can give one number."""
    radicands: set[int] = set()
    atoms: set[Atom] = set()
    for terms in sums:
        _collect(terms, radicands, atoms)
    return (
        2 ** square_class_rank(radicands)
        * prod(atom.order for atom in atoms if isinstance(atom, Radical))
        * prod(len(atom.polynomial) - 1 for atom in atoms if isinstance(atom, Root))
        * ((_level(atoms) + 1) // 2)
    )


def _level(atoms: set[Atom]) -> int:
    """The least L such that every cosine is of a multiple of π/L."""
    return lcm(*(int(atom.angle.denominator) for atom in atoms if isinstance(atom, Cosine)))
