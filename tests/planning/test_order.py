"""The order, what it buys and what holds it back, on a star whose outbreaks are binomial."""

import json
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from pytest import approx
from scipy.stats import binom

from tests.statistics import ERRORS
from vaxnet import networks, planning
from vaxnet.planning._page import ordering, record

TOWN = networks.households_and_school(120, seed=1)
STAR = networks.from_networkx(nx.star_graph(20))
RUNS, CHANCE = 5000, 0.22
IN_A_WEEK = 1 - math.sqrt(1 - CHANCE)
# The hub is reported as it turns infectious, and stays so for 14 days. An outbreak is large from 1 + 3 cases.
HUB = planning.DiseaseScenario(
    disease="custom",
    rate=-math.log(1 - CHANCE) / 14,
    incubation=50,
    infectious=14,
    first=[0],
    doses=10,
    depths=[1],
    strategies=[],
    runs=RUNS,
)


def order_of(plan):
    return json.loads(record.as_json(plan, None))["order"]


def about(chance, runs=RUNS):
    """For a figure made from up to three sets of runs."""
    return approx(chance, abs=ERRORS * math.sqrt(2 * chance * (1 - chance) / runs))


def large_with(*groups):
    """The chance that 3 or more are infected, from groups of (people, chance)."""
    chances = [1.0]
    for people, chance in groups:
        chances = np.convolve(chances, binom.pmf(range(people + 1), people, chance))
    return chances[3:].sum()


@pytest.fixture(scope="module")
def plan():
    return planning.plan(STAR, HUB)


def test_the_order_and_what_it_buys(plan):
    order = order_of(plan)
    assert large_with((4, CHANCE)) < 0.05 < large_with((5, CHANCE))
    assert (order["doses"], order["least_stock"], order["aim"]) == (16, 16, "tolerance")
    assert order["large_outbreak_without"] == about(large_with((20, CHANCE)))
    assert order["large_outbreak_with"] == about(large_with((4, CHANCE)))
    assert order["cases_averted"] == approx(16 * CHANCE, abs=ERRORS * binom.std(20, CHANCE) / math.sqrt(RUNS))
    assert order["cases_averted_low"] < 16 * CHANCE < order["cases_averted_high"] < 16 * CHANCE + 0.1
    error = binom.std(20, CHANCE) / math.sqrt(RUNS) / (1 + 20 * CHANCE)  # of the mean with no vaccine
    assert order["cases_averted_high"] - order["cases_averted"] == approx(
        math.hypot(plan.order_effect.cases_averted.high - order["cases_averted"], 1.96 * error * 16 * CHANCE),
        rel=0.05,
    )
    assert "Your stock of 10 doses is 6 doses short." in plan.summary() and not order["shortfalls"]


def test_the_conditions_of_the_order(plan):
    order, seen = order_of(plan), binom.sf(1, 4, CHANCE)
    assert order["large_outbreak_if_late"] == about(large_with((4, CHANCE), (16, IN_A_WEEK)))
    assert order["cases_averted_if_late"] == approx(16 * (CHANCE - IN_A_WEEK), abs=ERRORS * 0.02)
    assert order["reports_seen"] == 3
    assert order["large_outbreak_once_seen"] == about(large_with((4, CHANCE)) / seen, RUNS * seen)


def test_the_typical_outbreak_and_the_bad_one():
    plan = planning.plan(STAR, replace(HUB, rate=-math.log(1 - 0.27) / 14))
    table = plan.policies.set_index("policy")
    for policy, exposed in (("none", 20), ("ring1", 10)):
        expected = 1 + binom.ppf([0.5, 0.95], exposed, 0.27)
        assert table.loc[policy, ["cases_median", "cases_p95"]].tolist() == expected.tolist()
    assert (
        "A typical outbreak then has 4 cases, and a bad one (one in twenty) reaches 6. With no vaccine, a "
        "typical one has 6 and a bad one 10." in plan.summary()
    )


def test_the_typical_and_the_bad_hold_in_fresh_runs():
    scenario = planning.DiseaseScenario(
        disease="ebola", doses=20, strategies=["degree"], depths=[1], runs=3000
    )
    for row in planning.plan(TOWN, scenario).policies.itertuples():
        fresh = planning.simulate(TOWN, scenario, row.policy, runs=3000, first_run=10**6).cases
        for share, size in ((0.5, row.cases_median), (0.95, row.cases_p95)):
            error = ERRORS * math.sqrt(2 * share * (1 - share) / 3000)
            assert (fresh < size).mean() - error <= share <= (fresh <= size).mean() + error


@pytest.mark.parametrize(
    ("doses", "verdict"),
    [
        (30, "Your stock of 30 doses is enough for that, with 14 doses to spare."),
        (16, "Your stock of 16 doses is enough for that, with none to spare."),
        ("12..19", "Your stock of 12 to 19 doses is enough only if it comes to that many."),
    ],
)
def test_a_stock_that_is_enough_gets_no_order(doses, verdict):
    text = ordering.how_many(planning.plan(STAR, replace(HUB, doses=doses)))
    assert text.startswith("It takes 16 doses") and verdict in text


def test_doses_to_spare_still_avert_cases():
    text = ordering.how_many(planning.plan(STAR, replace(HUB, doses=30)))
    assert text.endswith(
        "An order of 16 averts 3.5 of the 5.4 cases of an average outbreak, and your whole stock 4.4."
    )


def test_later_deliveries_do_not_swell_the_order():
    plan = planning.plan(STAR, replace(HUB, doses=None, deliveries={0: 2, 20: 30}))
    (shortfall,) = (order := order_of(plan))["shortfalls"]
    assert order["doses"] == 16 and plan.doses.stock.max() == 32 and order["largest_stock"] == 32
    assert shortfall["limit"] == "later_deliveries" and shortfall["cases_without"] == 1
    assert shortfall["large_outbreak"] == about(large_with((18, CHANCE)))
    assert "is enough in number, but part of it comes too late." in plan.summary()
    assert "The whole order must be at hand once a case is reported:" in plan.summary()


@pytest.mark.parametrize(
    ("changes", "limit", "sentence"),
    [
        ({"doses": None, "deliveries": {7: 30}}, "first_delivery", "The timing falls short, and no stock"),
        ({"per_day": 1}, "per_day", "The limit of 1 dose a day"),
    ],
)
def test_what_falls_short_when_no_stock_does(changes, limit, sentence):
    plan = planning.plan(STAR, replace(HUB, **changes))
    (shortfall,) = (order := order_of(plan))["shortfalls"]
    assert order["aim"] == "out_of_reach" and order["least_stock"] is None and order["doses"] <= 20
    assert (shortfall["limit"], shortfall["cases_without"], shortfall["large_outbreak_without"]) == (
        limit,
        1,
        0,
    )
    assert sentence in plan.summary()
    if limit == "first_delivery":
        assert shortfall["large_outbreak"] == about(large_with((20, IN_A_WEEK)))
        assert "must be at hand 7 days after a case is reported" in plan.summary()


def test_an_order_that_buys_next_to_nothing_is_not_advised():
    plan = planning.plan(STAR, replace(HUB, delay=13))
    averted = 20 * (math.exp(-13 * HUB.rate) - (1 - CHANCE))
    assert order_of(plan)["cases_averted"] == approx(0.9 * averted, abs=0.1 * averted)
    assert "changes little, whatever the stock" in plan.summary() and "averts only 0." in plan.summary()
    assert "rder " + str(order_of(plan)["doses"]) not in plan.summary()


def test_doses_that_come_too_late_are_blamed_and_not_the_vaccine():
    plan = planning.plan(STAR, replace(HUB, doses=None, deliveries={13.5: 30}, list=[1]))
    assert "The doses come too late or are given too slowly to change much" in plan.summary()
    assert "at best with this timing and pace" in plan.summary()
    assert "the people on your own list, once the doses come" in set(plan.policies.vaccinates)


def test_the_list_is_long_enough_for_the_order_despite_refusals():
    values = {"r0": 2, "efficacy": 0.9, "uptake": 0.8, "doses": 3, "strategies": ["degree"], "depths": []}
    plan = planning.plan(TOWN, planning.DiseaseScenario(disease="ebola", runs=1000, **values))
    order, names = order_of(plan), plan.targets["degree"]
    assert order["doses"] > 10 and len(set(names)) == len(names) >= order["doses"] / 0.8
    assert f"It has {math.ceil(order['doses'] / 0.8)} names" in plan.files()["report.html"].decode()


def test_the_order_moves_with_the_seed_as_its_interval_says():
    scenario = planning.DiseaseScenario(
        disease="ebola",
        r0=2,
        efficacy=0.9,
        doses=20,
        strategies=["degree"],
        depths=[],
        runs=1000,
        risk=0.05,
        dispersion=1,
    )
    orders = [order_of(planning.plan(TOWN, replace(scenario, seed=seed))) for seed in range(12)]
    doses, low, high = (
        np.array([order[f"least_stock{end}"] for order in orders]) for end in ("", "_low", "_high")
    )
    assert ((low <= doses.mean()) & (doses.mean() <= high)).sum() >= binom.ppf(0.01, 12, 0.95)
    assert np.median(high - low) < 3 * 4 * doses.std(ddof=1)  # nor is it needlessly wide
