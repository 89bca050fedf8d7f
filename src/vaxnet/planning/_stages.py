"""The stages of a plan, which the workflow calls in batches. `plan` takes them in turn."""

import warnings
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping

import pandas as pd

from vaxnet import response
from vaxnet._base import checks, parallel, seeds
from vaxnet._base.policies import (
    ALL_STRATEGIES,
    FOR_THIS_OUTBREAK,
    NO_VACCINE,
    OWN_LIST,
    STRATEGIES,
    Priority,
    Strategy,
)
from vaxnet.networks import Network
from vaxnet.planning._comparison import table
from vaxnet.planning._runs import dose_curve
from vaxnet.planning._runs.paper_simulator import PaperSimulator
from vaxnet.planning._runs.prioritising import adopt, chosen_priorities
from vaxnet.planning._runs.response_simulator import ResponseSimulator
from vaxnet.planning._runs.simulator import Runs, Simulator
from vaxnet.planning._runs.targets import ChosenList, Labels, Progress
from vaxnet.planning._runs.today_simulator import TodaySimulator
from vaxnet.planning._scenario.people import residents
from vaxnet.planning._scenario.scenarios import AnyScenario, DiseaseScenario, Scenario
from vaxnet.planning._scenario.transmission import beta_for, reproduction_number

Targets = Mapping[str, Labels]
Priorities = Mapping[str, Priority]

_REFERENCE_R0 = 2.5


def prepared(net: Network, scenario: AnyScenario) -> Simulator:
    """With `cases`, it cannot run until it has a fit."""
    checks.instance("net", net, Network)
    if not isinstance(scenario, DiseaseScenario):
        return PaperSimulator(net, checks.instance("scenario", scenario, Scenario))
    kind = ResponseSimulator if scenario.cases is None else TodaySimulator
    return kind(scenario, residents(net, scenario))


def make_ready(
    simulator: Simulator,
    fit: response.Fit | None,
    threads: int | None,
    progress: Callable[[float], object] | None = None,
) -> None:
    if isinstance(simulator, TodaySimulator):
        simulator.go_on_from(simulator.fit_cases(threads, progress) if fit is None else fit)
    elif fit is not None:
        raise ValueError("fit must be left out for a scenario without `cases`")


def simulator_of(
    net: Network, scenario: AnyScenario, fit: response.Fit | None = None, threads: int | None = None
) -> Simulator:
    simulator = prepared(net, scenario)
    make_ready(simulator, fit, threads)
    return simulator


def prioritise(
    simulator: Simulator,
    priorities: Priorities | None,
    threads: int | None,
    needed: Collection[str] | None = None,
    progress: Callable[[], object] = lambda: None,
) -> None:
    """Make the policies by category ready, or only those that are `needed`."""
    names = {name for name in needed or simulator.policies if simulator.policies[name].ordering}
    if not (names and isinstance(simulator, ResponseSimulator)):
        return
    if priorities is None:
        priorities = chosen_priorities(simulator, threads, progress)
    if lacking := names - set(priorities):
        raise ValueError(f"priorities must come from choose_priorities, and lacks {min(lacking)!r}")
    adopt(simulator, priorities)


@parallel.with_one_blas_thread
def choose_priorities(
    net: Network, scenario: AnyScenario, *, threads: int | None = None, fit: response.Fit | None = None
) -> dict[str, Priority]:
    """For each policy by category, its steps in turn, each with the categories that share it.

    Give them to the other stages, or each searches anew. It is empty if the scenario has no categories.
    """
    simulator = simulator_of(net, scenario, fit, threads)
    return dict(chosen_priorities(simulator, threads)) if isinstance(simulator, ResponseSimulator) else {}


@parallel.with_one_blas_thread
def fit_cases(net: Network, scenario: AnyScenario, *, threads: int | None = None) -> response.Fit:
    """The fit to the scenario's `cases`, with today as day 0. Give it to the other stages, or each fits anew.

    It serves any scenario that differs only in tracing, the vaccine, the supply or the policies.
    """
    simulator = prepared(net, scenario)
    if not isinstance(simulator, TodaySimulator):
        raise ValueError("a fit needs a scenario with `cases`")
    return simulator.fit_cases(threads)


def policy_names(net: Network, scenario: AnyScenario) -> list[str]:
    """The policies that a plan compares. With a disease they depend on the network and the people."""
    return list(prepared(net, scenario).policies)


def _reference(net: Network, strategy: Strategy, doses: int | None, initial: int, seed: int) -> Scenario:
    """The scenario to choose a list for, if the caller gives none."""
    beta = 0.0
    if strategy.uses_disease:
        warnings.warn(
            f"give scenario; without it the list is optimised for R0 = {_REFERENCE_R0}", stacklevel=4
        )
        beta = beta_for(net, min(_REFERENCE_R0, reproduction_number(net, 1)))
    return Scenario(doses=checks.whole("doses", doses), beta=beta, initial=initial, seed=seed)


@parallel.with_one_blas_thread
def choose_targets(
    net: Network,
    strategy: str,
    *,
    doses: int | None = None,
    initial: int = 1,
    seed: int = 1,
    progress: Progress = None,
    scenario: AnyScenario | None = None,
    threads: int | None = None,
    fit: response.Fit | None = None,
) -> ChosenList:
    """A strategy's list, for a `scenario`, or else for `doses`, `initial` and `seed` in the paper's model.

    With a disease, it brings along the lists chosen on part of the contacts, which the other stages judge in
    its place. Betweenness is sampled on a large network, and the plan says when it was.
    """
    if scenario is not None and (doses, initial, seed) != (None, 1, 1):
        raise ValueError("give either scenario, or doses, initial and seed")
    names = list(STRATEGIES)
    if isinstance(scenario, DiseaseScenario):
        names += [] if scenario.list is None else [OWN_LIST.name]
        names += [] if scenario.cases is None else [FOR_THIS_OUTBREAK.name]
    chosen = ALL_STRATEGIES[checks.one_of("strategy", strategy, names)]
    scenario = scenario or _reference(net, chosen, doses, initial, seed)
    simulator = simulator_of(net, scenario, fit, threads) if chosen.uses_disease else prepared(net, scenario)
    return simulator.targets(chosen, threads, progress)


@parallel.with_one_blas_thread
def simulate(
    net: Network,
    scenario: AnyScenario,
    policy: str,
    *,
    runs: int,
    first_run: int = 0,
    targets: Iterable[Hashable] | None = None,
    threads: int | None = None,
    fit: response.Fit | None = None,
    priorities: Priorities | None = None,
) -> pd.DataFrame:
    """A batch of outbreaks under one of the `policy_names`, a row a run.

    A strategy's `targets` are chosen anew if left out, and "random" and "acquaintance" draw a fresh list for
    each run. A list that is not the strategy's own is judged as it is given. A ring or a group is also
    run with no limit on the stock, for `demand` and `cases_if_unlimited`.
    """
    simulator = simulator_of(net, scenario, fit, threads)
    prioritise(simulator, priorities, threads, [checks.one_of("policy", policy, simulator.policies)])
    chosen = simulator.policies[policy]
    lists: dict[str, Labels] = {}
    if targets is not None:
        if not chosen.strategy:
            raise ValueError(f"targets must be left out for policy {policy!r}")
        lists[chosen.strategy.name] = (
            targets if isinstance(targets, ChosenList) else checks.labels("targets", targets)
        )
    start = seeds.run_index("first_run", first_run)
    batch = range(start, start + checks.whole("runs", runs, 1))
    return simulator.batch({policy: simulator.queues(chosen, lists, threads)}, batch, threads)


def by_policy(simulator: Simulator, runs: pd.DataFrame) -> Runs:
    found = dict(list(runs.sort_values(["policy", "run"]).groupby("policy")))
    if simulator.fatality and "harm" not in runs:  # batches from before ages gave deaths
        simulator.severity = simulator.fatality = None
    for name in simulator.policies:
        if name not in found or len(found[name]) < 2 or found[name].run.duplicated().any():
            raise ValueError(
                f"runs must hold 2 or more outbreaks under policy {name!r}, and none of them twice"
            )
    return found


def open_policies(comparisons: list[table.Comparison], runs: Runs) -> list[str]:
    """Those that have had all runs so far, and whose place more could change; with them, no vaccine."""
    most, names = len(runs[NO_VACCINE]), []
    for comparison in comparisons:
        tied = [name for name in comparison.unsettled() if len(runs[name]) == most]
        if len(tied) > 1:
            names += [NO_VACCINE, *tied]
    simulator = comparisons[0].simulator
    if names and simulator.categories and simulator.has_large_network:
        # The page sets their means side by side, and means of so few runs compare only on the same runs.
        return list(simulator.policies)
    return list(dict.fromkeys(names))


@parallel.with_one_blas_thread
def settle(
    net: Network,
    scenario: AnyScenario,
    runs: pd.DataFrame,
    targets: Targets,
    *,
    further: int,
    first_run: int,
    threads: int | None = None,
    fit: response.Fit | None = None,
    priorities: Priorities | None = None,
) -> pd.DataFrame:
    """A batch of `further` runs for each policy that the `runs` so far leave tied; it may be empty."""
    simulator, start = simulator_of(net, scenario, fit, threads), seeds.run_index("first_run", first_run)
    prioritise(simulator, priorities, threads)
    tables, batch = by_policy(simulator, runs), range(start, start + checks.whole("further", further, 1))
    tied = open_policies(table.compare(simulator, tables), tables)
    queues = {name: simulator.queues(simulator.policies[name], targets, threads) for name in tied}
    return simulator.batch(queues, batch, threads) if tied else pd.DataFrame(columns=["policy"])


def curves(
    simulator: Simulator, names: list[str], runs: Runs, targets: Targets, threads: int | None
) -> Iterable[pd.DataFrame]:
    count = min(map(len, runs.values()))
    for policy in (simulator.policies[name] for name in names):
        yield dose_curve.dose_curve(
            simulator, policy, simulator.queues(policy, targets, threads), count, threads
        )


@parallel.with_one_blas_thread
def trace_doses(
    net: Network,
    scenario: AnyScenario,
    runs: pd.DataFrame,
    targets: Targets,
    *,
    place: int,
    threads: int | None = None,
    fit: response.Fit | None = None,
    priorities: Priorities | None = None,
) -> pd.DataFrame:
    """The rows of doses.csv for the leading policy at `place`, from 0; none if fewer lead."""
    simulator = simulator_of(net, scenario, fit, threads)
    prioritise(simulator, priorities, threads)
    tables, place = by_policy(simulator, runs), checks.whole("place", place)
    names = table.leading(table.compare(simulator, tables))[place : place + 1]
    return next(iter(curves(simulator, names, tables, targets, threads)), pd.DataFrame(columns=["policy"]))
