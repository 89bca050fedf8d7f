"""Curves and thresholds for each γ, and the fit of Eq. 18. γ = 0 comes from components."""

import numpy as np
import pandas as pd

from confined._tables import Batch, cluster_moments, fit_rows
from vaxnet import confined
from vaxnet._base.statistics import UNKNOWN, Interval


def over_the_steps(critical: Interval, curve: pd.DataFrame) -> Interval:
    """On the lattice σ_A is a staircase, so no number of towns places its peak within the top steps."""
    top = curve.mobility[curve.sigma >= 0.95 * curve.sigma.max()]
    return Interval(critical.value, np.minimum(critical.low, top.min()), np.maximum(critical.high, top.max()))


def main(
    runs: pd.DataFrame, clusters: list[Batch], largest_gamma: float, seed: int
) -> dict[str, pd.DataFrame]:
    sweeps = {("components", 0.0): cluster_moments(clusters)}
    for (method, gamma), group in runs.groupby(["method", "gamma"]):
        mean, square = (group.pivot(index="run", columns="mobility", values=of) for of in ("mean", "square"))
        sweeps[method, gamma] = confined.Moments(mean.columns, mean, square)
    spacing = confined.radius_at(1, agents=clusters[0]["agents"].item(), side=clusters[0]["side"].item())

    curves, thresholds, fitted = [], [], {}
    for (method, gamma), moments in sweeps.items():
        starts = runs.starts.max() if method == "walk" else 1
        statistics = confined.outbreak_statistics(moments, seed=seed)
        curves.append(statistics.assign(method=method, gamma=gamma, starts=starts))
        critical = confined.critical_mobility(moments, seed=seed)
        if method == "components":
            critical = over_the_steps(critical, statistics)
        is_fitted = method != "pair_rate" and gamma <= largest_gamma and np.isfinite(critical.value)
        row = {
            "method": method,
            "gamma": gamma,
            "runs": len(moments.mean),
            "spacing": spacing,
            "fitted": is_fitted,
        }
        thresholds.append(row | critical.columns("critical"))
        if is_fitted:
            fitted[gamma] = moments

    fit = dict.fromkeys(("gamma0", "kappa1", "kappa2"), UNKNOWN)
    if len(fitted) >= 3:
        fit = confined.fit_recovery_threshold(fitted, seed=seed, paired=True)
    curve = pd.DataFrame({"gamma": np.linspace(0, runs.gamma.max(), 201), "critical": np.nan})
    if np.isfinite(fit["gamma0"].value):
        curve["critical"] = confined.recovery_threshold(
            curve.gamma, **{name: fit[name].value for name in fit}
        )
    return {
        "curves": pd.concat(curves),
        "thresholds": pd.DataFrame(thresholds),
        "fits": pd.DataFrame(fit_rows(fit, equation=18, largest_gamma=largest_gamma)),
        "fitted": curve,
    }
