"""What the user asks for: a rounded matrix, a claim about it, and a tolerance."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from exactsh.errors import InputError
from exactsh.given.decompose import way_back_of
from exactsh.given.snapping import floating
from exactsh.given.snapping.floating import Array
from exactsh.numbers.affine import variables_of
from exactsh.numbers.algebraic import ONE, ZERO, Row, Rows, Scalar, is_rational
from exactsh.numbers.simplest import approximately, power_of_ten, scale_of
from exactsh.objects.choices import Choices
from exactsh.objects.eigensteps import Eigensteps
from exactsh.objects.frame import Frame
from exactsh.objects.self_adjoint import SelfAdjoint
from exactsh.reading.aliases import ListLike, MatrixLike, NumberLike, Where
from exactsh.reading.lists import read_sequence
from exactsh.reading.rounded import Rounded, read_rounded, read_rounded_sequence
from exactsh.reading.tolerances import read_tolerance
from exactsh.step_a.majorization import descending, resize
from exactsh.step_a.nearby import Near
from exactsh.step_b.factors import Blocks
from exactsh.step_b.sources import Listed

# The digits that floats of so many bits are trusted to, after some computation.
_TRUSTED = {11: 2, 24: 5}


@dataclass(frozen=True)
class Target:
    """The search works on the matrix divided by `scale`, a power of ten.

    `given` and `tolerance` are as the user wrote them, and all else is scaled. A part of the claim
    is None if it was left out, and its values have a radius if they were given as floats. The
    spectrum has a value for each row, from the largest.
    """

    given: Rounded
    frame: bool
    tolerance: mpq
    scale: mpq
    spectrum: list[Near] | None
    diagonal: list[Near] | None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.given.values), len(self.given.values[0])

    @property
    def delta(self) -> mpq:
        return self.tolerance / self.scale

    @cached_property
    def entries(self) -> Rows:
        return _times(self.given.values, 1 / self.scale)

    @cached_property
    def doubles(self) -> Array:
        with floating.working(floating.DOUBLE):
            return floating.matrix(self.entries)

    @property
    def is_exact(self) -> bool:
        """Whether nothing in the matrix is rounded."""
        parts = (x for row in self.given.values for z in row for x in (z.real, z.imag))
        whole = all(is_rational(x) and x.denominator == 1 and abs(x) < 10**14 for x in parts)
        return not self.given.unit and (whole or not self.given.bits)

    @property
    def value_scale(self) -> mpq:
        """The scale of the spectrum and the diagonal."""
        return self.scale**2 if self.frame else self.scale

    def unscaled(self, values: Row) -> Row:
        return _times((values,), self.value_scale)[0]

    def listed(self, entries: Rows) -> Frame | SelfAdjoint:
        """The result with these scaled entries."""
        source = Listed(_times(entries, self.scale), gram=not self.frame)
        if self.frame:
            return Frame._of(source, None, way_back=way_back_of)
        return SelfAdjoint._of(source, None, way_back=way_back_of)

    def factored(self, rows: Rows, diagonal: Row, blocks: Blocks) -> Frame | SelfAdjoint:
        """The result with this scaled table and these choices."""
        width = self.shape[0] if self.frame else max(sum(map(bool, rows[-1])), 1)
        steps = Eigensteps._of(_times(rows, self.value_scale), self.unscaled(diagonal), M=width)
        choices = Choices._of(dict(sorted(blocks.items())))
        return steps.frame(choices) if self.frame else steps.self_adjoint(choices)


def exact_part(part: list[Near] | None) -> Row | None:
    """A spectrum or a diagonal, if it was given exactly."""
    return None if part is None or any(x.radius for x in part) else tuple(x.value for x in part)


def _times(rows: Rows, factor: mpq) -> Rows:
    return rows if factor == 1 else tuple(tuple(x * factor for x in row) for row in rows)


def read_target(
    A: MatrixLike,
    spectrum: ListLike | None,
    diagonal: ListLike | None,
    tolerance: NumberLike | None,
    frame: bool,
    where: Where,
) -> Target:
    given = read_rounded(A, where=where)
    height, width = len(given.values), len(given.values[0])
    if not frame and height != width:
        raise InputError(
            f"the matrix is {height}x{width}, but a self-adjoint matrix is square; for a frame, "
            "use snap_frame or verify_frame"
        )
    parts = (x for row in given.values for z in row for x in (z.real, z.imag))
    size = max(abs(approximately(x)) for x in parts)
    delta = _default_tolerance(given, size) if tolerance is None else read_tolerance(tolerance)
    scale = scale_of(max(size, delta))

    def part(source: ListLike | None, name: str, count: int) -> list[Near] | None:
        if source is None:
            return None
        values, floats = _read_list(source, name, count, where)
        radius, unit = delta / scale if floats else ZERO, scale**2 if frame else scale
        return [Near(x / unit, radius if is_rational(x) else ZERO) for x in values]

    values, lengths = part(spectrum, "spectrum", height), part(diagonal, "diagonal", width)
    if lengths is not None and len(lengths) != width:
        turned = frame and len(lengths) == height
        raise InputError(
            f"the diagonal has {len(lengths)} values, but the matrix was read as {height}x{width}"
            + "; the vectors of a frame are its columns, so transpose it" * turned
        )
    return Target(given, frame, delta, scale, values and _resized(values, height), lengths)


def _default_tolerance(given: Rounded, size: mpq) -> mpq:
    """One unit in the last printed place, or for doubles about 10^-9 of the largest entry."""
    if given.unit and not given.bits:
        return given.unit
    bits, size = given.bits or floating.DOUBLE, size or ONE
    leading = size // power_of_ten(size) * power_of_ten(size)
    return leading / 10 ** _TRUSTED.get(bits, 9 * bits // floating.DOUBLE)


def _read_list(source: ListLike, name: str, size: int, where: Where) -> tuple[Row, bool]:
    """The values, and whether they are floats that stand for no evident number."""
    source = list(source) if isinstance(source, Iterator) else source
    try:
        values = read_sequence(source, name, where=where, size=size)
    except InputError:
        rounded = read_rounded_sequence(source, name, where=where, size=size)
        return rounded.values, True
    if symbols := variables_of(values):
        raise InputError(f"the claim must be about numbers, but holds the symbol {symbols[0]}")
    return values, False


def _resized(spectrum: list[Near], size: int) -> list[Near]:
    """With zeros added or removed. Floats near zero count as zeros if there are too many."""
    radius = max(x.radius for x in spectrum)
    values: list[Scalar] = [x.value for x in spectrum]
    if len(values) > size:
        values = [ZERO if -radius <= x <= radius else x for x in values]
    if (fitted := resize(descending(tuple(values)), size)) is None:
        raise InputError(
            f"the spectrum has {sum(map(bool, values))} values that are not zero, but the matrix "
            f"was read with {size} rows"
        )
    return [Near(x, radius if x and is_rational(x) else ZERO) for x in fitted]
