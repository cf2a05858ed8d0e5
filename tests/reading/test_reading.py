"""What a report says of how its matrix was read, and triangles of self-adjoint matrices."""

import io
import logging
import pickle

import pytest
from sympy import I, Matrix, Rational

import exactsh as sh

TEXT = r"\frac12 \begin{bmatrix} 4 & 2 \\ 2 & 4 \end{bmatrix}"
READING = r"a 2x2 matrix from LaTeX, times \frac12"


def test_every_report_carries_the_reading():
    reports = [
        sh.verify(TEXT, [3, 1], [2, 2]),
        sh.verify(TEXT, [4, 0], [2, 2]),
        sh.verify_frame(TEXT, [9, 1], [5, 5]),
        sh.verify(TEXT, [3, 1], [2, 2], tolerance="1e-3"),
        sh.verify(TEXT, [4, 0], [2, 2], tolerance="1e-3"),
        sh.verify(sh.read(io.StringIO(TEXT)), [3, 1], [2, 2]),
        sh.verify(pickle.loads(pickle.dumps(sh.SelfAdjoint(TEXT))), [3, 1], [2, 2]),
        sh.verify_frame(sh.Frame(sh.read(io.StringIO(TEXT))), [9, 1], [5, 5]),
    ]
    assert {report.reading for report in reports} == {READING}
    assert READING in str(reports[0])


def test_nothing_is_said_where_nothing_was_read():
    assert sh.verify([[2, 1], [1, 2]], [3, 1], [2, 2]).reading == ""
    assert sh.verify(2 * sh.read(io.StringIO(TEXT)), [6, 2], [4, 4]).reading == ""


def test_the_reading_is_no_part_of_equality():
    assert len({sh.Frame(TEXT), sh.Frame([[2, 1], [1, 2]])}) == 1


@pytest.mark.parametrize(
    ("call", "text", "start"),
    [
        (sh.Frame, TEXT, READING),
        (sh.snap, TEXT, READING),
        (sh.read, TEXT, READING),
        (sh.read, "1\n3/2 1/2", "a table of 2 rows from"),
        (sh.read, "spectrum,diagonal\n1,1", "a problem from delimited text"),
    ],
)
def test_each_file_is_logged_once(caplog, call, text, start):
    with caplog.at_level(logging.INFO, "exactsh"):
        call(file := io.StringIO(text))
    [record] = caplog.records
    assert record.file is file and record.getMessage().startswith(start)


@pytest.mark.parametrize(
    "source",
    [
        "1\n0.5-i 2\n3 4 5",
        "1 0.5+i 3\n  2     4\n        5",
        "1,,\n0.5-i,2,\n3,4,5",
        "1,0.5+i,3\n,2,4\n,,5",
        [[1], [0.5 - 1j, 2], [3, 4, 5]],
        [[1, Rational(1, 2) + I, 3], [2, 4], [5]],
        "i*[-i; -1-i/2 -2i; -3i -4i -5i]",
    ],
)
def test_a_triangle_stands_for_a_self_adjoint_matrix(source):
    G = Matrix([[1, Rational(1, 2) + I, 3], [Rational(1, 2) - I, 2, 4], [3, 4, 5]])
    assert sh.SelfAdjoint(source).matrix == G
    assert "triangle" in sh.verify(source, [8, 0, 0], [1, 2, 5]).reading
    assert sh.SelfAdjoint(G).distance(source) == 0
    with pytest.raises(sh.InputError):
        sh.Frame(source)
