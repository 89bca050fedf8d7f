"""Fig. 3: takes the random delay of the start out of each run."""

import numpy as np
import pandas as pd


def main(runs: pd.DataFrame, theory: pd.DataFrame) -> pd.DataFrame:
    level = 0.1 * (1 - theory.S.iloc[-1])

    def passes_level(course: pd.DataFrame) -> float:
        return float(np.interp(level, 1 - course.S, course.t))

    delays = {run: passes_level(course) - passes_level(theory) for run, course in runs.groupby("run")}
    return runs.assign(t_aligned=runs.t - runs.run.map(delays).where(runs.took_off, 0))
