"""The definitions, checked literally with sympy alone, and random problems to check them on."""

from itertools import accumulate, pairwise, product

import sympy
from hypothesis import strategies as st
from sympy import Matrix, Rational, sqrt

R = Rational
t = sympy.Symbol("t")

CONFERENCE = Matrix(
    [
        [0, 1, 1, 1, 1, 1],
        [1, 0, 1, -1, -1, 1],
        [1, 1, 0, 1, -1, -1],
        [1, -1, 1, 0, 1, -1],
        [1, -1, -1, 1, 0, 1],
        [1, 1, -1, -1, 1, 0],
    ]
)
ICOSAHEDRAL = sympy.eye(6) + CONFERENCE / sqrt(5)


def padded(spectrum, size):
    values = list(spectrum) + [0] * (size - len(spectrum))
    while len(values) > size:
        values.remove(0)
    return sorted(values, reverse=True)


def is_table(rows, spectrum, diagonal):
    """The paper's definition of inner eigensteps."""
    size = len(diagonal)
    return (
        [len(row) for row in rows] == list(range(1, size + 1))
        and list(rows[-1]) == padded(spectrum, size)
        and [sum(row) for row in rows] == list(accumulate(diagonal))
        and all(
            rows[n + 1][m + 1] <= rows[n][m] <= rows[n + 1][m]
            for n in range(size - 1)
            for m in range(n + 1)
        )
    )


def integer_tables(spectrum, diagonal):
    """Every table of integers, one by one."""
    row = tuple(map(int, padded(spectrum, len(diagonal))))
    if sum(row) != sum(diagonal):
        return
    if len(row) == 1:
        yield (row,)
        return
    for below in product(*(range(row[m + 1], row[m] + 1) for m in range(len(row) - 1))):
        for rest in integer_tables(below, diagonal[:-1]):
            yield (*rest, row)


def within(intervals, point, strictly=False):
    ends = ((a.subs(point), point[s], b.subs(point)) for s, (a, b) in intervals.items())
    return all(a < value < b if strictly else a <= value <= b for a, value, b in ends)


def over_cells(P, f=1):
    """The integral of a polynomial over a polytope, by sympy on each cell."""
    found = 0
    for cell in P.cells():
        value = sympy.S(f)
        for symbol, (low, high) in reversed(cell.items()):
            primitive = sympy.Poly(value, symbol).integrate().as_expr()
            value = sympy.expand(primitive.subs(symbol, high) - primitive.subs(symbol, low))
        found += value
    return found


def rows_at(table, point):
    return tuple(tuple(entry.subs(point) for entry in row) for row in table.inner)


def is_zero(value):
    """For sums of plain square roots, which `expand` puts in a normal form."""
    return all(sympy.expand(x) == 0 for x in (value if value.is_Matrix else [value]))


def has_spectrum(matrix, spectrum):
    """By sympy's charpoly, with a symbol for each root so that it works on polynomials."""
    roots = {x: sympy.Dummy() for x in Matrix(matrix).atoms(sympy.Pow, type(sympy.I))}
    found = Matrix(matrix).xreplace(roots).charpoly(t).as_expr()
    wanted = sympy.prod(t - value for value in padded(spectrum, matrix.rows))
    return is_zero(found.xreplace({dummy: x for x, dummy in roots.items()}) - wanted)


def realises(G, steps):
    """Whether G is self-adjoint, and its leading minors have the spectra of a table."""
    minors = (has_spectrum(G[:n, :n], row) for n, row in enumerate(steps.inner, 1))
    return is_zero(G - G.H) and all(minors)


def agree(first, second, digits):
    """Whether two matrices agree to this many decimal places."""
    difference = Matrix(first).evalf(digits + 20) - Matrix(second).evalf(digits + 20)
    return all(abs(x) < R(1, 10**digits) for x in difference)


@st.composite
def problems(draw, most=5, low=-3, high=6, denominators=(1, 2, 3)):
    """(spectrum, diagonal) from a random table, so with ties, zeros and any order."""
    size = draw(st.integers(1, most))
    spectrum = draw(st.lists(st.integers(low, high), min_size=size, max_size=size))
    row = sorted(spectrum, reverse=True)
    traces = [sum(row)]
    while row:
        row = [draw(st.integers(row[m + 1], row[m])) for m in range(len(row) - 1)]
        traces.append(sum(row))
    unit = R(1, draw(st.sampled_from(denominators)))
    diagonal = [(a - b) * unit for a, b in pairwise(traces)]
    if draw(st.booleans()):
        spectrum = [x for x in spectrum if x] or [0]
    return [x * unit for x in spectrum], diagonal[::-1]


def chooser(random):
    """A `choose` that often takes an end of its interval."""
    return lambda n, m, low, high: low + (high - low) * R(random.randint(0, 3), 3)
