"""Pictures, with matplotlib. Floats place the ink; a label is exact or marked with ≈."""

from exactsh.render.plots.arrows import vectors
from exactsh.render.plots.canvas import extra
from exactsh.render.plots.regions import marker, polytope
from exactsh.render.plots.stairs import chipping, staircase

__all__ = ["chipping", "extra", "marker", "polytope", "staircase", "vectors"]
