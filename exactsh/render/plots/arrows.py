"""The vectors of a frame, in the circle or the sphere of the longest."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, hypot, pi, sin
from typing import Any

from sympy import Rational

from exactsh.render.plots import canvas
from exactsh.render.plots.canvas import BLUE, GREY
from exactsh.render.scene import Camera, Spot, best_camera

_LABELLED = 42
_CIRCLE = [(cos(pi * k / 60), sin(pi * k / 60)) for k in range(121)]
_ARROW = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 1.6, "shrinkA": 0, "shrinkB": 0}


def vectors(columns: Sequence[Spot], ax: Any) -> Any:
    """Vectors in two or three dimensions, labelled f_n. Equal vectors share an arrow."""
    d = len(columns[0])
    ax = canvas.axes(ax, d == 3, (4.4, 4.4) if d == 2 else (5.2, 5))
    reach = max(hypot(*column) for column in columns) or 1
    groups: dict[tuple[float, ...], list[int]] = {}
    for n, column in enumerate(columns, 1):
        groups.setdefault(tuple(round(x / reach, 6) * reach for x in column), []).append(n)
    labelled = groups.values() if len(groups) <= _LABELLED else ()
    notes = [canvas.annotation(ax, _name(numbers), size=11) for numbers in labelled]
    limit, tick = reach * (1.45 if d == 2 else 1), Rational(f"{reach:.1g}")
    tick = tick if tick <= 1.001 * limit else tick / 2
    for name in "xyz"[:d]:
        canvas.set_ticks(ax, name, [-tick, 0 * tick, tick])
        ax.set(**{f"{name}lim": (-limit, limit)})
    (_in_plane if d == 2 else _in_space)(ax, list(groups), notes, reach)
    return ax


def _name(numbers: Sequence[int]) -> str:
    names = [*(f"f_{{{n}}}" for n in numbers[:4]), *[r"\ldots"] * (len(numbers) > 4)]
    return f"${', '.join(names)}$"


def _outward(spot: Spot) -> Spot:
    return [x / hypot(*spot) for x in spot] if any(spot) else (0, 1)


def _in_plane(ax: Any, tips: Sequence[Spot], notes: Sequence[Any], reach: float) -> None:
    ax.set_aspect("equal")
    ax.plot(*([reach * x for x in axis] for axis in zip(*_CIRCLE)), ":", color=GREY, linewidth=1)
    for tip in filter(any, tips):
        ax.annotate("", tip, (0, 0), arrowprops=_ARROW)
    for note, tip in zip(notes, tips):
        canvas.place(ax, note, tip, _outward(tip))


def _in_space(ax: Any, tips: Sequence[Spot], notes: Sequence[Any], reach: float) -> None:
    ax.set_box_aspect((1, 1, 1))
    ax.grid(False)
    for name in "xyz":
        getattr(ax, f"{name}axis").set_pane_color((1, 1, 1, 0))
    for x, y, z in tips:  # where each tip stands over the equator's plane
        ax.plot([0, x, x], [0, y, y], [0, 0, z], ":", color=GREY, linewidth=0.8, zorder=3)
    (outline,) = ax.plot([], [], [], color=GREY, linewidth=1, zorder=2)
    halves = [ax.plot([], [], [], style, color=GREY, lw=0.7, zorder=2)[0] for style in ("-", "--")]
    arrows = {tip: ax.annotate("", (0, 0), (0, 0), arrowprops=_ARROW) for tip in filter(any, tips)}
    project = canvas.extra("mpl_toolkits.mplot3d.proj3d", "plot").proj_transform

    def redraw(camera: Camera) -> None:
        across, up, _ = zip(*map(camera.see, ((reach, 0, 0), (0, reach, 0), (0, 0, reach))))
        outline.set_data_3d(*([c * x + s * y for c, s in _CIRCLE] for x, y in zip(across, up)))
        toward = [-across[1], across[0], 0]
        for line, side in zip(halves, (-1, 1)):
            arc = [[c * x + side * s * y for x, y in zip(across, toward)] for c, s in _CIRCLE[:61]]
            line.set_data_3d(*zip(*arc))
        for tip, arrow in arrows.items():
            arrow.xy, arrow.xyann = (project(*p, ax.get_proj())[:2] for p in (tip, (0, 0, 0)))
        for note, tip in zip(notes, tips):
            canvas.place(ax, note, tip, _outward(camera.see(tip)[:2]))

    spots = [(0.0, 0.0, 0.0), *([x / reach for x in tip] for tip in tips[:20] if any(tip))]
    canvas.look(ax, best_camera(spots, [(0, k) for k in range(1, len(spots))]), redraw)
