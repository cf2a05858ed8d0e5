import pytest
from gmpy2 import mpq
from hypothesis import given

import exactsh as sh
from exactsh.counting import methods, residues
from exactsh.limits import Budget
from exactsh.numbers.terms import to_mpq
from tests.oracle import integer_tables, problems

FREE = Budget(None, "")


def parts(data):
    data = sh.Problem(*data)._data
    return methods._parts(data.spectrum, data.diagonal)


@given(problems(most=5, low=0, high=5))
def test_residues_and_counts_give_one_volume(data):
    for part in parts(data):
        by_counts = to_mpq(part.polynomial(FREE).coeffs()[-1])
        spectrum, diagonal = (tuple(map(mpq, s)) for s in (part.spectrum, part.diagonal))
        assert residues.volume(spectrum, diagonal, FREE) == by_counts > 0


@given(problems(most=4, low=0, high=4))
def test_the_interpolated_polynomial_counts_tables_beyond_its_nodes(data):
    for part in parts(data):
        scaled = ([3 * x for x in s] for s in (part.spectrum, part.diagonal))
        assert part.polynomial(FREE)(3) == sum(1 for _ in integer_tables(*scaled))


@pytest.mark.parametrize(("N", "M"), [(9, 4), (10, 5), (12, 4), (12, 5), (16, 4), (30, 3)])
def test_a_volume_is_given_or_refused_before_any_work(N, M, monkeypatch):
    P, outcomes, started = sh.untf(N, M).polytope(), set(), []
    volume, cheapest = P.volume(), methods._cheapest

    def watched(method):
        return method._replace(run=lambda budget: started.append(method) or method.run(budget))

    monkeypatch.setattr(
        methods, "_cheapest", lambda parts, b: cheapest([list(map(watched, p)) for p in parts], b)
    )
    for limit in (2**k for k in range(10, 30)):
        try:
            outcomes.add(P.volume(limit=limit))
            break
        except sh.TooLargeError:
            assert not started
    assert outcomes == {volume} and started
