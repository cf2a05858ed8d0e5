"""Formulas, derivations and reports as running text."""

import re

import pytest
import sympy

import exactsh as sh
from tests.closed_forms import QUARTIC, family
from tests.render.typesetting import article, pdflatex

FAULTS = r"Overfull.*|Missing character.*"


def things():
    yield from (family(5, 3).formula(), family(6, 3).formula(), family(5, 3).verify())
    yield from (sh.untf(7, 3).polytope().derivation(), sh.untf(2, 2).polytope().derivation())
    yield sh.SelfAdjoint(QUARTIC).verify()
    yield sh.verify([[f"1/{7**90} + sqrt(2)"]], [2], [2])


@pytest.mark.parametrize("kind", ["article", "amsart"])
def test_prose_starts_low_on_a_page_and_loses_no_line(kind, tmp_path):
    # Each starts four fifths of the way down, and must begin to fill that page.
    start = r"\newpage\null\vspace{.8\textheight}\par\noindent Some words.\par "
    body = "".join(start + x.latex(prose=True) for x in things())
    body += r"\typeout{NUMBERS \arabic{equation}}"
    log = pdflatex(article(body, "amsmath,graphicx").replace("article", kind, 1), tmp_path)
    assert not re.findall(FAULTS, log) and "NUMBERS 0" in log


def test_a_page_may_end_inside_a_display(tmp_path):
    derivation = sh.untf(5, 3).polytope().derivation().latex(prose=True)
    body = rf"\null\vspace{{.75\textheight}}\par {derivation}\par\typeout{{USED \the\pagetotal}}"
    body += rf"\setbox0\vbox{{{derivation}}}\typeout{{WHOLE \the\ht0}}"
    log = pdflatex(article(body), tmp_path)
    used, whole = (float(re.search(rf"{x} ([\d.]+)", log)[1]) for x in ("USED", "WHOLE"))
    assert "(2 pages" in log and 0 < used < whole - 60


def test_a_whole_document_holds_the_prose():
    assert all(x.latex(prose=True) in x.latex(standalone=True) for x in things())


def test_tex_breaks_the_sentences_inside_equation(tmp_path):
    report = family(5, 3).verify()
    latex = report.latex()
    assert r"\parbox" in latex and r"\parbox" not in report.latex(width=None)
    log = pdflatex(article(rf"\begin{{equation}}{latex}\end{{equation}}"), tmp_path)
    assert not re.findall(FAULTS, log)


def test_a_notebook_gets_sentences_that_flow():
    F = family(5, 3)
    assert F._repr_markdown_() == F.formula()._repr_markdown_()
    assert F._repr_markdown_().startswith(r"Suppose, for the eigensteps $x = \lambda_{3;3}$")
    assert sh.untf(5, 3).top_kill().frame()._repr_markdown_() is None


@pytest.mark.parametrize("phase", ["I", "exp(2*pi*I/7)"])
def test_a_variable_i_or_e_is_told_from_the_constant(phase):
    F = sh.untf(5, 3).polytope("i e").table.frame({(1, 1): phase})
    usual = family(5, 3).eigensteps.frame({(1, 1): phase})
    for written in (F.latex(), F.formula().latex(), F.formula().latex(prose=True)):
        assert r"\mathrm{i} = \sqrt{-1}" in written and not re.search(r"e\^\{[^{}]*\\pi", written)
    assert r"\mathrm" not in usual.latex() + usual.formula().latex()


def test_a_variable_named_as_sympys_unit_is_told_from_it():
    F = sh.untf(4, 2).polytope(["I"]).table.frame({(1, 1): "sqrt(-1)"})
    assert "sqrt(-1)" in F.text() and "sqrt(-1)" not in F.subs(I="1/2").text()


def test_a_report_tells_a_variable_i_from_the_unit_also_after_saving(tmp_path):
    i = sympy.Symbol("i", real=True)
    report = sh.verify([[i, sympy.I], [sympy.I, i]], [i + 1, i - 1], [i, i], assuming=True)
    assert r"is $\mathrm{i}$" in report.latex(prose=True)
    sh.save(report, tmp_path / "report.json")
    assert "is I," in sh.load(tmp_path / "report.json").latex(prose=True)
