"""The advice for text that cannot be read fits that text, and following it works."""

import pytest

import exactsh as sh


def refusal(call, *arguments, **keywords):
    with pytest.raises(sh.InputError) as caught:
        call(*arguments, **keywords)
    return caught.value


def offered(error, action):
    return [remedy.value for remedy in error.remedies if remedy.action == action]


@pytest.mark.parametrize(
    ("entry", "definition"),
    [
        ("a", "a=1/2"),
        ("ω^2", "omega=exp(2*pi*I/3)"),
        ("zeta_7", "zeta_7=exp(2*pi*I/7)"),
        ("cos(t)", "t=pi/3"),
        ("cos(pi*t)", "t=1/2"),
        ("exp(I*phi)", "phi=pi/3"),
        ("phi - 1", "phi=(1+sqrt(5))/2"),
        ("r*sin(s + t)", "r=1/2,s=pi/3,t=pi/3"),
        ("exp(2*pi*I/n)", "n=3"),
        ("a(1 + sqrt(2))", "a=1/2"),
    ],
)
def test_the_definition_that_is_offered_lets_the_entry_be_read(entry, definition):
    (where,) = offered(refusal(sh.snap_frame, [[1, entry]]), "where")
    assert sh.snap_frame([[1, entry]], where=where).shape == (1, 2)
    (where,) = offered(refusal(sh.Frame, [[1, entry]]), "where")
    assert where.replace("ω", "omega") == definition
    assert sh.Frame([[1, entry]], where=where).shape == (1, 2)


@pytest.mark.parametrize("entry", ["float64", "missing", "Matrix{Int64}", "log(2)", "a + pi^2"])
def test_no_definition_is_offered_for_a_word_or_where_none_would_help(entry):
    assert "where" not in str(refusal(sh.Frame, [[1, entry]]))


@pytest.mark.parametrize("call", [sh.Frame, sh.snap_frame, sh.snap, sh.Eigensteps, sh.decompose])
@pytest.mark.parametrize("name", ["frame.txt", "data/my frame.CSV", "./frame", r"C:\work\f.mat"])
def test_the_name_of_a_file_is_no_constant(call, name):
    error = refusal(call, name)
    assert f"pathlib.Path({name!r})" in str(error) and not offered(error, "where")


def test_a_comment_may_end_in_the_name_of_a_file():
    assert sh.Frame("[1 0; 0 1] % from frame.txt").shape == (2, 2)


def test_the_tolerance_that_is_offered_covers_the_rounding():
    rounded = "1 -0.5 -0.5\n0 0.86603 -0.86603"
    (tolerance,) = offered(refusal(sh.verify_frame, rounded, sh.untf(3, 2)), "within")
    assert sh.verify_frame(rounded, sh.untf(3, 2), tolerance=tolerance)
