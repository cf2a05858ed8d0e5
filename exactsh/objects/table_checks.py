"""A table held against the paper's definition of eigensteps, with errors that name the entry."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import Any

from exactsh.errors import EigenstepError, InputError
from exactsh.numbers.affine import Affine, has_rational_data, variables_of
from exactsh.numbers.algebraic import ZERO, Row, Rows, Scalar, total
from exactsh.numbers.radicals import tidy
from exactsh.numbers.to_sympy import show
from exactsh.polyhedra.solver import Solver, distinct
from exactsh.render.text import entry_name
from exactsh.step_a.interlacing import entry, gaps, interlacing, to_inner
from exactsh.step_a.majorization import descending, resize


def _below(first: Scalar, second: Scalar) -> bool:
    """Whether first < second whatever the symbols are."""
    if isinstance(first, Affine) or isinstance(second, Affine):
        first, second = first - second, ZERO
    return not isinstance(first, Affine) and first is not second and first < second


def _broken(
    small: tuple[int, int], large: tuple[int, int], low: Scalar, high: Scalar
) -> EigenstepError:
    return EigenstepError(
        f"interlacing needs {entry_name(*small)} <= {entry_name(*large)}, but "
        f"{entry_name(*small)} = {show(low)} and {entry_name(*large)} = {show(high)}"
    )


def check_inner(rows: Rows) -> None:
    """Raise unless the rows are a triangle and interlace, for some values of their symbols."""
    for n, row in enumerate(rows, 1):
        if len(row) != n:
            hint = "; for an outer table use Eigensteps.from_outer" if len(row) > n else ""
            raise EigenstepError(f"inner row {n} must have {n} entries, but has {len(row)}{hint}")
    for small, large in interlacing(rows):
        if _below(entry(rows, large), entry(rows, small)):
            raise _broken(small, large, entry(rows, small), entry(rows, large))
    if check_names(x for row in rows for x in row):
        forms = [gap for gap in gaps(rows) if isinstance(gap, Affine)]
        if not all(map(has_rational_data, forms)):
            return  # every point is checked when it is substituted
        with Solver() as solver, solver.assuming(distinct(forms), strict=False):
            if not solver.has_interior():
                raise EigenstepError(
                    "no values of the symbols make the rows of this table interlace"
                )


def may_be_positive(form: Scalar, known: Iterable[Scalar]) -> bool:
    """Whether the form is positive somewhere, for all that the nonnegative forms `known` show."""
    forms = distinct(filter(has_rational_data, known))
    with Solver() as solver, solver.assuming(forms, strict=False):
        return not has_rational_data(form) or solver.has_interior([form])


def interior_forms(rows: Rows, floor: Scalar) -> list[Affine]:
    """The irredundant forms that Step B takes to be positive, for a symbolic table.

    They are the gaps of interlacing, and the excess of the least eigenvalue over `floor`.
    """
    with Solver() as solver:
        return solver.irredundant([*gaps(rows), rows[-1][-1] - floor])


def beyond_interlacing(rows: Rows, floor: Scalar) -> list[Affine]:
    """The one of `interior_forms` that interlacing does not imply, if there is one."""
    excess = distinct([rows[-1][-1] - floor])
    return [form for form in excess if may_be_positive(-form, gaps(rows))]


def check_names(forms: Iterable[Scalar]) -> list[Any]:
    """The symbols in the forms, by name; two with one name are refused."""
    symbols = sorted(variables_of(forms), key=lambda symbol: symbol.name)
    for first, second in pairwise(symbols):
        if first.name == second.name:
            raise InputError(f"two different symbols are both called {first.name}")
    return symbols


def outer_to_inner(rows: Rows) -> Rows:
    """The inner rows of outer rows n = 0..N, which are checked."""
    if len(rows) < 2 or not rows[0]:
        raise EigenstepError("an outer table has the rows n = 0..N, so at least two")
    floor = rows[0][0]
    if any(x != floor for x in rows[0]) or _below(ZERO, floor):
        m = next(m for m, x in enumerate(rows[0], 1) if x)
        raise EigenstepError(
            f"outer row 0 must be all zeros, but {entry_name(0, m)} = {show(rows[0][m - 1])}"
        )
    for n, (a, b) in enumerate(pairwise(rows), 1):
        if len(b) != len(a):
            raise EigenstepError(f"outer row {n} has {len(b)} entries, but row 0 has {len(a)}")
        for m in range(1, len(a) + 1):
            if _below(b[m - 1], a[m - 1]):
                raise _broken((n - 1, m), (n, m), a[m - 1], b[m - 1])
            if m < len(a) and _below(a[m - 1], b[m]):
                raise _broken((n, m + 1), (n - 1, m), b[m], a[m - 1])
            if m > n and b[m - 1] != floor:
                raise EigenstepError(
                    f"{entry_name(n, m)} must be {show(floor)}, not {show(b[m - 1])}"
                )
    return to_inner(rows)


def diagonal_of(rows: Rows, claimed: Row | None) -> Row:
    """The diagonal that the traces give; an error if another is claimed."""
    traces = [total(row) for row in rows]
    if claimed is None:
        return tuple(tidy(b - a) for a, b in pairwise([ZERO, *map(tidy, traces)]))
    if len(claimed) != len(rows):
        raise EigenstepError(
            f"the table has {len(rows)} rows, but the diagonal has length {len(claimed)}"
        )
    for n, (found, wanted) in enumerate(zip(traces, accumulate(claimed)), 1):
        if found != wanted:
            raise EigenstepError(
                f"row {n} breaks the trace condition: its entries sum to {show(found)}, but the "
                f"first {n} of the diagonal sum to {show(wanted)}"
            )
    return claimed


def in_order(spectrum: Row) -> Row:
    """Numbers sorted; a sequence with symbols as it is listed."""
    return spectrum if variables_of(spectrum) else descending(spectrum)


def check_spectrum(last: Row, claimed: Row) -> None:
    wanted = resize(in_order(claimed), len(last))
    if wanted is None:
        raise EigenstepError(
            f"the spectrum has more nonzero values than the table's {len(last)} rows"
        )
    for m, (found, value) in enumerate(zip(last, wanted), 1):
        if found != value:
            raise EigenstepError(
                f"the last row must be the spectrum, but {entry_name(len(last), m)} = "
                f"{show(found)} and the spectrum has {show(value)} there"
            )
