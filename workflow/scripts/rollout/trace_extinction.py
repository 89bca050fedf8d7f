"""The extinction threshold against b/c."""

import numpy as np
import pandas as pd

from vaxnet import rollout


def main(largest_ratio: float, points: int) -> pd.DataFrame:
    ratios = np.union1d(np.linspace(0, largest_ratio, points), [1])
    thresholds = [rollout.extinction_threshold(rollout.Model("sis", ratio, 1)) for ratio in ratios]
    return pd.DataFrame({"ratio": ratios, "threshold": thresholds})
