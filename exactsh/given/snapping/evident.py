"""What a rounded matrix shows at a glance, and a snap should keep: its diagonal and its angles."""

from __future__ import annotations

from itertools import combinations

from gmpy2 import mpq

from exactsh.errors import TooLargeError
from exactsh.given.snapping import floating
from exactsh.given.snapping.floating import Array, adjoint, np
from exactsh.given.snapping.move import diagonal_of
from exactsh.given.snapping.target import Target
from exactsh.limits import EXPANSION, Budget
from exactsh.numbers.algebraic import Scalar
from exactsh.numbers.radicals import squared_modulus
from exactsh.numbers.simplest import rounded, simplest_between
from exactsh.objects.frame import Frame
from exactsh.objects.self_adjoint import SelfAdjoint

# A common value p/q is evident if an interval of its width w is unlikely to hold so simple a
# fraction by accident: if w·q² is below this.
_ACCIDENT = mpq(3, 10)
_NOISE = mpq(1, 10**9)  # what computation may do to doubles, as in the default tolerance
# Moduli say nothing about the angles once their errors pass this fraction of the largest entry.
_VAGUE = 0.25
_ROUNDING = 1e-13  # the error in a Gram matrix of doubles, relative to its largest entry


def evident_diagonal(target: Target) -> dict[int, Scalar]:
    """Values for some places of a diagonal that was not claimed, counted from 0.

    All are one simple fraction if rounding explains their differences, or else the one decimal that
    all are printed as. Failing that, the integers on the diagonal of a self-adjoint matrix are
    evident, and squared norms are if all of them are integers.

    >>> from exactsh.given.snapping.target import read_target
    >>> target = read_target("[1 0.91; 0.91 0.83]", None, None, None, False, None, lenient=True)
    >>> evident_diagonal(target)
    {0: mpq(1,1)}
    """
    if target.diagonal:
        return {}
    ranges = _diagonal_ranges(target)
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    if low <= high and len(ranges) > 1:
        common = simplest_between(low, high)
        if (high - low) * common.denominator**2 < _ACCIDENT:
            return dict.fromkeys(range(len(ranges)), common)
        if target.given.unit and not target.frame and len(set(ranges)) == 1:
            printed = rounded((low + high) / 2, target.given.unit / target.scale)
            if low <= printed <= high:
                return dict.fromkeys(range(len(ranges)), printed)
    integers: dict[int, Scalar] = {}
    for k, (low, high) in enumerate(ranges):
        if high - low < _ACCIDENT and (integer := mpq(high // 1)) >= low:
            integers[k] = integer
    return {} if target.frame and len(integers) < len(ranges) else integers


def _diagonal_ranges(target: Target) -> list[tuple[mpq, mpq]]:
    """Where each diagonal entry, or each squared norm, was before the matrix was rounded."""
    half_a_place = target.given.unit / target.scale / 2
    error = min(half_a_place or _NOISE, target.delta)
    with floating.working(floating.bits_for(error / floating.MARGIN)):
        A = target.floats()
        values = list(map(mpq, diagonal_of(A, target.frame)))
    radii = [error] * len(values)
    if target.frame:  # |x + e|² − |x|² is at most 2|x||e| + |e|², for each real part x
        sums = (abs(target.doubles.real) + abs(target.doubles.imag)).sum(axis=0)
        radii = [(2 * mpq(total) + 2 * len(A) * error) * error for total in sums]
    return [(x - radius, x + radius) for x, radius in zip(values, radii)]


def looks_equiangular(target: Target) -> bool:
    """Whether the tolerance allows one value on the Gram matrix's diagonal and one modulus off it.

    A self-adjoint matrix is its own Gram matrix here.
    """
    A, delta = target.doubles, float(target.delta)
    G, errors = A, np.full(A.shape, delta)
    if target.frame:
        G, sums = adjoint(A) @ A, abs(A).sum(axis=0)
        errors = delta * (np.add.outer(sums, sums) + len(A) * delta)
    largest = abs(G).max()
    if len(G) < 3 or errors.max() > _VAGUE * largest:
        return False
    return _may_be_equiangular(G, errors + _ROUNDING * largest)


def _may_be_equiangular(G: Array, errors: Array) -> bool:
    def may_be_equal(values: Array, radii: Array) -> bool:
        return bool((values - radii).max() <= (values + radii).min())

    above = np.triu_indices(len(G), 1)
    has_equal_norms = may_be_equal(G.diagonal().real, errors.diagonal())
    return has_equal_norms and may_be_equal(abs(G[above]), errors[above])


def is_equiangular(matrix: Frame | SelfAdjoint, target: Target) -> bool | None:
    """Whether the result of a snap is equiangular, or None if that takes too long to tell."""
    with floating.working(floating.DOUBLE):
        rows = matrix._source.digits(17)
        X = np.array([[floating.of_ball(x, target.scale) for x in row] for row in rows])
    G = adjoint(X) @ X if target.frame else X
    if not _may_be_equiangular(G, np.full(G.shape, _ROUNDING * abs(G).max())):
        return False
    try:
        if isinstance(matrix, Frame):
            return matrix.is_equiangular
        entries = matrix._source.rows(Budget(EXPANSION, ""))
        first, *others = (entries[i][j] for i, j in combinations(range(len(G)), 2))
        square = squared_modulus(first)
        has_equal_norms = all(x == matrix._diagonal[0] for x in matrix._diagonal)
        return has_equal_norms and all(squared_modulus(x) == square for x in others)
    except TooLargeError:
        return None
