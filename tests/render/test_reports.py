import re

import pytest

import exactsh as sh
from exactsh.render.latex.prose import typeset_all
from tests.render.typesetting import pdflatex
from tests.specimens import SMALL

PROOF = sh.untf(5, 3).top_kill().frame().verify()
ODD = [
    r"50% of a_b_c & \input{x} #1 {$~^} <b>bold</b> é 中 x**2**3 x^2 ^3 sqrt(x (( ]",
    "CRootOf(x**2 + 1, 0) CRootOf(x, 3) CRootOf(x**3 - 4*x**...3, 1) 12...34 sqrt() ** x**",
    "",
]


@pytest.mark.parametrize(
    ("sentence", "wanted"),
    [
        ("F F* has spectrum (3/2, sqrt(2)/2).", r"$F F^{*}$ has spectrum $(3/2, \sqrt{2}/2)$."),
        ("sum v_i^2/(b_j - a_i) = 1, so", r"$\sum v_{i}^{2}/(b_{j} - a_{i}) = 1$, so"),
        ("|F_ij - A_ij| <= 1e-4", r"$|F_{ij} - A_{ij}| \le 10^{-4}$"),
        ("a 3x5 matrix, if 0 < a", r"a $3 \times 5$ matrix, if $0 < a$"),
        ("found 2**(1/3) + 3*I (is it rounded?)", r"found $2^{1/3} + 3 i$ (is it rounded?)"),
        ("5-in-3: lambda_{3;2} is 1/2*x", r"5-in-3: $\lambda_{3;2}$ is $1/2 \cdot x$"),
        ("the sum of (foo, 1 - foo)", r"the sum of $(\mathrm{foo}, 1 - \mathrm{foo})$"),
        ("found CRootOf(x**3 - 2, 0)", r"found $\alpha$"),
    ],
)
def test_formulas_are_found_among_the_words(sentence, wanted):
    (pieces,), _ = typeset_all([sentence])
    assert "".join(f"${piece}$" if formula else piece for piece, formula in pieces) == wanted


def test_each_letter_is_explained():
    *lines, key = PROOF._repr_markdown_().splitlines()
    letters = set(re.findall(r"\bF\b|[a-z]_\{[ij]\}", " ".join(lines)))
    assert len(letters) == 5 and all(f"${letter}$" in key for letter in letters)
    assert "the a_i are the eigenvalues" in repr(PROOF)
    assert "a_{i}" not in sh.verify([[1]], [1], [1])._repr_markdown_()


def test_any_words_compile_and_stay_words(tmp_path):
    report = sh.Report(ODD[0], [(words, False, words) for words in ODD])
    assert "Overfull" not in pdflatex(report.latex(standalone=True), tmp_path)
    assert "<b>" not in report._repr_markdown_() and report.statement == ODD[0]


def test_plain_forms_are_ascii():
    P = sh.untf(5, 3).polytope(["λ", "é"])
    things = [P, P.table, P.derivation(), P.table.frame(), P.table.frame().verify()]
    things += [sh.Problem("α, 2 - α", [1, 1]), *(make() for make in SMALL.values())]
    assert [thing for thing in things if not f"{thing} {thing!r}".isascii()] == []
