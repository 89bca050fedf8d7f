"""Large outbreaks: the calendar against Dijkstra's algorithm, and shared draws against each policy's own."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scipy

from tests.response.test_theory import EVERYTHING, FURTHER
from vaxnet import networks, response
from vaxnet.response import Alternative, Beforehand, Group, Mass, Ring, Supply, _ensembles

PEOPLE = 5000
NET = networks.from_scipy(networks.households_and_school(PEOPLE, seed=1).to_scipy())
SMALL = Supply(deliveries={0: 40})
ALTERNATIVES = [
    Alternative(Ring(2, 2)),
    Alternative(),
    Alternative(Ring(), Supply(deliveries={0: 900, 9: 900}, per_day=60)),
    Alternative(Group({i: i // 9 for i in range(PEOPLE)}), SMALL),
    Alternative(Mass((), after=(3, 2)), Supply(deliveries={2: 2000}), np.arange(PEOPLE).reshape(2, -1)),
    Alternative(Beforehand(range(PEOPLE)), Supply(deliveries={0: 1000})),
]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"weighted": False, "follow_up": True, "delay_to": "illness"},
        {"leaky": True, "incubation": 0},
        FURTHER | {"horizon": 300},
    ],
    ids=["plain", "unweighted, with follow-up", "leaky, with no incubation", "further rules"],
)
def test_alternatives_that_share_their_draws_have_the_runs_that_they_have_alone(changes, monkeypatch):
    models = [response.Model.of(**EVERYTHING | changes | {"rate": None, "r0": r0}) for r0 in (2, 4, 5)]
    options = {"runs": 8, "first_run": 5, "initial": 2, "seed": 1, "risk": np.arange(PEOPLE)}
    monkeypatch.setattr(_ensembles, "_SHARED_FROM", 0)
    together = response.ensembles(NET, models, ALTERNATIVES, threads=2, **options)
    assert together[1].cases.max() > PEOPLE / 4
    for (policy, supply, lists), table in zip(ALTERNATIVES, together, strict=True):
        own = [replace(model, supply=supply or model.supply) for model in models]
        alone = response.ensemble(NET, own, policy, lists=lists, threads=1, **options)
        pd.testing.assert_frame_equal(table, alone, check_exact=True)


def test_each_model_may_have_its_own_supply():
    models = [response.Model.of(rate=0, infectious=1)] * 2
    supplies = [SMALL, Supply(deliveries={0: 7})]
    (table,) = response.ensembles(NET, models, [Alternative(Beforehand(range(99)), supplies)], runs=4)
    assert list(table.doses) == [40, 7, 40, 7]
    with pytest.raises(ValueError, match="supply must be one, or 2: one for each model, not 3"):
        response.ensembles(NET, models, [Alternative(None, [SMALL] * 3)], runs=4)
    for wrong in (Alternative(), [Ring()], Ring()):
        with pytest.raises(ValueError, match="alternatives must be"):
            response.ensembles(NET, models, wrong, runs=4)


@pytest.mark.parametrize("incubation", [3, (3, 0.01), (3, 1), (3, 12)], ids=str)
def test_when_every_contact_infects_at_once_the_days_are_shortest_paths(incubation):
    """Fixed days crowd one moment with events, and a long tail passes the reach of the calendar."""
    net = networks.configuration_model(networks.poisson(6), 20_000, seed=1)
    model = response.Model.of(rate=1e300, incubation=incubation, infectious=2)
    people = response.simulate(net, model, initial=[0], seed=1).set_index("label")
    latency = (people.infectious - people.infection).reindex(range(net.n_nodes), fill_value=1).to_numpy()
    steps = scipy.sparse.csr_array((np.repeat(latency + 1e-300, net.degrees), net.indices, net.indptr))
    days = scipy.sparse.csgraph.dijkstra(steps, indices=0)
    assert len(people) == np.isfinite(days).sum() > 19_000 and people.infection.is_monotonic_increasing
    np.testing.assert_allclose(people.infection, days[people.index.to_numpy(int)], rtol=1e-9, atol=1e-9)
    starts, ends = np.sort(people.infection), np.sort(people.recovery)
    at_once = np.arange(1, len(people) + 1) - np.searchsorted(ends, starts)
    assert response.ensemble(net, model, runs=1, initial=[0], seed=1).peak[0] == at_once.max() / net.n_nodes
