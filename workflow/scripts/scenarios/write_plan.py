from typing import Any

import pandas as pd

from vaxnet import networks, planning

OUTPUTS = {
    "policies": "policies.csv",
    "table": "vaccinate.csv",
    "workbook": "vaccinate.xlsx",
    "page": "report.html",
}


def main(
    network: networks.Network,
    runs: pd.DataFrame,
    targets: Any,
    name: str,
    question: dict[str, Any],
    seed: int,
) -> dict[str, bytes]:
    lists = {
        strategy: [network.labels[position] for position in targets.position[targets.strategy == strategy]]
        for strategy in question["strategies"]
    }
    plan = planning.assess(network, planning.Scenario(**question, seed=seed), runs, lists)
    print(plan.summary())
    files = plan.files(name)
    return {output: files[file] for output, file in OUTPUTS.items()}
