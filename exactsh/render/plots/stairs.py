"""A table of eigensteps as the paper's staircases."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import Any

from exactsh.render.plots.canvas import BLUE, SKY, axes, extra, open_frame, set_ticks
from exactsh.render.scene import (
    LABELLED_LEVELS,
    Point,
    label,
    shows_values,
    staircases_across,
    ticks,
)


def _boxes(ax: Any, boxes: Sequence[tuple[float, float, float]], **style: Any) -> None:
    """Rectangles of height 1, from (left, right, bottom)."""
    corners = [[(a, y), (b, y), (b, y + 1), (a, y + 1)] for a, b, y in boxes]
    ax.add_collection(extra("matplotlib.collections", "plot").PolyCollection(corners, **style))


def _outline(row: Sequence[float], floor: float, x: float = 0, y: float = 0) -> Any:
    steps = [(value + x, m + k + y) for m, value in enumerate(row) for k in (0, 1)]
    return zip((floor + x, y), *steps, (floor + x, len(row) + y), (floor + x, y))


def staircase(outer: Sequence[Point], ax: Any) -> Any:
    """Level m is λ_m long. Vector n adds a block to each level, marked with n."""
    ax = axes(ax)
    rows = [[float(x) for x in row] for row in outer]
    floor, span = rows[0][0], (rows[-1][0] - rows[0][0]) or 1
    colours = extra("matplotlib", "plot").colormaps["cividis"]
    size = len(rows) - 1
    for n in range(1, size + 1):
        shade = (n - 1) / max(size - 1, 1)
        blocks = [(a, b, m) for m, (a, b) in enumerate(zip(rows[n - 1], rows[n])) if b > a]
        _boxes(ax, blocks, facecolor=colours(shade), edgecolor="white", linewidth=min(1, 15 / size))
        for a, b, m in blocks:
            if b - a > 0.035 * span and len(rows[0]) <= LABELLED_LEVELS:
                ink = "white" if shade < 0.55 else "black"
                ax.text((a + b) / 2, m + 0.5, str(n), color=ink, ha="center", va="center")
    ax.plot(*_outline(rows[-1], floor), color="black", linewidth=1.5, clip_on=False)
    levels = range(0, len(rows[0]), ceil(len(rows[0]) / LABELLED_LEVELS))
    ax.set_yticks([m + 0.5 for m in levels], [str(m + 1) for m in levels])
    set_ticks(ax, "x", ticks([outer[0][0], *outer[-1], *(x for row in outer for x in row)]))
    ax.set(xlim=(floor, floor + 1.03 * span), ylim=(0, len(rows[0]) + 0.1))
    ax.set(xlabel=r"$\lambda_{n;m}$, with the blocks of vector $n$ marked $n$", ylabel="level $m$")
    open_frame(ax)
    return ax


def chipping(outer: Sequence[Point], ax: Any) -> Any:
    """The staircases from n = N down to 1, each with the part that the next one loses hatched."""
    rows = [[float(x) for x in row] for row in outer]
    size, levels, floor = len(rows) - 1, len(rows[0]), rows[0][0]
    across = staircases_across(size)
    ax = axes(ax, size=(min(2.0 * across, 9), min(0.6 + 1.8 * ceil(size / across), 9)))
    span = (rows[-1][0] - floor) or 1
    for k, n in enumerate(range(size, 0, -1)):
        x, y = k % across * 1.4 * span, -(k // across) * (1.3 * levels + 0.3)
        kept = [(floor + x, a + x, m + y) for m, a in enumerate(rows[n - 1]) if a > floor]
        lost = [
            (a + x, b + x, m + y) for m, (a, b) in enumerate(zip(rows[n - 1], rows[n])) if b > a
        ]
        _boxes(ax, kept, facecolor=BLUE, edgecolor="white", linewidth=0.5)
        _boxes(ax, lost, facecolor=SKY, edgecolor=BLUE, hatch="////", linewidth=0.5)
        ax.plot(*_outline(rows[-1], floor, x, y), color="black", linewidth=1.2)
        ax.annotate(
            f"$n = {n}$",
            (floor + x + span / 2, y),
            (0, -4),
            textcoords="offset points",
            ha="center",
            va="top",
        )
        for m, value in enumerate(rows[n]) if shows_values(outer) else ():
            if value > floor:
                spot = (rows[-1][m] + x, m + y + 0.5)
                ax.annotate(
                    f"${label(outer[n][m])}$", spot, (3, 0), textcoords="offset points", va="center"
                )
    ax.margins(0.06, 0.12)
    ax.autoscale_view()
    ax.set_axis_off()
    return ax
