"""From rounded numbers to an exact matrix beside them."""

from __future__ import annotations

from exactsh.errors import InputError
from exactsh.given.snapping.outcome import decide, rounding_hint
from exactsh.given.snapping.target import read_target
from exactsh.objects.frame import Frame
from exactsh.objects.self_adjoint import SelfAdjoint
from exactsh.reading.aliases import ListLike, MatrixLike, NumberLike, Where
from exactsh.reading.notes import warn
from exactsh.reading.tolerances import scientific
from exactsh.wording import Sentence


def snap(
    A: MatrixLike,
    spectrum: ListLike | None = None,
    diagonal: ListLike | None = None,
    tolerance: NumberLike | None = None,
    *,
    where: Where = None,
) -> SelfAdjoint:
    """The simplest exact self-adjoint matrix that is found within a tolerance of a rounded one.

    Its spectrum and diagonal are exactly those claimed, and its distance is proved. Raises
    InputError if an entry or an eigenvalue rules such a matrix out, and UndecidedError, with the
    distance that was reached, if none is found.

    Args:
        A: a real or complex square matrix: an array, pasted text or the path of a file.
        spectrum: the eigenvalues. If they are left out, are floats, or are decimals that
            have no solution, simple numbers near them are taken.
        diagonal: the diagonal entries, likewise.
        tolerance: how far each entry may move. The default is one unit in the last printed place,
            or for doubles about 1e-9 of the largest entry.
        where: values for named constants, as text or a dictionary.

    >>> G = snap("[0.0000 1.7321; 1.7321 2.0000]")
    >>> print(G)
    [      0, sqrt(3)]
    [sqrt(3),       2]
    >>> G.spectrum
    (3, -1)
    """
    result = _snapped(A, spectrum, diagonal, tolerance, False, where)
    assert isinstance(result, SelfAdjoint)
    return result


def snap_frame(
    A: MatrixLike,
    spectrum: ListLike | None = None,
    diagonal: ListLike | None = None,
    tolerance: NumberLike | None = None,
    *,
    where: Where = None,
) -> Frame:
    """The simplest exact frame that is found within a tolerance of a rounded one.

    Its spectrum and squared norms are exactly those claimed, and its distance is proved. Raises
    InputError if a norm or an eigenvalue rules such a frame out, and UndecidedError, with the
    distance that was reached, if none is found.

    Args:
        A: a real or complex matrix whose columns are the vectors: an array, pasted text or the
            path of a file.
        spectrum: the eigenvalues of F F*. If they are left out, are floats, or are decimals
            that have no solution, simple numbers near them are taken.
        diagonal: the squared norms of the vectors, likewise.
        tolerance: how far each entry may move. The default is one unit in the last printed place,
            or for doubles about 1e-9 of the largest entry.
        where: values for named constants, as text or a dictionary.

    >>> F = snap_frame("[1.0000 -0.5000 -0.5000; 0 0.8660 -0.8660]")
    >>> print(F)
    [1,      -1/2,       -1/2]
    [0, sqrt(3)/2, -sqrt(3)/2]
    >>> F.is_tight
    True
    """
    result = _snapped(A, spectrum, diagonal, tolerance, True, where)
    assert isinstance(result, Frame)
    return result


def _snapped(
    A: MatrixLike,
    spectrum: ListLike | None,
    diagonal: ListLike | None,
    tolerance: NumberLike | None,
    frame: bool,
    where: Where,
) -> Frame | SelfAdjoint:
    target = read_target(A, spectrum, diagonal, tolerance, frame, where, lenient=True)
    outcome, hint = decide(target), rounding_hint(target)
    if isinstance(outcome, Sentence):
        noun = "frame" if frame else "self-adjoint matrix"
        claim = " with this claim" if target.spectrum or target.diagonal else ""
        default = ". That is the default tolerance; tolerance= sets another" * (tolerance is None)
        raise InputError(
            f"there is no {noun}{claim} within {scientific(target.tolerance)} of each entry: "
            f"{outcome}{hint or default}"
        )
    # Short floats, as typed from a printed table, may hide a claim that nobody stated.
    if hint and tolerance is None and spectrum is None and target.given.unit < target.scale / 100:
        warn(
            f"the entries are floats, so they moved by at most {scientific(target.tolerance)}{hint}"
        )
    return outcome.matrix
