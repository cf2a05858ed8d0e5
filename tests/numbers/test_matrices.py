"""Linear algebra on scalars, against sympy's and against the definitions."""

import pytest
import scipy.linalg
import sympy
from flint import fmpq_mat, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import exactsh as sh
from exactsh.limits import UNLIMITED, Budget
from exactsh.numbers import flat_matrices, rational_matrices
from exactsh.numbers.flat_matrices import components, product
from exactsh.numbers.matrices import first_asymmetry
from exactsh.numbers.to_sympy import to_matrix
from exactsh.reading.grids import read_matrix

ENTRIES = ["0", "1", "-2/3", "I", "sqrt(2) - I/5", "sqrt(6)*I", "10^30 + sqrt(3)"]


def matrices(height, width):
    row = st.lists(st.sampled_from(ENTRIES), min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height).map(read_matrix)


@given(matrices(3, 4), matrices(4, 2))
def test_a_product_by_components_is_sympys(left, right):
    found = to_matrix(product(components(left), components(right), UNLIMITED))
    assert found == (to_matrix(left) * to_matrix(right)).applyfunc(sympy.expand)


def test_a_product_in_blocks_of_rows_is_the_same(monkeypatch):
    A = read_matrix([[ENTRIES[(i * j + i) % 7] for j in range(5)] for i in range(5)])
    whole = product(components(A), components(A), UNLIMITED)
    monkeypatch.setattr(flat_matrices, "_LONGEST_CALL", 2)
    assert product(components(A), components(A), UNLIMITED) == whole


def test_a_matrix_with_a_nested_root_has_no_components():
    assert components(read_matrix([["sqrt(1 + sqrt(2))", 1]])) is None


def test_a_product_past_the_limit_is_refused_before_it_starts(monkeypatch):
    H = components(read_matrix(scipy.linalg.hadamard(64)))
    monkeypatch.delattr(flat_matrices, "fmpq_mat")
    with pytest.raises(sh.TooLargeError):
        product(H, H, Budget(1000, "too much"))


def test_a_hadamard_matrix_of_order_1024_is_within_the_default_limit():
    assert sh.Frame(scipy.linalg.hadamard(1024)).is_tight


def test_one_sign_keeps_a_large_matrix_from_being_tight():
    H = scipy.linalg.hadamard(128)
    H[127, 126] *= -1
    assert not sh.Frame(H).is_tight


def test_the_first_asymmetry_is_found_on_the_diagonal_too():
    assert first_asymmetry(read_matrix([[1, "I"], ["-I", 2]])) is None
    assert first_asymmetry(read_matrix([[1, "I"], ["I", 2]])) == (0, 1)
    assert first_asymmetry(read_matrix([[1, "I"], ["-I", "I"]])) == (1, 1)


def _misprinted_hadamard():
    H = scipy.linalg.hadamard(16)
    H[3, 5] = H[5, 3] = -H[3, 5]
    return H.tolist()


@pytest.mark.parametrize(
    "rows",
    [
        _misprinted_hadamard(),
        [[(i * i + 3 * j**3 + i * j) % 17 * 10**30 - j for j in range(15)] for i in range(15)],
        [[2, 1, 0], [0, 2, 1], [0, 0, 2]],
        [[0, 0], [0, 0]],
    ],
)
def test_a_polynomial_in_short_calls_is_sympys(rows, monkeypatch):
    monkeypatch.setattr(rational_matrices, "_ONE_CALL", -1)
    found = rational_matrices.charpoly(fmpq_mat(rows) / 6, UNLIMITED)
    expected = (sympy.Matrix(rows) / 6).charpoly().all_coeffs()
    assert [sympy.Rational(str(c)) for c in reversed(found.coeffs())] == expected


def test_a_guessed_minimal_polynomial_is_tested_on_the_whole_matrix(monkeypatch):
    monkeypatch.setattr(rational_matrices, "_ONE_CALL", -1)
    monkeypatch.setattr(
        rational_matrices, "_likely_minimal_polynomial", lambda A: fmpz_poly([-1, 1])
    )
    found = rational_matrices.charpoly(fmpq_mat([[1, 0], [0, 2]]), UNLIMITED)
    assert found.coeffs() == [2, -3, 1]


def test_the_spectrum_of_a_large_matrix_with_few_eigenvalues_is_within_the_default_limit():
    H = scipy.linalg.hadamard(256) * 10**6
    assert sh.SelfAdjoint(H).spectrum == (16 * 10**6,) * 128 + (-16 * 10**6,) * 128
