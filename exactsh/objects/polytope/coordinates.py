"""The symbols of a polytope, and the way between values of them and tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, cast

import sympy

from exactsh.checks.problem_data import Data
from exactsh.checks.table_checks import may_be_positive
from exactsh.errors import EigenstepError, InputError, Remedy, TooLargeError, give_values
from exactsh.limits import MAX_SYMBOLS
from exactsh.numbers.affine import (
    Affine,
    Cases,
    chained,
    solve_equations,
    substitute,
    variable,
    variables_of,
)
from exactsh.numbers.algebraic import Row, Rows, Scalar
from exactsh.numbers.radicals import tidy
from exactsh.numbers.to_sympy import show, to_relation, to_sympy
from exactsh.objects.base import read_assignment
from exactsh.polyhedra.cells import Cell
from exactsh.reading.lists import items_of
from exactsh.render.text import entry_name
from exactsh.step_a.bounds import Place
from exactsh.step_a.inequalities import System
from exactsh.step_a.interlacing import entry, gaps
from exactsh.step_a.majorization import order_gaps
from exactsh.wording import abbreviate

_Values: TypeAlias = dict[sympy.Symbol, Scalar]
_Interval: TypeAlias = tuple[sympy.Expr, sympy.Expr]


def check_symbols(dimension: int) -> None:
    if dimension > MAX_SYMBOLS:
        raise TooLargeError(
            f"the polytope has {dimension:,} free entries, and at most {MAX_SYMBOLS:,} can have "
            "symbols",
            Remedy("Problem.top_kill() and Problem.eigensteps() give tables without them", "table"),
        )


def symbols_for(
    free: Sequence[Place], parameters: Sequence[sympy.Symbol], names: object
) -> tuple[sympy.Symbol, ...]:
    """The user's names if there are any; else x, y, z, or the names of the entries."""
    check_symbols(len(free))
    taken = {parameter.name for parameter in parameters}
    if names is None:
        chosen = list("xyz"[: len(free)])
        stem = "lambda"
        while len(chosen) < len(free) or taken & {*chosen, *(c.replace(";", "_") for c in chosen)}:
            chosen, stem = [f"{stem}_{n};{m}" for n, m in free], f"{stem}_"
        return tuple(map(sympy.Symbol, chosen))
    listed = (
        re.findall(r"[^\s,]+", names)
        if isinstance(names, str)
        else items_of(names, "the names", MAX_SYMBOLS)
    )
    if not all(
        isinstance(name, sympy.Symbol) or (isinstance(name, str) and name) for name in listed
    ):
        raise InputError("the names must be strings or sympy symbols")
    symbols = tuple(sympy.Symbol(name) if isinstance(name, str) else name for name in listed)
    if len(symbols) != len(free):
        raise InputError(
            f"the polytope has {len(free)} free entries, but {len(symbols)} names are given"
        )
    for symbol in symbols:
        if symbol.name in taken:
            raise InputError(f"the name {symbol.name} is used twice, or is that of a parameter")
        taken.add(symbol.name)
    return symbols


def read_point(
    data: Data, symbols: Sequence[sympy.Symbol], point: Any, keywords: Mapping[str, object]
) -> _Values:
    """Values for symbols and parameters. Those of the parameters must meet the conditions."""
    if point is not None and not isinstance(point, Mapping):
        listed = items_of(point, "the point", MAX_SYMBOLS)
        if listed and all(isinstance(pair, tuple) and len(pair) == 2 for pair in listed):
            point = listed
        elif len(listed) == len(symbols):
            point = zip(symbols, listed)
        else:
            raise InputError(f"a point has {len(symbols)} coordinates, not {len(listed)}")
    found = read_assignment((*data.parameters, *symbols), point, keywords, numeric=True)
    data.check(found)
    return found


def intervals(data: Data, system: System, cell: Cell) -> dict[sympy.Symbol, _Interval]:
    """A cell by symbols, with the parameters that are solved for after the other ones."""
    ends = [
        (-sympy.oo if low is None else to_sympy(low), sympy.oo if high is None else to_sympy(high))
        for low, high in cell
    ]
    solved = {x: (to_sympy(value),) * 2 for x, value in data.hull.solved.items()}
    pairs, count = list(zip(system.variables, ends)), len(data.hull.point)
    return dict(pairs[:count]) | solved | dict(pairs[count:])


def table_at(system: System, values: _Values) -> Rows:
    """The rows at a point, or an error that names the first bound that the point breaks."""
    if missing := [name for name in system.variables if name not in values]:
        raise InputError(f"no value is given for {abbreviate(', '.join(map(str, missing)))}")
    rows = tuple(tuple(tidy(substitute(x, values)) for x in row) for row in system.rows)
    if any(gap < 0 for gap in gaps(rows)):
        for place, name in system.names.items():
            _check_bounds(system, place, name, values)
    return rows


def _check_bounds(system: System, place: Place, name: sympy.Symbol, values: _Values) -> None:
    for terms, sign, relation in zip(system.candidates(*place), (1, -1), (">=", "<=")):
        tightest = max(terms, key=lambda term: sign * substitute(term, values))
        bound = substitute(tightest, values)
        if sign * (values[name] - bound) < 0:
            there = f", which is {show(bound)} there" if isinstance(tightest, Affine) else ""
            raise EigenstepError(
                f"{name} = {show(values[name])} is outside the polytope: it breaks the bound "
                f"{name} {relation} {show(tightest)} on {entry_name(*place)}{there}"
            )


def coordinates_of(data: Data, system: System, rows: Rows, diagonal: Row) -> _Values:
    """The values of the parameters and symbols that give a valid table.

    A parameter that stands for itself in the table is left out.
    """
    if len(rows) != len(system.rows):
        raise _not_inside(data)
    entries = {name: entry(rows, place) for place, name in system.names.items()}
    given = rows[-1] + diagonal
    if variables_of(given) and given == data.spectrum + data.diagonal:
        return entries
    values = _parameters_of(data, given)
    values |= {x: substitute(form, values) for x, form in data.hull.solved.items()}
    for slack in (substitute(form, values) for form in data.hull.facets):
        if isinstance(slack, Affine):
            _check_always(slack, rows)
        elif slack < 0:
            raise _not_inside(data)
    return {x: values[x] for x in data.parameters if values[x] != variable(x)} | entries


def _not_inside(data: Data) -> EigenstepError:
    reasons = (
        "the table is not in this polytope: its spectrum or diagonal differs",
        data.zeros_note(),
    )
    return EigenstepError("; ".join(filter(None, reasons)))


def _parameters_of(data: Data, given: Row) -> _Values:
    """The parameters that turn the spectrum and the diagonal into `given`.

    Those that the data do not determine take values that the conditions allow.
    """
    # The table may have symbols of the same names, so the unknowns get others.
    renamed: dict[Any, Scalar] = {x: variable((x,)) for x in data.hull.point}
    pairs = zip(data.spectrum + data.diagonal, given)
    equations = [substitute(own, renamed) - wanted for own, wanted in pairs]
    solved, left_over = solve_equations(equations, [(x,) for x in renamed])
    if left_over:
        raise _not_inside(data)
    typical = {(x,): value for x, value in data.hull.point.items()}
    values = chained(solved, typical)
    return {x: tidy(values[x,]) for x in renamed}


def _check_always(slack: Affine, rows: Rows) -> None:
    """Raise unless a condition holds wherever a symbolic table is one."""
    known = order_gaps(rows[-1])
    if not any(isinstance(x, Cases) for row in rows for x in row):
        known += gaps(rows)
    if may_be_positive(cast(Affine, -slack), known):
        raise InputError(
            f"the table is in this polytope only where {show(to_relation(slack))}",
            give_values(variables_of([slack])),
        )
