"""The priority of each policy by category, from a scenario's simulator."""

import functools
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from vaxnet._base import checks, policies
from vaxnet._base.policies import Action, Ordering, Policy, Priority, Question
from vaxnet.planning._runs import priorities, response_models, scores
from vaxnet.planning._runs.drawn import drawn_lists
from vaxnet.planning._runs.foresight import Future
from vaxnet.planning._runs.priorities import Reach
from vaxnet.planning._runs.priority_search import Search
from vaxnet.planning._runs.response_simulator import ResponseSimulator
from vaxnet.planning._runs.targets import network_size

_DRAWS = 16  # of the inputs; the first points of a Sobol design are even too
_SHUFFLED_PEOPLE, _LEAST_SHUFFLES, _MOST_SHUFFLES = 1e6, 15, 511
_BUDGET = 2.5e6  # edges visited by the outbreaks that take off, for one priority
_LEAST_EFFORT, _MOST_EFFORT = 40, 256
_SHORT_RUNS = 24  # for each unit of effort
_ROUNDS, _ROUNDS_IF_LARGE = 6, 3


def reach_of(simulator: ResponseSimulator, policy: Policy) -> Reach:
    categories = simulator.categories
    assert categories
    sizes = np.bincount(categories.numbers[simulator.whole.positions], minlength=len(categories.names))
    supplies = [model.supply for model in simulator.models]
    if policy.action is Action.BEFOREHAND:
        is_known = len({each.deliveries.get(0) for each in supplies}) == 1
        return Reach(categories, sizes, simulator.offers_on_day_0, is_known)
    is_at_once = all(each.per_day is None and len(each.deliveries) == 1 for each in supplies)
    return Reach(
        categories, sizes, simulator.list_length, is_at_once and simulator.stock == simulator.most_doses
    )


def adopt(simulator: ResponseSimulator, chosen: Mapping[str, Priority]) -> None:
    """Give the policies by category their priorities, and the words for them."""
    for name, policy in simulator.policies.items():
        if not (policy.ordering and name in chosen):
            continue
        priority, reach = tuple(map(tuple, chosen[name])), reach_of(simulator, policy)
        names = reach.categories.names
        if sorted(each for step in priority for each in step) != sorted(names):
            checks.refuse(f"priorities[{name!r}]", priority, f"steps with each of {names} once")
        when = policies.AHEAD if policy.action is Action.BEFOREHAND else simulator.when
        whom = f"{reach.categories.in_words(reach.served(priority))}, {when}"
        simulator.policies[name] = policy._replace(
            priority=priority, whom=whom, complexity=reach.complexity(priority)
        )


def _openness(simulator: ResponseSimulator) -> priorities.Floats:
    """Each person's chance of not being immune, times their susceptibility."""
    factors, known = np.zeros(simulator.net.n_nodes), simulator.susceptibility
    factors[simulator.whole.positions] = 1
    factors[simulator.net.positions(known, keep_order=True)] *= list(known.values())
    return factors * (1 - response_models.chances_of_immunity(simulator.model))


def _scores(simulator: ResponseSimulator, policy: Policy, reach: Reach, threads: int | None) -> scores.Scores:
    """On runs of their own, so that those of the plan can judge what they chose."""
    n, future = simulator.net.n_nodes, Future(simulator.net, [simulator.whole])
    count = int(np.clip(_SHUFFLED_PEOPLE // n, _LEAST_SHUFFLES, _MOST_SHUFFLES)) | 1
    shuffled = drawn_lists([simulator.whole], "random", n, range(2**40 - count, 2**40), threads)

    @functools.lru_cache(4)
    def lists_of(priority: Priority) -> np.ndarray:
        return priorities.in_order(shuffled, reach.categories, priority)[:, : 2 * reach.offers + 100]

    def run(priority: Priority | None, runs: range, cut: int | None) -> pd.DataFrame:
        return simulator.ensemble(
            future,
            simulator.models[:_DRAWS],
            policy if priority else simulator.no_vaccine,
            runs,
            "priorities",
            lists=lists_of(priority)[np.remainder(runs[:count], count)] if priority else None,
            threads=threads,
            max_infections=cut,
        )

    return scores.Scores(run, reach.simplest_form, _SHORT_RUNS, simulator.susceptible > 2 * scores.CUT)


def _chosen_for(
    simulator: ResponseSimulator, own: list[Policy], threads: int | None, progress: Callable[[], object]
) -> dict[str, Priority]:
    """The policies answer one question."""
    reach, net = reach_of(simulator, own[0]), simulator.net
    categories = reach.categories
    contact = net.to_scipy().sum(axis=1) if simulator.weighted else net.degrees.astype(float)
    exposure = contact * _openness(simulator)
    guesses = {"cases": priorities.ranked(categories, exposure)}
    if simulator.severity is not None:
        guesses["harm"] = priorities.ranked(categories, exposure * simulator.severity)
    plain: dict[Ordering | None, Priority] = {
        policies.ALIKE: (categories.names,),
        policies.MOST_CONTACTS: priorities.one_by_one(priorities.ranked(categories, contact)),
    }
    if categories.bands:
        plain[policies.OLDEST] = priorities.oldest_first(categories)

    found = {policy.name: plain[policy.ordering] for policy in own if policy.ordering in plain}
    rivals = [*plain.values(), *map(priorities.one_by_one, guesses.values())]
    shared = _scores(simulator, own[0], reach, threads)
    effort = int(np.clip(_BUDGET / network_size(net), _LEAST_EFFORT, _MOST_EFFORT))
    rounds = _ROUNDS_IF_LARGE if simulator.has_large_network else _ROUNDS
    for policy in own:
        if policy.ordering and (measure := policy.ordering.measure):
            found[policy.name] = Search(reach, shared, measure, guesses[measure], effort, rounds).best(rivals)
            rivals.append(found[policy.name])
        progress()
    return found


def chosen_priorities(
    simulator: ResponseSimulator, threads: int | None, progress: Callable[[], object] = lambda: None
) -> Mapping[str, Priority]:
    """By the name of each policy. `progress` is called after each."""
    found: dict[str, Priority] = {}
    for question in Question:
        if own := [
            each for each in simulator.policies.values() if each.ordering and each.question is question
        ]:
            found |= _chosen_for(simulator, own, threads, progress)
    return found
