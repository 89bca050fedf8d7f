"""Degree distributions, generators, exchange and storage."""

import networkx as nx
import numpy as np
import pytest
import scipy
from pytest import approx

from tests.statistics import assert_frequencies, assert_mean
from vaxnet import networks
from vaxnet.networks import _description
from vaxnet.networks._tallying import tallied_in_bulk


@pytest.mark.parametrize(
    ("degrees", "n"),
    [
        (networks.poisson(10, 40), 5000),
        (networks.power_law(2.2, 3, 500), 5000),
        (networks.Degrees([0] * 8 + [1]), 10),
        (networks.poisson(0), 3),
    ],
)
def test_the_graph_is_simple_and_symmetric(degrees, n):
    net = networks.configuration_model(degrees, n, seed=1)
    matrix = net.to_scipy()
    assert matrix.has_canonical_format and not matrix.diagonal().any() and (matrix != matrix.T).nnz == 0
    assert (degrees.probabilities[net.degrees] > 0).all()
    assert np.array_equal(net.indices, networks.configuration_model(degrees, n, seed=1).indices)


def test_hubs_keep_their_drawn_degrees():
    chances = np.zeros(301)
    chances[[2, 300]] = 0.99, 0.01
    assert_frequencies(
        networks.configuration_model(networks.Degrees(chances), 20_000, seed=2).degrees, {2: 0.99, 300: 0.01}
    )


def test_stubs_are_matched_uniformly():
    partners = [
        networks.configuration_model(networks.Degrees([0, 1]), 6, seed=seed).indices[0]
        for seed in range(2000)
    ]
    assert_frequencies(partners, dict.fromkeys(range(1, 6), 0.2))


def test_stubs_are_matched_uniformly_across_buckets():
    """With 2¹⁸ stubs there are four buckets, and some hold an odd number."""
    for seed in range(3):
        partners = networks.configuration_model(networks.Degrees([0, 1]), 2**18, seed=seed).indices
        assert np.array_equal(partners[partners], np.arange(2**18))
        for shift in (0, 16):
            lower = np.flatnonzero(partners > np.arange(2**18))
            kinds = [ends >> shift & 3 for ends in (lower, partners[lower])]
            assert_frequencies((kinds[0] ^ kinds[1]).tolist(), dict.fromkeys(range(4), 0.25))


def test_rows_of_every_length_are_sorted():
    net = networks.configuration_model(networks.Degrees(np.full(41, 1 / 41)), 20_000, seed=1)
    assert net.to_scipy().has_canonical_format and (net.to_scipy() != net.to_scipy().T).nnz == 0
    assert_frequencies(net.degrees, dict.fromkeys(range(41), 1 / 41))


def test_generating_functions():
    degrees = networks.Degrees([0, 0.5, 0.2, 0.3])
    assert (degrees.mean, degrees.g0(0.5), degrees.g1(0.5)) == approx((1.8, 0.3375, 0.925 / 1.8))
    assert degrees.g0.drop(1, 1e-15) == approx(1.8e-15, rel=1e-9, abs=0)
    assert networks.poisson(10).mean_excess == approx(10)


def test_loops_and_repeats_are_dropped_with_a_note():
    net = networks.from_networkx(nx.MultiGraph([("a", "a"), ("a", "b"), ("b", "a")]))
    assert (net.n_nodes, net.n_edges, net.notes) == (2, 1, ("dropped 1 self-loop", "merged 1 repeated edge"))


def test_exchange_and_storage_keep_everything(tmp_path):
    graph = nx.grid_2d_graph(3, 3)
    nx.set_edge_attributes(graph, 2.5, "weight")
    networks.save(networks.from_networkx(graph), tmp_path / "grid.npz")
    net = networks.load(tmp_path / "grid.npz")
    assert nx.utils.graphs_equal(net.to_networkx(), graph)
    assert nx.utils.graphs_equal(networks.from_scipy(net.to_scipy(), labels=net.labels).to_networkx(), graph)


def test_the_description(monkeypatch):
    net = networks.households_and_school(500, seed=1)
    graph, described = net.to_networkx(), networks.describe(net)
    degrees = np.array([degree for _, degree in graph.degree])
    assert described.clustering == approx(nx.transitivity(graph)) and described.clustering > 0.1
    assert described.components == nx.number_connected_components(graph)
    assert described.critical_transmissibility == approx(1 / ((degrees**2).sum() / degrees.sum() - 1))
    monkeypatch.setattr(_description, "_EXACT_UP_TO", 0)
    sampled = networks.describe(net)
    assert sampled.clustering_is_sampled
    assert_mean(np.arange(200_000) < sampled.clustering * 200_000, described.clustering)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: networks.Degrees([0.5, 0.6]), "sum to 1"),
        (lambda: networks.power_law(2, 5, 3), "k_max must be"),
        (lambda: networks.configuration_model(networks.Degrees([0, 1]), 3), "even sum"),
        (lambda: networks.configuration_model(networks.poisson(10), 10**13), r"needs about [\d,.]+ GB"),
        (lambda: networks.from_scipy(scipy.sparse.eye_array(2, 3)), "square"),
        (lambda: networks.from_scipy([[0, 1], [2, 0]]), "symmetric"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("people", [3, 2048, 5000])
def test_many_pairs_are_tallied_as_scipy_tallies_them(people):
    rng = np.random.default_rng(people)
    ones, others = (people * rng.random((2, 30_000)) ** 3).astype(np.int64)  # hubs, repeats and empty rows
    ones, others = ones[ones != others], others[ones != others]
    half = scipy.sparse.coo_array((np.ones(len(ones)), (ones, others)), shape=(people, people))
    matrix = (half + half.T).tocsr().sorted_indices()
    expected = matrix.indptr, matrix.indices, matrix.data
    for ours, theirs in zip(tallied_in_bulk(ones, others, people), expected, strict=True):
        np.testing.assert_array_equal(ours, theirs)
