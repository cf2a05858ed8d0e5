"""The command says how it read each file, and gives advice that can be typed."""

import re
import typing

import pytest

from exactsh import errors
from exactsh.cli import advice

FILES = {
    "frame.txt": "[1 -1/2 -1/2; 0 sqrt(3)/2 -sqrt(3)/2]",
    "hadamard.txt": "1 1\n-1 1",
    "triangle.txt": "2\n1 2",
    "rounded.txt": "1 -0.5 -0.5\n0 0.86603 -0.86603",
    "short.txt": "1 -0.5 -0.5\n0 0.866 -0.866",
    "omega.txt": "1 1 1\n1 w w^2",
    "problem.csv": "spectrum,diagonal\n2,1\n0,1",
    "cut.json": '{"format": "exactsh", "version": 1, "sha',
    "altered.json": '{"format": "exactsh", "version": 1, "sha256": "0"}',
    "empty.txt": "",
}
PYTHON = re.compile(r"\w\(\)|(?<![-\w'])[a-z]{4,}=|exactsh\.|\bP\.|None|Path|snap_frame")


@pytest.fixture(autouse=True)
def files(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def test_every_action_has_a_flag():
    for_python_alone = {"text", "read"}
    assert set(typing.get_args(errors.Action)) - for_python_alone == set(advice._ADVICE)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("frame 5 3", "--untf 5 3"),
        ("frame --untf 3 5", "--untf 5 3"),
        ("frame --utnf 5 3", "nearest option is --untf"),
        ("verify absent.txt", "cannot read absent.txt"),
        ("verify cut.json", "incomplete or damaged"),
        ("verify altered.json", "checksum"),
        ("verify empty.txt", "nothing to read"),
        ("verify problem.csv", "holds a problem"),
        ("verify --spectrum 1 1 --diagonal 1 1", "FILE"),
        ("verify rounded.txt", "exactsh snap rounded.txt"),
        ("verify short.txt --untf 3 2", "--tolerance 1e-3"),
        ("complete rounded.txt", "exactsh snap rounded.txt"),
        ("table --spectrum problem.csv --diagonal 1 1", "give just problem.csv"),
        ("frame --untf 5 3 --symbolic --digits 5", "--at x=...,y=..."),
        ("frame --spectrum a b 3-a-b --diagonal 1 1 1", "--at a=...,b=..."),
        ("frame --untf 9 4 --interior --limit 10", "--limit none"),
        ("region --untf 60 25 --volume", "--limit none"),
    ],
)
def test_advice_is_in_flags(run, line, said):
    status, out, err = run(line)
    assert status and said in out + err and not PYTHON.search(out + err)


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("table --spectrum 1.5001 1.4998 --diagonal 1 1 1", r"--tolerance \S+"),
        ("verify rounded.txt --untf 3 2", r"--tolerance \S+"),
        ("verify omega.txt --spectrum 3 3 --diagonal 2 2 2", r"--where \S+"),
        ("verify hadamard.txt --spectrum 2 2 --diagonal 2 2", "--frame"),
    ],
)
def test_following_the_advice_works(run, line, flag):
    status, out, err = run(line)
    assert status and run(f"{line} {re.search(flag, out + err)[0]}")[0] == 0


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("frame.txt", "tight, with bound 3/2"),
        ("hadamard.txt", "F is 2x2"),
        ("triangle.txt", "(3, 1)"),
    ],
)
def test_a_file_alone_gets_what_is_true(run, name, said):
    status, out, err = run(f"verify {name}")
    assert (status, err) == (0, "") and said in out and "  read  " in out


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("snap rounded.txt", "rounded.txt"),
        ("complete frame.txt --diagonal 1", "frame.txt"),
        ("table problem.csv", "problem.csv"),
        ("verify frame.txt --format json", "frame.txt"),
        ("verify frame.txt --problem problem.csv", "problem.csv"),
        ("snap -", "standard input"),
    ],
)
def test_the_reading_of_each_file_is_printed_once(run, line, name):
    assert run(line, FILES["rounded.txt"].encode())[2].count(f"exactsh: read {name}: a ") == 1


def test_a_square_family_that_is_not_self_adjoint_is_a_frame(run):
    status, out, _ = run("verify - --assuming 0<x<1", b"[1 x; 1 -x]")
    assert status == 0 and "F is 2x2" in out
