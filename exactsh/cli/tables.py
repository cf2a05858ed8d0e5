"""The table of eigensteps that a command line picks."""

from __future__ import annotations

import re
from argparse import Namespace
from typing import Any

import sympy

import exactsh as sh
from exactsh.cli.inputs import is_part, limit, polytope_of, problem_of

_ANGLE = re.compile(r"(theta|phi|xi|psi)_[0-9]+[_;][0-9]+")  # as all_choices() names them
_NAME_AND_EQUALS = re.compile(
    r"""
    (?: ^ | [,;\s]+ )
    ( [^\W\d] \w* (?:;\d+)? )   # x, or lambda_3;2
    \s* =
    """,
    re.VERBOSE,
)


def picks_a_table(options: Namespace) -> bool:
    return options.at is not None or options.interior or options.symbolic


def table_of(found: Any, options: Namespace) -> sh.Eigensteps:
    """The table that the options pick; by default the file's own, or else Top Kill."""
    if options.names is not None and options.at is None and not options.symbolic:
        raise sh.InputError("--names goes with --symbolic or --at")
    if isinstance(found, sh.Decomposition) and not picks_a_table(options):
        return found.eigensteps
    if options.at is not None:
        point = _point(",".join(options.at))
        if _is_symbolic_table(found):
            return found.subs(point)
        parameters = found.parameters if isinstance(found, sh.Problem) else ()
        if point and set(point) <= {x.name for x in parameters}:
            return found.subs(point).top_kill()
        return polytope_of(found, options).at(point)
    if options.symbolic:
        return polytope_of(found, options).table
    if is_part(found):
        return _table_of_part(found, options.interior)
    if options.interior:
        return problem_of(found).eigensteps()
    if isinstance(found, sh.Eigensteps):
        return found
    return problem_of(found).top_kill(**limit(options))


def _table_of_part(part: sh.Polytope, interior: bool) -> sh.Eigensteps:
    """Each symbol in turn at the middle of its interval, or at its lower end as in Top Kill."""
    if any(entry.free_symbols - set(part.symbols) for row in part.table.inner for entry in row):
        raise sh.InputError("this part has parameters, so give --symbolic, or their values in --at")
    point: dict[sympy.Symbol, sympy.Expr] = {}
    for symbol, ends in part.bounds.items():
        low, high = (end.subs(point) for end in ends)
        point[symbol] = (low + high) / 2 if interior else low
    return part.at(point)


def _is_symbolic_table(found: Any) -> bool:
    return isinstance(found, sh.Eigensteps) and any(
        entry.free_symbols for row in found.inner for entry in row
    )


def general_table(found: Any, options: Namespace) -> tuple[sh.Eigensteps, dict[str, str]]:
    """The table for --general, and the values that --at gives to its angles.

    By default it is the file's own table, or else that of the whole polytope.
    """
    given = {} if options.at is None else _point(",".join(options.at))
    angles = {name: value for name, value in given.items() if _ANGLE.fullmatch(name)}
    point = {name: value for name, value in given.items() if name not in angles}
    own = found.eigensteps if isinstance(found, sh.Decomposition) else found
    if options.interior:
        return table_of(found, options), angles
    keeps_own = isinstance(own, sh.Eigensteps) and (not point or _is_symbolic_table(own))
    if not keeps_own or options.symbolic or options.names is not None:
        own = polytope_of(found, options).table
    return own.subs(point) if point else own, angles


def _point(text: str) -> dict[str, str]:
    """The values that --at gives.

    >>> _point("x=1/4, lambda_3;2 = 1 - sqrt(2)/2")
    {'x': '1/4', 'lambda_3;2': ' 1 - sqrt(2)/2'}
    """
    first, *pieces = _NAME_AND_EQUALS.split(text.strip())
    point = dict(zip(pieces[::2], pieces[1::2]))
    if first or 2 * len(point) < len(pieces):
        raise sh.InputError("--at takes one value for each symbol, as in --at x=0,y=1/3")
    return point
