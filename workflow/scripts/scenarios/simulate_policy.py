from typing import Any

import pandas as pd

from vaxnet import networks, planning


def main(
    network: networks.Network,
    policy: str,
    question: dict[str, Any],
    batch: list[int],
    threads: int,
    targets: pd.DataFrame | None = None,
) -> pd.DataFrame:
    labels = None if targets is None else [network.labels[position] for position in targets.position]
    (start, stop), scenario = batch, planning.Scenario(**question)
    return planning.simulate(
        network, scenario, policy, runs=stop - start, first_run=start, targets=labels, threads=threads
    )
