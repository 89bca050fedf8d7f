"""The solver against the plain equations, and what must hold on any network."""

import networkx as nx
import numpy as np
import pytest
import scipy

from vaxnet import communities, networks
from vaxnet.communities import BRONZE, GOLD, SILVER, _equations, _integration

MIX = [BRONZE] * 5 + [SILVER] * 25 + [GOLD] * 30
PATH = networks.from_networkx(nx.path_graph(3))


def small_case():
    rng, graph = np.random.default_rng(1), nx.gnm_random_graph(7, 10, seed=1)
    nx.set_edge_attributes(graph, {edge: rng.uniform(0.5, 2) for edge in graph.edges}, "weight")
    rates = rng.uniform(0, [4, 1, 0.3, 0.5, 1, 0.1], (7, 6))
    return graph, rates, rng.dirichlet(np.ones(4), 7)


@pytest.mark.parametrize("travellers", ["infected", "susceptible"])
@pytest.mark.parametrize(
    "limits",
    [{}, {"_MOST_TURNOVERS": 0}, {"_MOST_TURNOVERS": 0, "_DENSE_UP_TO": 0}],
    ids=["banded", "dense", "sparse"],
)
def test_each_solver_follows_the_plain_equations(monkeypatch, limits, travellers):
    graph, rates, start = small_case()
    start[:3, 2] = 0
    (beta, lam, delta, phi, rho, mu), laplacian = rates.T, nx.laplacian_matrix(graph).toarray()

    def plain(_t, state):
        S, V, I, R = state.reshape(4, -1)
        dS = mu * (S + V + I + R) - beta * S * I - (phi + mu) * S + delta * R
        dI = beta * S * I + rho * beta * I * V - (lam + mu) * I
        dS, dI = (
            (dS, dI - 0.3 * laplacian @ I) if travellers == "infected" else (dS - 0.3 * laplacian @ S, dI)
        )
        return np.concatenate([dS, phi * S - rho * beta * I * V - mu * V, dI, lam * I - (delta + mu) * R])

    for name, value in limits.items():
        monkeypatch.setattr(_integration, name, value)
    times, kinds = [0, 0.01, 1, 5, 30], [communities.Community(*row) for row in rates]
    expected = scipy.integrate.solve_ivp(
        plain, (0, 30), start.T.ravel(), "DOP853", times, rtol=1e-12, atol=1e-20
    ).y
    course = communities.solve(
        networks.from_networkx(graph), kinds, coupling=0.3, times=times, initial=start, travellers=travellers
    )
    np.testing.assert_allclose(course[list("SVIR")], expected.reshape(4, 7, 5).T.reshape(-1, 4), rtol=2e-6)


@pytest.mark.parametrize("traveller", [_equations.S, _equations.LOG_I])
def test_the_jacobian_is_the_derivative(traveller):
    graph, rates, start = small_case()
    net, state = networks.from_networkx(graph), start.ravel()
    system = (np.column_stack([rates, np.ones(7)]), net.indptr, net.indices, 0.3 * net.weights, traveller)
    expected = scipy.optimize.approx_fprime(state, lambda state: _equations.change(0.0, state, *system))
    np.testing.assert_allclose(
        _integration.sparse_jacobian(0.0, state, *system).toarray(), expected, atol=1e-5
    )
    bands = _integration._banded_jacobian(0.0, state, *system)
    banded = scipy.sparse.dia_array((bands, 3 - np.arange(7)), shape=(28, 28)).toarray()
    np.testing.assert_allclose(banded, expected * np.kron(np.eye(7), np.ones((4, 4))), atol=1e-5)


@pytest.mark.parametrize("coupling", [1e-8, 0.01, 5])
@pytest.mark.parametrize("travellers", ["infected", "susceptible"])
def test_people_are_conserved_and_never_negative(coupling, travellers):
    net = networks.from_networkx(nx.barabasi_albert_graph(60, 1, seed=1))
    course = communities.solve(
        net, MIX, coupling=coupling, times=np.linspace(0, 5e4, 101), travellers=travellers
    )
    assert (course.groupby("t")[list("SVIR")].sum().sum(axis="columns") - 60).abs().max() < 1e-6
    assert course[list("SVIR")].min(axis=None) >= 0


def test_the_growth_rate_foretells_the_integration():
    signs = set()
    for seed in range(12):
        net = networks.from_networkx(nx.connected_watts_strogatz_graph(60, 4 + 2 * seed, 0.5, seed=seed))
        rate = communities.growth_rate(net, MIX, coupling=0.01)
        total = (
            communities.solve(net, MIX, coupling=0.01, times=[5e3, 1e4], initial_fraction=1e-40)
            .groupby("t")
            .I.sum()
        )
        assert np.log(total[1e4] / total[5e3]) / 5e3 == pytest.approx(rate, abs=1e-8)
        assert (rate < 0) == (communities.critical_coupling(net, MIX) < 0.01)
        signs.add(rate < 0)
    assert signs == {True, False}


@pytest.mark.parametrize("coupling", [1e-8, 0.01])
def test_an_outbreak_spreads_along_edges_and_no_further(coupling):
    net = networks.from_networkx(nx.disjoint_union(nx.path_graph(6), nx.path_graph(2)))
    course = communities.solve(
        net, [BRONZE] * 8, coupling=coupling, times=np.arange(0, 2e4, 10), initial_fraction=[1e-6] + [0] * 7
    )
    infected = course.pivot(index="t", columns="community", values="I")
    assert (infected.iloc[0, 1:] == 0).all() and (infected[[6, 7]] == 0).all(axis=None)
    assert (infected.iloc[:, :6].max() > 0.05).all()
    assert (np.diff((infected.iloc[:, :6] > 1e-4).idxmax()) > 0).all()
    linear = 0.01 * np.eye(6) - coupling * nx.laplacian_matrix(nx.path_graph(6)).toarray()
    series = sum(
        np.linalg.matrix_power(10 * linear, power)[:, 0] / scipy.special.factorial(power)
        for power in range(30)
    )
    np.testing.assert_allclose(infected.iloc[1, :6], 1e-6 * series, rtol=1e-5)


def test_labels_and_no_infection():
    net = networks.from_networkx(nx.grid_2d_graph(1, 2))
    course = communities.solve(net, [BRONZE, GOLD], coupling=1, times=[0, 10], initial_fraction=0)
    assert list(course.community) == [(0, 0), (0, 1)] * 2 and (course.I == 0).all()


def test_a_failed_integration_is_an_error(monkeypatch):
    monkeypatch.setattr(_integration, "_MOST_STEPS", 5)
    with pytest.raises(RuntimeError, match="integration to t = 50000 failed"):
        communities.solve(PATH, [GOLD] * 3, coupling=0.01, times=[5e4])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"kinds": [GOLD] * 2}, "kinds must have 3 entries, one for each node, not 2"),
        ({"kinds": ["gold"] * 3}, r"kinds\[0\] must be a vaxnet.communities.Community"),
        ({"coupling": -1}, "coupling must be a finite number of at least 0"),
        ({"initial_fraction": [0, 1]}, "initial_fraction must be one number, or 3"),
        ({"initial": np.ones((3, 3))}, "3 rows of S, V, I and R"),
        ({"initial": -np.ones((3, 4))}, r"initial\[0\]\[0\] must be"),
        ({"travellers": "all"}, "travellers must be one of"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(ValueError, match=message):
        communities.solve(PATH, **{"kinds": [GOLD] * 3, "coupling": 1, "times": [1]} | changes)


def test_a_negative_rate_is_refused():
    with pytest.raises(ValueError, match="recovery_rate must be a finite number of at least 0"):
        communities.Community(1, -1)
