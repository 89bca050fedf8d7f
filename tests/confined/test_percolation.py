"""Outbreaks at gamma 0, and the fits."""

import networkx as nx
import numpy as np
import pytest
import scipy
from pytest import approx

from tests.statistics import assert_mean
from vaxnet import confined, targeting

GRID = np.linspace(0.3, 1.5, 241)


def plain_moments(graph, n):
    sizes = np.array([len(nx.node_connected_component(graph, node)) for node in graph]) / n
    return sizes.mean(), (sizes**2).mean()


def peaked_at(critical, mean=0.5):
    """Runs that are all alike, whose deviation peaks at the given mobility."""
    sigma = 0.3 * np.exp(-(((GRID - critical) / 0.2) ** 2))
    return confined.Moments(GRID, [mean + 0 * GRID] * 2, [mean**2 + sigma**2] * 2)


@pytest.mark.parametrize(("agents", "side", "radius"), [(300, 500, 17.3), (300, 40, 1), (12, 20, 6.5)])
def test_the_effective_graph_is_that_of_a_kd_tree(agents, side, radius):
    model = confined.Model(agents, side, radius)
    tree = scipy.spatial.KDTree(confined.homes(model, seed=1), boxsize=side)
    assert set(zip(*confined.effective_graph(model, seed=1).edges(), strict=True)) == tree.query_pairs(
        2 * radius
    )


@pytest.mark.parametrize("lattice", [False, True])
def test_one_pass_gives_the_moments_of_each_graph(lattice):
    mobilities = [0.3, 0.55, 0.6, 0.9]
    moments = confined.component_moments(
        agents=150, side=90, mobilities=mobilities, runs=2, first_run=4, seed=2, lattice=lattice
    )
    for place, mobility in enumerate(mobilities):
        model = confined.Model(150, 90, confined.radius_at(mobility, agents=150, side=90))
        graph = confined.effective_graph(model, seed=2, run=5, lattice=lattice).to_networkx()
        assert (moments.mean[1, place], moments.square[1, place]) == approx(plain_moments(graph, 150))


def test_moments_after_removal():
    net = confined.effective_graph(confined.Model(150, 300, 17), seed=3)
    order, counts = targeting.choose(net, "degree", 40, seed=3), [40, 0, 7]
    for count, *found in zip(counts, *confined.moments_after_removal(net, order, counts), strict=True):
        assert found == approx(plain_moments(nx.restricted_view(net.to_networkx(), order[:count], []), 150))


def test_the_longest_spanning_edge():
    for run, length in enumerate(confined.longest_spanning_edge(agents=40, side=10**4, runs=60, seed=4)):
        homes = confined.homes(confined.Model(40, 10**4, 1), seed=4, run=run)
        apart = np.abs(homes[:, np.newaxis] - homes)
        distances = np.linalg.norm(np.minimum(apart, 10**4 - apart), axis=2)
        assert length == approx(scipy.sparse.csgraph.minimum_spanning_tree(distances).max() / 10**4)


def test_check_values():
    moments = confined.component_moments(
        agents=1000, side=14142, mobilities=np.linspace(0.5, 0.7, 21), runs=3000, seed=5
    )
    table = confined.outbreak_statistics(moments)
    for place, mean, error, sigma in [
        (5, 0.154, 0.001, 0.164),
        (10, 0.670, 0.003, 0.319),
        (15, 0.930, 0.001, 0.180),
    ]:
        assert_mean(moments.mean[:, place], mean, error)
        sigma_error = (table.sigma_high[place] - table.sigma_low[place]) / 3.92
        assert table.sigma[place] == approx(sigma, abs=4 * np.sqrt(2) * sigma_error + 5e-4)
    assert confined.critical_mobility(moments).value == approx(0.59, abs=0.005)


@pytest.mark.parametrize(
    ("strategy", "critical"), [("degree", 0.61), ("random", 0.62), ("local_betweenness", 0.66)]
)
def test_thresholds_with_a_tenth_vaccinated(strategy, critical):
    """The check values are rough: they have two digits and no error, so they count as good to 0.01."""
    mobilities, sums = np.linspace(0.56, 0.72, 9), np.empty((2, 60, 9))
    for run, place in np.ndindex(60, 9):
        net = confined.effective_graph(
            confined.Model(1000, 14142, mobilities[place] * 447.2), seed=6, run=run
        )
        sums[:, run, place] = np.ravel(
            confined.moments_after_removal(net, targeting.choose(net, strategy, 100, seed=run), [100])
        )
    found = confined.critical_mobility(confined.Moments(mobilities, *sums))
    assert found.value == approx(critical, abs=0.01 + found.high - found.low)


def test_betweenness_keeps_outbreaks_small_near_mobility_1():
    net = confined.effective_graph(confined.Model(1000, 14142, 447.2), seed=7)
    before, after = confined.moments_after_removal(
        net, targeting.choose(net, "betweenness", 100, seed=7), [0, 100]
    )[0]
    assert before > 0.99 and after < 0.6


def test_the_bootstrap_interval_covers_the_truth():
    rng = np.random.default_rng(8)
    tables = [
        confined.outbreak_statistics(confined.Moments([1], rng.random((100, 1))), seed=seed)
        for seed in range(200)
    ]
    assert_mean([table.affected_low[0] < 0.5 < table.affected_high[0] for table in tables], 0.95)


def test_a_peak_before_a_plateau_has_only_a_lower_bound():
    """One run in ten is large at the peak, and one in eleven at the end, which often wins in a resample."""
    runs = np.arange(110)
    mean = np.column_stack([0 * runs, 0 * runs, runs < 11, runs >= 100])
    value, low, high = confined.critical_mobility(confined.Moments([1, 2, 3, 4], mean))
    assert 3 <= low <= value < 4 and np.isnan(high)


def test_the_fits_find_what_was_planted():
    assert confined.critical_mobility(peaked_at(0.7123)).value == approx(0.7123, abs=1e-4)
    assert np.isnan(confined.critical_mobility(peaked_at(1.6)).value)
    power_law = peaked_at(0.7, 1e-4 * np.maximum(0.7 - GRID, 0.04) ** -2.3)
    assert confined.fit_cluster_exponent(power_law, agents=1000, distances=(0.05, 0.3))[
        "eta"
    ].value == approx(2.3, abs=1e-3)
    by_agents = {n: peaked_at(np.sqrt(0.2 * np.log(n) / n**0.1)) for n in (100, 1000, 10_000)}
    fit = confined.fit_critical_radius(by_agents, logarithm=True)
    assert (fit["chi"].value, fit["K"].value) == approx((1.1, 0.2), abs=1e-3)
    assert confined.fit_spanning_edge({n: [n**-0.45] * 2 for n in (10, 100)})["chi"].value == approx(0.9)


def test_the_recovery_threshold_solves_eq_17_and_can_be_fitted():
    gammas, planted = np.array([0, 1e-4, 3e-4, 6e-4]), {"gamma0": 8e-4, "kappa1": 0.5, "kappa2": 1.2}
    critical = confined.recovery_threshold(gammas, **planted)
    assert 8e-4 * (1 - np.exp(0.5 - (1.2 * critical) ** 2)) == approx(gammas)
    fit = confined.fit_recovery_threshold(dict(zip(gammas, map(peaked_at, critical), strict=True)))
    assert {name: interval.value for name, interval in fit.items()} == approx(planted, rel=0.01)


def test_sweeps_that_share_their_walks_share_their_resamples():
    """All thresholds of a run are off by one factor, which moves κ2 and leaves γ0 and κ1 as they are."""
    gammas, mobilities = [0, 1e-4, 3e-4, 6e-4], np.linspace(0.3, 1.6, 131)
    critical = confined.recovery_threshold(gammas, gamma0=8e-4, kappa1=0.5, kappa2=1.2)
    factors = np.random.default_rng(1).normal(1, 0.05, (30, 1))
    variances = [0.1 * np.exp(-((np.log(mobilities / (each * factors)) / 0.2) ** 2)) for each in critical]
    sweeps = {
        gamma: confined.Moments(mobilities, np.full((30, 131), 0.5), 0.25 + variance)
        for gamma, variance in zip(gammas, variances, strict=True)
    }
    apart, paired = (confined.fit_recovery_threshold(sweeps, paired=each)["gamma0"] for each in (False, True))
    assert apart.value == paired.value and paired.high - paired.low < (apart.high - apart.low) / 5


def test_a_plateau_beside_the_peak_does_not_drag_the_threshold():
    mobilities = [0.9, 1, 1.1, 1.2, 1.4, 1.7, 2]
    sigma = np.array([0.19, 0.37, 0.39, 0.38, 0.378, 0.379, 0.377])
    moments = confined.Moments(mobilities, np.full((2, 7), 0.5), np.tile(0.25 + sigma**2, (2, 1)))
    assert confined.critical_mobility(moments).value == approx(1.1 + 0.1 / 6)  # the vertex of the three
