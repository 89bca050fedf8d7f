"""What a policy achieves with each stock, from none to enough."""

import functools
import math
from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vaxnet._base.policies import Policy
from vaxnet._base.statistics import UNKNOWN, bounded_mean_interval, ratio_interval, share_interval
from vaxnet.planning._runs.simulator import Alternative, Queues, Simulator
from vaxnet.planning._runs.supply import AS_PLANNED, Change
from vaxnet.planning._runs.targets import network_size

AT_WORST = "large_outbreak_at_worst"
RUNS_FOR_AN_ORDER = 400  # with fewer, a chance of 5% is not known to within half of itself

_SHARE_OF_BUDGET = 0.3  # of one policy's, for each stock
_LEAST_RUNS = 100
_STEPS, _HALVINGS = 9, 5
_STEPS_IF_LARGE, _HALVINGS_IF_LARGE = 7, 3
_FINE_ENOUGH = {
    "large_outbreak": 0.03,
    AT_WORST: 0.03,
    "large_outbreak_low": 0.08,
    "large_outbreak_high": 0.08,
}


def next_tenth(stock: int) -> int:
    return max(math.ceil(stock / 10), 1)


def holds_from_here_on(holds: pd.Series) -> pd.Series:
    return holds[::-1].cummin()[::-1]


def least_stock(stocks: pd.Series, chances: pd.Series, tolerance: float) -> float:
    """The least of the rising stocks from which on the chance stays under the tolerance, or NaN."""
    return float(stocks[holds_from_here_on(chances < tolerance)].min())


def _worst_runs(points: NDArray[np.float64], cases: Iterable[NDArray[np.int64]]) -> NDArray[np.bool_]:
    """The runs at the worst tenth of the draws. A plane through all runs picks them, so luck hardly can."""
    totals = np.sum(list(cases), axis=0)
    draws, inputs = np.arange(len(totals)) % len(points), np.column_stack([np.ones(len(points)), points])
    heights = inputs @ np.linalg.lstsq(inputs[draws], totals)[0]
    return np.isin(draws, np.argsort(heights, kind="stable")[-(len(points) // 10) :])


def _halfway(curve: pd.DataFrame, column: str, tolerance: float) -> list[int]:
    """The next stock to try, if the `least_stock` for this chance is not yet known closely."""
    least = least_stock(curve.stock, curve[column], tolerance)
    below = curve.stock[curve.stock < least].max()
    return [int(least + below) // 2] if least - below > max(1, _FINE_ENOUGH[column] * least) else []


def runs_for_a_stock(simulator: Simulator, runs: int) -> int:
    """`runs` is what each policy had. A large network gets fewer, but keeps enough for an order."""
    affordable = int(_SHARE_OF_BUDGET * simulator.budget / network_size(simulator.net))
    least = RUNS_FOR_AN_ORDER if runs >= RUNS_FOR_AN_ORDER else _LEAST_RUNS
    return min(max(affordable, least), runs)


def dose_curve(
    simulator: Simulator, policy: Policy, queues: Queues, runs: int, threads: int | None
) -> pd.DataFrame:
    """A row a stock, all on the same runs, with more stocks near where large outbreaks become rare enough."""
    count = runs_for_a_stock(simulator, runs)

    made: dict[Change, pd.DataFrame] = {}

    def make(*changes: Change) -> None:
        if new := [change for change in dict.fromkeys(changes) if change not in made]:
            alternatives = [Alternative(policy, queues, change) for change in new]
            made.update(zip(new, simulator.run_all(alternatives, range(count), threads), strict=True))

    def run(stock: int) -> pd.DataFrame:
        return made[Change(stock=stock)]

    def margin(values: pd.Series) -> float:
        return simulator.margin_of_copies(policy, values)

    ample = simulator.ample_stock(policy)
    make(Change(stock=0), Change(stock=ample))
    unlimited = run(ample)
    measure = simulator.measure
    most_averted = run(0)[measure] - unlimited[measure]
    steps, halvings = (
        (_STEPS_IF_LARGE, _HALVINGS_IF_LARGE) if simulator.has_large_network else (_STEPS, _HALVINGS)
    )
    stocks = {math.ceil(stock) for stock in unlimited.doses.max() * np.linspace(0, 1, steps) ** 2}
    own = simulator.stock_for(policy)
    a_tenth_more = Change(extra=next_tenth(own))
    if simulator.has_stock:
        stocks.add(own)
    make(*(Change(stock=stock) for stock in stocks), *([a_tenth_more] if simulator.has_stock else []))
    is_worst = None
    if simulator.design.ranges and count >= 10 * _LEAST_RUNS:
        is_worst = _worst_runs(simulator.design.points, (run(stock).cases.to_numpy() for stock in stocks))

    @functools.cache
    def row(stock: int) -> dict[str, object]:
        cases, averted = run(stock).cases, run(0)[measure] - run(stock)[measure]
        is_large = cases >= simulator.large_outbreak
        mean = bounded_mean_interval(cases, simulator.first_cases, simulator.largest_outbreak)
        found: dict[str, object] = {"policy": policy.name, "stock": stock, "runs": count}
        found |= mean.widened(margin(cases), 0).columns("cases")
        found |= share_interval(is_large).widened(margin(is_large), 0, 1).columns("large_outbreak")
        if is_worst is not None:
            found |= share_interval(is_large[is_worst]).columns(AT_WORST)
        if simulator.severity is not None:
            found["harm"] = run(stock).harm.mean()
        found["doses_used"] = run(stock).doses.mean()
        benefit = UNKNOWN
        if most_averted.mean() > 0:
            benefit = ratio_interval(averted, most_averted)
            benefit = benefit.widened(margin(averted - benefit.value * most_averted) / most_averted.mean())
        return found | benefit.columns("benefit")

    for _ in range(halvings + 1):
        make(*(Change(stock=stock) for stock in stocks))
        curve = pd.DataFrame(map(row, sorted(stocks)))
        for column in _FINE_ENOUGH.keys() & set(curve):
            stocks.update(_halfway(curve, column, simulator.scenario.risk))
    if not simulator.has_stock:
        return curve
    # An outbreak not yet seen may be averted whole, but is taken to grow no more than any that was seen.
    make(AS_PLANNED)
    planned, with_more = made[AS_PLANNED].cases, made[a_tenth_more].cases
    averted = bounded_mean_interval(planned - with_more, 0, planned.max()).widened(
        margin(planned - with_more)
    )
    columns = averted.columns("averted_by_next_tenth")
    return curve.assign(
        **{name: np.where(curve.stock == own, value, np.nan) for name, value in columns.items()}
    )
