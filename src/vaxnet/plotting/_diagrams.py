"""Parts of schematic figures and of drawn networks."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from vaxnet.plotting._style import GREY

Point = tuple[float, float]


def box(axes: Axes, at: Point, text: str, colour: str, *, shape: str = "circle", size: float = 10) -> None:
    """White text on a filled circle, or on another of matplotlib's box styles."""
    frame = {"boxstyle": f"{shape},pad=0.45", "facecolor": colour, "edgecolor": "none"}
    axes.text(*at, text, color="white", size=size, ha="center", va="center", bbox=frame)


def arrow(axes: Axes, start: Point, end: Point, *, gap: float = 14, bend: float = 0, **style: object) -> None:
    """An arrow that stops `gap` points short of both ends."""
    look = {"arrowstyle": "-|>", "color": "black", "linewidth": 0.9, "shrinkA": gap, "shrinkB": gap}
    axes.annotate("", end, start, arrowprops=look | {"connectionstyle": f"arc3,rad={bend}"} | style)


def draw_edges(axes: Axes, edges: pd.DataFrame, **style: Any) -> None:
    """Lines behind the nodes, from a table with the columns x0, y0, x1 and y1, on equal axes."""
    look: dict[str, Any] = {"color": GREY, "linewidth": 0.5, "zorder": 0} | style
    ends = edges[["x0", "y0", "x1", "y1"]].to_numpy().reshape(-1, 2, 2)
    axes.add_collection(LineCollection(ends, **look))
    axes.set_aspect("equal")
