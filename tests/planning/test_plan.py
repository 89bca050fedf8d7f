import io
import re
from dataclasses import replace

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

from tests.statistics import assert_mean
from vaxnet import networks, planning, ring
from vaxnet.planning import _simulation

QUESTION = planning.Scenario(doses=40, r0=2.5, recovery_time=3, omegas=[0.1, 0.5], runs=400)


@pytest.fixture(scope="module")
def town():
    return networks.households_and_school(300, seed=1)


@pytest.fixture(scope="module")
def plan(town):
    return planning.plan(town, QUESTION)


def test_r0_without_weights_is_the_textbook_formula(town):
    beta = planning.beta_for(town, 2.5, recovery_time=3)
    assert (1 - (1 - beta) ** 3) * networks.Degrees.of(town).mean_excess == approx(2.5)


def test_r0_with_weights_counts_the_cases_of_the_second_generation():
    """On a tree, generation 2 over generation 1, from a random first case."""
    tree = nx.barabasi_albert_graph(40, 1, seed=1)
    nx.set_edge_attributes(tree, {edge: 0.3 + 4 * (sum(edge) % 2) for edge in tree.edges}, "weight")
    net = networks.from_networkx(tree)
    model = ring.Model(planning.beta_for(net, 1.5, weighted=True), weighted=True)
    courses = [
        ring.simulate(net, model, seed=1, run=run).I.reindex(range(3), fill_value=0) for run in range(3000)
    ]
    assert_mean([course[2] - 1.5 * course[1] for course in courses], 0)


def test_every_measure_on_one_pair():
    """The contact is dosed with chance 0.5, and otherwise infected with chance 0.6."""
    scenario = planning.Scenario(
        doses=1, beta=0.6, omegas=[0.5], depths=[1], strategies=["degree"], runs=20_000
    )
    table = planning.plan(networks.from_networkx(nx.path_graph(2)), scenario).policies.set_index("policy")
    exact = {
        "none": {"attack_rate": 0.8, "large_outbreak": 0.6, "doses_used": 0, "peak": 0.5},
        "degree": {"attack_rate": 0.5, "large_outbreak": 0, "doses_used": 1, "averted_per_dose": 0.6},
        "ring1_omega0.5": {
            "attack_rate": 0.65,
            "doses_used": 0.5,
            "averted_per_dose": 0.6,
            "runs_out": 0.5,
            "rebound": 0,
            "sufficient_stock": 1,
        },
    }
    for policy, measures in exact.items():
        for name, value in measures.items():
            found, low, high = table.loc[policy, [name, f"{name}_low", f"{name}_high"]]
            assert found == approx(value, abs=high - low + 1e-12) and high - low < 0.05, (policy, name)
    assert table["rank"].to_dict() == {"degree": 1, "ring1_omega0.5": 2, "none": 3}


def test_policies_that_do_nothing_are_tied(town):
    useless = planning.plan(town, replace(QUESTION, efficacy=0))
    assert useless.policies.tied.all() and useless.policies["rank"].eq(1).all()
    assert "No policy does clearly better" in useless.summary()
    assert useless.theory is None and any("cannot represent `efficacy`" in text for text in useless.warnings)


def test_rare_vast_outbreaks_do_not_make_a_tie(town):
    scenario = replace(QUESTION, strategies=[], depths=[1], omegas=[0.1, 0.5])
    runs = pd.concat(planning.simulate(town, scenario, policy, runs=400) for policy in scenario.policies)
    rare = [1] * 200 + [2] * 198 + [300] * 2
    runs["cases"] = [300] * 400 + rare + [1] * 400
    ranks = planning.assess(town, scenario, runs, {}).policies.set_index("policy")["rank"]
    assert ranks.to_dict() == {"ring1_omega0.5": 1, "ring1_omega0.1": 2, "none": 3}


def test_the_stock_for_95_percent_runs_out_in_5(town, plan):
    needed = plan.policies.set_index("policy").sufficient_stock["ring1_omega0.5"]
    fresh = planning.simulate(town, replace(QUESTION, seed=2), "ring1_omega0.5", runs=4000)
    assert_mean(fresh.demand > needed, 0.05, error=np.sqrt(0.05 * 0.95 / 400))
    assert (plan.policies.doses_used <= 40).all() and {len(labels) for labels in plan.targets.values()} == {
        40
    }


def test_the_least_omega_that_the_stock_serves():
    net = networks.configuration_model(networks.poisson(10, 40), 20_000, seed=1)
    scenario = planning.Scenario(
        doses=6000, beta=0.5, strategies=[], depths=[1], omegas=[0.1, 0.4, 0.7, 0.9], runs=100
    )
    found = planning.plan(net, scenario)
    assert found.rings.iloc[0].tolist() == [1, 0.1, 0.9]
    assert found.theory.thresholds == approx((0.8, 0.754, 0.180), abs=0.003)
    assert found.theory.sizes.agree.all() and not found.warnings


def test_it_warns_when_the_theory_fails(plan):
    assert re.search(
        r"Theory and simulation disagree.*clustered \(0\.\d+\) and small \(300 people\)", plan.warnings[0]
    )


def test_it_claims_no_more_than_it_knows(town):
    text = " ".join(
        planning.plan(town, replace(QUESTION, initial=20, doses=280, runs=10, strategies=[]))
        .summary()
        .split()
    )
    assert "ω_c" not in text and "thresholds are not shown" in text and "too close to call" in text


def test_stages_in_batches_give_the_same_plan(town, plan):
    targets = {name: planning.choose_targets(town, name, doses=40) for name in QUESTION.strategies}
    runs = [
        planning.simulate(
            town, QUESTION, policy, runs=200, first_run=start, targets=targets.get(policy), threads=1
        )
        for policy in QUESTION.policies
        for start in (200, 0)
    ]
    pd.testing.assert_frame_equal(
        planning.assess(town, QUESTION, pd.concat(runs), targets).policies, plan.policies
    )


def test_it_says_where_it_sampled(town, monkeypatch):
    monkeypatch.setattr(_simulation, "_EXACT_BETWEENNESS", 0)
    assert "Betweenness was sampled" in planning.plan(town, replace(QUESTION, omegas=[])).summary()


@pytest.mark.parametrize(
    ("graph", "doses"),
    [(nx.empty_graph(1), 1), (nx.empty_graph(5), 2), (nx.path_graph(5), 0), (nx.path_graph(5), 200)],
)
def test_tiny_networks_and_extreme_stocks(graph, doses):
    found = planning.plan(
        networks.from_networkx(graph), planning.Scenario(doses=doses, beta=0.5, omegas=[0.5], runs=20)
    )
    assert found.policies.attack_rate.between(
        1 / len(graph) - 1e-12, 1
    ).all() and found.policies.doses_used.max() < len(graph)
    text = re.sub(r'src="[^"]*"', "", found.files()["report.html"].decode()) + found.summary()
    assert not re.search(r"\bnan\b", text, re.IGNORECASE)


def test_labels_stay_text():
    labels = ["007", "=1+1", "<script>alert(1)</script>", "-5", "1-2", 'a,"b"', "Zoë", "@x", "last"]
    found = planning.plan(
        networks.from_networkx(nx.path_graph(labels)),
        planning.Scenario(doses=8, beta=0.5, strategies=["degree"], omegas=[], runs=5),
    )
    files, chosen = found.files("<b>"), found.targets["degree"]
    cells = [
        row[1]
        for row in openpyxl.load_workbook(io.BytesIO(files["vaccinate.xlsx"])).active.iter_rows(min_row=2)
    ]
    assert [(cell.value, cell.data_type) for cell in cells] == [(label, "s") for label in chosen]
    listed = pd.read_csv(io.BytesIO(files["vaccinate.csv"]), dtype=str).label
    assert list(listed) == [f"'{label}" if label[0] in "=@" else label for label in chosen]
    page = files["report.html"].decode()
    assert "<script" not in page and "<b>" not in page and "&lt;b&gt;" in page
    assert not re.search(r'(src|href)="(?!data:)', page)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"beta": 0.1}, "exactly one of beta"),
        ({"r0": 100}, r"r0 must be in \[0, [\d.]+\], which this network reaches"),
        ({"doses": 2.5}, "doses must be a whole number"),
        ({"omegas": [0]}, r"each of omegas must be a number in \(0, 1\]"),
        ({"strategies": ["degre"]}, "did you mean 'degree'"),
        ({"initial": 301}, r"initial must be a whole number in \[1, 300\]"),
        ({"runs": 10**13}, r"needs about [\d,.]+ GB"),
    ],
)
def test_bad_input(town, changes, message):
    with pytest.raises(ValueError, match=message):
        planning.plan(town, replace(QUESTION, **changes))
