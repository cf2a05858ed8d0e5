"""The number field that some sums of terms generate, and the way into its tower and back.

cos(πa/b) is half the sum of two roots of unity, and a root of unity is a product of those of
prime power order. So the tower of a harmonic frame has one generator, and each entry one term.
The roots of orders 3, 5 and 16 are written with square roots, since papers mix the two freely.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from math import gcd, lcm, prod

from flint import acb, fmpq, fmpz
from gmpy2 import mpq

from exactsh.limits import Budget
from exactsh.numbers.balls import enclose_terms, precision, to_fmpq
from exactsh.numbers.integers import coprime_base, split_over
from exactsh.numbers.terms import (
    Atom,
    Cosine,
    Key,
    Radical,
    Root,
    Terms,
    add,
    constituents,
    cosine,
    multiply,
    of_atom,
    scale,
    square_root,
    to_mpq,
    unit_circle,
)
from exactsh.numbers.towers import Element, Tower


class NumberField:
    """Sums with the roots and cosines of those given become elements of `tower`.

    >>> from exactsh.limits import UNLIMITED
    >>> x = add(cosine(mpq(1, 7)), cosine(mpq(3, 7)), cosine(mpq(5, 7)))
    >>> NumberField([x], UNLIMITED).element(x)
    1/2
    """

    def __init__(self, sums: Iterable[Terms], budget: Budget) -> None:
        radicands, atoms = constituents(sums)
        # Every cosine is the real part of a root of unity of this order.
        cosines = [atom for atom in atoms if isinstance(atom, Cosine)]
        order = self._order = lcm(4, *(2 * int(atom.angle.denominator) for atom in cosines))
        budget.spend(order.bit_length() ** 4 // 100)  # for factoring it
        self._orders = {int(p): int(count) for p, count in fmpz(order).factor()}
        budget.spend(10 * sum(self._orders))
        # The square roots that those of orders 8, 3 and 5 are written with.
        special = (p for p, n in ((2, 8), (3, 3), (5, 5)) if order % n == 0)
        self._base = coprime_base([*radicands, *special])
        others = [atom for atom in atoms if not isinstance(atom, Cosine)]
        generators = 1 + len(self._base) + len(others) + sum(self._orders.values())
        self.tower = Tower(generators + 1, budget)  # one more is the variable of `Tower.norm`
        self._budget = budget
        self._values: dict[int, Terms] = {}  # of the generators that are not roots of unity
        self._angles: dict[int, mpq] = {}  # of the others, in units of π
        self._atoms: dict[Atom, Element] = {}
        self._unities: dict[int, Element] = {}
        self._keys: dict[Key, Element] = {}
        self._monomials: dict[tuple[int, ...], Terms] = {}

        # Square roots go on top, where a hidden relation is the cheapest to find.
        for root in sorted(a for a in others if isinstance(a, Root)):
            self._atoms[root] = self._adjoin(partial(self._root_relation, root), of_atom(root))
        for p in self._orders:
            if p > 5:
                self._unity(p)
        self._roots = {
            r: self._adjoin(partial(_power_relation, 2, self.tower.one * r), square_root(mpq(r)))
            for r in (-1, *self._base)
        }
        for p, count in self._orders.items():
            self._unity(p**count, p)
        for atom in sorted((a for a in others if isinstance(a, Radical)), key=_complexity):
            self._atom(atom)

    def _adjoin(self, relation: Callable[[Element], Element], value: Terms) -> Element:
        """A new generator of the tower, which stands for this sum."""
        generator = self.tower.adjoin(relation, lambda: acb(enclose_terms(value)))
        self._values[self.tower.top] = value
        return generator

    def _root_relation(self, root: Root, t: Element) -> Element:
        """The polynomial of a root, without those of its other roots that are in the tower."""
        relation = sum((c * t**k for k, c in enumerate(root.polynomial) if c), self.tower.zero)
        relation /= root.polynomial[-1]
        for other, element in self._atoms.items():
            if isinstance(other, Root) and other.polynomial == root.polynomial:
                relation = self.tower.divide(relation, t - element, self.tower.top)[0]
        return relation

    def _unity(self, n: int, p: int = 0) -> Element:
        """e^(2πi/n), for a prime n or a power n of the prime p."""
        if n in self._unities:
            return self._unities[n]
        tower, angle = self.tower, mpq(2, n)
        if n in (2, 3, 4, 8):
            unity = self.element(unit_circle(angle))
        elif n == 5:
            unity = self.element(cosine(angle)) + self._roots[-1] * self._halved(mpq(1, 10))
        elif n == 16:  # tan(π/8) = √2 − 1
            unity = (1 + self._roots[-1] * (self._roots[2] - 1)) * self._halved(angle)
        else:
            if 0 < p < n:
                relation = partial(_power_relation, p, self._unity(n // p, p))
            else:
                relation = partial(_cyclotomic, n)
            unity = tower.adjoin(relation, lambda: acb(to_fmpq(angle)).exp_pi_i())
            self._angles[tower.top] = angle
        self._unities[n] = unity
        return unity

    def _halved(self, angle: mpq) -> Element:
        """cos(π·angle), where the cosine of twice the angle is flat."""
        square = (1 + self.element(cosine(2 * angle))) / 2
        return self._adjoin(partial(_power_relation, 2, square), cosine(angle))

    def _turn(self, turn: mpq) -> Element:
        """e^(2πi·turn), by partial fractions."""
        product, order = self.tower.one, int(turn.denominator)
        assert self._order % order == 0
        for p, count in self._orders.items():
            if (n := gcd(order, p**count)) > 1:
                exponent = int(turn.numerator) * pow(order // n, -1, n) % n
                product = self.tower.multiply(product, self._power(self._unity(n, p), exponent))
        return product

    def _power(self, x: Element, exponent: int) -> Element:
        """A positive power, by repeated squaring."""
        result = x
        for bit in bin(exponent)[3:]:
            result = self.tower.multiply(result, result)
            result = self.tower.multiply(result, x) if bit == "1" else result
        return result

    def _atom(self, atom: Atom) -> Element:
        """The element for an atom. A radical that is not found in the tower becomes a generator."""
        if atom not in self._atoms:
            if isinstance(atom, Cosine):
                found = (self._turn(atom.angle / 2) + self._turn(-atom.angle / 2)) / 2
            else:
                assert isinstance(atom, Radical)
                radicand = self.element(dict(atom.radicand))
                root = self.tower.square_root(radicand) if atom.order == 2 else None
                relation = partial(_power_relation, atom.order, radicand)
                found = self._adjoin(relation, of_atom(atom)) if root is None else root
            self._atoms[atom] = found
        return self._atoms[atom]

    def _key(self, key: Key) -> Element:
        """The element for a square root of an integer times a product of atoms."""
        if (product := self._keys.get(key)) is None:
            r, monomial = key
            outside, inside = split_over(abs(r), self._base)
            assert outside**2 * inside == abs(r)
            roots = [self._roots[b] for b in self._base if inside % b == 0]
            if r < 0:
                roots.append(self._roots[-1])
            product = prod(roots, start=self.tower.one * outside)
            for atom, power in monomial:
                product = self.tower.multiply(product, self._power(self._atom(atom), power))
            self._keys[key] = product
        return product

    def element(self, terms: Terms) -> Element:
        """A sum as an element of the tower."""
        self._budget.spend(len(terms))
        return sum((self._key(key) * to_fmpq(c) for key, c in terms.items()), self.tower.zero)

    def terms(self, x: Element) -> Terms:
        """An element of the tower as a sum."""
        self._budget.spend(3 * len(x))
        for k, angle in self._angles.items():
            if (order := int(angle.denominator)) in self._orders and 2 * len(x) > order:
                x = self._shorten(x, k, order)
        return add(*(scale(self._monomial(powers), to_mpq(c)) for powers, c in x.terms()))

    def _shorten(self, x: Element, k: int, p: int) -> Element:
        """The p-th roots of unity add up to 0, so their commonest coefficient can be made 0."""
        # The coefficients of the powers of generator k, for each product of the other generators.
        groups: dict[tuple[int, ...], Counter[fmpq]] = defaultdict(Counter)
        for powers, c in x.terms():
            groups[(*powers[:k], 0, *powers[k + 1 :])][c] += 1
        shifts = {
            powers: c
            for powers, counts in groups.items()
            for c, count in counts.most_common(1)
            if count > p - counts.total()
        }
        return x - self.tower.ring.from_dict(shifts) * _cyclotomic(p, self.tower.generators[k])

    def _monomial(self, powers: tuple[int, ...]) -> Terms:
        """The sum for a product of powers of the generators."""
        if (product := self._monomials.get(powers)) is None:
            product = unit_circle(
                sum((a * int(powers[k]) for k, a in self._angles.items()), mpq(0))
            )
            for k, value in self._values.items():
                for _ in range(powers[k]):
                    product = multiply(product, value)
            self._monomials[powers] = product
        return product


def _power_relation(exponent: int, power: Element, t: Element) -> Element:
    return t**exponent - power


def _cyclotomic(p: int, t: Element) -> Element:
    """The polynomial of the roots of unity of prime order p."""
    return (t**p - 1) // (t - 1)


def _complexity(atom: Radical) -> tuple[int, int, int, float]:
    """Simple roots come first, in an order that does not depend on hashes."""
    radicand = dict(atom.radicand)
    with precision(64):
        size = float(enclose_terms(radicand).real.mid())
    return len(constituents([radicand])[1]), len(radicand), atom.order, size
