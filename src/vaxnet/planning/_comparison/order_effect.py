"""What the order buys and what holds it back, on fresh runs, since the others chose it."""

import enum
import functools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import pandas as pd

from vaxnet._base.inputs.kinds import ends
from vaxnet._base.policies import Policy
from vaxnet._base.statistics import Interval, mean_interval, ratio_interval
from vaxnet.planning._runs.dose_curve import runs_for_a_stock
from vaxnet.planning._runs.response_simulator import ResponseSimulator
from vaxnet.planning._runs.simulator import Alternative, Queues, Simulator
from vaxnet.planning._runs.supply import AS_PLANNED, Change, first_day

_DAYS_LATE = 7
_FIRST_RUN = 2**40  # beyond any of the plan's own
_REPORTS_SEEN = 3
_LEAST_SEEN = 30  # runs
_MATTERS = 0.1  # of the cases

Run = Callable[[Change], pd.DataFrame]


class Limit(enum.StrEnum):
    """What may fall short, other than the number of doses."""

    LATER_DELIVERIES = "later_deliveries"
    FIRST_DELIVERY = "first_delivery"
    PER_DAY = "per_day"
    FIRST_DELIVERY_AND_PER_DAY = "first_delivery_and_per_day"


class Shortfall(NamedTuple):
    """The mean cases and the chance of a large outbreak under a limit, and `without` it."""

    limit: Limit
    cases: float
    cases_without: float
    large_outbreak: float
    large_outbreak_without: float


class OrderEffect(NamedTuple):
    """`large_outbreak_once_seen` is the chance among outbreaks with `reports_seen` reports or more.

    The interval of `cases_averted` takes the table's mean with no vaccine as given.
    """

    cases_averted: Interval
    large_outbreak_with: float
    large_outbreak_without: float
    large_outbreak_if_late: float = math.nan
    cases_averted_if_late: float = math.nan
    large_outbreak_once_seen: float = math.nan
    reports_seen: int | None = None
    shortfalls: tuple[Shortfall, ...] = ()
    harm_averted: float = math.nan


def _shortfall(simulator: Simulator, run: Run, limit: Limit, held: Change, freed: Change) -> Shortfall | None:
    cases, fewer = run(held).cases, run(freed).cases
    chance, lower = (float((each >= simulator.large_outbreak).mean()) for each in (cases, fewer))
    gain = mean_interval(cases - fewer)
    if gain.low > 0 and (gain.value >= _MATTERS * cases.mean() or lower < simulator.scenario.risk <= chance):
        return Shortfall(limit, float(cases.mean()), float(fewer.mean()), chance, lower)
    return None


def _shortfalls(
    simulator: ResponseSimulator, policy: Policy, run: Run, is_met: bool
) -> Iterator[Shortfall | None]:
    supply = simulator.model.supply
    if sum(doses > 0 for doses in supply.deliveries.values()) > 1:
        yield _shortfall(simulator, run, Limit.LATER_DELIVERIES, AS_PLANNED, Change(is_together=True))
    if is_met:
        return
    ample = Change(stock=simulator.ample_stock(policy))
    freed = {}
    if first_day(supply) > 0:
        freed[Limit.FIRST_DELIVERY] = ample._replace(is_at_alarm=True)
    if supply.per_day is not None:
        freed[Limit.PER_DAY] = ample._replace(has_daily_limit=False)
    alone = [_shortfall(simulator, run, limit, ample, change) for limit, change in freed.items()]
    yield from alone
    if len(alone) == 2 and not any(alone):
        both = ample._replace(is_at_alarm=True, has_daily_limit=False)
        yield _shortfall(simulator, run, Limit.FIRST_DELIVERY_AND_PER_DAY, ample, both)


def order_effect(
    simulator: Simulator,
    policy: Policy,
    queues: Queues,
    doses: int,
    is_met: bool,
    no_vaccine: pd.Series,
    threads: int | None,
) -> OrderEffect:
    """`no_vaccine` is that row of the policies, and `is_met` says if the order meets the tolerance.

    The fresh runs give each figure as a share of that with no vaccine, so that all fit the table's.
    """
    runs = range(_FIRST_RUN, _FIRST_RUN + runs_for_a_stock(simulator, int(no_vaccine.runs)))
    run = functools.cache(lambda change: simulator.run(policy, runs, queues, threads, change))
    changes = [Change(stock=0), Change(stock=doses)]
    if isinstance(simulator, ResponseSimulator):
        changes.append(Change(stock=doses, days_late=_DAYS_LATE))
    tables = simulator.run_all([Alternative(policy, queues, change) for change in changes], runs, threads)
    before, ordered = tables[:2]

    def chance(table: pd.DataFrame) -> float:
        own, unvaccinated = ((each.cases >= simulator.large_outbreak).mean() for each in (table, before))
        return float(min(no_vaccine.large_outbreak * own / unvaccinated, 1) if unvaccinated else own)

    def averted(table: pd.DataFrame) -> Interval:
        if not before.cases.any():
            return Interval(0, 0, 0)
        gains = before.cases - table.cases
        share = ratio_interval(gains, before.cases)
        share = share.widened(simulator.margin_of_copies(policy, gains) / before.cases.mean())
        return Interval(*(no_vaccine.cases * min(end, 1) for end in share))

    found = OrderEffect(averted(ordered), chance(ordered), no_vaccine.large_outbreak)
    if not isinstance(simulator, ResponseSimulator):
        return found
    if simulator.severity is not None and before.harm.any():
        found = found._replace(harm_averted=no_vaccine.harm * (1 - ordered.harm.sum() / before.harm.sum()))
    first = min(simulator.first_cases, before.cases.min())  # who are no matter of luck, and so are not scaled
    spread = before.cases.mean() - first
    scale = (no_vaccine.cases - first) / spread if spread else 1
    unvaccinated = (before.cases >= simulator.large_outbreak).mean()
    chance_scale = no_vaccine.large_outbreak / unvaccinated if unvaccinated else 1
    shortfalls = (
        Shortfall(
            limit,
            first + (cases - first) * scale,
            first + (fewer - first) * scale,
            min(high * chance_scale, 1),
            min(low * chance_scale, 1),
        )
        for limit, cases, fewer, high, low in filter(None, _shortfalls(simulator, policy, run, is_met))
    )
    late = tables[2]
    found = found._replace(
        large_outbreak_if_late=chance(late),
        cases_averted_if_late=averted(late).value,
        shortfalls=tuple(shortfalls),
    )
    if simulator.scenario.cases is not None:  # the outbreak has been seen
        return found
    reports = max(_REPORTS_SEEN, int(ends(simulator.numbers["alarm"])[1]))
    seen = ordered.cases[ordered.reports >= reports]
    once_seen = (seen >= simulator.large_outbreak).mean() if len(seen) >= _LEAST_SEEN else math.nan
    return found._replace(large_outbreak_once_seen=once_seen, reports_seen=reports)
