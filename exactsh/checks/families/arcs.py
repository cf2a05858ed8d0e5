"""Arcs of the unit circle whose ends are rational multiples of π, in rational polynomials.

z3 is very slow with coefficients such as cos(π/7). So an arc is first widened a little, to ends
with rational coordinates. Near an end kπ/n, the sign of sin(nφ) then cuts off the excess.
Every point (c, s) = (cos φ, sin φ) of the arc meets the conditions, and a proof needs only that.
"""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from exactsh.numbers.algebraic import ONE, ZERO, Scalar, enclose, on_circle
from exactsh.numbers.balls import precision
from exactsh.polyhedra.real_solver import Condition, Either, Sign

_BITS = 30  # of the rational coordinates
# A point is near an end if the cosine of the angle between them exceeds this. That angle is then
# below _NEARBY half turns, which is less than the distance between two zeros of sin(nφ).
_NEAR = 1 - mpq(1, 2**24)
_NEARBY = mpq(1, 1000)
_LARGEST_N = 30  # beyond it, sin(nφ) is too much for z3 and the excess stays


class _End(NamedTuple):
    """An angle in half turns, nearly its cosine and sine, and a bound on their joint error."""

    half_turns: mpq
    cosine: Scalar
    sine: Scalar
    error: Scalar

    @classmethod
    def of(cls, half_turns: mpq) -> _End:
        point = on_circle(half_turns)
        if half_turns.denominator <= 2:
            return cls(half_turns, point.real, point.imag, ZERO)
        with precision(2 * _BITS):
            scaled = [enclose(ONE * 2**_BITS * part).mid() for part in (point.real, point.imag)]
            cosine, sine = (mpq(int(x.floor().unique_fmpz()), 2**_BITS) for x in scaled)
        return cls(half_turns, cosine, sine, mpq(4, 2**_BITS))

    @property
    def can_be_cut(self) -> bool:
        return bool(self.error) and self.half_turns.denominator <= _LARGEST_N

    def closeness(self, c: Scalar, s: Scalar) -> Scalar:
        """Positive at the points that are near."""
        return c * self.cosine + s * self.sine - _NEAR

    def side(self, c: Scalar) -> Scalar:
        """A polynomial in c that has the sign of φ − end near the end: ±sin(nφ)/sin(φ)."""
        k, n = int(self.half_turns.numerator), int(self.half_turns.denominator)
        previous, chebyshev = ZERO, ONE
        for _ in range(n - 1):
            previous, chebyshev = chebyshev, 2 * c * chebyshev - previous
        return chebyshev if (k % 2 == 0) == (self.sine > 0) else -chebyshev


def at(c: Scalar, s: Scalar, half_turns: mpq) -> list[Condition]:
    """That (c, s) is the point of the circle at this angle."""
    end = _End.of(half_turns)
    gaps = c - end.cosine, s - end.sine
    if not end.error:
        return [Sign(gap, "=") for gap in gaps]
    box: list[Condition] = [Sign(gap * sign + end.error, ">") for gap in gaps for sign in (1, -1)]
    return [*box, Sign(end.side(c), "=")] if end.can_be_cut else box


def between(c: Scalar, s: Scalar, low: mpq, high: mpq) -> list[Condition]:
    """That (c, s) is at an angle φ strictly between two ends, which are in half turns.

    On an arc of at most half a turn, sin(φ − low) and sin(high − φ) are both positive. On a longer
    one that is short of a whole turn, at least one of them is.
    """
    if high - low > 2 - _NEARBY:
        return []
    sides: list[Condition] = []
    cuts: list[Condition] = []
    for end, inwards in ((_End.of(low), 1), (_End.of(high), -1)):
        sides.append(Sign((s * end.cosine - c * end.sine) * inwards + end.error, ">"))
        if end.can_be_cut:
            far, inside = Sign(-end.closeness(c, s), ">"), Sign(end.side(c) * inwards, ">")
            cuts.append(Either([[far], [inside]]))
    if high - low > 1:
        sides = [Either([[side] for side in sides])]
    return sides + cuts
