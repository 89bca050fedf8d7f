"""Each column of the tables, from made-up runs whose answers are known, and the intervals by repetition."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy
from pytest import approx

from vaxnet import networks, planning, ring
from vaxnet._base.policies import MASS, Policy
from vaxnet._base.statistics import bounded_mean_interval, quantile_interval
from vaxnet.planning import _stages
from vaxnet.planning._comparison import ranking, summaries
from vaxnet.planning._comparison.measures import measures

RING = "ring1_omega0.5"
SCENARIO = planning.Scenario(doses=10, beta=1, recovery_time=1, strategies=[], depths=[1], omegas=[0.5])
HUNDRED = networks.from_networkx(nx.path_graph(100))


def made_up(policy, **columns):
    table = pd.DataFrame(columns).assign(policy=policy)
    usual = {
        "peak": 0.01,
        "doses": 0,
        "depletion_time": np.nan,
        "rebound": False,
        "ran_out": False,
        "last_day": 1,
    }
    return table.assign(
        run=range(len(table)), **{name: usual[name] for name in usual.keys() - columns.keys()}
    )


@pytest.fixture(scope="module")
def plan():
    """Of 400 ring runs, 200 never call for a dose, 100 use a few, and 100 run out; 60 of those are large."""
    calls = np.repeat([0, 4, 10], [200, 100, 100])
    rings = made_up(
        RING,
        cases=np.repeat([1, 3, 8, 50], [200, 100, 40, 60]),
        doses=calls,
        ran_out=calls == 10,
        depletion_time=np.where(calls == 10, 3, np.nan),
        rebound=np.repeat([False, True], [375, 25]),
        demand=np.append(np.zeros(200), np.arange(1, 201)),
        cases_if_unlimited=np.repeat([1, 11], [300, 100]),
        peak=np.repeat([0.01, 0.03], 200),
        last_day=np.repeat([2, 6], 200),
    )
    runs = pd.concat([made_up("none", cases=np.repeat([1, 81], 200)), rings])
    return planning.assess(HUNDRED, SCENARIO, runs.sample(frac=1, random_state=1), {})


def test_each_measure_is_over_the_runs_that_its_name_says(plan):
    row = plan.policies.set_index("policy").loc[RING]
    cases = (200 + 300 + 320 + 3000) / 400
    expected = {
        "cases": cases,
        "attack_rate": cases / 100,
        "large_outbreak": 0.15,
        "cases_if_large": 50,
        "averted": 41 - cases,
        "doses_used": 3.5,
        "averted_per_dose": (41 - cases) / 3.5,
        "peak": 0.02,
        "length": 4,
        "calls_for_dose": 0.5,
        "runs_out": 0.5,
        "runs_out_large": 1,
        "rebound": 0.25,
        "sufficient_stock": 190,
        "sufficient_stock_large": 195,
    }
    assert row[list(expected)].to_dict() == approx(expected)
    assert all(row[f"{name}_low"] <= row[name] <= row[f"{name}_high"] for name in expected)
    assert row[["rank", "runs", "stock", "chance_best", "regret"]].tolist() == [1, 400, 10, 1, 0]
    none = plan.policies.set_index("policy").loc["none"]
    assert none[["rank", "stock", "chance_best", "averted", "averted_high"]].tolist() == [2, 0, 0, 0, 0]
    assert none.regret == approx(41 - cases) and none.attack_rate_error == approx(0.4 / math.sqrt(399))
    assert none[["runs_out", "rebound", "sufficient_stock", "averted_per_dose"]].isna().all()


def test_each_interval_against_another_way_to_it(plan):
    row = plan.policies.set_index("policy").loc[RING]

    def ends(name):
        return row[[f"{name}_low", f"{name}_high"]].tolist()

    def by_weights(values, least, most):
        weights = np.random.default_rng(1).dirichlet(np.ones(401), 20_000)
        return [
            np.quantile(weights @ np.append(values, end), q) for end, q in ((least, 0.025), (most, 0.975))
        ]

    cases, doses = np.repeat([1, 3, 8, 50], [200, 100, 40, 60]), np.repeat([0, 4, 10], [200, 100, 100])
    gains = np.repeat([1, 81], 200) - cases
    assert ends("cases") == approx(by_weights(cases, 1, 100), rel=0.005)
    assert ends("averted") == approx(by_weights(gains, -81, 81), rel=0.005)
    assert ends("doses_used") == approx(by_weights(doses, 0, 10), rel=0.005)
    rest = by_weights(gains - row.averted_per_dose * doses, -81, 81)
    assert ends("averted_per_dose") == approx(row.averted_per_dose + np.divide(rest, 3.5), rel=0.005)
    assert ends("runs_out") == approx(scipy.stats.binomtest(100, 200).proportion_ci(method="wilson"))
    assert ends("sufficient_stock") == list(
        scipy.stats.quantile_test(range(1, 201), p=0.95).confidence_interval()
    )
    assert ends("length") == approx(scipy.stats.t.interval(0.95, 399, 4, 2 / math.sqrt(399)))


def test_the_sizes_of_outbreaks(plan):
    assert plan.large_outbreak == 11
    assert plan.sizes.to_numpy().tolist() == [
        *(["none", *row] for row in ([0, 1, 0.5], [2, 10, 0], [11, 40, 0], [41, 100, 0.5])),
        *([RING, *row] for row in ([0, 1, 0.5], [2, 10, 0.35], [11, 40, 0], [41, 100, 0.15])),
    ]


@pytest.mark.parametrize(
    ("people", "changes", "cases"),
    [
        (100, {}, 11),
        (8000, {}, 401),
        (8000, {"initial": 5}, 405),
        (100, {"large": 0.29}, 29),
        (4, {"initial": 4}, 4),
    ],
)
def test_what_counts_as_large(people, changes, cases):
    simulator = _stages.simulator_of(
        networks.from_networkx(nx.empty_graph(people)), replace(SCENARIO, **changes)
    )
    assert simulator.large_outbreak == cases


@pytest.mark.parametrize(("people", "runs"), [(10, 5000), (350_000, 3400), (7_000_000, 200)])
def test_large_networks_get_fewer_runs(people, runs):
    net = networks.Network(np.zeros(people + 1, dtype=np.int32), np.empty(0, dtype=np.int32), range(people))
    assert _stages.simulator_of(net, SCENARIO).default_runs == runs


def test_outbreaks_that_never_start_the_campaign_say_nothing_of_the_stock():
    """Few outbreaks start among the 20 who all meet, and those need a dose for each of the other 18."""
    net = networks.from_networkx(nx.disjoint_union(nx.complete_graph(20), nx.empty_graph(980)))
    scenario = replace(SCENARIO, omegas=[1], runs=2000)
    for doses in (10, 0):
        row = planning.plan(net, replace(scenario, doses=doses)).policies.query("kind == 'ring'").iloc[0]
        assert row.calls_for_dose_low < 0.02 < row.calls_for_dose_high
        assert row[["sufficient_stock", "runs_out"]].tolist() == [19, 1]


def test_too_few_runs_leave_the_stock_open_ended():
    assert quantile_interval([5, 7], 0.95) == approx((7, 5, math.nan), nan_ok=True)
    assert quantile_interval([5], 0.95)[:2] == (5, 0)


def test_for_yes_and_no_the_interval_is_clopper_and_pearsons():
    for events in (0, 3, 100):
        exact = scipy.stats.binomtest(events, 200).proportion_ci()
        assert bounded_mean_interval(np.arange(200) < events, 0, 1)[1:] == approx(exact, abs=2e-4)


@pytest.mark.parametrize("omega", [0.6, 0.65])
def test_intervals_hold_the_mean_when_a_rare_large_outbreak_rules_it(omega):
    net = networks.configuration_model(networks.poisson(6), 20_000, seed=1)
    scenario = planning.Scenario(doses=200, r0=2, recovery_time=1, strategies=[], depths=[1], omegas=[omega])
    model = ring.Model(planning.beta_for(net, 2), omega, 0.01)
    truth = ring.ensemble(net, model, runs=100_000, seed=1).cases
    assert truth[truth > 1000].sum() > truth.sum() / 3
    held, narrow = 0, 0
    largest = _stages.simulator_of(net, replace(scenario, seed=0)).largest_outbreak
    for seed in range(100):
        simulator = _stages.simulator_of(net, replace(scenario, seed=seed))
        policy = simulator.policies[f"ring1_omega{omega}"]
        runs = simulator.batch({policy.name: {}}, range(200), 1)
        simulator.largest_outbreak = largest
        _, low, high = measures(simulator, policy, runs, runs)["cases"]
        held, narrow = held + (low <= truth.mean() <= high), narrow + (high < truth.mean() + 1000)
    assert held >= 90 and narrow >= 90 and 15_000 < largest < 17_000


def worse(samples, families="ab", large=""):
    policies = [
        Policy(name, "", MASS._replace(name=family)) for name, family in zip(samples, families, strict=True)
    ]
    arrays = {name: np.array(sample, dtype=float) for name, sample in samples.items()}
    table = ranking.clearly_worse(policies, arrays, {name: name in large for name in samples})
    return [pair for pair, is_worse in table.stack().items() if is_worse]


def test_a_policy_that_may_hide_large_outbreaks_is_not_called_better():
    samples = {"n": [9000] * 200, "a": [12] * 200, "b": [5] * 200}
    assert worse(samples, "nab") == [("n", "a"), ("n", "b")]
    assert ("a", "b") in worse(samples, "naa") and ("a", "b") in worse(samples, "nab", large="a")
    assert ("a", "b") in worse(samples | {"n": [20] * 200}, "nab")


def test_pairing_sees_what_the_spread_of_sizes_hides():
    sizes = np.random.default_rng(1).integers(1, 100, 2000)
    assert worse({"a": sizes + (np.arange(2000) % 2), "b": sizes[:1900]}) == [("a", "b")]


def test_equal_policies_are_seldom_told_apart():
    rng = np.random.default_rng(1)
    mistakes = [bool(worse({name: rng.poisson(20, 300) for name in "abcd"}, "aaaa")) for _ in range(100)]
    assert sum(mistakes) <= 5


def test_the_stocks_that_a_dose_curve_gives():
    chances = np.array([0.5, 0.04, 0.06, 0.04, 0.01, 0.0])
    curve = pd.DataFrame(
        {"policy": "a", "stock": [0, 10, 20, 30, 40, 60], "cases": [52, 30, 22, 12, 4, 2]}
    ).assign(large_outbreak=chances, large_outbreak_low=chances - 0.02, large_outbreak_high=chances + 0.02)
    assert summaries.stocks(curve, 0.05).iloc[0].tolist()[:8] == ["a", 30, 1, 40, 37, 60, 2, 0]
    shares = (52 - curve.cases) / 50
    unsure = curve.assign(benefit=shares, benefit_low=shares - 0.08, benefit_high=shares + 0.2)
    assert summaries.stocks(unsure, 0.05).iloc[0].tolist()[-2:] == [25, 50]
    assert summaries.stocks(curve.assign(cases=5), 0.0).iloc[0][1:5].tolist() == approx(
        [math.nan, 31, math.nan, 0], nan_ok=True
    )


def test_the_dose_curve_of_a_list_on_separate_pairs():
    """Of 100 pairs that always infect, s doses leave a second case with chance (200 − 2s)/(200 − s)."""
    pairs = networks.from_networkx(nx.disjoint_union_all([nx.path_graph(2)] * 100))
    scenario = replace(
        SCENARIO, doses=50, strategies=["degree"], omegas=[], large=0.01, risk=0.3, runs=20_000
    )
    plan = planning.plan(pairs, scenario)
    curve = plan.doses.set_index("stock")
    exact = np.maximum(200 - 2 * curve.index, 0) / (200 - curve.index)
    assert (
        np.abs(curve.large_outbreak - exact) <= curve.large_outbreak_high - curve.large_outbreak_low
    ).all()
    assert (
        curve.cases.to_numpy() == approx(1 + curve.large_outbreak) and (curve.doses_used == curve.index).all()
    )
    assert (curve.index[0], curve.index[-1], set(curve.runs)) == (0, 199, {20_000})
    assert 83 <= plan.stocks.least_stock[0] <= 85 and curve.index[curve.index < 83].max() >= 80
    _, low, high = curve.filter(like="next_tenth").dropna().loc[50]
    assert low - 0.005 < 100 / 150 - 90 / 145 < high + 0.005 and high - low < 0.03


def test_courses_in_time_on_a_ring_of_people():
    cycle = networks.from_networkx(nx.cycle_graph(21))
    courses = planning.plan(cycle, replace(SCENARIO, omegas=[1], start=0.2, runs=9)).courses.set_index(
        ["policy", "day"]
    )
    assert courses.cases["none"].to_dict() == {day: min(1 + 2 * day, 21) for day in range(12)}
    assert courses.loc["ring1_omega1.0"][["cases", "doses_low", "doses_high", "runs"]][
        1:4
    ].to_numpy().tolist() == [
        [3, 0, 0, 9],
        [5, 0, 0, 9],
        [5, 2, 2, 9],
    ]
