"""The volume of the polytope by iterated residues, at a cost that ignores denominators.

Let the least eigenvalue be 0 and M be the number of others. A Kostka number is the coefficient
of z^(λ+ρ) in Δ(z)·∏_n h_{μ_n}(z). In the limit of large weights this becomes the inverse Laplace
transform, at λ, of

    Δ(x) · Δ'(x) · ∏_n Σ_i exp(−μ_n x_i) / ∏_{j≠i} (x_j − x_i),

where Δ' is the Vandermonde product within each group of equal eigenvalues, divided by the
factorial of the group's size. Multiplied out, each term is

    ± exp(Σ a_i x_i) / ∏_{i<j} (x_i − x_j)^{m_ij}.

On the contours Re x_1 > Re x_2 > ..., its integral over x_1 is the sum of the residues at
x_1 = x_j if a_1 > 0 and nothing if a_1 < 0, and each residue is a sum of terms of the same kind.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from math import comb, factorial, isqrt, prod

from gmpy2 import mpq

from exactsh.counting.patterns import Integers
from exactsh.limits import Budget
from exactsh.progress import Progress

# The cost of one term, in the unit of `patterns`: one state of an array.
_TERM = 30

# a -> the m_ij in the order of combinations() -> coefficient
_Integrand = dict[Integers, dict[Integers, mpq]]


def volume(spectrum: Integers, diagonal: Integers, budget: Budget) -> mpq:
    """The volume for a problem with least eigenvalue 0 and no tight partial sum."""
    values = [x for x in reversed(spectrum) if x]  # smallest first, so that most a_1 are negative
    size = len(values)
    if size < 2:
        return mpq(1)
    # A small generic shift, in the direction that separates equal eigenvalues, decides a_i = 0.
    weights = [(size + 1) ** i for i in range(size)]
    nudges = [size * w - sum(weights) for w in weights]
    scale = 2 * sum(map(abs, nudges))
    integrand: _Integrand = defaultdict(lambda: defaultdict(mpq))
    for (counts, loads), ways in _assignments(diagonal, values, budget).items():
        a = tuple(scale * (x - load) + nudge for x, load, nudge in zip(values, loads, nudges))
        pairs = combinations(range(size), 2)
        m = tuple(counts[i] + counts[j] - 1 - (values[i] == values[j]) for i, j in pairs)
        integrand[a][m] += ways * (-1) ** sum(i * c for i, c in enumerate(counts))
    with Progress("Volume, terms") as progress:
        for _ in range(size - 1):
            integrand = _integrate(integrand, scale, budget, progress)
    total = sum((c for terms in integrand.values() for c in terms.values()), mpq(0))
    groups = Counter(values).values()
    return abs(total) / prod(map(factorial, groups))


def _assignments(
    diagonal: Integers, values: list[int], budget: Budget
) -> dict[tuple[Integers, Integers], int]:
    """The ways to deal the lengths to the x_i, by how many each gets and their sum."""
    size = len(values)
    found = {((0,) * size, (0,) * size): 1}
    for mu in diagonal:
        budget.spend(_TERM * size * len(found))
        dealt: dict[tuple[Integers, Integers], int] = defaultdict(int)
        for (counts, loads), ways in found.items():
            for i in range(0 if loads[0] + mu <= values[0] else 1, size):
                more = (*counts[:i], counts[i] + 1, *counts[i + 1 :])
                dealt[more, (*loads[:i], loads[i] + mu, *loads[i + 1 :])] += ways
        found = dealt
    return found


def _integrate(integrand: _Integrand, scale: int, budget: Budget, progress: Progress) -> _Integrand:
    """Integrate over the first variable."""
    result: _Integrand = defaultdict(lambda: defaultdict(mpq))
    for done, (a, terms) in enumerate(integrand.items()):
        rest = len(a) - 1
        if a[0] < 0 or not terms:
            continue
        exponent = (2 * a[0] + scale) // (2 * scale)  # without the nudge
        series = [mpq(exponent**e, factorial(e)) for e in range(max(max(m[:rest]) for m in terms))]
        for j in range(rest):
            merged = (*a[1 : j + 1], a[j + 1] + a[0], *a[j + 2 :])
            if rest > 1 and merged[0] < 0:
                continue
            target = result[merged]
            for m, c in terms.items():
                if m[j] <= 0 or not c:
                    continue
                expansion = _expansion(m[:rest], j)
                budget.spend(_TERM * len(expansion))
                later = m[rest:]
                for e, added, factor in expansion:
                    target[tuple(map(int.__add__, later, added))] += c * series[e] * factor
        progress.update(done, len(integrand))
    return result


@lru_cache(maxsize=1 << 13)
def _expansion(orders: Integers, j: int) -> list[tuple[int, Integers, int]]:
    """The residue at x_1 = x_j, for the orders m_1k: (power of a_1, gain of each m, factor)."""
    others = [k for k in range(len(orders)) if k != j]
    pairs = list(combinations(range(len(orders)), 2))
    found = []
    for *powers, e in _compositions(orders[j] - 1, len(orders)):
        factor, added = 1, [0] * len(pairs)
        for k, power in zip(others, powers):
            gain = orders[k] + power
            added[pairs.index((min(j, k), max(j, k)))] = gain
            factor *= _binomial(-orders[k], power) * (-1 if k < j and gain % 2 else 1)
        if factor:
            found.append((e, tuple(added), factor))
    return found


def _binomial(top: int, k: int) -> int:
    return comb(top, k) if top >= 0 else (-1) ** k * comb(k - top - 1, k)


def _compositions(total: int, parts: int) -> Iterator[Integers]:
    if parts == 1:
        yield (total,)
        return
    for first in range(total + 1):
        yield from ((first, *rest) for rest in _compositions(total - first, parts - 1))


def cost(spectrum: Integers, diagonal: Integers) -> int:
    """An estimate of what `volume` spends. The shape of the formula is fitted, not derived."""
    size, n = sum(1 for x in spectrum if x), len(diagonal)
    if size < 2:
        return 0
    deals = prod(comb(c + size - 1, size - 1) for c in Counter(diagonal).values())
    merged = isqrt(deals * comb(n + size - 1, size - 1))
    return _TERM * (2 * deals + merged * (n + (2 * n) ** (size - 2) // size ** (size - 2)))
