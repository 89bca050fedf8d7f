"""Orders of categories: their lists, their doses, their words, and the search for the best."""

import itertools

import numpy as np
import pandas as pd
import pytest
import scipy

from tests.statistics import ERRORS, assert_frequencies, assert_same_distribution
from vaxnet import networks, planning
from vaxnet.planning import _stages
from vaxnet.planning._runs import priorities, prioritising
from vaxnet.planning._runs.foresight import Future, Turn
from vaxnet.planning._runs.priority_search import Search
from vaxnet.planning._runs.scores import Score
from vaxnet.planning._scenario import categories

AGES = categories.by_age(np.repeat([2.0, 7, 12, 30, 70], [10, 20, 30, 40, 50]), [5, 10, 15, 60])
ROLES = categories.by_column("role", ["nurse", "cook", None, "nurse"])
BABIES, FIVES, TENS, ADULTS, OLD = AGES.names


def reach(offers, is_at_once=True):
    return priorities.Reach(AGES, np.bincount(AGES.numbers), offers, is_at_once)


def test_bands_hold_completed_years_and_an_empty_one_joins_the_one_below():
    found = categories.by_age(np.array([20, 29.9, 30, 55, np.nan]), [5, 20, 30, 40, 50, 80])
    assert found.names == ("20-29", "30-49", "50+", "not given")
    assert found.numbers.tolist() == [0, 0, 1, 2, 3]


@pytest.mark.parametrize(
    ("which", "steps", "words"),
    [
        (AGES, [[TENS, FIVES], [BABIES]], "ages 5 to 14 first, then 0 to 4"),
        (AGES, [[BABIES, ADULTS, OLD]], "ages 0 to 4 and 15 and over first"),
        (AGES, [AGES.names], "everyone alike"),
        (
            AGES,
            [[name] for name in AGES.names],
            "ages 0 to 4 first, then 5 to 9, then 10 to 14, then 15 to 59, and so on down the order",
        ),
        (
            ROLES,
            [["nurse"], ["not given", "cook"]],
            "those whose role is nurse first, then cook or not given",
        ),
    ],
)
def test_the_words_for_an_order(which, steps, words):
    assert which.in_words(steps) == words


def test_doses_go_step_by_step_and_in_proportion_within_one():
    priority = ((OLD,), (BABIES, TENS), (FIVES,), (ADULTS,))
    assert reach(0).doses(priority, 56, 0.8).tolist() == [4, 0, 12, 0, 40]
    assert reach(0).doses(priority, 10**6, 0.8).tolist() == [8, 16, 24, 32, 40]


def test_steps_are_joined_only_if_their_order_is_idle():
    priority = priorities.one_by_one([TENS, BABIES, OLD, FIVES, ADULTS])
    assert reach(30).simplest_form(priority) == ((TENS,),)
    assert reach(40).simplest_form(priority) == ((BABIES, TENS),)
    assert reach(41).simplest_form(priority) == ((BABIES, TENS), (OLD,))
    assert reach(41, is_at_once=False).simplest_form(priority) == ((TENS,), (BABIES,), (OLD,))


def test_each_run_has_its_own_random_order_within_a_step():
    people = pd.DataFrame({"role": ["a", "b", "b", "c", "b"]})
    scenario = planning.DiseaseScenario(
        disease="custom", rate=0, infectious=1, people=people, by="role", doses=1
    )
    simulator = _stages.prepared(networks.from_scipy(np.ones((5, 5)) - np.eye(5)), scenario)
    prioritising.adopt(simulator, {"mass_by_alike": (("c",), ("b",), ("a",))})
    rows = simulator._drawn(simulator.policies["mass_by_alike"], simulator.futures[0], 5, range(3000), 2)
    assert_frequencies(
        map(tuple, rows.tolist()), {(3, *middle, 0): 1 / 6 for middle in itertools.permutations([1, 2, 4])}
    )


def test_populations_share_out_the_runs_whatever_the_batch():
    futures = [Future(None, [], turn=Turn(number, 5)) for number in range(5)]
    for runs in (range(3), range(7, 29), range(2**40, 2**40 + 6)):
        own = [future.plan_runs(future.own_runs(runs)).tolist() for future in futures]
        assert own == [[run for run in runs if run % 5 == number] for number in range(5)]


class Known:
    """Scores with no noise: each dose to a band averts a known number of cases."""

    def __init__(self, reach, worth):
        self.reach, self.worth = reach, worth

    def of(self, priority, measure, effort):
        averted = self.reach.doses(priority, self.reach.offers, 1) @ self.worth if priority else 0
        return Score(1000 - averted, np.zeros(2), np.zeros(2))


@pytest.mark.parametrize(
    ("worth", "offers", "served"),
    [
        ([9, 1, 2, 1, 5], 25, ((BABIES,), (OLD,))),  # a small band is not overlooked
        ([1, 5, 5.01, 1, 1], 15, ((FIVES, TENS),)),  # neighbours that are as good go together
        ([1, 4, 5, 1, 1], 15, ((TENS,),)),
        ([3, 3, 3.01, 3, 3], 40, (AGES.names,)),
        ([1, 7, 1, 6, 8], 90, ((FIVES, OLD), (ADULTS,))),
    ],
)
def test_the_search_finds_the_best_order_and_its_simplest_equal(worth, offers, served):
    own = reach(offers)
    found = Search(own, Known(own, worth), "cases", AGES.names, 40, 8).best([(AGES.names,)])
    assert own.served(found) == served
    assert sorted(itertools.chain(*found)) == sorted(AGES.names)


def four_kinds():
    """The busiest meet only each other, and the links join two large parts."""
    sizes, names = [120, 60, 500, 500], ["busy", "links", "east", "west"]
    contacts = np.array([[16, 0.2, 0.2, 0.2], [0.4, 0, 5, 5], [0.048, 0.6, 5, 0], [0.048, 0.6, 0, 3]])
    kinds = np.repeat(np.arange(4), sizes)
    chances = (contacts / sizes)[np.ix_(kinds, kinds)]
    upper = np.triu(np.random.default_rng(1).random(chances.shape) < chances, 1)
    return networks.from_scipy((upper | upper.T).astype(float)), pd.DataFrame(
        {"kind": np.array(names)[kinds]}
    )


NET, KINDS = four_kinds()
FOUR = planning.DiseaseScenario(
    disease="custom",
    rate=0.08,
    infectious=4,
    people=KINDS,
    by="kind",
    doses=200,
    strategies=[],
    depths=[],
    foreseen=1,
)


def test_with_four_categories_the_order_found_is_as_good_as_the_best_of_all_24():
    found, simulator = planning.choose_priorities(NET, FOUR), _stages.prepared(NET, FOUR)
    for name in ("mass_by_fewest_cases", "beforehand_by_fewest_cases"):

        def cases(priority, runs, name=name):
            prioritising.adopt(simulator, {name: priority})
            return simulator.run(simulator.policies[name], runs, {}, None).cases

        orders = list(map(priorities.one_by_one, itertools.permutations(KINDS.kind.unique())))
        means = {order: cases(order, range(1000)).mean() for order in orders}
        own, best = (cases(each, range(1000, 5000)) for each in (found[name], min(means, key=means.get)))
        assert abs((own - best).mean()) <= ERRORS * scipy.stats.sem(own - best)
        assert max(means.values()) - own.mean() > 2 * ERRORS * own.sem()  # so the order does matter


def test_the_cheap_score_has_the_mean_of_plain_runs_and_its_own_error():
    order = priorities.one_by_one(["west", "links", "busy", "east"])
    name, found = "beforehand_by_fewest_cases", []
    for seed in range(12):
        simulator = _stages.prepared(NET, planning.scenario_from(**vars(FOUR) | {"seed": seed}))
        policy = simulator.policies[name]
        found.append(
            prioritising._scores(simulator, policy, prioritising.reach_of(simulator, policy), 1).of(
                order, "cases", 30
            )
        )
    plain = planning.simulate(NET, FOUR, name, runs=8000, priorities={name: order}).cases
    means = np.array([score.mean for score in found])
    error = np.mean(
        [each.error_of_gap(Score(0, 0 * each.by_short_run, 0 * each.by_whole_run)) for each in found]
    )
    assert abs(means.mean() - plain.mean()) < ERRORS * np.hypot(error / 12**0.5, plain.sem())
    assert 1e-4 < scipy.stats.chi2.cdf(11 * means.var(ddof=1) / error**2, 11) < 1 - 1e-4


def test_everyone_alike_is_a_random_list():
    scenario = planning.scenario_from(**vars(FOUR) | {"strategies": ["random"]})
    alike = {"beforehand_by_alike": [KINDS.kind.unique()]}
    assert_same_distribution(
        planning.simulate(NET, scenario, "beforehand_by_alike", runs=3000, priorities=alike).cases,
        planning.simulate(NET, scenario, "beforehand_random", runs=3000, first_run=3000).cases,
    )
