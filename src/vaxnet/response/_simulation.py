"""Outbreaks in detail: person by person, or day by day."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from vaxnet._base import checks, memory, parallel, seeds
from vaxnet.networks import Network
from vaxnet.response._durations import Floats
from vaxnet.response._kernel.events import OUTSIDE
from vaxnet.response._kernel.records import Records
from vaxnet.response._kernel.state import (
    DOSED,
    FOLLOWED,
    STOPPED,
    Outbreak,
    People,
)
from vaxnet.response._model import Model
from vaxnet.response._policies import Policy
from vaxnet.response._rules import Initial, checked_models, lay_out
from vaxnet.response._runner import Runner, least_chunk
from vaxnet.response._today.fit import Fit
from vaxnet.response._today.past import DAYS

_COPIES = 2.5  # of the rows of `infections`, while they are gathered
_RUNS_TO_JUDGE = 100  # their size by


def simulate(
    net: Network,
    model: Model,
    policy: Policy = None,
    *,
    initial: Initial = 1,
    seed: int | None = None,
    run: int = 0,
) -> pd.DataFrame:
    """One outbreak, a row for each person who was infected, dosed or followed up; the infected first.

    What did not happen has the day NaN. With a fit, days are on the clock of its cases, and the infectors
    of past cases are None. The other arguments are those of `ensemble`.

    Args:
        run: Which row of the `ensemble` with the same seed this outbreak is.

    Columns:
        label, infector: The person, and who infected them; None for a first exposure, for an infection from
            outside, or if nobody did.
        case: Whether they were infected, and no dose stopped it.
        infection, infectious, illness, report, dose, recovery: Days. Doses given beforehand are dated as late
            as lets them protect on day 0. A case's own course runs on past a horizon, but no report does.
        followed: Whether they were followed up before their own contacts were traced.
    """
    run = seeds.run_index("run", run)
    rules = lay_out(net, [checks.instance("model", model, Model)], policy, initial, first_run=run)
    outbreak = Runner(net, model, rules, seeds.stream_key(seed), run).after(0)
    infections = _infections(outbreak)
    others = np.setdiff1d(_people_with(outbreak, DOSED | FOLLOWED), infections["person"])
    people = np.concatenate([infections["person"], others])
    is_case = infections["recovered"] != STOPPED
    today = _today(initial)

    def padded(days: Floats) -> Floats:
        return np.append(np.where(np.isfinite(days), days + today, np.nan), np.full(len(others), np.nan))

    def day_of(field: str) -> Floats:
        return padded(np.where(is_case, infections[field], np.nan))

    reports = day_of("reported")
    labels = [net.labels[person] for person in people.tolist()]
    sources = [None if slot >= OUTSIDE else labels[slot] for slot in infections["source"].tolist()]
    return pd.DataFrame(
        {
            "label": pd.Series(labels, dtype=object),
            "infector": pd.Series(sources + [None] * len(others), dtype=object),
            "case": np.append(is_case, np.zeros(len(others), dtype=bool)),
            "infection": padded(infections["infected"]),
            "infectious": day_of("infectious"),
            "illness": day_of("ill"),
            "report": np.where(reports < today + outbreak.progress[0]["horizon"], reports, np.nan),
            "dose": np.where(outbreak.flags[people] & DOSED, outbreak.dose_days[people] + today, np.nan),
            "recovery": day_of("recovered"),
            "followed": outbreak.flags[people] & FOLLOWED > 0,
        }
    )


def _today(initial: Initial) -> int:
    """The kernel's day 0, on the user's clock."""
    return initial.cases.today if isinstance(initial, Fit) else 0


def _infections(outbreak: Outbreak) -> Records:
    return outbreak.infections[: outbreak.progress[0]["infections"]]


def _people_with(outbreak: Outbreak, flags: int) -> People:
    touched = outbreak.touched[: outbreak.progress[0]["touched"]]
    return touched[outbreak.flags[touched] & flags > 0]


def courses(
    net: Network,
    model: Model | Sequence[Model],
    policy: Policy = None,
    *,
    days: ArrayLike,
    runs: int,
    initial: Initial = 1,
    seed: int | None = None,
    lists: ArrayLike | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """The epidemic curves of the runs that `ensemble` makes with the same arguments.

    Args:
        days: The days after the first exposure on which to count, in rising order. With a fit they count
            from today, and only further cases are counted.

    Columns:
        run, day: A row for each pair of them.
        cases, doses: The cases infected, and the doses given, up to and on that day.
    """
    models = checked_models(model)
    runs = checks.whole("runs", runs, 1)
    days = checks.times(days, "days")
    rules = lay_out(net, models, policy, initial, runs=runs, lists=lists)
    key = seeds.stream_key(seed)
    cases, doses = np.empty((2, runs, len(days)), dtype=np.int64)

    def make_worker() -> parallel.Worker:
        runner = Runner(net, models[0], rules, key, 0)

        def work(start: int, stop: int) -> None:
            for run in range(start, stop):
                outbreak = runner.after(run)
                infections = _infections(outbreak)
                is_counted = (infections["recovered"] != STOPPED) & (infections["infected"] >= 0)
                dosed = np.sort(outbreak.dose_days[_people_with(outbreak, DOSED)])
                cases[run] = np.searchsorted(infections["infected"][is_counted], days, "right")
                doses[run] = np.searchsorted(dosed, days, "right")

        return work

    parallel.spread(make_worker, runs, parallel.thread_count(threads), least=least_chunk(net))
    index = {"run": np.repeat(np.arange(runs), len(days)), "day": np.tile(days, runs)}
    return pd.DataFrame(index | {"cases": cases.ravel(), "doses": doses.ravel()})


def infections(
    net: Network,
    model: Model | Sequence[Model],
    policy: Policy = None,
    *,
    runs: int,
    initial: Initial = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_run: int = 0,
    lists: ArrayLike | None = None,
) -> pd.DataFrame:
    """A row for each case of the runs that `ensemble` makes with the same arguments, in order of infection.

    With a fit the past cases are among them, and days are on the clock of its cases.

    Columns:
        run: The index of the run.
        person, infector: Positions in the network. The infector is −1 for a first exposure, for an infection
            from outside, and for one before today.
        infected, infectious, ill, recovered: The days on which each begins. Those who never show it have a
            day of illness too.
        reported: A day, which is infinite if there is no report before the horizon.
        shows: Whether they fall ill.
    """
    models = checked_models(model)
    runs = checks.whole("runs", runs, 1)
    first_run = seeds.run_index("first_run", first_run)
    rules = lay_out(net, models, policy, initial, runs=runs, first_run=first_run, lists=lists)
    key = seeds.stream_key(seed)
    found: dict[int, Records] = {}

    def make_worker() -> parallel.Worker:
        runner = Runner(net, models[0], rules, key, first_run)

        def work(start: int, stop: int) -> None:
            for run in range(start, stop):
                found[run] = runner.courses(run)
            sofar = list(found.values())
            size = _COPIES * runs * sum(each.nbytes for each in sofar) / max(len(sofar), _RUNS_TO_JUDGE)
            memory.require(size, f"a row for each case of runs = {runs:,}")

        return work

    parallel.spread(make_worker, runs, min(parallel.thread_count(threads), runs))
    numbers = np.repeat(first_run + np.arange(runs), [len(found[run]) for run in range(runs)])
    cases = np.concatenate([found.pop(run).view(np.uint8) for run in range(runs)]).view(rules.past.dtype)
    horizons = rules.settings["horizon"][numbers % len(rules.settings)]
    cases["reported"][cases["reported"] >= horizons] = np.inf
    columns = {name: cases[name].copy() for name in ("person", "infector")}
    columns |= {name: cases[name] + _today(initial) for name in DAYS}
    return pd.DataFrame({"run": numbers, **columns, "shows": cases["shows"].copy()}, copy=False)
