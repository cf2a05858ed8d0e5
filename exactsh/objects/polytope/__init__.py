"""The polytope of all the eigensteps of a problem.

The class is put together from one file for each job: `base` has its state and its table,
`geometry` its inequalities, `measures` its volume and its samples, `matrices` its general frame,
`parts` its parts and faces, `verification` the check of a printed region, and `views` its text and
pictures.
"""

from __future__ import annotations

from collections.abc import Hashable

import sympy

from exactsh.checks.problem_data import Data
from exactsh.numbers.affine import Affine
from exactsh.objects.base import digest
from exactsh.objects.polytope.matrices import Matrices
from exactsh.objects.polytope.measures import Measures
from exactsh.objects.polytope.parts import Parts
from exactsh.objects.polytope.verification import Verification
from exactsh.objects.polytope.views import Views


class Polytope(Matrices, Measures, Parts, Verification, Views):
    """All tables of a problem, in the symbols of their free entries. See `Problem.polytope`.

    A part of a polytope, as from `subs` or `faces`, is a `Polytope` too.

    >>> import exactsh as sh
    >>> P = sh.untf(5, 3).polytope()
    >>> print(P)
    0 <= x <= 2/3
    max{x, 1/3} <= y <= min{4/3 - x, x + 2/3}
    >>> P.at(x=0, y="1/3") == sh.untf(5, 3).top_kill()
    True
    """

    @classmethod
    def _of(cls, data: Data, names: tuple[sympy.Symbol, ...] | None) -> Polytope:
        polytope = cls.__new__(cls)
        polytope._data = data
        polytope._names = names
        return polytope

    def _part(self, data: Data, equations: tuple[Affine, ...]) -> Polytope:
        """The part of this whole polytope with equations that hold all that they force."""
        part = Polytope._of(data, self._names)
        part._whole = self
        part._equations = equations
        return part

    def _digest(self) -> Hashable:
        return super()._digest(), tuple(self._solved), digest(self._solved.values())

    def _same(self, other: Polytope) -> bool:
        if self._whole is not None or other._whole is not None:
            return self._solved == other._solved and self._uncut == other._uncut
        same_names = self._names == other._names
        return super()._same(other) and (same_names or self.symbols == other.symbols)
