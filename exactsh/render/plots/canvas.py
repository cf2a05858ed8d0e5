"""The axes, colours and fonts that all pictures share.

The colours are Okabe and Ito's and the cividis scale, and nothing is told by colour alone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

from sympy import Expr

from exactsh.errors import ExactshError, InputError
from exactsh.render.scene import Camera, label

BLUE, SKY, VERMILION, GREEN, GREY = "#0072B2", "#CFE6F5", "#D55E00", "#009E73", "#555555"


def extra(module: str, name: str) -> Any:
    """An optional dependency, or an error that says how to install it."""
    try:
        return import_module(module)
    except ImportError:
        package = module.split(".")[0]
        raise ExactshError(
            f'this needs {package}: run pip install {package}, or pip install ".[{name}]" in a '
            "clone of exactsh"
        ) from None


def axes(ax: Any, three: bool = False, size: tuple[float, float] = (5.2, 3.8)) -> Any:
    """The user's axes, checked, or new ones of this size in inches."""
    if ax is None:
        figure = extra("matplotlib.pyplot", "plot").figure(figsize=size)
        if three:  # a square on the left, since matplotlib 3.9 cannot lay these axes out
            width, height = size
            box = (0.5 / width, 0.09, 0.82 * height / width, 0.82)
            ax = figure.add_axes(box, projection="3d")
        else:
            figure.set_layout_engine("constrained")
            ax = figure.add_subplot()
    elif not hasattr(ax, "xaxis"):
        raise InputError(f"ax must be matplotlib's axes, not a {type(ax).__name__}")
    elif three != hasattr(ax, "zaxis"):
        raise InputError(
            f"this picture needs axes made {'with' if three else 'without'} projection='3d'"
        )
    figure = ax.figure.figure  # the whole figure, also from a subfigure
    figure.savefig = partial(_save, figure)
    return ax


def _save(figure: Any, *arguments: Any, **options: Any) -> None:
    """Journals refuse Type 3 fonts, and matplotlib has only a global setting against them."""
    with extra("matplotlib", "plot").rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
        type(figure).savefig(figure, *arguments, **options)


def open_frame(ax: Any, left: bool = True) -> None:
    """Keep only the bottom side of the frame round the axes, and with `left` the left side."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines["left"].set_visible(left)


def set_ticks(ax: Any, name: str, values: Sequence[Expr]) -> None:
    getattr(ax, f"set_{name}ticks")(list(map(float, values)), [f"${label(x)}$" for x in values])


def look(ax: Any, camera: Camera, redraw: Callable[[Camera], None]) -> None:
    """Set the view of axes in three dimensions, and call `redraw` for it and for each later one."""
    ax.set_proj_type("ortho")
    ax.view_init(*camera)
    ax.computed_zorder = False
    redraw(camera)
    hook = extra("matplotlib.artist", "plot").Artist()
    hook.set(zorder=-1, in_layout=False)
    hook.draw = lambda _: redraw(Camera(ax.elev, ax.azim))
    ax.add_artist(hook)


def on_page(ax: Any, point: Sequence[float]) -> tuple[float, float]:
    """The two coordinates that an annotation takes, for a point in two or three dimensions."""
    if len(point) == 3:
        point = extra("mpl_toolkits.mplot3d.proj3d", "plot").proj_transform(*point, ax.get_proj())
    return point[0], point[1]


def place(ax: Any, note: Any, point: Sequence[float], direction: Sequence[float]) -> None:
    """Put an annotation beside a point, toward a unit direction on the page."""
    dx, dy = direction
    note.xy, note.xyann = on_page(ax, point), (7 * dx, 7 * dy)
    note.set_ha("left" if dx > 0.4 else "right" if dx < -0.4 else "center")
    note.set_va("bottom" if dy > 0.4 else "top" if dy < -0.4 else "center")


def annotation(ax: Any, words: str, **style: Any) -> Any:
    """An annotation that `place` puts somewhere."""
    return ax.annotate(
        words, (0, 0), (0, 0), textcoords="offset points", annotation_clip=False, zorder=12, **style
    )
