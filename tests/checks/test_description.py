import numpy as np
import pytest
import sympy
from scipy.linalg import hadamard

import exactsh as sh
from exactsh.limits import Budget

CONFERENCE = sympy.Matrix(
    [
        [0, 1, 1, 1, 1, 1],
        [1, 0, 1, -1, -1, 1],
        [1, 1, 0, 1, -1, -1],
        [1, -1, 1, 0, 1, -1],
        [1, -1, -1, 1, 0, 1],
        [1, 1, -1, -1, 1, 0],
    ]
)


def facts(matrix):
    report = matrix.verify()
    assert report
    return [check.claim for check in report.checks]


def test_a_frame_is_described():
    assert facts(sh.Frame("[1 -1/2 -1/2; 0 sqrt(3)/2 -sqrt(3)/2]")) == [
        "F is 2x3",
        "F F* has spectrum (3/2, 3/2)",
        "the squared norms are (1, 1, 1)",
        "the frame is tight, with bound 3/2",
        "the frame is equiangular",
        "the coherence is 1/2",
    ]


def test_what_a_frame_lacks_comes_with_its_reason():
    report = sh.Frame("[1 0 1; 0 1 1]").verify()
    tight, equiangular, coherence = report.checks[3:]
    assert tight.claim == "the frame is not tight" and "rows 1 and 2" in tight.detail
    assert equiangular == ("the frame is not equiangular", True, "the norms differ")
    assert coherence.claim == "the coherence is sqrt(2)/2" and "2x3" in report.reading
    assert "modulus" in sh.Frame("[5 3 0; 0 4 5]").verify().checks[4].detail


def test_a_gram_matrix_is_described_as_its_frame():
    assert facts(sh.SelfAdjoint(sympy.eye(6) + CONFERENCE / sympy.sqrt(5)))[1:] == [
        "the spectrum is (2, 2, 2, 0, 0, 0)",
        "the diagonal is (1, 1, 1, 1, 1, 1)",
        "G is the Gram matrix of a frame in dimension 3, which is tight, with bound 2",
        "the frame is equiangular",
        "the coherence is sqrt(5)/5",
    ]
    assert facts(sh.SelfAdjoint("[4 I 1; -I 1 0; 1 0 9]"))[3:] == [
        "G is the Gram matrix of a frame in dimension 3, which is not tight",
        "the frame is not equiangular",
        "the coherence is 1/2",
    ]
    assert facts(sh.SelfAdjoint(CONFERENCE))[3:] == ["G is the Gram matrix of no vectors"]


@pytest.mark.parametrize("kind", [sh.Frame, sh.SelfAdjoint])
@pytest.mark.parametrize("rows", [[[0]], [[2]], [[0, 0], [0, 0]], [[1, 0], [0, 0]]])
def test_a_degenerate_matrix_is_described(kind, rows):
    assert facts(kind(rows))[-1] == "the coherence is 0"


def test_the_coherence_of_a_large_frame_agrees_with_the_definition():
    H = np.hstack([hadamard(64), np.random.default_rng(0).integers(-1, 2, (64, 5))])
    G = H.T @ H
    pairs = [(i, j) for i in range(69) for j in range(i)]
    square = max(sympy.Rational(int(G[i, j]) ** 2, int(G[i, i] * G[j, j])) for i, j in pairs)
    assert sh.Frame(H).coherence == sympy.sqrt(square)
    assert sh.Frame(hadamard(64)).is_equiangular and not sh.Frame(H[:40, :64]).is_equiangular


def test_what_is_past_the_limit_is_left_out_and_named(monkeypatch):
    monkeypatch.setattr("exactsh.checks.description.algebra_budget", lambda: Budget(1, ""))
    report = sh.Frame("[1 1; 1 -1]").verify()
    assert report and "leaves out the coherence" in repr(report)
    assert not any("equiangular" in check.claim for check in report.checks)
