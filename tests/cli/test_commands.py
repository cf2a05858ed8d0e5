import io
import json

import numpy as np
import pytest
import scipy.io

import exactsh as sh
from exactsh.cli import main
from tests import tools


def test_the_main_job_as_a_module():
    done = tools.python("-m", "exactsh", "frame", "--untf", 5, 3)
    assert (done.returncode, done.stderr) == (0, "")
    assert "[0, sqrt(5)/3, sqrt(30)/6,  sqrt(5)/6, -sqrt(5)/6]" in done.stdout
    assert "lambda_{n;1}   1   5/3" in done.stdout and "Proved" in done.stdout


def test_a_list_may_start_with_a_minus_sign(run):
    joined = run("matrix --spectrum=-1,3 --diagonal=0,2")
    assert joined == run("matrix --spectrum -1,3 --diagonal 0,2") and joined[0] == 0


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("table --untf 5 3 --symbolic", "4/3 - x"),
        ("table --untf 5 3 --outer --at x=1/4,y=1/2", "13/12"),
        ("table --untf 6 3 --at lambda_4;3=0,lambda_3_3=0,lambda_3;2=1,lambda_2_2=0", "n;6"),
        ("table --untf 5 3 --format latex --booktabs --decimals 2 --caption a_b", "1.67"),
        ("table --spectrum a,b,3-a-b --diagonal 1,1,1", "Piecewise"),
        ("table --spectrum a,b,3-a-b --diagonal 1,1,1 --at a=7/4,b=3/4", "3/2"),
        ("table --spectrum a,b,3-a-b --diagonal 1,1,1 --at a=7/4,b=3/4,x=5/8", "11/8"),
        ("region --untf 5 3", "max{x, 1/3} <= y <= min{4/3 - x, x + 2/3}"),
        ("region --untf 5 3 --volume --count 3", "volume: 5/18\ncount with denominator 3: 6"),
        ("region --untf 5 3 --cells --facets --vertices --derivation", "vertices: 5"),
        ("region --untf 5 3 --format latex --cells", r"\begin{cases}"),
        ("region --untf 5 3 --format latex --derivation --prose", r"\begin{align*}"),
        ("frame --untf 5 3 --symbolic --formula --format latex --prose", "Suppose, for"),
        ("paper --format latex --prose", r"\item[ok"),
        ("region --untf 5 3 --format ine", "5 3 rational"),
        ("region --untf 3 2", "a single point"),
        ("frame --untf 5 3 --at x=1/4,y=1/2", "sqrt(195)/18"),
        ("frame --untf 5 3 --general --formula", "Conversely, every such complex frame"),
        ("matrix --untf 5 3 --general --interior", "for all real theta_3;3 and theta_2;2."),
        ("frame --untf 5 3 --general --at x=1/3,y=1", "cos(phi_2;2)"),
        ("frame --untf 5 3 --general --at x=1/4 theta_3_3=pi", "for all real theta_2;2, at every"),
        ("frame --untf 4 2 --general --at x=1/2,theta_2;2=pi/2 --digits 3", "0.25 + 0.75*I"),
        ("frame --spectrum a,b,3-a-b --diagonal 1,1,1 --general --at a=7/4", "theta_2;2"),
        ("frame --untf 5 3 --symbolic", "at every interior point"),
        ("frame --untf 30 12 --interior --digits 5", "Proved"),
        ("frame --untf 5 3 --format latex --decimals 0", r"\begin{bmatrix}"),
        ("matrix --spectrum 1+√2,1-√2 --diagonal 1,1", "sqrt(2)"),
        ("--version", sh.__version__),
        *[
            (f"{name} --help", "--format")
            for name in ("table", "region", "frame", "verify", "paper")
        ],
    ],
)
def test_commands(run, line, shown):
    status, out, err = run(line)
    assert (status, err) == (0, "") and shown in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required"),
        ("table", "give a problem"),
        ("table --spectrum 1", "go together"),
        ("table --untf 5 3 --spectrum 1 --diagonal 1", "one way"),
        ("table --untf 5 x", "whole number"),
        ("table --untf 3 5", "vectors comes first"),
        ("table --spectrum 9^9^9 --diagonal 1", "limit"),
        ("table --untf 5 3 --at x=1,y=1", "breaks the bound"),
        ("table --untf 5 3 --at 0,1", "--at takes"),
        ("table --untf 5 3 --format latex --prose", "--formula"),
        ("table --untf 5 3 --booktabs", "--format latex"),
        ("table --untf 5 3 --plot picture.xyz", "png"),
        ("table --untf 5 3 --plot absent/picture.png", "absent"),
        ("table absent.csv", "cannot read absent.csv"),
        ("frame --spectrum 3,-1 --diagonal 1,1", "exactsh matrix"),
        ("frame --untf 9 4 --interior --limit 10", "--digits"),
        ("region --untf 60 25 --volume", "--limit"),
        ("verify - --untf 5 3", "nothing to read"),
    ],
)
def test_bad_input_gets_a_message_and_status_2(run, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "") and message in err


@pytest.mark.parametrize("command", ["table", "frame", "matrix", "region"])
def test_json_output_is_saved_work_that_every_command_reads(run, command):
    text = run(f"{command} --untf 5 3 --format json")[1]
    assert json.loads(text)["version"] == 1 and sh.load(io.StringIO(text)).diagonal == (1,) * 5
    assert run("frame -", text.encode("utf-16"))[:2] == run("frame --untf 5 3")[:2]


def test_verify(run, tmp_path):
    latex = run("frame --untf 5 3 --interior --format latex")[1]
    (tmp_path / "frame.tex").write_text(latex)
    (tmp_path / "claim.csv").write_text("spectrum,diagonal\n" + "5/3,1\n" * 3 + ",1\n" * 2)
    assert (
        run("verify frame.tex --untf 5 3")[0] == run("verify frame.tex --problem claim.csv")[0] == 0
    )
    status, out, _ = run("verify frame.tex --spectrum 2,2,1 --diagonal 1,1,1,1,1")
    assert status == 1 and "found 5/3, claimed 2" in out
    assert run("verify -", run("frame --untf 30 12 --interior --format json")[1].encode())[0] == 0
    assert run("verify - --spectrum 3,-1 --diagonal 1,1", b"[1 2; 2 1]")[0] == 0
    assert run("verify - --spectrum 9,1 --diagonal 5,5 --frame", b"[1 2; 2 1]")[0] == 0


@pytest.mark.parametrize("command", ["table", "table --sequence", "region", "frame", "matrix"])
@pytest.mark.parametrize(("suffix", "mark"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_plots_are_saved(run, tmp_path, command, suffix, mark):
    assert run(f"{command} --untf 5 3 --plot picture.{suffix}")[0] == 0
    assert (tmp_path / f"picture.{suffix}").read_bytes().startswith(mark)


def test_ctrl_c_is_no_traceback(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(sh, "untf", interrupt)
    assert run("table --untf 5 3") == (130, "", "exactsh: interrupted\n")


def test_a_parameter_that_the_trace_removes_is_noted(capsys):
    assert main(["matrix", "--spectrum", "3,l", "--diagonal", "2,2"]) == 0
    assert "l is read as a parameter, and must equal 1" in capsys.readouterr().err


@pytest.mark.parametrize(
    "options", ["table --sequence", "region --axes x,y", "region --plot a.pgf"]
)
def test_an_option_that_cannot_take_effect_is_an_error(capsys, options):
    assert main([*options.split(), "--untf", "5", "3"]) == 2
    assert "--plot" in capsys.readouterr().err


def test_a_point_may_come_in_parts(capsys):
    assert main(["table", "--untf", "5", "3", "--at", "x=1/4", "--at", "y=1/2"]) == 0
    assert "13/12" in capsys.readouterr().out


ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.mark.parametrize(
    "line",
    ["--help", "paper", "matrix --spectrum 1+√2,1-√2 --diagonal 1,1", "verify A.txt --untf 3 2"],
)
def test_the_command_works_in_an_ascii_locale(line, tmp_path):
    (tmp_path / "A.txt").write_text("[1 -1/2 -1/2; 0 √3/2 -√3/2]", "utf-8")
    done = tools.python("-m", "exactsh", *line.split(), env=ASCII_LOCALE, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "") and "\\u" not in done.stdout


ROUNDED = (
    "[1.0000 0.6667 -0.4082 -0.1667 0.1667; 0 0.7454 0.9129 0.3727 -0.3727; 0 0 0 0.9129 0.9129]"
)


@pytest.mark.parametrize("claim", ["", "--untf 5 3", "--diagonal 1,1,1,1,1 --tolerance 1e-3"])
def test_snap(run, claim):
    status, out, _ = run(f"snap - {claim}", ROUNDED.encode())
    assert status == 0 and "sqrt(30)/6" in out and "no entry is farther" in out
    saved = run(f"snap - {claim} --format json", ROUNDED.encode())[1]
    assert sh.load(io.StringIO(saved)) == sh.untf(5, 3).top_kill().frame()


def test_snap_takes_a_square_matrix_as_self_adjoint_and_rounds_long_entries(run):
    assert "Matrix G" in run("snap -", b"0.0000 1.7321\n1.7321 2.0000")[1]
    assert "Frame F" in run("snap - --frame", b"0.0000 1.7321\n1.7321 2.0000")[1]
    steps = sh.untf(14, 6).eigensteps()
    rows = steps.frame(steps.random_choices(1)).to_numpy().tolist()
    status, out, _ = run("snap - --untf 14 6", json.dumps(rows).encode())
    assert status == 0 and "rounded here" in out and len(out) < 5000


def test_a_tolerance(run):
    assert run("verify - --untf 5 3 --tolerance 1e-4", ROUNDED.encode())[0] == 0
    spoilt = ROUNDED.replace("0.7454", "0.7554").encode()
    assert run("verify - --untf 5 3 --tolerance 1e-4", spoilt)[0] == 1
    assert "--tolerance" in run("verify - --untf 5 3", ROUNDED.encode())[2]
    wanted, lists = run("table --untf 3 2"), '"spectrum": [1.5001, 1.4998], "diagonal": [1, 1, 1]'
    assert run("table --spectrum 1.5001,1.4998 --diagonal 1,1,1 --tolerance 1e-3") == wanted
    assert run("table - --tolerance 1e-3", f"{{{lists}}}".encode())[:2] == wanted[:2]
    assert run("table --untf 3 2 --tolerance 1e-3")[0] == 2


def test_named_constants_and_assumptions(run):
    fourier = rb"\begin{pmatrix} 1 & 1 & 1 \\ 1 & \omega & \omega^2 \end{pmatrix}"
    claim = "verify - --spectrum 3,s --diagonal 2,2,2"
    assert run(f"{claim} --where omega=exp(2*pi*I/3) --where s=3", fourier)[0] == 0
    assert run(f"{claim} --where omega=I,s=3", fourier)[0] == 1
    family = "verify - --spectrum 1 --diagonal x,1-x --assuming '0 <= x <= 1'"
    for text in (b"[sqrt(x), sqrt(1-x)]", b"[[x, sqrt(x-x^2)], [sqrt(x-x^2), 1-x]]"):
        assert run(family, text)[0] == 0


def test_complete(run):
    status, out, _ = run("complete - --format json", b"[1 1; 0 1]")
    longer = sh.load(io.StringIO(out))
    assert status == 0 and longer.is_tight and longer.matrix[:, :2].tolist() == [[1, 1], [0, 1]]
    table = run("table --spectrum 9/5,1/5,0 --diagonal 1,1 --format json")[1].encode()
    assert "spectrum (9/5, 8/5, 8/5)" in run("complete - --diagonal 1,1,1", table)[1]
    assert run("complete - --diagonal 1,1,1 --spectrum 5/3,5/3,5/3", table)[0] == 2


def test_formulas_and_programs(run, tmp_path):
    formula = sh.untf(5, 3).polytope().table.frame().formula()
    assert formula.text() in run("frame --untf 5 3 --symbolic --formula")[1]
    assert formula.latex() in run("frame --untf 5 3 --symbolic --formula --format latex")[1]
    for language in ("python", "mathematica", "matlab"):
        assert run(f"frame --untf 5 3 --symbolic --format {language}")[1] == formula.code(language)
    assert run("matrix --untf 30 12 --interior --formula")[0] == 0
    assert run("frame --untf 5 3 --formula --digits 5")[0] == 2


def test_tikz_widths_and_decimals(run, tmp_path):
    problem = sh.untf(5, 3)
    for command, thing in (("region", problem.polytope()), ("frame", problem.top_kill())):
        assert run(f"{command} --untf 5 3 --plot figure.tex")[0] == 0
        assert (tmp_path / "figure.tex").read_text() == thing.tikz() + "\n"
    assert run("table --untf 5 3 --plot figure.tex --standalone")[0] == 0
    assert "documentclass" in (tmp_path / "figure.tex").read_text()
    widths = [run(f"table --untf 30 7 --format latex --width {w}")[1] for w in ("none", "6cm")]
    assert widths[0].count("begin{tabular}") == 1 < widths[1].count("begin{tabular}")
    assert "0.745" in run("frame --untf 5 3 --decimals 3")[1]


def test_limit_none_lifts_every_limit(run):
    line = "table --untf 101 1 --plot figure.tex"
    assert run(line)[2].count("--limit none") == 1 and run(f"{line} --limit none")[0] == 0


def test_an_error_gets_one_hint_about_limits(run):
    assert run("region --untf 70 29")[2].count("--limit") == 1


@pytest.mark.parametrize("name", ["F.npy", "F.mat"])
def test_verify_takes_an_array(run, tmp_path, name):
    F = np.array([[1, 0, 1], [0, 1, 1.0]])
    np.save(tmp_path / "F.npy", F)
    scipy.io.savemat(tmp_path / "F.mat", {"F": F})
    claim = "--spectrum 3,1 --diagonal 1,1,2"
    status, out, _ = run(f"verify {name} {claim}")
    assert status == 0 and "a 2x3 matrix from" in out and f"{name[1:]} file" in out
    assert run(f"verify - {claim}", (tmp_path / name).read_bytes())[:2] == (0, out)
