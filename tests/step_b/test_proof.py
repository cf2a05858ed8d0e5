"""The proof must fail on any step that is wrong."""

from dataclasses import replace

import pytest
from gmpy2 import mpq

import exactsh as sh
from exactsh.step_b.proof import flaws

TINY = mpq(1, 10**50)
TABLES = {
    "rational": lambda: sh.untf(6, 3).eigensteps(),
    "wide": lambda: sh.untf(11, 5).eigensteps(),
    "algebraic": lambda: sh.untf(5, 3).polytope().at(x="sqrt(2)/4", y="1/2"),
    "symbolic": lambda: sh.untf(5, 3).polytope().table,
}


def nudged(values, k):
    return (*values[:k], values[k] + TINY, *values[k + 1 :])


def corruptions(step):
    v2, w2 = step.squares
    for k in range(len(v2)):
        yield replace(step, squares=(nudged(v2, k), w2))
        yield replace(step, squares=(v2, nudged(w2, k)))
    for k in range(len(step.a)):
        yield replace(step, a=nudged(step.a, k))
        yield replace(step, b=nudged(step.b, k))
    yield replace(step, I=step.I[1:], J=step.J[1:], squares=(v2[1:], w2[1:]))
    yield replace(step, squares=(v2, w2[1:]))


def with_step(factors, n, step):
    return replace(factors, steps=(*factors.steps[:n], step, *factors.steps[n + 1 :]))


@pytest.mark.parametrize("kind", TABLES)
def test_every_corruption_of_a_step_is_caught(kind):
    factors = TABLES[kind]().frame()._source.factors
    assert not list(flaws(factors))
    for n, step in enumerate(factors.steps):
        for wrong in corruptions(step):
            assert list(flaws(with_step(factors, n, wrong)))
        assert list(flaws(replace(factors, diagonal=nudged(factors.diagonal, n))))
    assert list(flaws(replace(factors, spectrum=nudged(factors.spectrum, 0))))
    assert list(flaws(replace(factors, steps=factors.steps[:-1])))


@pytest.mark.parametrize(
    "blocks", [{(1, 0): ((1 + TINY,),)}, {(2, 0): ((mpq(0), mpq(1)), (mpq(1), mpq(0)))}]
)
def test_a_choice_that_is_not_a_unitary_of_one_eigenspace_is_caught(blocks):
    factors = TABLES["rational"]().frame()._source.factors
    assert [flaw.claim for flaw in flaws(replace(factors, blocks=blocks))] == ["choices"]


def test_steps_that_stay_formulas_are_checked_too():
    d = sh.decompose([[i * j % 7 + (i == j) for j in range(5)] for i in range(5)])
    factors = d.eigensteps.self_adjoint()._source.factors
    assert factors.steps[-1].squares is None and not list(flaws(factors))
    assert list(flaws(replace(factors, diagonal=nudged(factors.diagonal, 4))))


def test_the_report_names_the_vector_and_both_sides():
    F = sh.untf(5, 3).top_kill().frame()
    factors = F._source.factors
    F._source.factors = with_step(factors, 2, next(corruptions(factors.steps[2])))
    assert not F.verify() and "fails at vector 3, found" in str(F.verify())
