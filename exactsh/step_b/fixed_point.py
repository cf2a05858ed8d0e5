"""Step B on integer matrices, with one bound on the error of the whole product.

Let X hold some rows of the unitary matrix of eigenvectors. A step or a choice multiplies k of its
columns by a k × k unitary W. All are kept as integers, in units of 2^-bits, and each real and
imaginary part of W is within 2 units, so W is within 3k units in norm. A row of X has norm at
most 1, and its copy at most 2. So the product adds at most 6k units to the norm of the row's
error, and cutting it back to integers adds √(2k). Since W is unitary, the error so far is only
turned, and the errors add up to less than 8·Σk units. On balls they would grow by √k each time.

A new vector is X·v, with v scaled to a norm of at most 1, so the same bound holds for its entries.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, repeat
from operator import or_
from typing import NamedTuple

from flint import arb, fmpz, fmpz_mat
from gmpy2 import isqrt

from exactsh.numbers.algebraic import Rows, Scalar, enclose, is_plain_zero, is_rational
from exactsh.numbers.balls import FIRST_BITS, is_accurate, is_narrow, precision, refine
from exactsh.numbers.digits import Parts
from exactsh.progress import Progress
from exactsh.step_b.factors import Blocks, Factors, Step, carry_over, squares
from exactsh.step_b.grid import OnGrid, grid_squares, on_grid

_UNITS_PER_EIGENVECTOR = 8  # of error, for each eigenvector that moves, as shown above
_ZERO = fmpz(0)
_NOTHING = arb(0)


class _Vector(NamedTuple):
    """Real coordinates: in a complex vector, each real part is followed by its imaginary part."""

    values: list[fmpz]  # without the zeros at the end
    support: int  # a coordinate whose bit is not set here is exactly zero


class Product:
    """The first `count` columns of F, in the rows `rows`, within about 2^-bits of their norms."""

    def __init__(
        self, factors: Factors, blocks: Blocks, rows: Sequence[int], count: int, bits: int
    ) -> None:
        steps = factors.steps[:count]
        choices = defaultdict(list)
        for (n, first), block in blocks.items():
            choices[n].append((first, block))
        used = [block for n in range(count) for _, block in choices[n]]
        self._error = _UNITS_PER_EIGENVECTOR * (
            1 + sum(len(step.I) for step in steps) + sum(map(len, used))
        )
        self._bits = bits = bits + self._error.bit_length()
        self._complex = any(not is_plain_zero(x.imag) for b in used for row in b for x in row)
        self._parts = 2 if self._complex else 1  # the real coordinates in one entry
        self._height = len(rows) * self._parts
        self._columns: list[_Vector] = []
        self._exponents: list[int] = []

        basis, one = [_Vector([], 0)] * len(factors.spectrum), fmpz(1) << bits
        for place, r in zip(range(0, self._height, self._parts), rows):
            if r < count or used:  # without choices, the first n vectors have n coordinates
                basis[r] = _Vector([_ZERO] * place + [one], 1 << place)
        with Progress("Digits, vectors") as progress:
            for n, step in enumerate(steps):
                for first, block in choices[n]:
                    space = slice(first, first + len(block))
                    basis[space] = _after_choice(basis[space], block, bits)
                exponent = _exponent(factors.diagonal[n] - factors.floor) if step.I else 0
                column, *new = _advance([basis[i] for i in step.I], step, exponent, bits)
                basis = carry_over(basis, step.I, step.J, new)
                self._columns.append(column)
                self._exponents.append(exponent)
                progress.update(n + 1, count)

    def frame_rows(self) -> Iterator[list[Parts]]:
        """Balls around the entries of F."""
        error, units = arb(self._error), [arb((1, e - self._bits)) for e in self._exponents]

        def part(place: int) -> list[arb]:
            with precision(self._bits + 8):
                return [
                    arb(values[place], error) * unit if support >> place & 1 else _NOTHING
                    for (values, support), unit in zip(self._columns, units)
                ]

        for place in range(0, self._height, self._parts):
            yield list(zip(part(place), part(place + 1) if self._complex else repeat(_NOTHING)))

    def gram_rows(self, rows: Iterable[int]) -> Iterator[list[Parts]]:
        """Balls around the entries of F*F to the right of the diagonal. All of F must be here."""
        columns, height = self._columns, self._height
        # Each scaled column has norm at most 1, and an error of at most `spread` in norm.
        spread = self._error * (int(isqrt(height)) + 1)
        error = arb(spread * (spread + (2 << self._bits)))
        units = [arb((1, e - self._bits)) for e in self._exponents]
        matrix = _stack(columns, height)

        def part(vector: _Vector, k: int) -> list[arb]:
            products = (matrix * _stack([vector], height).transpose()).entries()
            with precision(self._bits + 8):
                return [
                    arb(x, error) * units[k] * unit if other.support & vector.support else _NOTHING
                    for x, other, unit in zip(products[k + 1 :], columns[k + 1 :], units[k + 1 :])
                ]

        for k in rows:
            imaginary = part(_times_i(columns[k]), k) if self._complex else repeat(_NOTHING)
            yield list(zip(part(columns[k], k), imaginary))


def _stack(vectors: Sequence[_Vector], height: int) -> fmpz_mat:
    padded = (values + [_ZERO] * (height - len(values)) for values, _ in vectors)
    return fmpz_mat(len(vectors), height, list(chain.from_iterable(padded)))


def _combine(
    vectors: Sequence[_Vector], weights: list[fmpz], supports: Sequence[int], bits: int
) -> list[_Vector]:
    """One combination of the vectors for each of `supports`, with the weights row by row."""
    height = max(len(values) for values, _ in vectors)
    product = fmpz_mat(len(supports), len(vectors), weights) * _stack(vectors, height)
    shift = fmpz(bits)
    values = [x >> shift for x in product.entries()]
    return [_Vector(values[k * height : (k + 1) * height], s) for k, s in enumerate(supports)]


def _advance(vectors: Sequence[_Vector], step: Step, exponent: int, bits: int) -> list[_Vector]:
    """The new vector divided by 2^exponent, and then the new eigenvectors."""
    support = reduce(or_, (vector.support for vector in vectors), 0)
    if not support:
        return [_Vector([], 0)] * (len(vectors) + 1)
    if grid := on_grid(step.falling, step.rising):
        weights = _grid_weights(grid, exponent, bits)
    else:
        weights = _rounded(lambda: _ball_weights(step, exponent), bits)
    return _combine(vectors, weights, [support] * (len(vectors) + 1), bits)


def _grid_weights(grid: OnGrid, exponent: int, bits: int) -> list[fmpz]:
    """v/2^exponent, and then the columns of W, each entry within 2 units."""
    v2, w2 = grid_squares(grid)

    def root(square: Scalar, shift: int) -> fmpz:  # rounded down, in units of 2^-shift
        assert is_rational(square)
        top, bottom = square.numerator << max(2 * shift, 0), square.denominator
        return fmpz(int(isqrt(top // (bottom << max(-2 * shift, 0)))))

    # On the grid, Σv² = Σw² is the gain in trace, and each gap is at least 1. So with these guard
    # bits the cut roots change an entry of W by less than 1 unit, as does the division.
    gain = sum(grid.rising) - sum(grid.falling)
    fine = bits + gain.bit_length() // 2 + 2
    v, w = ([root(x * grid.denominator, fine) for x in each] for each in (v2, w2))
    a, b = (list(map(fmpz, each)) for each in grid[:2])
    pairs, shift = list(zip(a, v)), fmpz(2 * fine - bits)
    unitary = [(vi * wj >> shift) // (bj - ai) for bj, wj in zip(b, w) for ai, vi in pairs]
    return [root(x, bits - exponent) for x in v2] + unitary


def _ball_weights(step: Step, exponent: int) -> list[arb]:
    a, b = (tuple(map(enclose, each)) for each in (step.falling, step.rising))
    v, w = ([x.sqrt() for x in each] for each in squares(a, b, lambda difference: difference))
    unitary = [vi * wj / (bj - ai) for bj, wj in zip(b, w) for ai, vi in zip(a, v)]
    return [x * arb((1, -exponent)) for x in v] + unitary


def _after_choice(vectors: Sequence[_Vector], block: Rows, bits: int) -> list[_Vector]:
    """The eigenvectors after a choice."""
    if block == ((-1,),):
        return [_Vector([-x for x in values], support) for values, support in vectors]
    columns = [[x.real for x in column] for column in zip(*block)]
    if any(not is_plain_zero(x.imag) for row in block for x in row):
        vectors = [*vectors, *map(_times_i, vectors)]
        columns = [real + [x.imag for x in column] for real, column in zip(columns, zip(*block))]
    supports = [
        reduce(or_, (u.support for u, x in zip(vectors, column) if not is_plain_zero(x)), 0)
        for column in columns
    ]
    weights = _rounded(lambda: [enclose(x) for column in columns for x in column], bits)
    return _combine(vectors, weights, supports, bits)


def _times_i(vector: _Vector) -> _Vector:
    values = vector.values + [_ZERO] * (len(vector.values) % 2)
    turned = list(values)
    turned[::2], turned[1::2] = [-x for x in values[1::2]], values[::2]
    real = (1 << len(values)) // 3  # every other bit
    return _Vector(turned, (vector.support & real) << 1 | vector.support >> 1 & real)


def _rounded(balls: Callable[[], list[arb]], bits: int) -> list[fmpz]:
    """The numbers that `balls()` holds at every precision, each within 2 units."""
    unit = arb((1, -bits))
    found = refine(balls, lambda found: all(is_narrow(x, unit) for x in found), bits + FIRST_BITS)
    middles = (ball.mid().man_exp() for ball in found)
    return [m << (e + bits) if e + bits >= 0 else m >> -(e + bits) for m, e in middles]


def _exponent(length: Scalar) -> int:
    """An e for which 4^e is a little above a positive squared norm."""
    ball = refine(lambda: enclose(length), lambda ball: is_accurate(ball, 3))
    with precision(FIRST_BITS):
        mantissa, exponent = ball.upper().man_exp()
    return -(-int(mantissa.bit_length() + exponent) // 2)
