"""Rigorous enclosures, by Arb's ball arithmetic.

A comparison of balls is true only if it holds for all their points, and an operation that
cannot be bounded gives a ball for which no comparison is true. Raising the precision is
therefore always the answer to "don't know".
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import RLock
from typing import Any

from flint import acb, arb, arb_poly, ctx, fmpq, fmpz_poly
from gmpy2 import mpq

from exactsh.numbers.terms import Atom, Radical, Root, Terms

_precision_lock = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at `bits` of precision, and leave python-flint's setting as the user had it.

    All threads share that setting, so they take turns. A generator must not yield in here.
    """
    with _precision_lock:
        saved = ctx.prec
        try:
            ctx.prec = bits
            yield
        finally:
            ctx.prec = saved


def to_fmpq(value: mpq) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def enclose_rational(value: mpq) -> arb:
    return arb(int(value.numerator)) / int(value.denominator)


def enclose_terms(terms: Terms) -> Any:
    """A ball that holds the sum: an arb, or an acb if a term is imaginary."""
    real = imaginary = arb(0)
    for (r, monomial), c in terms.items():
        ball = enclose_rational(c) * arb(abs(r)).sqrt()
        for atom, power in monomial:
            base = _enclose_atom(atom, ctx.prec)
            ball *= base if power == 1 else base**power
        if r > 0:
            real += ball
        else:
            imaginary += ball
    return real if imaginary.is_zero() else acb(real, imaginary)


@lru_cache(maxsize=1 << 10)
def _enclose_atom(atom: Atom, bits: int) -> arb:
    if isinstance(atom, Radical):
        radicand = enclose_terms(dict(atom.radicand))
        return radicand.root(atom.order) if radicand > 0 else arb.nan()
    if isinstance(atom, Root):
        return _enclose_root(atom, bits)
    return arb.cos_pi_fmpq(to_fmpq(atom.angle))


def _enclose_root(root: Root, bits: int) -> arb:
    """By interval Newton from half the precision, which is far cheaper than isolating anew."""
    guard = 64 + 2 * len(root.polynomial) + max(map(abs, root.polynomial)).bit_length()
    if bits > 8 * guard:
        ball, polynomial = _enclose_root(root, bits // 2 + guard), fmpz_poly(list(root.polynomial))
        with precision(bits + guard):
            ball = ball.mid() - arb_poly(polynomial)(ball.mid()) / arb_poly(
                polynomial.derivative()
            )(ball)
        if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
            return ball
    return enclose_real_roots(root.polynomial, bits)[root.position]


@lru_cache(maxsize=1 << 8)
def enclose_real_roots(polynomial: tuple[int, ...], bits: int) -> list[arb]:
    """Disjoint balls around the real roots of a squarefree polynomial, from the smallest."""
    with precision(bits):
        roots: list[Any] = fmpz_poly(list(polynomial)).complex_roots()  # with multiplicities
    # Arb gives a real root an imaginary part that is exactly zero.
    return sorted((z.real for z, _ in roots if z.imag.is_zero()), key=lambda ball: ball.mid())
