import io
import json
import shlex
import sys

import pytest

import exactsh as sh
from exactsh.cli import main
from tests import tools


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def command(line, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return command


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
        ("region --untf 5 3 --format ine", "5 3 rational"),
        ("region --untf 3 2", "a single point"),
        ("frame --untf 5 3 --at x=1/4,y=1/2", "sqrt(195)/18"),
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
        ("table --untf 3 5", "nonzero eigenvalues"),
        ("table --spectrum 9^9^9 --diagonal 1", "limit"),
        ("table --untf 5 3 --at x=1,y=1", "breaks the bound"),
        ("table --untf 5 3 --at 0,1", "--at takes"),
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
    assert run("frame -", text.encode("utf-16")) == run("frame --untf 5 3")


def test_verify(run, tmp_path):
    latex = run("frame --untf 5 3 --interior --format latex")[1]
    (tmp_path / "frame.tex").write_text(latex)
    (tmp_path / "claim.csv").write_text("spectrum,diagonal\n" + "5/3,1\n" * 3 + ",1\n" * 2)
    assert (
        run("verify frame.tex --untf 5 3")[0] == run("verify frame.tex --problem claim.csv")[0] == 0
    )
    status, out, _ = run("verify frame.tex --spectrum 2,2,1 --diagonal 1,1,1,1,1")
    assert status == 1 and "found 5/3, claimed 2" in out
    assert run("verify frame.tex")[0] == 2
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
