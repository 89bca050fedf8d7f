"""The figures of the report."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from vaxnet import plotting
from vaxnet.planning import _words
from vaxnet.planning._scenario import NO_VACCINE

if TYPE_CHECKING:
    from vaxnet.planning._plan import Plan

_DEPTH_COLOURS = {1: "#0072B2", 2: "#CC79A7"}
_BEFOREHAND = "#E69F00"


def ranking(plan: Plan) -> Figure:
    table = plan.policies
    titles = {"attack_rate": "share infected, on average", "large_outbreak": "chance of a large outbreak"}
    figure, panels = plotting.panels(list(titles.values()), height=0.6 + 0.17 * len(table), sharey=True)
    colours = [
        _DEPTH_COLOURS[row.depth]
        if row.kind == "ring"
        else plotting.GREY
        if row.kind == NO_VACCINE
        else _BEFOREHAND
        for row in table.itertuples()
    ]
    for axes, column in zip(panels, titles, strict=True):
        reach = np.abs([table[column] - table[f"{column}_{end}"] for end in ("low", "high")])
        axes.barh(table.index, table[column], xerr=reach, color=colours, error_kw={"linewidth": 0.7})
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.locator_params(axis="x", nbins=5)
        axes.set(xlim=(0, None), ylim=(len(table) - 0.4, -0.6))
    panels[0].set_yticks(table.index, [_words.name(row) for row in table.itertuples()])
    return figure


def rings(plan: Plan) -> Figure:
    titles = {
        "attack_rate": "share infected, on average",
        "sufficient_stock": "doses that suffice in 95% of outbreaks",
        "runs_out": "chance that the stock runs out",
        "rebound": "chance of a rebound, if it does",
    }
    figure, panels = plotting.panels(list(titles.values()), height=2.1)
    table = plan.policies
    for axes, column in zip(panels, titles, strict=True):
        for depth, rows in table[table.kind == "ring"].sort_values("omega").groupby("depth"):
            look = {"color": _DEPTH_COLOURS[depth], "marker": plotting.MARKERS[depth - 1]}
            plotting.band(axes, rows, "omega", column, label=f"rings of depth {depth}", **look)
        if column != "sufficient_stock":
            axes.yaxis.set_major_formatter(PercentFormatter(1))
    panels[0].axhline(
        table.attack_rate[table.kind == NO_VACCINE].item(), c=plotting.GREY, ls=":", label="no vaccination"
    )
    if plan.targets:
        lowest = table.attack_rate[table.kind.isin(plan.targets)].min()
        panels[0].axhline(lowest, color=_BEFOREHAND, linestyle="--", label="best beforehand")
    panels[1].axhline(plan.scenario.doses, color="black", linestyle="-.", linewidth=0.8, label="the stock")
    for axes in panels:
        axes.set(
            xlim=(0, 1.02), ylim=(0, None), xlabel=r"chance $\omega$ of reaching a contact, at each step"
        )
    if table.rebound.isna().all():
        panels[3].set_ylim(0, 1)
        panels[3].text(
            0.5,
            0.5,
            "it never ran out" if plan.scenario.doses else "there is no stock",
            ha="center",
            color="dimgray",
        )
    plotting.legend_above(figure)
    return figure
