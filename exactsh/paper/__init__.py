"""The paper's worked examples, recomputed through the public interface."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

import sympy

from exactsh.errors import EigenstepError, InputError
from exactsh.given.verify import verify_frame
from exactsh.objects.eigensteps import Eigensteps
from exactsh.objects.polytope import Polytope
from exactsh.objects.problem import Problem, untf
from exactsh.objects.report import Report
from exactsh.paper.printed import printed_values

_Line = tuple[str, bool, str]


def check_paper() -> Report:
    """Recompute every worked example of Fickus, Mixon, Poteet and Strawn (arXiv:1107.2173).

    The report has a line for each claim. One printed table is wrong, and is given as an erratum.

    >>> bool(check_paper())
    True
    """
    printed = printed_values()
    checks: list[_Line] = []
    for name, example in (("5-in-3", _five_in_three), ("3x3", _three_by_three)):
        try:
            checks.extend(example(printed))
        except InputError as error:
            checks.append((f"{name}: the printed values pose a problem", False, str(error)))
    return Report("the worked examples of arXiv:1107.2173 hold, with one erratum", checks)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, (list, tuple)) else value


def _compare(claim: str, computed: Any, printed: Any) -> _Line:
    same = _plain(computed) == _plain(printed)
    return claim, same, "" if same else f"computed {computed}, printed {printed}"


def _system(claim: str, chains: Sequence[Sequence[Any]], polytope: Polytope) -> _Line:
    """Whether chains of inequalities cut out the polytope: each holds at every vertex, and each
    facet is among them."""
    gaps = [sympy.S.Zero + high - low for chain in chains for low, high in pairwise(chain)]
    points = [dict(zip(polytope.symbols, vertex)) for vertex in polytope.vertices()]
    if broken := [gap for gap in gaps if any(gap.subs(point) < 0 for point in points)]:
        return claim, False, f"the printed {broken[0]} >= 0 fails at a vertex"
    for facet in polytope.facets():
        on_it = [point for point in points if (facet.lhs - facet.rhs).subs(point) == 0]
        if not any(gap != 0 and all(gap.subs(point) == 0 for point in on_it) for gap in gaps):
            return claim, False, f"the facet {facet} is not among them"
    return claim, True, ""


def _chains(table: Sequence[Sequence[Any]]) -> set[tuple[Any, Any]]:
    """The inequalities that interlacing implies between consecutive rows of a table."""
    found: set[tuple[Any, Any]] = set()
    for before, after in pairwise(table):
        woven = [
            value for pair in zip(after, [*before, None]) for value in pair if value is not None
        ]
        found |= {(low, high) for high, low in combinations(woven, 2)}
    return found


def _interlacing(
    claim: str, chains: Sequence[Sequence[Any]], table: Sequence[Sequence[Any]]
) -> _Line:
    links = [(sympy.S.Zero + a, sympy.S.Zero + b) for chain in chains for a, b in pairwise(chain)]
    strays = [f"{low} <= {high}" for low, high in links if (low, high) not in _chains(table)]
    return claim, not strays, f"{strays[0]} is not one of them" if strays else ""


def _five_in_three(printed: dict[str, Any]) -> Iterator[_Line]:
    problem = untf(5, 3)
    P = problem.polytope()
    for kind, table, count in (("outer", P.table.outer, "eleven"), ("inner", P.table.inner, "ten")):
        chains = printed[f"{kind} chains"]
        yield _compare(f"5-in-3: the {kind} table", table, printed[f"{kind} table"])
        yield _interlacing(
            f"5-in-3: the {count} {kind} inequalities are those of interlacing", chains, table
        )
        yield _system(
            f"5-in-3: the {count} {kind} inequalities are equivalent to the region", chains, P
        )
    region = {
        x: (sympy.Max(*low), sympy.Min(*high)) for x, (low, high) in printed["region"].items()
    }
    yield _compare("5-in-3: the simplified region", P.bounds, region)
    for (n, m), terms in printed["candidates"].items():
        yield _compare(f"5-in-3: the candidates for lambda_{{{n};{m}}}", P.candidates(n, m), terms)
    yield _compare("5-in-3: the two cells", P.cells(), printed["cells"])
    point = P.coordinates(problem.top_kill())
    yield _compare("5-in-3: the point that Top Kill picks", point, printed["top kill point"])
    frame = printed["frame"]
    yield _compare(
        "5-in-3: Step B gives the 3x5 matrix", P.at(point).frame().matrix.tolist(), frame
    )
    report = verify_frame(frame, problem.spectrum, problem.diagonal)
    failures = "; ".join(detail for _, holds, detail in report.checks if not holds)
    yield "5-in-3: the 3x5 matrix is a unit norm tight frame", bool(report), failures


def _refusal(rows: Any, **claims: Any) -> str:
    """Why the rows are not eigensteps, or nothing if they are."""
    try:
        Eigensteps(rows, **claims)
    except EigenstepError as error:
        return str(error)
    return ""


def _three_by_three(printed: dict[str, Any]) -> Iterator[_Line]:
    problem = Problem(printed["3x3 spectrum"], [1, 1, 1])
    P, spectrum, chains = problem.polytope(), problem.spectrum, printed["3x3 chains"]
    yield _compare("3x3: the table of all eigensteps", P.table.inner, printed["3x3 table"])
    yield _interlacing("3x3: the inequalities are those of interlacing", chains, P.table.inner)
    yield _system("3x3: the inequalities are equivalent to the interval", chains, P)
    yield _compare("3x3: the interval of x", list(P.bounds.values()), [printed["3x3 interval"]])

    greedy = printed["3x3 greedy table"]
    reason = _refusal(greedy, diagonal=problem.diagonal)
    yield "3x3: the greedy table interlaces and has the right traces", not reason, reason
    reason = _refusal([*greedy[:2], spectrum])
    yield "3x3: the greedy row 2 cannot be completed", bool(reason), reason or "it can"

    table, top_kill = printed["3x3 top kill table"], problem.top_kill().inner
    yield _compare("3x3: Top Kill's rows 1 and 2", top_kill[:2], table[:2])
    reason = _refusal(table, spectrum=spectrum)
    yield (
        f"erratum: the Top Kill table ends in {tuple(table[2])}, repeating the greedy table, "
        f"where it should end in {top_kill[2]}",
        bool(reason) and table[2] == greedy[2],
        reason or "the printed table is valid",
    )
