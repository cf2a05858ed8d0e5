"""The largest inner product in a Gram matrix, and whether all have one modulus.

Enclosures rule out nearly every entry, so only the contenders are expanded.
"""

from __future__ import annotations

from itertools import combinations, pairwise
from operator import mul

from flint import arb

from exactsh.limits import Budget
from exactsh.numbers.algebraic import ONE, ZERO, Row, Scalar, enclose
from exactsh.numbers.balls import precision
from exactsh.numbers.digits import zero_bits
from exactsh.numbers.matrices import dot
from exactsh.numbers.radicals import sqrt, tidy
from exactsh.step_b.sources import Factored, Listed

_DIGITS = 30


def _enclosures(gram: Factored | Listed, weights: Row) -> dict[tuple[int, int], arb]:
    """Balls around |G_ij|²/(weight_i·weight_j), for i < j with nonzero weights."""
    rows = list(gram.digits(_DIGITS))
    present = [i for i, weight in enumerate(weights) if weight]
    with precision(256):
        slack = arb(0, arb(2) ** -zero_bits(_DIGITS, 0))  # a part given as 0 may only be tiny
        balls = {i: enclose(weights[i]) for i in present}
        return {
            (i, j): sum((part + slack) * (part + slack) for part in rows[i][j])
            / balls[i]
            / balls[j]
            for i, j in combinations(present, 2)
        }


def _exact(gram: Factored | Listed, pairs: list[tuple[int, int]], budget: Budget) -> list[Scalar]:
    if len(pairs) > gram.shape[0]:
        rows = gram.rows(budget)
        return [rows[i][j] for i, j in pairs]
    return [gram.entry(i, j, budget) for i, j in pairs]


def coherence(gram: Factored | Listed, norms: Row, budget: Budget) -> Scalar:
    """The largest |G_ij|/√(G_ii G_jj) over pairs of nonzero vectors, or 0 if there is no pair."""
    balls = _enclosures(gram, norms)
    least = max((ball.lower() for ball in balls.values() if ball.is_finite()), default=arb(0))
    pairs = [pair for pair, ball in balls.items() if not ball < least]
    moduli = (_modulus(x, budget) for x in _exact(gram, pairs, budget))
    scales = (sqrt(norms[i] * norms[j]) / (norms[i] * norms[j]) for i, j in pairs)
    return tidy(max(map(mul, moduli, scales), default=ZERO))


def has_one_modulus(gram: Factored | Listed, budget: Budget) -> bool:
    """Whether all entries off the diagonal have the same modulus."""
    balls = _enclosures(gram, (ONE,) * gram.shape[0])
    if not all(p.overlaps(q) for p, q in pairwise(balls.values())):
        return False
    squares = [dot([x], [x.conjugate()], budget) for x in _exact(gram, list(balls), budget)]
    return all(not tidy(p - q) for p, q in pairwise(squares))


def _modulus(value: Scalar, budget: Budget) -> Scalar:
    if value.imag:
        return sqrt(dot([value], [value.conjugate()], budget).real)
    return value.real if value > 0 else -value.real
