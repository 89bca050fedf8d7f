"""Whom one strategy vaccinates, by position in the network, since a table cannot hold every kind of label."""

import pandas as pd

from vaxnet import networks, planning


def main(network: networks.Network, strategy: str, stock: dict[str, int], seed: int) -> pd.DataFrame:
    labels = planning.choose_targets(
        network, strategy, seed=seed, doses=stock["doses"], initial=stock["initial"]
    )
    return pd.DataFrame({"strategy": strategy, "position": network.positions(labels, keep_order=True)})
