"""A proved bound on the distance between an exact matrix and a given one."""

from __future__ import annotations

from flint import acb, arb
from gmpy2 import mpq

from exactsh.errors import InputError
from exactsh.numbers.algebraic import ONE, ZERO, Rows, Scalar, enclose, is_rational
from exactsh.numbers.balls import precision
from exactsh.numbers.radicals import tidy
from exactsh.numbers.simplest import midpoint, round_up
from exactsh.step_b.sources import Listed, Source

_DIGITS = 6
_FIRST_BITS = 96
_FLOOR_BITS = 256


def distance(source: Source, given: Rows, goal: mpq = ONE) -> mpq:
    """A decimal that is at least the largest |X_ij − A_ij|, and within about 10^-5 of its size.

    For a factored matrix that equals the given one, it is merely far below the given digits,
    and below the `goal`.
    """
    if source.shape != (shape := (len(given), len(given[0]))):
        raise InputError(
            "the matrices differ in shape: {}x{} and {}x{}".format(*source.shape, *shape)
        )
    if isinstance(source, Listed):
        pairs = (pair for rows in zip(source.entries, given) for pair in zip(*rows))
        return max(_modulus(tidy(x - a)) for x, a in pairs)
    lengths = (
        x.denominator for row in given for a in row for x in (a.real, a.imag) if is_rational(x)
    )
    bits, enough = _FIRST_BITS, _FLOOR_BITS + max([goal.denominator, *lengths]).bit_length()
    # The diagonal of a self-adjoint matrix is known exactly.
    diagonal = source.diagonal if source.gram and not source.symbolic else ()
    known = max((_modulus(x - given[k][k]) for k, x in enumerate(diagonal)), default=ZERO)
    while True:
        balls = list(source.balls(bits))
        with precision(bits + 32):
            gaps = [arb(0)] + [
                abs(acb(*x) - enclose(given[i][j]))
                for i, row in enumerate(balls)
                for j, x in enumerate(row)
                if i != j or not diagonal
            ]
            if all(gap.is_finite() for gap in gaps):
                upper = midpoint(max(x.upper() for x in gaps))
                lower = max(known, midpoint(max(x.lower() for x in gaps)))
                if bits >= enough or upper <= lower + lower / 2**20:
                    return max(known, round_up(upper, _DIGITS))
        bits *= 2


def _modulus(value: Scalar) -> mpq:
    if is_rational(value):
        return round_up(abs(value), _DIGITS)
    bits = 64
    while value:
        with precision(bits):
            ball = abs(enclose(value))
            if ball.is_finite() and ball.rel_accuracy_bits() > 24:
                return round_up(midpoint(ball.upper()), _DIGITS)
        bits *= 2
    return ZERO
