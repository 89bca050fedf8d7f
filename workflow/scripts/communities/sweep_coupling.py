"""The growth rate at the disease-free state against the coupling, on the networks of Figs. 9 and 13."""

import numpy as np
import pandas as pd

from vaxnet import communities, networks


def main(
    kinds: dict[str, dict[str, float]],
    mix: list[int],
    weak_coupling: float,
    strong_coupling: float,
    **graphs: networks.Network,
) -> dict[str, pd.DataFrame]:
    dealt = [communities.Community(**kinds[name]) for name in np.repeat(["bronze", "silver", "gold"], mix)]
    ends = (weak_coupling, strong_coupling)
    couplings = np.geomspace(min(ends) / 2, max(100 * strong_coupling, 2 * weak_coupling), 161)
    curves, cases = [], []
    for name, network in graphs.items():
        critical = communities.critical_coupling(network, dealt)
        curves += [(name, at, communities.growth_rate(network, dealt, coupling=at)) for at in couplings]
        cases += [(name, at, communities.growth_rate(network, dealt, coupling=at), critical) for at in ends]
    columns = ["network", "coupling", "growth_rate"]
    return {
        "curves": pd.DataFrame(curves, columns=columns),
        "cases": pd.DataFrame(cases, columns=[*columns, "critical_coupling"]),
    }
