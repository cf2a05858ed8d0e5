"""The symbols of a polytope, and the way between values of them and tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from exactsh.errors import EigenstepError, InputError, TooLargeError
from exactsh.limits import MAX_SYMBOLS
from exactsh.numbers.affine import Affine, solve_for, substitute
from exactsh.numbers.algebraic import Row, Rows, Scalar
from exactsh.numbers.radicals import tidy
from exactsh.numbers.to_sympy import abbreviate, show
from exactsh.objects.problem_data import Data
from exactsh.reading.lists import items_of
from exactsh.render.text import entry_name
from exactsh.step_a.bounds import Place
from exactsh.step_a.inequalities import System
from exactsh.step_a.interlacing import entry, gaps


def symbols_for(free: Sequence[Place], parameters: Sequence[Any], names: Any) -> tuple[Any, ...]:
    """The user's names if there are any; else x, y, z, or the names of the entries."""
    if len(free) > MAX_SYMBOLS:
        raise TooLargeError(
            f"the polytope has {len(free):,} free entries; the limit is {MAX_SYMBOLS:,}"
        )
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
        else items_of(names, "names", MAX_SYMBOLS)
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


def table_at(system: System, values: Mapping[Any, Scalar]) -> Rows:
    """The rows at a point, or an error that names the first bound that the point breaks."""
    if missing := [name for name in system.variables if name not in values]:
        raise InputError(f"no value is given for {abbreviate(', '.join(map(str, missing)))}")
    rows = tuple(tuple(tidy(substitute(x, values)) for x in row) for row in system.rows)
    if any(gap < 0 for gap in gaps(rows)):
        for place, name in system.names.items():
            _check_bounds(system, place, name, values)
    return rows


def _check_bounds(system: System, place: Place, name: Any, values: Mapping[Any, Scalar]) -> None:
    for terms, sign, relation in zip(system.candidates(*place), (1, -1), (">=", "<=")):
        tightest = max(terms, key=lambda term: sign * substitute(term, values))
        bound = substitute(tightest, values)
        if sign * (values[name] - bound) < 0:
            there = f", which is {show(bound)} there" if isinstance(tightest, Affine) else ""
            raise EigenstepError(
                f"{name} = {show(values[name])} is outside the polytope: it breaks the bound "
                f"{name} {relation} {show(tightest)} on {entry_name(*place)}{there}"
            )


def coordinates_of(data: Data, system: System, rows: Rows, diagonal: Row) -> dict[Any, Scalar]:
    """The values of the parameters and symbols that give a valid table."""
    mismatch = EigenstepError("the table is not in this polytope: its spectrum or diagonal differs")
    if len(rows) != len(system.rows):
        raise mismatch
    values: dict[Any, Scalar] = {}
    pairs = list(zip(data.spectrum + data.diagonal, rows[-1] + diagonal))
    if any(own != given for own, given in pairs):
        for own, given in pairs:
            equation = substitute(own, values) - given
            unknown = [
                x
                for x in data.hull.point
                if isinstance(equation, Affine) and x in equation.coefficients
            ]
            if unknown and isinstance(equation, Affine) and not isinstance(given, Affine):
                value = {unknown[-1]: solve_for(equation, unknown[-1])}
                values = {x: substitute(old, value) for x, old in values.items()} | value
            elif equation != 0:
                raise mismatch
        # Parameters that the data do not determine may be anything that the conditions allow.
        values = {
            x: substitute(values.get(x, v), data.hull.point) for x, v in data.hull.point.items()
        }
        values |= {x: substitute(form, values) for x, form in data.hull.solved.items()}
        if any(substitute(form, values) < 0 for form in data.hull.facets):
            raise mismatch
    ordered = {x: values[x] for x in data.parameters if x in values}
    return ordered | {name: entry(rows, place) for place, name in system.names.items()}
