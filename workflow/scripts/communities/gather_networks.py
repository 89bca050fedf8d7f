"""The mean and deviation of I over all networks of each type."""

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd


def main(batches: list[dict[str, Any]]) -> pd.DataFrame:
    tables = []
    for network, group in groupby(batches, lambda batch: str(batch["network"])):
        parts = list(group)
        runs = sum(part["runs"] for part in parts)
        mean = sum(part["runs"] * part["mean"] for part in parts) / runs
        squares = sum(part["squares"] + part["runs"] * (part["mean"] - mean) ** 2 for part in parts)
        where = {key: parts[0][key] for key in ("t", "community", "kind")}
        deviation = np.sqrt(squares / (runs - 1))
        tables.append(
            pd.DataFrame({"network": network, "runs": runs, **where, "mean": mean, "deviation": deviation})
        )
    return pd.concat(tables)
