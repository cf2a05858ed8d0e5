import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import pytest

import exactsh as sh
from tests.specimens import LARGE, SMALL


@pytest.mark.parametrize("name", SMALL)
def test_objects_are_immutable_values(name):
    thing, twin = SMALL[name](), SMALL[name]()
    assert str(thing)  # fills caches, which must not get in the way
    for other in (twin, pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing)):
        assert other == thing and hash(other) == hash(thing)
    assert [other for other in SMALL if SMALL[other]() == thing] == [name]
    with pytest.raises(AttributeError):
        thing.anything = 1


def test_matrices_compare_by_their_entries():
    steps = sh.untf(5, 3).top_kill()
    assert steps.self_adjoint() == steps.self_adjoint({(0, 1): -1}) == steps.frame().gram()
    assert steps.self_adjoint() == sh.SelfAdjoint(steps.self_adjoint().matrix)
    assert steps.frame() != steps.frame({(0, 1): -1})


@pytest.mark.parametrize("name", SMALL | LARGE)
def test_display_never_floods(name):
    thing = (SMALL | LARGE)[name]()
    rich = getattr(thing, "_repr_latex_", None) or thing._repr_html_
    assert len(repr(thing)) < 700 and len(str(thing)) < 9000 and len(rich()) < 14000
    assert " at 0x" not in repr(thing) and "tabular" not in rich()


def make(name):
    return SMALL[name]()


def test_objects_and_errors_cross_a_process_pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(make, SMALL)) == list(map(make, SMALL))
        assert pool.submit(sh.Frame.verify, make("frame")).result()
        for error, call in [
            (sh.MajorizationError, (sh.untf, 3, 5)),
            (sh.EigenstepError, (sh.Eigensteps, [[3], [2, 0]])),
            (sh.TooLargeError, (sh.Polytope.volume, sh.untf(60, 25).polytope())),
        ]:
            with pytest.raises(error) as here:
                call[0](*call[1:])
            there = pool.submit(*call).exception()
            assert type(there) is error and str(there) == str(here.value)
