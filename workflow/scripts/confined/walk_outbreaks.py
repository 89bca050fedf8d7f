"""A batch of outbreaks at one ε and each γ, by the walk and by the pair-rate approximation."""

from typing import Unpack

import pandas as pd

from confined._tables import Town
from vaxnet import confined
from vaxnet._base.seeds import derive

LARGE = 5  # cases, at which a further start stops


def main(
    gammas: dict[str, float],
    mobility: float,
    starts: int,
    batch: list[int],
    seed: int,
    threads: int,
    **town: Unpack[Town],
) -> dict[str, pd.DataFrame] | pd.DataFrame:
    """`gammas` are by the names of their outputs."""
    radius = confined.radius_at(mobility, agents=town["agents"], side=town["side"])
    runs = {"runs": batch[1] - batch[0], "first_run": batch[0], "threads": threads}
    runs["seed"] = derive(seed, "walks")  # the same homes at every ε and γ, which makes smoother curves
    all_walks = confined.split_ensemble(
        confined.Model(radius=radius, **town),
        starts=starts,
        large=LARGE,
        gammas=list(gammas.values()),
        **runs,
    )
    tables = {}
    for name, gamma in gammas.items():
        model = confined.Model(radius=radius, gamma=gamma, **town)
        walks = all_walks[all_walks.gamma == gamma].drop(columns="gamma").assign(method="walk")
        rates = confined.pair_rate_ensemble(model, **runs).assign(method="pair_rate", starts=1)
        rates = rates.assign(mean=rates.affected, square=rates.affected**2)
        table = pd.concat([walks, rates]).assign(gamma=gamma, mobility=mobility)
        estimates = ["starts", "mean", "square"]
        tables[name] = table.drop(columns=estimates).assign(**table[estimates])
    return tables if len(tables) > 1 else tables[name]
