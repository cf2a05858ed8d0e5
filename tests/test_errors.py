"""An error carries its remedies as data."""

import copy
import pickle

import pytest

import exactsh as sh
from exactsh.errors import ExactshWarning, Remedy
from exactsh.limits import LIFT_LIMITS, Budget

WHERE = Remedy('pass where="a=1"', "where", "a=1")


@pytest.mark.parametrize("kind", [sh.ExactshError, sh.MajorizationError, ExactshWarning])
def test_a_pickle_and_a_copy_keep_the_cause_and_the_remedies(kind):
    error = kind("a has no value", WHERE)
    for again in (pickle.loads(pickle.dumps(error)), copy.copy(error)):
        assert type(again) is kind and again.args == ('a has no value; pass where="a=1"',)
        assert (again.cause, again.remedies) == ("a has no value", (WHERE,))


def test_a_reworded_error_keeps_its_kind_and_its_remedies():
    with pytest.raises(sh.TooLargeError) as caught:
        Budget(5, "more than {limit} steps", LIFT_LIMITS).spend(6)
    error = caught.value._reworded(f"row 2: {caught.value.cause}", WHERE)
    assert type(error) is sh.TooLargeError and error.cause == "row 2: more than 5 steps"
    assert error.remedies == (LIFT_LIMITS, WHERE)
