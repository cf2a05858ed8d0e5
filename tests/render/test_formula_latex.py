import json
import re
import subprocess
from pathlib import Path

import pytest

import exactsh as sh
from tests import tools
from tests.closed_forms import NAMES, family, specimen


def compiled(source, folder):
    (folder / "page.tex").write_text(source, "ascii")
    command = [tools.program("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", "page"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    assert not re.findall(r"Overfull.*|Missing character.*", run.stdout)
    return run.stdout


@pytest.mark.parametrize("width", [345, 230])
def test_every_kind_fits_the_page(width, tmp_path):
    first, *others = (specimen(name).formula() for name in NAMES)
    more = "".join(f"\\newpage\\[\n{f.latex(width=width)}\n\\]\n" for f in others)
    more += "".join(f"\n\n{f.latex(width=width, prose=True)}" for f in others)
    end = r"\end{document}"
    compiled(first.latex(width=width, standalone=True).replace(end, more + end), tmp_path)


def test_half_a_page_and_two_pages(tmp_path):
    source = specimen("7-in-3").formula().latex(standalone=True)
    box = rf"\setbox0\hbox{{$\displaystyle {specimen('5-in-3').formula().latex()}$}}"
    report = r"\typeout{HEIGHT \the\dimexpr\ht0+\dp0\relax}\end{document}"
    log = compiled(source.replace(r"\end{document}", box + report), tmp_path)
    assert "(2 pages" in log and float(re.search(r"HEIGHT ([\d.]+)", log)[1]) <= 550 / 2


def test_what_the_pages_say():
    small, large = (specimen(name).formula().latex() for name in ("5-in-3", "7-in-3"))
    assert r"\max\bigl\{\tfrac{1}{3}, x\bigr\} < y <" in small and small.count(r"\sqrt{1 - y}") == 1
    assert r"f_{3} = \frac{1}{6 a b c}" in small and "b c (d h j - g k p)" in small
    assert r"f_{2} &= \bigl(1 - \lambda_{2;2}\bigr)\,e_{1} + r_{2} r_{3}\,e_{2}," in large
    assert r"G = F^* F - 3\,I" in specimen("negative").formula().latex()
    assert "are roots of" in specimen("quartic").formula().latex()
    assert r"\]" not in specimen("9-in-4").formula().latex(width=None)


def test_a_small_family_displays_as_its_formula():
    for F in (family(5, 3), family(7, 3), family(5, 3).gram()):
        assert F._repr_latex_() == F.formula()._repr_latex_() and "Suppose" in F._repr_latex_()
    assert ".formula()" in family(20, 8)._repr_latex_()
    assert "Suppose" not in sh.untf(5, 3).top_kill().frame()._repr_latex_()


def test_katex_accepts_every_display():
    katex = Path(tools.program("katex")).resolve().parent
    formulas = [specimen(name).formula()._repr_latex_()[1:-1] for name in NAMES]
    for name in NAMES:
        formulas += re.findall(
            r"\$+((?:\\.|[^$])+)\$+", specimen(name).formula()._repr_markdown_() or ""
        )
    script = """
const katex = require(process.argv[1]);
const formulas = JSON.parse(require("fs").readFileSync(0, "utf8"));
formulas.forEach(formula => katex.renderToString(formula, {strict: "error"}));
console.log(formulas.length);"""
    command = [tools.program("node", "nodejs"), "-e", script, str(katex)]
    run = subprocess.run(command, input=json.dumps(formulas), capture_output=True, text=True)
    assert run.stdout == f"{len(formulas)}\n", run.stderr[-1500:]
