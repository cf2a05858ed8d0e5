"""Claims about a rounded matrix, proved or refuted within a tolerance."""

from __future__ import annotations

from exactsh import limits
from exactsh.checks import entry_checks
from exactsh.checks.verdict import Check
from exactsh.errors import InputError, MajorizationError
from exactsh.given.snapping.outcome import decide, stated_claim
from exactsh.given.snapping.target import Target, read_target
from exactsh.numbers.algebraic import Row
from exactsh.numbers.simplest import round_up
from exactsh.objects.report import Report
from exactsh.reading.aliases import ListLike, MatrixLike, NumberLike, Where
from exactsh.reading.tolerances import scientific


def verify_within(
    A: MatrixLike,
    spectrum: ListLike,
    diagonal: ListLike,
    tolerance: NumberLike,
    *,
    frame: bool,
    limit: limits.Limit = limits.ALGEBRA,
    where: Where = None,
) -> Report:
    """Whether an exact matrix with the claim lies within the tolerance; else UndecidedError."""
    if spectrum is None or diagonal is None:
        name = "snap_frame" if frame else "snap"
        raise InputError(f"a claim needs a spectrum and a diagonal; {name} finds them if need be")
    target = read_target(A, spectrum, diagonal, tolerance, frame, where, lenient=False)
    try:
        outcome = decide(target, limit)
    except MajorizationError as error:
        outcome = f"no matrix at all meets the claim, as {error}"
    if isinstance(outcome, str):
        statement = _statement(target, *stated_claim(target))
        return Report(statement, [Check("such a matrix exists", False, outcome)])
    matrix, letter = outcome.matrix, outcome.matrix._letter
    bound = scientific(min(round_up(outcome.distance, 2), target.tolerance))
    words = f"an exact {letter} was found, with |{letter}_ij - A_ij| <= {bound}"
    near = Check(words, outcome.distance <= target.tolerance)
    statement = _statement(target, matrix._spectrum, matrix._diagonal)
    return Report(statement, [near, *matrix.verify().checks])


def _statement(target: Target, spectrum: Row, diagonal: Row) -> str:
    letter = "F" if target.frame else "G"
    return (
        f"there is a matrix {letter} within {scientific(target.tolerance)} of the given matrix A "
        f"in each entry, such that {entry_checks.statement(spectrum, diagonal, target.frame)}"
    )
