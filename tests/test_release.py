"""What 0.1.0 promised: its names, arguments, flags, seeded results and pickles.

That release wrote the files in fixtures/release_0_1_0. Never regenerate them.
"""

import argparse
import inspect
import json
import pickle

import pytest

import exactsh as sh
from exactsh.cli.arguments import build_parser
from tests import tools
from tests.specimens import PICKLED

FOLDER = tools.ROOT / "tests" / "fixtures" / "release_0_1_0"


def released(name):
    return json.loads((FOLDER / f"{name}.json").read_text("utf-8"))


def parameters(function):
    """(name, kind, default) for each parameter; None for a property or an error."""
    if not callable(function) or (isinstance(function, type) and issubclass(function, Exception)):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def flags():
    actions = build_parser()._actions
    (commands,) = (a.choices for a in actions if isinstance(a, argparse._SubParsersAction))
    return {
        f"{name} {flag}": [action.nargs, list(action.choices or ())]
        for name, command in commands.items()
        for action in command._actions
        for flag in action.option_strings or [action.dest]
    }


def seeded():
    small, large = sh.untf(5, 3), sh.Problem([5, 4, 2, 1], [1, 2, 1, 3, 1, 2, 1, 1])
    tables = {
        "grid": small.polytope().sample(2, 7),
        "chain": large.polytope().sample(1, 7, method="chain"),
        "denominator": large.polytope().sample(2, 7, denominator=2),
        "interior": [p.eigensteps() for p in (small, large, sh.untf(12, 5), sh.untf(23, 7))],
    }
    found = {name: [str(steps.inner) for steps in each] for name, each in tables.items()}
    for field in ("real", "complex"):
        choices = small.top_kill().random_choices(3, field)
        found[field] = [str(block.tolist()) for block in choices.values()]
    return found


@pytest.mark.parametrize("name", released("names"))
def test_a_released_call_still_binds(name):
    owner, _, member = name.partition(".")
    assert owner in sh.__all__
    if member and not hasattr(getattr(sh, owner), member):  # it is set on each object
        things = (make() for make in PICKLED.values())
        assert hasattr(next(x for x in things if isinstance(x, getattr(sh, owner))), member)
    elif (old := released("names")[name]) is not None:
        new = parameters(getattr(getattr(sh, owner), member) if member else getattr(sh, owner))
        positional = [p for p in old if p[1].startswith("POSITIONAL")]
        assert [p[:2] for p in new[: len(positional)]] == [p[:2] for p in positional]
        now = {p[0]: p for p in new}
        for argument, kind, default in old:
            assert now[argument][1] in (kind, "POSITIONAL_OR_KEYWORD")
            assert default in (None, now.pop(argument)[2])
        assert all(default or kind.startswith("VAR") for _, kind, default in now.values())


def test_errors_keep_their_bases():
    assert issubclass(sh.InputError, ValueError)
    assert all(issubclass(e, sh.InputError) for e in (sh.MajorizationError, sh.EigenstepError))
    assert all(issubclass(e, sh.ExactshError) for e in (sh.InputError, sh.TooLargeError))


def test_released_flags_stay():
    now = flags()
    for flag, (count, choices) in released("flags").items():
        assert now[flag][0] == count and set(choices) <= set(now[flag][1]), flag


def test_seeded_results_stay():
    assert seeded() == released("seeded")


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("pickles/*")))
def test_a_released_pickle_loads(name):
    old = pickle.loads((FOLDER / "pickles" / f"{name}.pickle").read_bytes())
    new = PICKLED[name]()
    assert old == new and hash(old) == hash(new) and type(old) is type(new)
    assert pickle.loads(pickle.dumps(old)) == new
    for member in ("M", "N", "spectrum", "diagonal", "eigensteps", "choices", "conditions"):
        if not name.endswith("typed") and not inspect.ismethod(getattr(new, member, None)):
            assert getattr(old, member, None) == getattr(new, member, None)
    if hasattr(new, "text"):
        assert old.text() == new.text()
