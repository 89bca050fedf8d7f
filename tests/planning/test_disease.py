"""The plan on the response model: its inputs, its people and its policies."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.statistics import assert_frequencies, assert_mean
from vaxnet import networks, planning, response, targeting
from vaxnet._base import policies
from vaxnet._base.inputs.declared import INPUTS
from vaxnet.networks import People
from vaxnet.planning import Range, _stages
from vaxnet.planning._runs import targets
from vaxnet.planning._runs.drawn import drawn_lists
from vaxnet.planning._runs.foresight import Sight
from vaxnet.planning._runs.response_simulator import ResponseSimulator
from vaxnet.planning._runs.supply import Change

TOWN = networks.households_and_school(120, seed=1)
FORESEEN = INPUTS["foreseen"].assumed
PATH = networks.from_networkx(nx.path_graph("abcd"))
EBOLA = planning.DiseaseScenario(
    disease="ebola", r0=2, efficacy=0.8, doses=20, strategies=["degree"], runs=300
)
SURE = planning.DiseaseScenario(
    disease="custom", rate=1e9, incubation=1, infectious=1, strategies=[], runs=40
)


def simulator(net=TOWN, scenario=EBOLA, **changes):
    return _stages.simulator_of(net, replace(scenario, **changes))


def test_every_value_reaches_the_model():
    values = {
        "rate": 0.1,
        "incubation": (5, 2),
        "presymptomatic": 1.5,
        "infectious": (4, 1),
        "asymptomatic": 0.1,
    }
    values |= {
        "immune": 0.2,
        "found": 0.3,
        "report_delay": (3, 1),
        "isolation": 0.4,
        "traced": 0.5,
        "trace_delay": 2.5,
    }
    values |= {
        "follow_up": True,
        "alarm": 3,
        "efficacy": 0.6,
        "delay": 7,
        "leaky": True,
        "window": 2,
        "uptake": 0.7,
    }
    values |= {"deliveries": {0: 5, 9: 6}, "per_day": 4, "weighted": False}
    scenario = planning.DiseaseScenario(disease="mpox", **values)
    assert simulator(scenario=scenario).models == [response.Model.of(**values)]


@pytest.mark.parametrize("name", response.PRESETS)
def test_a_preset_gives_its_own_model_and_its_sources_ranges(name):
    preset, net = response.preset(name), networks.from_networkx(nx.complete_graph(30))
    points = {key: figure.value for key, figure in preset.estimates.items() if figure.span}
    scenario = planning.DiseaseScenario(disease=name.upper(), doses=3)
    assert simulator(net, scenario, **points).models == [preset.model(deliveries={0: 3})]
    found = simulator(net, scenario)
    assert found.design.ranges == {key: Range(*preset.estimates[key].span) for key in points}
    assert {
        each.name: each.source
        for each in (*found.assumptions, *found.options)
        if each.origin in ("sourced", "assumed")
    } == {key: figure.source for key, figure in preset.estimates.items()} | {"foreseen": FORESEEN}
    assert found.title == preset.title


@pytest.mark.parametrize(
    ("text", "duration"),
    [
        ("3", 3),
        ("3,2", (3, 2)),
        ("3 ± 2", (3, 2)),
        ([3, "2"], (3, 2)),
        ("3,0", 3),
        ("lognormal:3,2", response.lognormal(3, 2)),
    ],
)
def test_ways_to_write_a_duration(text, duration):
    assert simulator(scenario=replace(EBOLA, incubation=text)).model.disease.incubation == duration


def test_ranges_fill_their_space_in_every_kind_of_input():
    models = simulator(
        report_delay="1..5,1..2", alarm="1..4", doses=None, deliveries="0:10..25,5..9:3"
    ).models
    means, deviations = np.transpose([model.surveillance.report_delay for model in models])
    assert np.histogram(means, 64, (1, 5))[0].tolist() == [1] * 64
    assert np.histogram2d(means, deviations, 2, [(1, 5), (1, 2)])[0].tolist() == [[16, 16]] * 2
    assert sorted(model.surveillance.alarm for model in models) == list(np.repeat([1, 2, 3, 4], 16))
    assert sorted(model.supply.deliveries[0] for model in models) == list(np.repeat(range(10, 26), 4))
    assert np.histogram([max(model.supply.deliveries) for model in models], 4, (5, 9))[0].tolist() == [16] * 4


def test_the_policies_follow_from_the_network_and_the_people():
    lists = ["mass_degree", "beforehand_degree"]
    assert planning.policy_names(TOWN, EBOLA) == [
        "none",
        "ring1",
        "ring2",
        "ring1_close",
        "ring2_close",
        *lists,
    ]
    assert planning.policy_names(TOWN, replace(EBOLA, weighted=False, depths=[2])) == [
        "none",
        "ring2",
        *lists,
    ]
    people = People(("a",), groups={"a": "x"})
    late = replace(SURE, people=people, list=["b"], deliveries={3: 1}, depths=[])
    assert planning.policy_names(PATH, late) == ["none", "group", "mass_list"]
    assert simulator(PATH, late).notes == [
        "No doses are there on day 0, so vaccination beforehand is not compared."
    ]
    assert simulator().model.weighted and not simulator().notes
    assert simulator(weighted=False).notes == [
        "The network has weights, but every contact counts the same, as you asked."
    ]


def test_every_policy_meets_the_same_outbreaks_and_is_ranked_in_its_own_question():
    table = planning.plan(TOWN, replace(EBOLA, efficacy=0, strategies=["random", "degree"])).policies
    assert table.cases.nunique() == 1 and not table.averted.any() and not table.regret.any()
    assert table.chance_best.tolist() == approx([1 / 7] * 7 + [1 / 3] * 2)
    assert table.chance_best_low.tolist() == approx(table.chance_best_high.tolist())
    useful = planning.plan(
        TOWN, replace(EBOLA, runs=2000, dispersion=100, follow_up=False, delay_to="infection")
    ).policies.set_index("policy")
    assert (
        useful.question.tolist() == ["reacting"] * 6 + ["beforehand"]
        and useful["rank"].iloc[[0, -1]].eq(1).all()
    )
    assert useful.cases.idxmin() == "beforehand_degree" and useful["rank"]["none"] == 6
    assert useful.averted.to_numpy() == approx(useful.cases["none"] - useful.cases)


def test_who_each_policy_reaches_on_a_path():
    people = People(("a", "b", "d"), groups={"a": "x", "d": "x"}, risk={"a": 1, "b": 10, "d": 100})
    scenario = replace(
        SURE, rate=0, first=["a"], people=people, list=["d", "c", "b"], deliveries={0: 1, 5: 9}
    )
    plan = planning.plan(PATH, scenario)
    table = plan.policies.set_index("policy")
    doses = {"none": 0, "ring1": 1, "ring2": 2, "group": 1, "mass_list": 3, "beforehand_list": 1}
    assert table.doses_used.to_dict() == doses and set(table.length) == {2} and set(table.harm) == {1}
    assert table.stock.to_dict() == dict.fromkeys(doses, 10) | {"none": 0, "beforehand_list": 1}
    assert table.sufficient_stock.dropna().to_dict() == {"ring1": 1, "ring2": 2, "group": 1}
    assert plan.targets == {"list": ["d", "c", "b"]} and math.isnan(plan.beta)
    assert planning.simulate(PATH, replace(scenario, rate=1e9), "none", runs=1).harm[0] == 111 + 37
    assert plan.doubts[0] == (
        "The table of people lacks 1 of the 4 in the network, 'c'. They have the mean risk, 37 and no group."
    )


def test_ids_that_match_nobody_are_reported_and_text_matches_numbers():
    net, people = networks.from_networkx(nx.path_graph(3)), People(("0", "1", "2", "7", "x"), immune=("1",))
    found = simulator(net, SURE, people=people, list=["2", "nobody", "1", "2"], first=["0"], doses=1)
    assert (
        found.net.labels == (0, 1, 2, "7", "x")
        and found.net.n_edges == 2
        and found.targets(policies.OWN_LIST) == [2]
    )
    assert (
        "has 2 ids that the network lacks, '7' and 'x'; they count as people with no contacts"
        in found.warnings[0]
    )
    assert found.warnings[1] == "Your list has 1 id that the network lacks, 'nobody'. They are left out."
    assert found.model.known_immune == (1,) and found.initial == [0]
    assert planning.with_people(found.net, people) is found.net


def test_the_files_of_people_and_lists_take_options_of_their_own(tmp_path):
    (people := tmp_path / "people.csv").write_text("id,ward\na,NA\nb,NA\nc,Аня\nd,Аня\n", "cp1251")
    (lists := tmp_path / "lists.csv").write_text("strategy,order,label\ndegree,1,b\nrandom,1,d\nrandom,2,a\n")
    with pytest.raises(ValueError, match=r"encoding=.*options for this file go in `people_options`"):
        simulator(PATH, SURE, people=people)
    with pytest.raises(ValueError, match=r"strategy=.*options for this file go in `list_options`"):
        simulator(PATH, SURE, list=lists)
    with pytest.warns(networks.ReadingWarning):
        assert (
            "`people_options`"
            in simulator(PATH, SURE, people=people, people_options="encoding=cp1251").warnings[0]
        )
    options = {"people_options": "encoding=cp1251 missing=NA header=true", "list_options": "strategy=random"}
    found = simulator(PATH, SURE, people=people, list=lists, **options)
    assert found.groups == {"c": "Аня", "d": "Аня"} and found.targets(policies.OWN_LIST) == ["d", "a"]
    assert found.notes[0] == "In the table of people: gave no group to 2 of the 4 people."


def test_with_no_doses_in_stock_the_order_is_still_for_a_good_list():
    plan = planning.plan(TOWN, replace(EBOLA, doses=0, strategies=["random", "degree"], runs=50))
    assert set(plan.stocks.policy) == {"ring1", "ring2", "ring1_close", "mass_degree", "beforehand_degree"}


def test_a_large_network_gets_less_work(monkeypatch):
    monkeypatch.setattr(ResponseSimulator, "budget", 1)
    monkeypatch.setattr(ResponseSimulator, "sampling_budget", 1e5)
    monkeypatch.setattr(targets, "_EXACT_BETWEENNESS", 0)
    plan = planning.plan(TOWN, replace(EBOLA, strategies=["betweenness"], runs=None))
    assert set(plan.policies.runs) == set(plan.doses.runs) == {400}
    leaders = plan.policies.drop_duplicates("family").query("policy != 'none'").policy.tolist()
    assert set(plan.stocks.policy) == {leaders[0], "mass_betweenness", "beforehand_betweenness"}
    assert plan.doses.groupby("policy").size().between(7, 7 + 1 + 3 * 3).all()
    searches = 100_000 // (TOWN.n_nodes + 2 * TOWN.n_edges)
    assert plan.warnings[-1] == (
        "On so large a network, who links its parts (betweenness) was estimated: from 32 sources, and again "
        f"after every {math.ceil(23 / (searches // 32))} removals. The exact form may do better."
    )


def test_lists_leave_out_the_immune_and_go_on_past_refusals():
    star, people = (
        networks.from_networkx(nx.star_graph(40)),
        People(tuple(map(str, range(41))), immune=("0",)),
    )
    scenario = replace(SURE, people=people, doses=4, uptake=0.5, strategies=planning.Scenario.strategies)
    plan = planning.plan(star, scenario)
    assert all(len(labels) >= 8 and 0 not in labels for labels in plan.targets.values())
    assert len(plan.targets["random"]) == 8  # no order is for it, so it is no longer
    assert set(plan.policies.query("strategy.notna()").doses_used) == {4}


def test_the_optimised_list_protects_the_frail_when_asked_and_serves_the_first_delivery_first():
    net = networks.from_networkx(nx.disjoint_union(nx.star_graph(9), nx.star_graph(4)))
    people = People(tuple(map(str, range(15))), risk={str(i): 100.0 if i > 10 else 1.0 for i in range(15)})
    scenario = replace(
        SURE, people=people, strategies=["optimised"], deliveries={0: 1, 9: 1}, runs=400, foreseen=1
    )
    assert planning.plan(net, scenario).targets["optimised"][:2] == [0, 10]
    by_harm = planning.plan(net, replace(scenario, rank_by="harm", deliveries={0: 1}, list=[0], depths=[]))
    assert by_harm.targets["optimised"][0] == 10
    ahead = by_harm.policies.query("question == 'beforehand'")
    assert ahead[["strategy", "rank", "rank_by_harm", "rank_by_cases"]].to_numpy().tolist() == [
        ["optimised", 1, 1, 2],
        ["list", 2, 2, 1],
    ]


def test_the_optimised_list_is_no_worse_with_a_weak_vaccine_that_some_refuse():
    lists = ["degree", "strength", "betweenness", "optimised"]
    table = planning.plan(
        TOWN, replace(EBOLA, r0=3, efficacy=0.6, uptake=0.7, strategies=lists, runs=4000, foreseen=1)
    ).policies
    assert table.set_index("policy")["rank"]["beforehand_optimised"] == 1


def test_the_cut_for_close_contacts_is_the_one_that_spends_scarce_doses_best():
    """Each person has one contact that surely infects, and many that seldom do."""
    graph = nx.complete_graph(30)
    weights = {(u, v): 1000 if u // 2 == v // 2 else 1 + (u + v) % 2 for u, v in graph.edges}
    nx.set_edge_attributes(graph, weights, "weight")
    scenario = replace(SURE, rate=0.01, doses=1, depths=[1], runs=500)
    best = planning.plan(networks.from_networkx(graph), scenario).policies.iloc[0]
    assert (best.policy, best.min_weight, best["rank"], best.tied) == ("ring1_close", 1000, 1, False)


def test_other_stocks_come_whole_at_the_first_delivery():
    star = networks.from_networkx(nx.star_graph(12))
    found = simulator(star, SURE, rate=math.log(2), first=[0], deliveries={0: 1, 50: 3})
    assert_mean(found.run(found.policies["ring1"], range(2000), {}, 1, Change(stock=8)).cases, 1 + 4 / 2)
    plan = planning.plan(star, replace(found.scenario, depths=[1]))
    assert plan.doses.stock.max() == 12 and plan.doses.cases.iloc[-1] == 1


def test_with_no_stock_it_only_says_how_many():
    plan = planning.plan(TOWN, replace(EBOLA, doses=None, r0=3))
    assert plan.doses.policy.nunique() == 5 and "averted_by_next_tenth" not in plan.doses
    assert sorted(plan.targets["degree"]) == sorted(TOWN.labels) and "chosen for 12 doses" in plan.summary()


@pytest.mark.parametrize("strategy", ["random", "acquaintance"])
def test_drawn_lists_follow_the_rule_of_targeting(strategy):
    net = networks.from_networkx(nx.Graph([(0, 1), (1, 2), (1, 3), (2, 3), (4, 4)]))
    sights = [Sight("all", net, (), 1)]
    lists = drawn_lists(sights, strategy, 5, range(20_000), 2)
    assert (np.sort(lists) == range(5)).all() and (
        drawn_lists(sights, strategy, 2, range(7, 9), 2) == lists[7:9, :2]
    ).all()
    chosen = [tuple(targeting.choose(net, strategy, 3, seed=seed)) for seed in range(1500)]
    assert_frequencies(
        chosen, pd.Series(map(tuple, lists[:, :3].tolist())).value_counts(normalize=True).to_dict()
    )


def test_threads_and_stages_in_batches_give_the_same_files():
    scenario = replace(EBOLA, r0="1.5..3", strategies=["random", "optimised"], runs=128, max_runs=300)
    whole = planning.plan(TOWN, scenario, threads=2)
    lists = {
        name: planning.choose_targets(TOWN, name, scenario=scenario, threads=1)
        for name in scenario.strategies
    }
    runs = pd.concat(
        planning.simulate(
            TOWN, scenario, name, runs=count, first_run=start, targets=lists.get(name.partition("_")[2])
        )
        for name in planning.policy_names(TOWN, scenario)
        for start, count in ((50, 78), (0, 50))
    )
    for start, count in ((128, 128), (256, 44)):
        runs = pd.concat([runs, planning.settle(TOWN, scenario, runs, lists, further=count, first_run=start)])
    curves = [planning.trace_doses(TOWN, scenario, runs, lists, place=place) for place in range(6)]
    assert curves[-1].empty and set(whole.policies.runs) >= {300}
    staged = planning.assess(TOWN, scenario, runs, lists, doses=pd.concat(curves[:5], ignore_index=True))
    assert staged.files() == whole.files()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"disease": "ebla"}, "did you mean 'ebola'"),
        (
            {"disease": "measles", "rate": None},
            "the R0 of measles is up to 18, but this network reaches only 0.667",
        ),
        ({"found": "0.1-0.5"}, r"a range written as 0.1\.\.0.5"),
        ({"list_options": "sheet=2"}, "`list_options` needs `list`"),
        ({"people_options": "sheet=2"}, "`people_options` needs `people`"),
        (
            {"people": "p.csv", "people_options": "shet=2"},
            "each option in `people_options` .*did you mean 'sheet'",
        ),
        ({"r0": 1}, "give `r0` or `rate`, not both"),
        ({"rate": None}, "needs `r0` or `rate`"),
        ({"infectious": None}, "needs `infectious`"),
        ({"infectious": 0}, "nobody is ever infectious"),
        ({"rate": None, "r0": "0.1..9"}, r"r0 must be in \[0, 0.666667\].*not 9"),
        ({"doses": 1, "deliveries": "0:1"}, "`doses` or `deliveries`, not both"),
        ({"deliveries": "200"}, "doses by day after the alarm"),
        ({"deliveries": []}, "doses by day after the alarm"),
        ({"deliveries": "0:1,0:2"}, "each day once"),
        ({"deliveries": "0:1.5"}, "each number of doses in `deliveries` must be a whole number"),
        ({"deliveries": {-1: 5}}, "each day of `deliveries` must be"),
        ({"incubation": "1,2,3"}, "days, MEAN,SD"),
        ({"incubation": "lognormal:3"}, "days, MEAN,SD"),
        ({"incubation": "0..3,1"}, "over 10 times its mean, 0"),
        ({"incubation": "3,-1"}, "the standard deviation of `incubation` must be"),
        ({"found": "80%"}, r"found must be a number in \[0, 1\], not '80%'"),
        ({"found": "0.1...5"}, "found must be a number"),
        ({"alarm": 0}, "alarm must be a whole number"),
        ({"per_day": 0}, "per_day must be"),
        ({"leaky": "yes"}, "leaky must be True or False"),
        ({"weighted": 1}, "weighted must be True or False"),
        ({"weighted": True}, "the network has no weights"),
        ({"first": ["a"], "initial": 2}, "`first` or `initial`, not both"),
        ({"first": []}, "at least one person"),
        ({"first": ["z"]}, "first names 'z'"),
        ({"initial": 5}, r"initial must be a whole number in \[1, 4\]"),
        (
            {"list": ["y", "z"]},
            "no id in `list` is in the network: it has 'y' and 'z', and the network has 'a', 'b' and 'c'",
        ),
        ({"people": People(("z",))}, "no id in `people`"),
        ({"people": 5}, "people must be a networks.People"),
        ({"people_columns": "label=id"}, "`people_columns` needs `people`"),
        ({"people": People(("a",), immune=("a",)), "first": ["a"]}, "whom `people` marks as immune"),
        ({"people": People(tuple("abcd"), immune=tuple("abcd"))}, "everyone as immune"),
        ({"rank_by": "harm"}, "needs a column of risks in `people`"),
        ({"rank_by": "harm", "people": People(("a",))}, "needs a column of risks"),
        ({"rank_by": "deaths"}, "rank_by must be one of"),
    ],
)
def test_wrong_or_contradictory_input_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        simulator(PATH, SURE, **changes)
