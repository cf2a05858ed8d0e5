"""What R, Octave, GAP, numpy, pandas, scipy, Sage and Mathics3 print for the matrices below.

Each text file holds the output of one program. A line "@@ NAME" comes before each printout.
"""

import io
import re
from contextlib import nullcontext
from pathlib import Path

import pytest
from sympy import I, Matrix, Rational, sqrt

import exactsh as sh
from exactsh.numbers.to_sympy import to_sympy
from exactsh.reading.lists import read_sequence

HALF, OMEGA = Rational(1, 2), (-1 + sqrt(3) * I) / 2
W = Matrix(2, 14, lambda i, j: (i + 1) * (1000 - 20 * (j + 1) ** 2))
Z = Matrix([[1, I], [-I, HALF - 2 * I]])
MATRICES = {
    "A": Matrix([[2, 1, -1], [1, 2, HALF]]),
    "W": W,
    "Wt": W.T,
    "H": W.applyfunc(lambda x: x + HALF),
    "Z": Z,
    "ZK": 1000 * Z,
    "ZW": Matrix(2, 7, lambda i, j: (i + 1) * (j + 1 + I / 2)),
    "D": Matrix([[1, 0], [0, 2]]),
    "P": Matrix([[0, 1, 0], [1, 0, 0], [0, 0, 1]]),
    "Y": Matrix([[0, -I], [I, 0]]),
    "K": Matrix([[0, -2], [2, 0]]),
    "F": Matrix([[1, 1, 1], [1, OMEGA, OMEGA.conjugate()]]),
    "G": Matrix([[sqrt(29) / 2], [10**90]]),
    "M": Matrix([[HALF, sqrt(2) / 2, (1 + sqrt(5)) / 2], [OMEGA, 1 + 2 * I, -I * sqrt(3) / 2]]),
}
LISTS = {"v": W[0, :], "g": MATRICES["G"]}


def printouts(names):
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        parts = re.split(r"(?m)^@@ (\w+)( heading)?\n", path.read_text("utf-8"))[1:]
        for k, (name, heading, text) in enumerate(zip(parts[::3], parts[1::3], parts[2::3])):
            if name in names:
                yield pytest.param(name, heading, text, id=f"{path.stem}-{k}-{name}")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("name", "heading", "text"), list(printouts(MATRICES)))
def test_matrices(name, heading, text):
    wanted, indented = sh.Frame(MATRICES[name]), "\n" + re.sub("(?m)^", "    ", text)
    variants = [text, text.replace("\n", "\r\n")]
    variants += [] if "\\\n" in text else [indented]  # GAP continues a number at the margin
    # Without its indent, such a line of labels could be a title, or a row that is too short.
    variants += [] if re.match(r"\t| +first|  1 2 ", text) else [text.strip()]
    for pasted in variants:
        with pytest.warns(UserWarning, match="heading") if heading else nullcontext():
            assert sh.Frame(pasted, where="w=E(3)") == wanted
    with pytest.warns(UserWarning, match="heading") if heading else nullcontext():
        assert sh.Frame(sh.read(io.StringIO(text), where="w=E(3)")) == wanted


@pytest.mark.parametrize(("name", "heading", "text"), list(printouts(LISTS)))
def test_lists(name, heading, text):
    found = [to_sympy(x) for x in read_sequence(text, "spectrum")]
    assert sh.Frame([found]) == sh.Frame([list(LISTS[name])])


@pytest.mark.parametrize(("name", "heading", "text"), list(printouts(["cut"])))
def test_a_printout_that_leaves_entries_out(name, heading, text):
    with pytest.raises(sh.InputError, match="leaves entries out"):
        sh.Frame(text)
