"""Pictures, with matplotlib. Floats place the ink; a label is exact or marked with ≈.

The colours are Okabe and Ito's and the cividis scale, and nothing is told by colour alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from itertools import combinations, product
from math import atan2, ceil, hypot
from typing import Any, NamedTuple

from sympy import CRootOf, Expr

from exactsh.errors import ExactshError, InputError
from exactsh.render.latex import typeset
from exactsh.render.layout import is_bulky

Point = Sequence[Expr]

_BLUE, _SKY, _VERMILION, _GREY = "#0072B2", "#CFE6F5", "#D55E00", "#555555"
_LABELLED = 14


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


def _axes(ax: Any, three: bool = False, size: tuple[float, float] = (5.2, 3.8)) -> Any:
    if ax is None:
        figure = extra("matplotlib.pyplot", "plot").figure(figsize=size, layout="constrained")
        return figure.add_subplot(projection="3d" if three else None)
    if three != hasattr(ax, "zaxis"):
        raise InputError(
            f"this picture needs axes made {'with' if three else 'without'} projection='3d'"
        )
    return ax


def _math(value: Expr) -> str:
    if is_bulky(value, 24) or value.has(CRootOf):
        return rf"{{\approx}}{float(value):.4g}"
    return str(value) if value.is_Rational else typeset.expression(value)  # 1/3 is legible small


def _open_frame(ax: Any, *hidden: str) -> None:
    for side in ("top", "right", *hidden):
        ax.spines[side].set_visible(False)


def _boxes(ax: Any, boxes: Sequence[tuple[float, float, float]], **style: Any) -> None:
    """Rectangles of height 1, from (left, right, bottom)."""
    corners = [[(a, y), (b, y), (b, y + 1), (a, y + 1)] for a, b, y in boxes]
    ax.add_collection(extra("matplotlib.collections", "plot").PolyCollection(corners, **style))


def _outline(row: Sequence[float], floor: float, x: float = 0, y: float = 0) -> Any:
    steps = [(value + x, m + k + y) for m, value in enumerate(row) for k in (0, 1)]
    return zip((floor + x, y), *steps, (floor + x, len(row) + y), (floor + x, y))


def staircase(outer: Sequence[Point], ax: Any) -> Any:
    """Level m is λ_m long. Vector n adds a block to each level, marked with n."""
    ax = _axes(ax)
    rows = [[float(x) for x in row] for row in outer]
    floor, span = rows[0][0], (rows[-1][0] - rows[0][0]) or 1
    colours = extra("matplotlib", "plot").colormaps["cividis"]
    size = len(rows) - 1
    for n in range(1, size + 1):
        shade = (n - 1) / max(size - 1, 1)
        blocks = [(a, b, m) for m, (a, b) in enumerate(zip(rows[n - 1], rows[n])) if b > a]
        _boxes(ax, blocks, facecolor=colours(shade), edgecolor="white", linewidth=min(1, 15 / size))
        for a, b, m in blocks:
            if b - a > 0.035 * span and len(rows[0]) <= _LABELLED:
                ink = "white" if shade < 0.55 else "black"
                ax.text((a + b) / 2, m + 0.5, str(n), color=ink, ha="center", va="center")
    ax.plot(*_outline(rows[-1], floor), color="black", linewidth=1.5, clip_on=False)
    levels = range(0, len(rows[0]), ceil(len(rows[0]) / _LABELLED))
    ax.set_yticks([m + 0.5 for m in levels], [str(m + 1) for m in levels])
    ticks = _spaced([outer[0][0], *outer[-1], *(x for row in outer for x in row)], span)
    ax.set_xticks([float(x) for x in ticks], [f"${_math(x)}$" for x in ticks])
    ax.set(xlim=(floor, floor + 1.03 * span), ylim=(0, len(rows[0]) + 0.1))
    ax.set(xlabel=r"$\lambda_{n;m}$, with the blocks of vector $n$ marked $n$", ylabel="level $m$")
    _open_frame(ax)
    return ax


def _spaced(values: Sequence[Expr], span: float) -> list[Expr]:
    """As many of the values as can be labelled, the earlier ones first."""
    kept: dict[float, Expr] = {}
    for value in list(dict.fromkeys(values))[:200]:
        at, room = (
            float(value),
            span * ((0.03 + 0.018 * len(str(value))) if value.is_Rational else 0.17),
        )
        if all(abs(at - other) > room for other in kept):
            kept[at] = value
    return list(kept.values())


def chipping(outer: Sequence[Point], ax: Any) -> Any:
    """The staircases from n = N down to 1, each with the part that the next one loses hatched."""
    rows = [[float(x) for x in row] for row in outer]
    size, levels, floor = len(rows) - 1, len(rows[0]), rows[0][0]
    across = size if size <= 5 else ceil(size**0.5) + 1
    ax = _axes(ax, size=(min(2.0 * across, 9), min(0.6 + 1.8 * ceil(size / across), 9)))
    span = (rows[-1][0] - floor) or 1
    for k, n in enumerate(range(size, 0, -1)):
        x, y = k % across * 1.4 * span, -(k // across) * (1.3 * levels + 0.3)
        kept = [(floor + x, a + x, m + y) for m, a in enumerate(rows[n - 1]) if a > floor]
        lost = [
            (a + x, b + x, m + y) for m, (a, b) in enumerate(zip(rows[n - 1], rows[n])) if b > a
        ]
        _boxes(ax, kept, facecolor=_BLUE, edgecolor="white", linewidth=0.5)
        _boxes(ax, lost, facecolor=_SKY, edgecolor=_BLUE, hatch="////", linewidth=0.5)
        ax.plot(*_outline(rows[-1], floor, x, y), color="black", linewidth=1.2)
        ax.annotate(
            f"$n = {n}$",
            (floor + x + span / 2, y),
            (0, -4),
            textcoords="offset points",
            ha="center",
            va="top",
        )
        for m, value in enumerate(rows[n]) if levels <= 5 and size <= 10 else ():
            if value > floor:
                spot = (rows[-1][m] + x, m + y + 0.5)
                ax.annotate(
                    f"${_math(outer[n][m])}$", spot, (3, 0), textcoords="offset points", va="center"
                )
    ax.margins(0.06, 0.12)
    ax.autoscale_view()
    ax.set_axis_off()
    return ax


class Shape(NamedTuple):
    """A polytope of dimension 0 to 3. A cell is its 2^d corners, in the order of product()."""

    symbols: Sequence[Expr]
    vertices: Sequence[Point]
    faces: Sequence[Sequence[Point]]
    cells: Sequence[Sequence[Point]]
    top_kill: Point


def _floats(point: Point) -> list[float]:
    return [*map(float, point), 0.0, 0.0][: max(len(point), 2)]


def _ring(points: Sequence[Point]) -> list[list[float]]:
    """The corners of a plane convex polygon, in order around it."""
    flat = [_floats(point) for point in points]
    centre = [sum(axis) / len(flat) for axis in zip(*flat)]
    arms = [[x - c for x, c in zip(point, centre)] for point in flat]
    i, j = max(
        combinations(range(len(centre)), 2),
        key=lambda ij: max(
            abs(arms[0][ij[0]] * q[ij[1]] - arms[0][ij[1]] * q[ij[0]]) for q in arms
        ),
    )
    return [p for _, p in sorted((atan2(arm[j], arm[i]), p) for arm, p in zip(arms, flat))]


def polytope(shape: Shape, ax: Any) -> Any:
    d = len(shape.symbols)
    ax = _axes(ax, d == 3, (5.2, 1.7) if d < 2 else (5.2, 4.4) if d == 2 else (6, 5.6))
    corners = [_floats(vertex) for vertex in shape.vertices]
    if d == 3:
        faces = extra("mpl_toolkits.mplot3d.art3d", "plot").Poly3DCollection
        ax.add_collection3d(
            faces(list(map(_ring, shape.faces)), facecolor=(0, 0.45, 0.7, 0.1), edgecolor=_BLUE)
        )
    elif d == 2:
        ax.fill(
            *zip(*_ring(shape.vertices)), facecolor=_SKY, edgecolor=_BLUE, linewidth=2, zorder=1
        )
    else:
        ax.plot(*zip(*corners), color=_BLUE, linewidth=3)
        ax.set_yticks([])
    _cell_edges(ax, shape)
    ax.plot(*zip(*corners), "o", color="black", markersize=4)
    star = [[x] for x in _floats(shape.top_kill)]
    ax.plot(*star, "*", color=_VERMILION, markersize=15, mec="black", zorder=11, label="Top Kill")
    _label_vertices(ax, shape.vertices, corners)
    for name, symbol in zip("xyz", shape.symbols):
        math = typeset.expression(symbol)
        plain = math.startswith(r"\mathrm")  # matplotlib knows only some of LaTeX's escapes
        getattr(ax, f"set_{name}label")(symbol.name if plain else f"${math}$", parse_math=not plain)
    if d < 3:
        _open_frame(ax, *["left"] * (d < 2))
        ax.margins(0.38 if d == 2 else 0.24, 0.16)
    else:
        for name, values in zip("xyz", zip(*corners)):
            ax.set(**{f"{name}lim": (min(values), max(values))})
        ax.locator_params(nbins=4)
        ax.set_box_aspect(None, zoom=0.9)
    if d == 0:
        ax.set_axis_off()
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    return ax


def _cell_edges(ax: Any, shape: Shape) -> None:
    if len(shape.cells) < 2:
        return
    signs = list(product((0, 1), repeat=len(shape.symbols)))
    edges = {
        frozenset((tuple(p), tuple(q)))
        for cell in shape.cells
        for (s, p), (t, q) in combinations(zip(signs, cell), 2)
        if sum(a != b for a, b in zip(s, t)) == 1 and p != q
    }
    for k, edge in enumerate(sorted(sorted(map(_floats, each)) for each in edges)):
        label = f"{len(shape.cells)} cells" if k == 0 else None
        ax.plot(*zip(*edge), color=_BLUE, linewidth=0.8, linestyle="--", label=label)


def _label_vertices(ax: Any, vertices: Sequence[Point], corners: list[list[float]]) -> None:
    centre = [sum(axis) / len(corners) for axis in zip(*corners)]
    spans = [(max(axis) - min(axis)) or 1 for axis in zip(*corners)]
    for vertex, corner in zip(vertices, corners):
        inner = r",\,".join(map(_math, vertex))
        label = f"$({inner})$" if len(vertex) > 1 else f"${inner}$" if vertex else "a single point"
        arm = [(x - c) / span for x, c, span in zip(corner, centre, spans)]
        if len(vertex) == 3:
            spot = [*corner[:2], corner[2] + spans[2] * (0.07 if arm[2] >= 0 else -0.08)]
            backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}
            ax.text(*spot, label, fontsize=9, ha="center", va="center", zorder=10, bbox=backing)
            continue
        dx, dy = (a / hypot(*arm) for a in arm) if len(vertex) == 2 else (0, 1)
        ha = "left" if dx > 0.4 else "right" if dx < -0.4 else "center"
        va = "bottom" if dy > 0.4 else "top" if dy < -0.4 else "center"
        ax.annotate(
            label, corner, (8 * dx, 8 * dy), textcoords="offset points", ha=ha, va=va, fontsize=11
        )


def marker(ax: Any) -> Any:
    """A movable point on a picture of a polytope; returns the function that moves it."""
    empty: list[list[float]] = [[]] * (3 if hasattr(ax, "zaxis") else 2)
    (line,) = ax.plot(
        *empty, "D", color="white", markeredgecolor="black", markeredgewidth=2, zorder=20
    )
    move = getattr(line, "set_data_3d", line.set_data)
    return lambda point: move(*([x] for x in _floats(point)))


def vectors(columns: Sequence[Sequence[float]], ax: Any) -> Any:
    """Vectors in two or three dimensions, labelled f_n. Equal vectors share an arrow."""
    d = len(columns[0])
    ax = _axes(ax, d == 3, (4.4, 4.4))
    reach = max(hypot(*column) for column in columns) or 1
    groups: dict[tuple[float, ...], list[int]] = {}
    for n, column in enumerate(columns, 1):
        groups.setdefault(tuple(round(x / reach, 6) * reach for x in column), []).append(n)
    for tip, numbers in groups.items():
        length = hypot(*tip)
        if d == 3 and length:
            ax.quiver(0, 0, 0, *tip, color=_BLUE, arrow_length_ratio=0.12)
            ax.plot([tip[0]] * 2, [tip[1]] * 2, [0, tip[2]], ":", color=_GREY, linewidth=0.8)
            ax.plot([0, tip[0]], [0, tip[1]], [0, 0], ":", color=_GREY, linewidth=0.8)
        elif length:
            style = {
                "arrowstyle": "-|>",
                "color": _BLUE,
                "linewidth": 1.6,
                "shrinkA": 0,
                "shrinkB": 0,
            }
            ax.annotate("", tip, (0, 0), arrowprops=style)
        if len(groups) <= 3 * _LABELLED:
            spot = [x * (1 + 0.09 * reach / length) if length else 0.0 for x in tip]
            ax.text(
                *spot,
                "$"
                + ", ".join(f"f_{{{n}}}" for n in numbers[:4])
                + ", \\ldots" * (len(numbers) > 4)
                + "$",
                ha="center"
                if d == 3 or abs(tip[0]) < 0.7 * reach
                else "left"
                if tip[0] > 0
                else "right",
                va="center",
            )
    limits = (-1.45 * reach, 1.45 * reach) if d == 2 else (-reach, reach)
    ax.set(**{f"{name}lim": limits for name in "xyz"[:d]})
    ax.set_aspect("equal")
    ax.locator_params(nbins=3)
    if d == 2:
        ax.add_patch(
            extra("matplotlib.patches", "plot").Circle(
                (0, 0), reach, fill=False, color=_GREY, linestyle=":"
            )
        )
    return ax
