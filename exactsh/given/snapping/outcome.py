"""The three ends of a search: a matrix is found, there is none, or neither is proved."""

from __future__ import annotations

from exactsh.errors import MajorizationError, UndecidedError
from exactsh.given.snapping.claims import Claim, narrowed
from exactsh.given.snapping.obstacles import asymmetry, obstacle
from exactsh.given.snapping.search import Found, search
from exactsh.given.snapping.target import Target
from exactsh.numbers.simplest import round_up
from exactsh.numbers.to_sympy import show
from exactsh.objects.problem_data import prepare
from exactsh.reading.tolerances import scientific
from exactsh.step_a.nearby import nearby


def stated_claim(target: Target) -> Claim:
    """A whole claim as the user gave it, with floats as short as their digits allow."""
    parts = (narrowed(part or []) for part in (target.spectrum, target.diagonal))
    return Claim(*(target.unscaled(tuple(x.shortest() for x in part)) for part in parts))


def need_solvable(target: Target) -> None:
    """Raise MajorizationError if no matrix at all meets the claim."""
    values = [*(target.spectrum or ()), *(target.diagonal or ())] if target.frame else []
    if negative := [x.value * target.value_scale for x in values if x.high < 0]:
        raise MajorizationError(
            "a frame has no negative eigenvalue or squared norm, but the claim holds "
            f"{show(negative[0])}"
        )
    if target.spectrum and target.diagonal and not nearby(target.spectrum, target.diagonal):
        prepare(*stated_claim(target))


def decide(target: Target) -> Found | str:
    """A matrix within the tolerance, or the reason why there is none; else UndecidedError."""
    if reason := asymmetry(target):
        return f"the matrix is too far from self-adjoint: {reason}"
    need_solvable(target)
    if reason := obstacle(target, precise=False):
        return reason
    found = search(target)
    if found and found.distance <= target.tolerance:
        return found
    if reason := obstacle(target, precise=True):
        return reason
    reached = ""
    if found:
        reached = (
            f". The nearest that was found is within {scientific(round_up(found.distance, 2))}; "
            f'tolerance="{scientific(round_up(found.distance * 2, 1))}" gives one'
        )
    raise UndecidedError(
        f"no exact matrix with this spectrum and diagonal was found within "
        f"{scientific(target.tolerance)} of each entry, and none is ruled out{reached}"
        + rounding_hint(target)
    )


def rounding_hint(target: Target) -> str:
    """Advice for floats that were rounded far more coarsely than the tolerance allows for."""
    unit = target.given.unit
    if target.given.bits and target.tolerance < unit / 2 and unit < target.scale / 10:
        return f'. If the entries were rounded, pass tolerance="{scientific(unit)}"'
    return ""
