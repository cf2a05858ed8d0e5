"""Frames given by their vectors, and lists given as rows or columns of other libraries."""

import io

import mpmath
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from sympy import Matrix, sqrt

import exactsh as sh

VECTORS = [[1, 0], [0, 1], [1, 1]]
F = Matrix(VECTORS).T
COLUMNS = [rf"\begin{{pmatrix}}{x}\\{y}\end{{pmatrix}}" for x, y in VECTORS]


@pytest.mark.parametrize(
    "vectors",
    [
        VECTORS,
        np.array(VECTORS),
        [Matrix([1, 0]), np.array([[0, 1]]), "(1, 1)^T"],
        "1 0\n0 1\n1 1",
        "(1, 0), (0, 1), (1, 1)",
        "{(1, 0), (0, 1), (1, 1)}",
    ],
)
def test_from_vectors(vectors):
    frame = sh.Frame.from_vectors(vectors)
    assert frame.matrix == F and frame.verify().reading.count("the vectors are the columns") == 1


def test_from_vectors_takes_files_iterators_and_constants():
    assert sh.Frame.from_vectors(io.StringIO("1,0\n0,1\n1,1")).matrix == F
    assert sh.Frame.from_vectors(iter([[1, 0], [0, "a"], [1, 1]]), where="a=1").matrix == F


@pytest.mark.parametrize(
    ("vectors", "cause"),
    [
        ([[1, 0], [1]], "vector 2 has 1 entries, and vector 1 has 2"),
        ([], "no vectors"),
        ([1, 2], "vector 1 must be a list"),
        ([np.eye(2)], "vector 1 must be a list or a vector"),
    ],
)
def test_what_is_no_list_of_vectors(vectors, cause):
    with pytest.raises(sh.InputError, match=cause):
        sh.Frame.from_vectors(vectors)


@pytest.mark.parametrize("column", [Matrix, mpmath.matrix, lambda x: np.array(x).reshape(-1, 1)])
def test_explicit_columns_are_columns(column):
    assert sh.Frame([column(x) for x in VECTORS]).matrix == F
    assert sh.verify_frame(map(column, VECTORS), [3, 1], [1, 1, 2])
    with pytest.raises(sh.InputError, match="item 1 of the list is a column, and item 2 is not"):
        sh.Frame([column([1, 0]), [0, 1]])


def test_flat_lists_and_the_rows_of_a_table_stay_rows():
    assert sh.Frame([np.array(x) for x in VECTORS]).matrix == F.T
    assert sh.Frame([Matrix([x]) for x in VECTORS]).matrix == F.T
    assert sh.Eigensteps([Matrix([1]), Matrix([2, 0])]) == sh.Eigensteps([[1], [2, 0]])


@pytest.mark.parametrize(
    "text",
    [
        r"\{(1,0),(0,1),(1,1)\}",
        r"\{(1,0),(0,1),(1,1)\} \subset \mathbb{R}^2",
        "F = {(1, 0), (0, 1), (1, 1)}",
        r"$\Phi = \left\{ \left(1, 0\right)^T, (0, 1)^\top, \frac12 (2, 2)^{T} \right\}$.",
        r"\{f_n\}_{n=1}^3 = \frac{1}{\sqrt4} \{ [2, 0], [0, 2], (4, 4)/2 \}",
        r"f_1 = (1, 0), \quad f_2 = (0, w), \text{ and } f_3 = (1, 1), \text{ where } w = 1",
        rf"\left\{{ {', '.join(COLUMNS)} \right\}}",
        ", ".join(COLUMNS),
        r"\[ u = {} \quad v = {} \quad w = {}. \]".format(*COLUMNS),
        str([Matrix(x) for x in VECTORS]),
        repr([np.array(x).reshape(-1, 1) for x in VECTORS]),
    ],
)
def test_vectors_in_text(text):
    assert sh.Frame(text).matrix == F


def test_each_vector_keeps_its_own_factor():
    text = r"\{ (1, 0), -\frac12 (1, \sqrt3), \frac{1}{\sqrt{2}}(1, 1) \}"
    assert sh.Frame(text).matrix == Matrix([[2, -1, sqrt(2)], [0, -sqrt(3), sqrt(2)]]) / 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\{(1,0),(0,1,2)\}", "vector 2 has 3"),
        (r"\{(1,0), \dots, (0,1)\}", "dots"),
        (r"\{(1,0), \pm(0,1)\}", "pm"),
        (r"\{(1,i)^*, (0,1)\}", "cannot tell"),
        (r"\{(1,0), (0,1)\} \cup X", "cannot tell"),
        (r"\{(1,0), 5, (0,1)\}", "5"),
        (" + ".join(COLUMNS), "3 matrices"),
        ("".join(COLUMNS), "3 matrices"),
        ("[array([1, 0]), array([0, 1])]", "a row or a column"),
    ],
)
def test_what_is_no_set_of_vectors(text, cause):
    with pytest.raises(sh.InputError, match=cause):
        sh.Frame(text)


@pytest.mark.parametrize(
    "spectrum",
    [
        pd.DataFrame({"a": [3, 1]}),
        pd.DataFrame([[3, 1]]),
        scipy.sparse.csr_matrix([[3, 1]]),
        scipy.sparse.coo_array([[3], [1]]),
        scipy.sparse.coo_array([3, 1]),
        mpmath.matrix([3, 1]),
    ],
    ids=lambda x: type(x).__name__,
)
def test_a_row_or_a_column_is_a_list(spectrum):
    assert sh.Problem(spectrum, [2, 2]) == sh.Problem([3, 1], [2, 2])


def test_matrix_expressions():
    assert sh.Frame(sympy.Identity(2)).matrix == sympy.eye(2)
    with pytest.raises(sh.InputError, match="shape"):
        sh.Frame(sympy.Identity(sympy.Symbol("n")))
    with pytest.raises(sh.InputError, match="row 1, column 1"):
        sh.Frame(sympy.MatrixSymbol("A", 2, 2))
