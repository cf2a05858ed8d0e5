"""Square factors of integers, found with gcds and no hard factoring."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, isqrt

import gmpy2
from flint import fmpz

# sympy takes squares of the primes up to this bound out of a root, and so do we.
_SMALL_BITS = 15
_SMALL = 2**_SMALL_BITS
_SMALL_PRIMES = gmpy2.primorial(_SMALL)


def _split_small(n: int) -> tuple[int, int, int]:
    """(s, r, c) with n = s² r c, where r is squarefree and c has only large prime factors."""
    outside = inside = gmpy2.mpz(1)
    rest = gmpy2.mpz(n)
    primes = gmpy2.gcd(rest, _SMALL_PRIMES)
    while primes > 1:  # the product of the small primes that still divide the rest
        rest, count = gmpy2.remove(rest, primes)
        outside *= primes ** (count // 2)
        if count % 2:
            common = gmpy2.gcd(inside, primes)
            outside *= common
            inside = inside * primes // common**2
        primes = gmpy2.gcd(rest, primes)
    return int(outside), int(inside), int(rest)


@lru_cache(maxsize=1 << 14)
def split_square(n: int) -> tuple[int, int]:
    """(s, r) with n = s² r, for n > 0.

    r is not a square unless it is 1. Nothing is factored, so it may hide the square of a large
    prime, just as it does in sympy's sqrt(n).

    >>> split_square(72)
    (6, 2)
    """
    outside, inside, rest = _split_small(n)
    if gmpy2.is_square(rest):
        return outside * int(gmpy2.isqrt(rest)), inside
    if gmpy2.is_power(rest):  # an odd power, of a base that is not small
        highest = rest.bit_length() // _SMALL_BITS | 1
        odd = (gmpy2.iroot(rest, k) for k in range(highest, 1, -2))
        base = int(next(root for root, exact in odd if exact))
        return outside * isqrt(rest // base), inside * base
    return outside, inside * rest


def shows_square(radicand: int) -> bool:
    """Whether a product of radicands has laid bare the square of a large prime."""
    return radicand > _SMALL**2 and split_square(radicand)[0] > 1


def surely_squarefree(n: int) -> bool:
    """True only if n is squarefree. False may mean that it is hard to tell."""
    outside, _, rest = _split_small(n)
    return outside == 1 and rest.bit_length() <= 64 and fmpz(rest).moebius_mu() != 0


def coprime_base(numbers: Iterable[int]) -> list[int]:
    """Pairwise coprime non-squares such that each number is a product of their powers.

    >>> coprime_base([12, 18, 35])
    [2, 3, 35]
    """
    base: list[int] = []
    pending = sorted(set(numbers), reverse=True)
    while pending:
        n = pending.pop()
        for index, element in enumerate(base):
            if n % element == 0:
                n = int(gmpy2.remove(n, element)[0])
            common = gcd(n, element)
            if common > 1:
                del base[index]
                pending += [n // common, element // common, common]
                break
        else:
            while n > 1 and gmpy2.is_square(n):
                n = int(gmpy2.isqrt(n))
            if n > 1:
                base.append(n)
    return sorted(base)


def split_over(n: int, base: list[int]) -> tuple[int, int]:
    """(s, r) with n = s² r, where r is a product of distinct elements of a `coprime_base`."""
    outside = inside = 1
    for element in base:
        count = gmpy2.remove(n, element)[1]
        outside *= element ** (count // 2)
        inside *= element ** (count % 2)
    return outside, inside


def square_class_rank(numbers: Iterable[int]) -> int:
    """The k for which the square roots of these positive integers span a field of degree 2^k."""
    distinct = set(numbers)
    base = coprime_base(distinct)
    pivots: list[int] = []  # Gaussian elimination over F₂, on the parities of the exponents
    for n in distinct:
        mask = sum((gmpy2.remove(n, element)[1] % 2) << i for i, element in enumerate(base))
        for pivot in pivots:
            mask = min(mask, mask ^ pivot)
        if mask:
            pivots.append(mask)
    return len(pivots)
