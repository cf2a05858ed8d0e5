import pytest

import exactsh as sh
from exactsh import paper
from exactsh.cli import main
from exactsh.paper.printed import printed_values
from tests.oracle import R


def test_every_claim_holds_and_the_misprint_is_an_erratum(capsys):
    assert main(["paper"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 1 + len(sh.check_paper().checks) > 20
    (erratum,) = (line for line in lines[1:] if "erratum" in line)
    assert "(7/4, 1, 1/4)" in erratum and "(7/4, 3/4, 1/2)" in erratum


def altered(value):
    """The same structure with its first number changed."""
    if isinstance(value, dict):
        key = next(iter(value))
        return value | {key: altered(value[key])}
    if isinstance(value, (list, tuple)):
        return type(value)([altered(value[0]), *value[1:]])
    return value + R(1, 100)


@pytest.mark.parametrize("key", printed_values())
def test_an_altered_printed_value_fails(monkeypatch, capsys, key):
    values = printed_values()
    monkeypatch.setattr(paper, "printed_values", lambda: values | {key: altered(values[key])})
    assert main(["paper"]) == 1 and "FAIL" in capsys.readouterr().out
