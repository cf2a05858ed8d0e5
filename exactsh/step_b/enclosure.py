"""Certain digits of a factored matrix, by Step B on balls."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

from exactsh.numbers.algebraic import Row, Scalar, enclose, height, is_plain_zero
from exactsh.numbers.balls import precision
from exactsh.numbers.digits import Parts, bits_for, settle, zero_bits
from exactsh.step_b.factors import Factors, Step, squares
from exactsh.step_b.synthesis import Synthesis


class _Balls:
    def lift(self, value: Scalar) -> Any:
        return enclose(value)

    def roots(self, step: Step) -> tuple[Row, Row]:
        if step.squares is None:
            v2, w2 = squares(step.falling, step.rising, enclose)
        else:
            v2, w2 = (tuple(map(enclose, each)) for each in step.squares)
        return tuple(x.sqrt() for x in v2), tuple(x.sqrt() for x in w2)

    def dot(self, left: Sequence[Any], right: Sequence[Any]) -> Any:
        return sum(map(mul, left, right))


class Enclosure:
    """Rows of F or of F*F to `digits` digits, each at the least precision that settles it."""

    def __init__(self, factors: Factors, digits: int) -> None:
        self._factors = factors
        inputs = [x for step in factors.steps for x in step.rising]
        inputs += [x for block in factors.blocks.values() for row in block for x in row]
        self._accuracy = bits_for(digits)
        self._zero = zero_bits(digits, max(map(height, [factors.floor, *inputs])))
        # A step that mixes k eigenvectors widens the balls by about √k.
        self._bits = 64 + self._zero + sum(len(step.I).bit_length() for step in factors.steps) // 2
        self._synthesis: Synthesis | None = None

    def row(self, index: int, gram: bool) -> list[Parts]:
        """A row as `Synthesis` gives it, settled."""
        while True:
            with precision(self._bits):
                self._synthesis = self._synthesis or Synthesis(self._factors, _Balls())
                follow = self._synthesis.gram_row if gram else self._synthesis.frame_row
                settled = []
                for ball in follow(index):
                    ball = enclose(ball) if is_plain_zero(ball) else ball
                    if (parts := settle(ball, self._accuracy, self._zero)) is None:
                        break
                    settled.append(parts)
                else:
                    return settled
            self._bits, self._synthesis = 2 * self._bits, None
