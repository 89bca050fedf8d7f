"""Lists are chosen on some contacts and judged on others, and the choosers are told the truth."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import binom

from tests.statistics import assert_mean
from vaxnet import networks, planning, response, targeting
from vaxnet.networks import People
from vaxnet.planning import _stages
from vaxnet.planning._runs.foresight import Future, margin_of_copies

TOWN = networks.households_and_school(120, seed=1)
EBOLA = planning.DiseaseScenario(disease="ebola", r0=2, doses=20, strategies=["degree"], runs=200)
# Every contact infects, so an outbreak is the first case's part of the network.
SURE = planning.DiseaseScenario(
    disease="custom", rate=1e9, incubation=1, infectious=1, doses=1, depths=[], strategies=["degree"]
)
STARS = networks.from_networkx(nx.disjoint_union(nx.star_graph(6), nx.star_graph(5)))


def cases(net, scenario, policy="beforehand_degree", runs=4000, **options):
    return planning.simulate(net, scenario, policy, runs=runs, **options).cases


@pytest.fixture
def shifts(tmp_path):
    """In each half there are stars of 6, 5 and 2 people. The hub of the first is in the last of the other."""
    early = {"dawn": "01234", "steady": "5678", "dusk": "9"}
    late = {"dusk": "56789", "steady": "0123", "dawn": "4"}
    pairs = [(hub, f"p{leaf}") for half in (early, late) for hub, leaves in half.items() for leaf in leaves]
    rows = [f"{time},{hub},{leaf}\n" for time, (hub, leaf) in enumerate(pairs)]
    (path := tmp_path / "shifts.csv").write_text("time,source,target\n" + "".join(rows))
    return networks.read(path)


# A half reaches an R0 of 32 / 20 when every contact infects.
TIMED = replace(SURE, rate=None, r0=1.6 - 1e-9, weighted=False)


def test_with_times_each_half_judges_the_list_of_the_other(shifts):
    chosen = planning.choose_targets(shifts, "degree", scenario=TIMED)
    assert chosen == ["steady"] and chosen.held_out == {"early": ["dawn"], "late": ["dusk"]}
    assert_mean(cases(shifts, TIMED, "none"), (6 * 6 + 5 * 5 + 2 * 2) / 13)
    assert_mean(cases(shifts, TIMED), (6 * 6 + 5 * 5 + 1) / 13)
    assert_mean(cases(shifts, replace(TIMED, list=["steady"]), "beforehand_list"), (6 * 6 + 4 + 2 * 2) / 13)


def test_both_halves_are_met_equally_often(shifts):
    """The hub of the early half has one contact in the late one."""
    sizes = cases(shifts, replace(TIMED, first=["dawn"]), "none", runs=256)
    assert sizes.value_counts().to_dict() == {6: 128, 2: 128}


def test_contacts_that_are_known_exactly_ignore_the_times(shifts):
    exact = replace(TIMED, foreseen=1)
    assert not planning.choose_targets(shifts, "degree", scenario=exact).held_out
    assert cases(shifts, exact).equals(cases(replace(shifts, early_share=None), exact))


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({}, "chosen on one half of the time and tested on the other, both ways round; people missing"),
        ({"foreseen": 0.5}, "`foreseen` was not used"),
        ({"foreseen": 1}, "taken as exactly known, so lists were chosen and tested on the same ones; people"),
        ({"r0": 1.7}, "chosen knowing 70% of them (`foreseen`) and tested on all; people missing"),
        ({"r0": 1.7}, "The times of the contacts were not used"),
    ],
)
def test_the_plan_says_what_was_done(shifts, changes, sentence):
    assert sentence in planning.plan(shifts, replace(TIMED, runs=20, **changes)).summary()


def test_copies_keep_their_share_of_the_contacts_with_their_weights():
    (future,) = _stages.simulator_of(TOWN, replace(EBOLA, foreseen=0.6)).futures
    whole, copies = TOWN.to_scipy().toarray(), [sight.net.to_scipy().toarray() for sight in future.sights]
    assert future.net is TOWN and len({copy.tobytes() for copy in copies}) == 7
    assert all((copy == copy.T).all() and (copy[copy > 0] == whole[copy > 0]).all() for copy in copies)
    assert_mean(np.concatenate([copy[np.triu(whole) > 0] > 0 for copy in copies]), 0.6)


def test_a_copy_mistakes_the_larger_hub_as_often_as_it_should():
    larger, smaller = binom(6, 0.7), binom(5, 0.7)
    chance = sum(larger.pmf(k) * (smaller.cdf(k - 1) + smaller.pmf(k) / 2) for k in range(7))
    lists = [
        planning.choose_targets(STARS, "degree", scenario=replace(SURE, seed=seed)) for seed in range(60)
    ]
    assert all(chosen == [0] for chosen in lists)
    assert_mean([each == [0] for chosen in lists for each in chosen.held_out.values()], chance)


# The mean cases on the two stars, by the hub that is vaccinated.
AFTER = {0: (6 + 6 * 6) / 13, 7: (7 * 7 + 5) / 13}
MISLED = replace(SURE, seed=2)  # some of its copies pick the smaller hub


def test_the_runs_judge_the_lists_of_the_copies_in_turn():
    chosen = planning.choose_targets(STARS, "degree", scenario=MISLED)
    hubs = [hub for (hub,) in chosen.held_out.values()]
    sizes = cases(STARS, MISLED, runs=7000, targets=chosen)
    assert set(hubs) == {0, 7}
    for copy, hub in enumerate(hubs):
        assert_mean(sizes[copy::7], AFTER[hub])
    assert_mean(cases(STARS, replace(SURE, foreseen=1)), AFTER[0])


def test_a_list_that_was_stored_is_judged_fairly_and_one_that_was_changed_as_it_is():
    chosen = planning.choose_targets(STARS, "degree", scenario=MISLED)
    assert cases(STARS, MISLED, targets=list(chosen)).equals(cases(STARS, MISLED, targets=chosen))
    chosen[0] = 7
    assert_mean(cases(STARS, MISLED, targets=chosen), AFTER[7])


def test_rings_trace_the_contacts_that_happen():
    known, unknown = (cases(TOWN, replace(EBOLA, foreseen=share), "ring1", 200) for share in (1, 0.1))
    assert known.equals(unknown)


def test_a_list_waits_as_long_as_tracing_unless_told_otherwise():
    pair = networks.from_networkx(nx.path_graph(2))
    scenario = replace(SURE, rate=0.2, infectious=9, trace_delay=3, first=[0], list=[1], depths=[1])
    for policy in ("ring1", "mass_list"):
        assert_mean(cases(pair, scenario, policy), 2 - math.exp(-0.2 * 3))
    assert_mean(cases(pair, replace(scenario, list_delay=1), "mass_list"), 2 - math.exp(-0.2))
    assert set(cases(pair, replace(scenario, list_delay=0), "mass_list")) == {1}


def test_the_halves_share_out_every_run_and_every_draw():
    halves = [Future(TOWN, [], half=half) for half in (0, 1)]
    for runs in (range(128), range(3, 70), range(65, 66)):
        numbers = [each.plan_runs(each.own_runs(runs)) for each in halves]
        assert sorted(np.concatenate(numbers)) == list(runs)
    assert all(sorted(each.plan_runs(range(64)) % 64) == list(range(64)) for each in halves)


def test_the_margin_is_that_of_the_copies_alone():
    noise = np.random.default_rng(1).normal(size=(20_000, 3))
    assert margin_of_copies((noise + np.arange(3)).ravel(), 3) == approx(4.303 / math.sqrt(3), rel=0.02)
    assert margin_of_copies((noise - noise.mean(axis=0)).ravel(), 3) == 0


def calls_to(module, name, monkeypatch):
    calls, real = [], getattr(module, name)

    def noted(*arguments, **options):
        calls.append((arguments, options))
        return real(*arguments, **options)

    monkeypatch.setattr(module, name, noted)
    return calls


def test_the_optimiser_is_told_the_disease_the_vaccine_and_the_people(monkeypatch):
    calls = calls_to(targeting, "optimise", monkeypatch)
    ids = tuple(map(str, range(13)))
    people = People(ids, immune=("3",), risk={label: 1.0 + int(label) for label in ids})
    values = {"rate": "0.1..0.3", "infectious": 4, "immune": 0.25, "efficacy": 0.9, "uptake": 0.5}
    scenario = replace(SURE, doses=None, deliveries={0: 1, 9: 2}, people=people, rank_by="harm", **values)
    chosen = planning.choose_targets(STARS, "optimised", scenario=replace(scenario, foreseen=1))
    assert [count for (_, count), _ in calls] == [2, 4]
    assert [options["immune"] for _, options in calls] == [[3], [3, *chosen[:2]]]
    for _, options in calls:
        assert options["transmissibility"] == approx((1 - math.exp(-0.2 * 4)) * 0.75)
        assert options["efficacy"] == 0.45 and list(options["risk"]) == list(range(1, 14))
    planning.choose_targets(STARS, "optimised", scenario=replace(scenario, foreseen=1, rank_by="cases"))
    assert calls[-1][1]["risk"] is None


def test_on_a_copy_the_optimiser_sees_fewer_contacts_and_the_same_r0(monkeypatch):
    calls = calls_to(targeting, "optimise", monkeypatch)
    net = networks.from_networkx(nx.complete_graph(12))
    planning.choose_targets(net, "optimised", scenario=replace(SURE, rate=None, r0=2), threads=1)
    assert [seen.n_edges < 66 for (seen, _), _ in calls] == [False] + [True] * 7
    for (seen, _), options in calls:
        onward = (seen.degrees**2).sum() / seen.degrees.sum() - 1
        assert options["transmissibility"] == approx(2 / onward)


def test_the_cut_for_close_contacts_is_chosen_on_outbreaks_that_do_not_judge_it(monkeypatch):
    calls = calls_to(response, "ensembles", monkeypatch)
    table = planning.simulate(TOWN, EBOLA, "ring1_close", runs=50)
    seeds = pd.DataFrame(
        {"cut": ring.min_weight, "seed": options["seed"]} for each, options in calls for ring, *_ in each[2]
    )
    choosing, judging = seeds[:-2], seeds[-2:]  # with the stock, and with no limit
    assert choosing.cut.nunique() > 1 and set(judging.cut) == set(table.min_weight)
    assert choosing.seed.nunique() == 1 and set(choosing.seed).isdisjoint(judging.seed)
