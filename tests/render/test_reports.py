import re

import pytest

import exactsh as sh
from tests.render.typesetting import pdflatex
from tests.specimens import SMALL

PROOF = sh.untf(5, 3).top_kill().frame().verify()
ODD = [
    r"50% of a_b_c & \input{x} #1 {$~^} <b>bold</b> é 中 x**2**3 x^2 ^3 sqrt(x (( ]",
    "CRootOf(x**2 + 1, 0) CRootOf(x, 3) CRootOf(x**3 - 4*x**...3, 1) 12...34 sqrt() ** x**",
    "",
]


@pytest.mark.parametrize(
    ("entry", "wanted"),
    [
        ("A*B", "(A B, 0)"),  # and not the adjoint of A, times B
        ("sqrt(2)/2", r"(\frac{\sqrt{2}}{2}, 0)"),
        ("foo", r"(\mathrm{foo}, 0)"),
        ("CRootOf(x**3 - x - 1, 0)", r"(\alpha, 0)"),
    ],
)
def test_values_are_typeset_as_what_they_are(entry, wanted):
    report = sh.verify([[entry, 0], [0, 0]], [entry, 0], [entry, 0], assuming=True)
    assert f"spectrum ${wanted}$" in report._repr_markdown_()


def test_a_refutation_says_which_claim_is_false():
    report = sh.verify_frame([[1, 0], [0, 2]], [3, 2], [1, 4])
    title, *lines = repr(report).splitlines()
    assert title.startswith("False. The claim was that F F* has spectrum (3, 2)")
    assert lines[1].startswith("  FAIL  the spectrum of F F* is not as claimed")
    assert "the spectrum is (4, 1)" in lines[1]
    assert report.checks[1].claim == "the spectrum of F F* is as claimed"


def test_mere_words_are_not_taken_for_formulas():
    report = sh.Report("A*B = 1/2", [("x^2 > 0", False, "")], "a list of rows")
    assert "$" not in report._repr_markdown_()
    assert repr(report).splitlines()[1:] == [
        "  read  a list of rows",
        "  FAIL  it is false that x^2 > 0",
    ]


def test_each_letter_is_explained():
    *lines, key = PROOF._repr_markdown_().splitlines()
    letters = set(re.findall(r"\bF\b|[a-z]_[ij]", " ".join(lines)))
    assert len(letters) == 5 and all(f"${letter}$" in key for letter in letters)
    assert "the a_i are the eigenvalues" in repr(PROOF)
    assert "a_i" not in sh.verify([[1]], [1], [1])._repr_markdown_()


def test_any_words_compile_and_stay_words(tmp_path):
    report = sh.Report(ODD[0], [(words, False, words) for words in ODD])
    assert "Overfull" not in pdflatex(report.latex(standalone=True), tmp_path)
    assert "<b>" not in report._repr_markdown_() and report.statement == ODD[0]


def test_plain_forms_are_ascii():
    P = sh.untf(5, 3).polytope(["λ", "é"])
    things = [P, P.table, P.derivation(), P.table.frame(), P.table.frame().verify()]
    things += [sh.Problem("α, 2 - α", [1, 1]), *(make() for make in SMALL.values())]
    assert [thing for thing in things if not f"{thing} {thing!r}".isascii()] == []
