"""A number field as a tower of simple extensions, whose elements are FLINT's polynomials.

Each generator is a known complex number, and a root of its *relation*: a monic squarefree
polynomial over the generators below it. A relation need not be irreducible, so nothing is ever
factored. A polynomial that is 0 in value, though it does not reduce to 0, has a factor in common
with a relation. That factor then replaces the relation, and the next such zero is seen at once.
This is the dynamic evaluation of Della Dora, Dicrescenzo and Duval.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import prod
from operator import mul
from typing import TypeAlias

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactsh.errors import TooLargeError
from exactsh.limits import Budget
from exactsh.numbers.balls import precision, refine, sign_of, working_bits

Element: TypeAlias = fmpq_mpoly

# FLINT multiplies so many pairs of short terms in the time of one operation on terms (measured).
_SMALL_PRODUCTS = 64
_BITS_A_WEIGHT = 256  # a coefficient of this length costs as much as the rest of its term
# The search for a square root only saves later work, so it gives up early.
_SEARCH = 100_000
_FAILED_SEARCHES = 3
# Enclosures of monomials are kept for each precision, so all start from the same one.
_FIRST_BITS = 128


def weight(x: Element) -> int:
    """The number of terms, with long ones counted more. A product costs by the two weights."""
    return len(x) * (1 + x.leading_coefficient().height_bits() // _BITS_A_WEIGHT) if x else 0


def dot_work(weights: Iterable[tuple[int, int]]) -> int:
    """The operations on terms for a sum of products of elements with these pairs of weights."""
    return sum(_SMALL_PRODUCTS + first * second for first, second in weights) // _SMALL_PRODUCTS


class Tower:
    """Generators are numbered down from `height`, so that the order of FLINT puts the top first.

    >>> from exactsh.limits import UNLIMITED
    >>> tower = Tower(2, UNLIMITED)
    >>> a = tower.adjoin(lambda t: t**2 - 2, lambda: acb(2).sqrt())
    >>> b = tower.adjoin(lambda t: t**2 - 8, lambda: acb(8).sqrt())
    >>> tower.is_zero(b + 2 * a), tower.is_zero(b - 2 * a), tower.reduce(b) == 2 * a
    (False, True, True)
    """

    def __init__(self, height: int, budget: Budget) -> None:
        self.ring = fmpq_mpoly_ctx.get(tuple(f"t{k}" for k in range(height)), "lex")
        self.zero, self.one = self.ring.constant(0), self.ring.constant(1)
        self.generators = self.ring.gens()
        self.top = height
        self._budget = budget
        self._relations: dict[int, Element] = {}
        self._degrees: dict[int, int] = {}
        self._squares: dict[int, Element] = {}  # t², where the relation is just that
        self._values: dict[int, Callable[[], acb]] = {}
        self._balls: dict[tuple[int, tuple[int, ...]], acb] = {}
        self._failed_searches = 0

    def adjoin(self, relation: Callable[[Element], Element], value: Callable[[], acb]) -> Element:
        """A new generator t with relation(t) = 0, which value() encloses at every precision."""
        k = self.top = self.top - 1
        self._values[k] = value
        self._relate(k, self.reduce(relation(self.generators[k]), k + 1))
        return self.reduce(self.generators[k])

    def _relate(self, k: int, relation: Element) -> None:
        """Make this the relation of generator k."""
        self._relations[k], self._degrees[k] = relation, int(relation.degrees()[k])
        square = self.generators[k] ** 2 - relation
        self._squares.pop(k, None)
        if square.degrees()[k] == 0:
            self._squares[k] = square

    # Arithmetic

    def reduce(self, x: Element, top: int = 0) -> Element:
        """x with the powers of the generators from `top` down brought below their degrees."""
        degrees = x.degrees()
        for k in range(max(top, self.top), len(degrees)):
            if (excess := degrees[k] - self._degrees[k]) < 0:
                continue
            relation = self._relations[k]
            if len(relation) <= 2 or not any(relation.degrees()[k + 1 :]):
                self._budget.spend(1 + weight(x) * min(len(relation), int(excess) + 2) // 32)
                x %= relation
            else:  # step by step, or powers of the lower generators would pile up
                x = self.divide(x, relation, k)[1]
            degrees = x.degrees()
        return x

    def multiply(self, x: Element, y: Element, top: int = 0) -> Element:
        """x·y, reduced from generator `top` down."""
        self._budget.spend(2 + weight(x) * weight(y) // _SMALL_PRODUCTS)
        return self.reduce(x * y, top)

    def dot(self, left: Sequence[Element], right: Sequence[Element]) -> Element:
        """Σ left_k·right_k, reduced once."""
        self._budget.spend(dot_work(zip(map(weight, left), map(weight, right))))
        return self.reduce(sum(map(mul, left, right), self.zero))

    def divide(self, x: Element, monic: Element, k: int) -> tuple[Element, Element]:
        """The quotient and the remainder, as polynomials in generator k over those below it."""
        t, degree, quotient = self.generators[k], monic.degrees()[k], self.zero
        tail = t**degree - monic
        while (highest := x.degrees()[k]) >= degree:
            self._budget.spend(weight(x) // 8)
            lead, x = divmod(x, t**highest)
            step = self.reduce(lead, k + 1) * t ** (highest - degree)
            quotient, x = quotient + step, x + self.multiply(step, tail, k + 1)
        return quotient, x

    def enclose(self, x: Element, bits: int) -> acb:
        """A ball that holds the value of x."""
        self._budget.spend(len(x) * (2 + bits // 2000))
        with precision(bits):
            return sum((self._monomial(powers, bits) * c for powers, c in x.terms()), acb(0))

    def _monomial(self, powers: tuple[int, ...], bits: int) -> acb:
        if (ball := self._balls.get((bits, powers))) is None:
            factors = (self._values[k]() ** n for k, n in enumerate(powers) if n)
            ball = self._balls[bits, powers] = prod(factors, start=acb(1))
        return ball

    # Zero, and inverses

    def is_zero(self, x: Element) -> bool:
        """Whether the value of x is 0."""
        x = self.reduce(x)
        if x.is_constant():
            return not x
        height = max(c.height_bits() for c in x.coeffs())
        # The second precision is about four times the height, and a power of two for the cache.
        for bits in (_FIRST_BITS, 4 * _FIRST_BITS << (height // _FIRST_BITS).bit_length()):
            if not self.enclose(x, bits).contains(0):
                return False
        k = _level(x)
        t = self.generators[k]
        if k in self._squares:  # x = u + v·t, and its norm (u + v·t)(u − v·t) is free of t
            v, u = divmod(x, t)
            if not self.is_zero(self.multiply(x, u - v * t)):
                return False
            if self.is_zero(v):
                return True
            common = t + self.multiply(self.reduce(u), self.inverse(v))
        else:
            common = self._euclid(x, k)[0]
        return self._split(common, k)

    def _split(self, factor: Element, k: int) -> bool:
        """Whether generator k is a root of `factor`, a factor of its relation.

        The relation is squarefree, so the generator is a root of just one of `factor` and its
        cofactor. That one becomes the relation.
        """
        cofactor = self.divide(self._relations[k], factor, k)[0]

        def may_vanish() -> list[Element]:
            return [x for x in (factor, cofactor) if self.enclose(x, working_bits()).contains(0)]

        (vanishing,) = refine(may_vanish, lambda found: len(found) < 2, _FIRST_BITS)
        self._relate(k, vanishing)
        return vanishing is factor

    def _euclid(self, x: Element, k: int) -> tuple[Element, Element]:
        """The monic gcd d of x and the relation of generator k, and an s with s·x = d."""
        t, last, last_s, s = self.generators[k], self._relations[k], self.zero, self.one
        while x:
            lead, rest = divmod(x, t ** x.degrees()[k])
            if self.is_zero(lead):
                x = rest
                continue
            unit = self.inverse(lead)
            x = t ** x.degrees()[k] + self.multiply(rest, unit, k + 1)
            s = self.multiply(s, unit, k + 1)
            quotient, remainder = self.divide(last, x, k)
            last, x, last_s, s = x, remainder, s, last_s - self.multiply(quotient, s, k + 1)
        return last, last_s

    def inverse(self, x: Element) -> Element:
        """1/x, for an x whose value is not 0."""
        x = self.reduce(x)
        if x.is_constant():
            return self.one / x.leading_coefficient()
        k = _level(x)
        if k in self._squares:
            u = x % self.generators[k]
            norm = self.multiply(x, 2 * u - x)
            if self.is_zero(norm):  # the conjugate 2u − x is 0
                return self.inverse(2 * u)
            return self.multiply(2 * u - x, self.inverse(norm))
        common, s = self._euclid(x, k)
        if common == self.one:
            return self.reduce(s)
        self._split(common, k)
        return self.inverse(x)

    def norm(self, coefficients: Sequence[Element]) -> fmpq_poly:
        """A rational polynomial with all the roots of a monic one, whose constant term comes first.

        From the top down, the polynomial is multiplied by its conjugates in each generator that it
        holds. The variable is one more generator, for which the tower must have room.
        """
        t = self.generators[self.top - 1]
        x = sum((c * t**k for k, c in enumerate(coefficients)), self.zero)
        for k in sorted(self._relations):
            if not x.degrees()[k]:
                continue
            if k in self._squares:
                x = self.multiply(x, 2 * (x % self.generators[k]) - x)
            else:
                size = len(x) * (1 + max(c.height_bits() for c in x.coeffs()) // _BITS_A_WEIGHT)
                self._budget.spend(size**2 * self._degrees[k] ** 3 // _SMALL_PRODUCTS)
                x = self.reduce(self._relations[k].resultant(x, f"t{k}"))
        terms = {powers[self.top - 1]: c for powers, c in x.terms()}
        return fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)])

    # Square roots

    def square_root(self, x: Element) -> Element | None:
        """The positive root of a positive x, if a short search finds it in the tower."""
        if self._failed_searches >= _FAILED_SEARCHES:
            return None
        budget, self._budget = self._budget, Budget(_SEARCH, "", fixed=True)
        try:
            root = self._search(x, self.top)
            if root is None or not self.is_zero(self.multiply(root, root) - x):
                return None
        except TooLargeError:
            self._failed_searches += 1
            return None
        finally:
            self._budget = budget
        ball = refine(lambda: self.enclose(root, working_bits()).real, sign_of, _FIRST_BITS)
        return root if ball > 0 else -root

    def _search(self, x: Element, top: int) -> Element | None:
        """A square root of x in the generators from `top` down, or None. It is not yet proved.

        If (a + b·t)² = u + v·t, then (a² − b²t²)² = u² − v²t², and 2ab = v.
        """
        self._budget.spend(10)
        k = min((k for k in self._squares if k >= top), default=None)
        if k is None:
            return _rational_root(x)
        if not x.is_constant() and _level(x) < k:
            return None
        t, square = self.generators[k], self._squares[k]
        v, u = divmod(x, t)
        if not v:
            if (a := self._search(u, k + 1)) is not None:
                return a
            b = self._search(self.multiply(u, square), k + 1)
            return None if b is None else self.multiply(b * t, self.inverse(square))
        if (norm := self._search(self.multiply(x, u - v * t), k + 1)) is not None:
            for twice in (u + norm, u - norm):
                if (a := self._search(twice / 2, k + 1)) is not None and not self.is_zero(a):
                    return a + self.multiply(v * t, self.inverse(2 * a))
        return None


def _level(x: Element) -> int:
    """The highest generator in an element that is not constant."""
    return next(k for k, degree in enumerate(x.degrees()) if degree)


def _rational_root(x: Element) -> Element | None:
    """The square root of x, if x is the square of a rational."""
    if not x or not x.is_constant() or (c := x.leading_coefficient()) < 0:
        return None
    root = fmpq(c.p.isqrt(), c.q.isqrt())
    return x / root if root * root == c else None
