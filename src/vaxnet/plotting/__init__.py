"""The style and panels that all figures share."""

from vaxnet.plotting._diagrams import arrow, box, draw_edges
from vaxnet.plotting._panels import band, error_bars, legend_above, panels, zoom
from vaxnet.plotting._style import COLOURS, GREY, LINES, MARKERS, NAMES, power_of_ten, series, series_colours

__all__ = [
    "COLOURS",
    "GREY",
    "LINES",
    "MARKERS",
    "NAMES",
    "arrow",
    "band",
    "box",
    "draw_edges",
    "error_bars",
    "legend_above",
    "panels",
    "power_of_ten",
    "series",
    "series_colours",
    "zoom",
]
