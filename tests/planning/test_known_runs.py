"""A plan uses a run again only where a fresh one would come out the same."""

from dataclasses import replace

import pandas as pd
import pytest

from tests.planning.test_foresight import calls_to
from vaxnet import networks, planning, response
from vaxnet.planning import _stages
from vaxnet.planning._runs.supply import AS_PLANNED, Change

NET = networks.configuration_model(networks.poisson(8), 200, seed=1)
SCENARIO = planning.DiseaseScenario(
    disease="covid19", r0=3, delay=1, doses=30, strategies=["random", "degree", "strength"], foreseen=1
)
CHANGES = [
    AS_PLANNED,
    *(Change(stock=stock) for stock in (200, 0, 30, 29, 31, 199, 120)),
    Change(extra=1),
    Change(stock=30, days_late=7),
    Change(stock=200, has_daily_limit=False),
    Change(is_together=True),
]


def runs_of(simulator, name, change=AS_PLANNED, runs=range(40)):
    policy = simulator.policies[name]
    return simulator.run(policy, runs, simulator.queues(policy, {}, 1), 1, change)


@pytest.mark.parametrize("supply", [{}, {"doses": None, "deliveries": {0: 10, 5: 20}, "per_day": 4}], ids=str)
def test_runs_that_are_used_again_are_those_of_a_simulator_that_knows_none(supply):
    knowing, fresh = (_stages.simulator_of(NET, replace(SCENARIO, **supply)) for _ in range(2))
    for name in ("none", "ring1", "ring2", "mass_random", "mass_degree", "beforehand_degree"):
        for change in CHANGES:
            fresh._known_runs.clear()
            found = runs_of(knowing, name, change)
            pd.testing.assert_frame_equal(found, runs_of(fresh, name, change), check_exact=True)
        fresh._known_runs.clear()
        for runs in (range(7, 20), range(30, 50)):
            assert runs_of(knowing, name, runs=runs).equals(runs_of(fresh, name, runs=runs))


def test_equal_lists_no_doses_and_a_stock_never_used_up_need_no_new_runs(monkeypatch):
    simulator = _stages.simulator_of(NET, SCENARIO)
    runs_of(simulator, "none")
    runs_of(simulator, "mass_degree")
    most = runs_of(simulator, "ring1", Change(stock=200)).doses.max()
    calls = calls_to(response, "ensembles", monkeypatch)
    runs_of(simulator, "mass_strength")
    runs_of(simulator, "ring2", Change(stock=0))
    assert runs_of(simulator, "ring1", Change(stock=most)).ran_out.any() and not calls
    assert runs_of(simulator, "ring1", Change(stock=most - 1)).doses.max() == most - 1 and len(calls) == 1
