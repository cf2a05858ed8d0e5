"""Lists may be typed with spaces, and a file among them is still the file."""

import pytest

FRAME = "[1 -1/2 -1/2; 0 sqrt(3)/2 -sqrt(3)/2]"


@pytest.mark.parametrize(
    ("spaced", "joined"),
    [
        (
            "table --spectrum 7/4 3/4 1/2 --diagonal 1 1 1",
            "table --spectrum 7/4,3/4,1/2 --diagonal 1,1,1",
        ),
        ("matrix --spectrum 3 -1 --diagonal 1, 1", "matrix --spectrum 3,-1 --diagonal 1,1"),
        (
            "table --spectrum=2 sqrt(8) --diagonal '1 + sqrt(2)' '1 + sqrt(2)'",
            "table --spectrum 2,sqrt(8) --diagonal 1+sqrt(2),1+sqrt(2)",
        ),
        (
            "table --spectrum 1 + sqrt(2), 1 - sqrt(2) --diagonal [1 1]",
            "table --spectrum 1+sqrt(2),1-sqrt(2) --diagonal 1,1",
        ),
        ("table --untf 5,3 --at x=1/4 y=1/2", "table --untf 5 3 --at x=1/4,y=1/2"),
        ("table --untf 5 3 --names a b --at a = 1/4 b = 1/2", "table --untf 5 3 --at x=1/4,y=1/2"),
        (
            "table --spectrum a b --diagonal 2 2 --where a=3 b=1",
            "table --spectrum 3,1 --diagonal 2,2",
        ),
    ],
)
def test_spaces_serve_as_commas(run, spaced, joined):
    assert run(spaced) == run(joined) and run(spaced)[0] == 0


@pytest.mark.parametrize("name", ["frame.txt", "frame", "2"])
@pytest.mark.parametrize(
    "line",
    [
        "verify --spectrum 3/2,3/2 --diagonal 1,1,1 {}",
        "verify --spectrum 3/2,3/2 {} --diagonal 1,1,1",
        "verify --spectrum 3/2 3/2 {} --diagonal 1 1 1",
        "verify {} --spectrum 3/2 3/2 --diagonal 1 1 1",
        "verify --spectrum 3/2 3/2 --diagonal 1 1 1 --frame {}",
        "verify --spectrum 3/2 3/2 --diagonal 1 1 1 -- {}",
        "verify --untf 3 2 --where a=1 {}",
    ],
)
def test_a_file_may_follow_a_list(run, tmp_path, line, name):
    (tmp_path / name).write_text(FRAME)
    assert run(line.format(name))[0] == 0


def test_a_problem_file_may_follow_a_point(run):
    problem = run("region --untf 5 3 --format json")[1].encode()
    assert (
        run("table --at x=1/4 y=1/2 -", problem)[1] == run("table --untf 5 3 --at x=1/4,y=1/2")[1]
    )


def test_names(run):
    assert "4/3 - s" in run("table --untf 5 3 --symbolic --names s t")[1]
    assert "0 <= s <= 2/3" in run("region --untf 5 3 --names s,t")[1]
    assert "--symbolic" in run("table --untf 5 3 --names s,t")[2]
