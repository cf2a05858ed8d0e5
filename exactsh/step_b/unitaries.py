"""Exact random choices."""

from __future__ import annotations

from random import Random

from flint import fmpq, fmpq_mat

from exactsh.numbers.algebraic import Rows
from exactsh.numbers.matrices import from_flint

# The entries of K are fractions within these bounds. Seeded results depend on them.
_NUMERATORS = 12
_DENOMINATORS = 9


def random_unitary(size: int, complex_: bool, random: Random) -> Rows:
    """(I + K)⁻¹(I − K)·D, for a random skew-adjoint K and random signs D.

    Every unitary is of this form, so those with rational K are dense in O(size) or U(size).

    >>> (a, b), (c, d) = random_unitary(2, False, Random(1))
    >>> a * a + b * b == 1, a * c + b * d == 0
    (True, True)
    """

    def draw() -> fmpq:
        return fmpq(random.randint(-_NUMERATORS, _NUMERATORS), random.randint(1, _DENOMINATORS))

    skew, symmetric, one, signs = (fmpq_mat(size, size) for _ in range(4))
    for i in range(size):
        one[i, i], signs[i, i] = 1, random.choice((-1, 1))
        for j in range(i + 1):
            if j < i:
                skew[i, j] = draw()
                skew[j, i] = -skew[i, j]
            if complex_:
                symmetric[i, j] = symmetric[j, i] = draw()
    # With K = A + iB and C = (I + A)⁻¹B, the inverse of I + K is X − iCX, X = (I + A + BC)⁻¹.
    c = (one + skew).solve(symmetric)
    x = (one + skew + symmetric * c).inv()
    return from_flint((2 * x - one) * signs, -2 * c * x * signs)
