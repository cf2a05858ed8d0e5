"""The proof of Step B in words: what was checked, and what it assumes."""

from __future__ import annotations

from exactsh.checks.table_checks import beyond_interlacing, interior_forms
from exactsh.checks.verdict import Check, Verdict
from exactsh.numbers.affine import Affine, variables_of
from exactsh.numbers.to_sympy import show
from exactsh.step_b.proof import CLAIMS, Flaw, flaws
from exactsh.step_b.recipe import Recipe
from exactsh.step_b.sources import Factored

_LISTED_SYMBOLS = 3  # with more, the inequalities are described instead
_WORDING = {
    "chain": "the steps lead from one row to the next, with interlacing, and end at the spectrum",
    "choices": "each choice is a unitary within one eigenspace",
    "positive": "every v_i^2 and w_j^2 is positive",
    "eigenvalues": "sum v_i^2/(b_j - a_i) = 1, so each new b_j is an eigenvalue",
    "unit": "w_j^2 sum v_i^2/(b_j - a_i)^2 = 1, so the new eigenvectors are orthonormal",
    "lengths": "sum v_i^2 gives each vector its squared norm",
}


def prove(claim: str, source: Factored) -> Verdict:
    """The report on `claim`, from the stored steps."""
    factors = source.factors
    found: dict[str, Flaw] = {}
    for flaw in flaws(factors):
        found.setdefault(flaw.claim, flaw)
    parts = [part for part in CLAIMS if part != "choices" or factors.blocks]
    formulas = sum(step.squares is None for step in factors.steps)
    note = f"in {formulas} steps, by partial fractions from interlacing and the trace"
    checks = [
        Check(_WORDING[part], False, _describe(found[part]))
        if part in found
        else Check(_WORDING[part], True, note if formulas and part in CLAIMS[2:] else "")
        for part in parts
    ]
    return Verdict(claim + (_scope(source.recipe) if source.symbolic else ""), checks)


def _scope(recipe: Recipe) -> str:
    """Every assumption of the proof for a symbolic table."""

    def positive(forms: list[Affine]) -> list[str]:
        return [f"{show(form)} > 0" for form in forms]

    rows, floor = recipe.rows, recipe.floor
    if len(variables_of(x for row in rows for x in row)) <= _LISTED_SYMBOLS:
        assumed = positive(interior_forms(rows, floor))
    else:
        assumed = positive(beyond_interlacing(rows, floor))
        assumed.append("each interlacing inequality that depends on the symbols is strict")
    if not assumed:
        return ", at every interior point, which is every value of the symbols"
    *others, last = assumed
    listed = f"{', '.join(others)} and {last}" if others else last
    return f", at every interior point, that is, wherever {listed}"


def _describe(flaw: Flaw) -> str:
    sides = ", found {}, claimed {}".format(*map(show, flaw.sides)) if flaw.sides else ""
    return f"fails at vector {flaw.vector}{sides}"
