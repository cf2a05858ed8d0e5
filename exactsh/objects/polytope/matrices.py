"""The general frame and the general self-adjoint matrix of a polytope."""

from __future__ import annotations

from exactsh.objects.frame import Frame
from exactsh.objects.polytope.base import PolytopeBase
from exactsh.objects.self_adjoint import SelfAdjoint


class Matrices(PolytopeBase):
    """The members of `Polytope` that give all its matrices in one formula."""

    def frame(self) -> Frame:
        """The general frame, in the symbols of the polytope and the angles of `all_choices`.

        It reaches every frame whose table is interior, up to a unitary and the phases of the
        vectors. For a table on the boundary, use that table's own `all_choices`.

        >>> import exactsh as sh
        >>> F = sh.untf(4, 2).polytope().frame()
        >>> F.subs(x="1 - 1/sqrt(3)", theta_2_2="pi/2").is_equiangular
        True
        """
        return self.table.frame(self.table.all_choices())

    def self_adjoint(self) -> SelfAdjoint:
        """The general self-adjoint matrix, in the symbols and the angles of `all_choices`.

        It reaches every matrix G whose table is interior, up to D*GD with a diagonal unitary D.

        >>> import exactsh as sh
        >>> sh.Problem([1, 0, -1], [0, 0, 0]).polytope().self_adjoint().choices.symbols
        (theta_2;2,)
        """
        return self.table.self_adjoint(self.table.all_choices())
