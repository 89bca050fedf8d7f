"""The walk against its plain twin, exact results and check values."""

from dataclasses import replace
from itertools import product

import networkx as nx
import numba
import numpy as np
import pandas as pd
import pytest

from benchmarks import plain_walk
from tests.statistics import assert_frequencies, assert_mean, assert_same_distribution
from vaxnet import confined
from vaxnet.confined._squads import FIELDS, SQUAD, coordinates_for, enlist, move_squads

SMALL = confined.Model(30, 20, 3, 0.5, 0.02)


@numba.njit
def move_all(stream, squads, walker, side, spots, size):
    for row in range(2):
        for slot in range(spots.shape[1]):
            enlist(squads, row, slot, walker)
    move_squads(stream, squads, np.full(2, spots.shape[1]), side, spots, size)


def circle(home, radius, side):
    span = range(-int(radius), int(radius) + 1)
    return {
        ((home[0] + x) % side, (home[1] + y) % side) for x in span for y in span if x * x + y * y <= radius**2
    }


@pytest.mark.parametrize(
    "model",
    [
        SMALL,
        confined.Model(25, 6, 1.5, 0.1, 0.1),
        confined.Model(30, 24, np.linspace(0.5, 8, 30), 1, 0.01),
        confined.Model(40, 8, 2, 0.6, 1),
    ],
    ids=["sparse", "crowded", "radii differ", "one step of illness"],
)
def test_the_twin_that_moves_everyone(model):
    radii = np.full(model.agents, model.radius)
    slow = np.array(
        [plain_walk.walk(model.side, radii, model.beta, model.gamma, seed) for seed in range(8000)]
    )
    fast = confined.ensemble(model, runs=8000, first_case=0, seed=1)
    for ours, plain in zip(
        (fast.cases, (fast.peak * model.agents).round(), fast.duration), slow.T, strict=True
    ):
        assert_same_distribution(ours, plain)


def test_the_exact_chance_that_a_walker_infects_one_at_home():
    """The chain on the walker's cells gives the chance of escape, from its stationary distribution."""
    cells = sorted(circle((5, 5), 2, 20))
    allowed = np.array([[max(abs(a - c), abs(b - d)) <= 1 for c, d in cells] for a, b in cells])
    step = allowed / allowed.sum(axis=1, keepdims=True) * [1 - 0.7 * (cell == (7, 5)) for cell in cells]
    escape = (
        allowed.sum(axis=1)
        / allowed.sum()
        @ np.linalg.solve(np.eye(len(cells)) - 0.8 * step, 0.2 * step.sum(axis=1))
    )
    model = confined.Model(2, 20, [2, 0], 0.7, 0.2, homes=[(5, 5), (7, 5)])
    assert_frequencies(
        confined.ensemble(model, runs=20_000, first_case=0, seed=2).cases, {1: escape, 2: 1 - escape}
    )


@pytest.mark.parametrize(
    ("agents", "side", "radius"),
    [(25, 16, 1), (25, 24, 2.3), (6, 9, 3.9), (30, 6, 0.9), (20, 30, np.linspace(0, 5, 20))],
)
def test_without_recovery_it_fills_the_component_of_shared_cells(agents, side, radius):
    model, radii = confined.Model(agents, side, radius, 0.5), np.full(agents, radius)
    for run in range(15):
        circles = [
            circle(home, r, side)
            for home, r in zip(confined.homes(model, seed=3, run=run), radii, strict=True)
        ]
        graph = nx.Graph((i, j) for i, j in product(range(agents), repeat=2) if circles[i] & circles[j])
        cases = confined.trace(model, seed=3, run=run)
        assert set(cases.infected) == nx.node_connected_component(graph, cases.infected[0])
        graph.remove_edges_from(nx.selfloop_edges(graph))
        assert nx.utils.edges_equal(
            confined.effective_graph(model, seed=3, run=run, lattice=True).to_networkx().edges, graph.edges
        )


@pytest.mark.parametrize(("side", "other"), [(20, (3, 1)), (8, (4, 3))], ids=["one lens", "both ways round"])
def test_the_pair_rate_approximation_on_one_pair(side, other):
    own, others = circle((0, 0), 3, side), circle(other, 2.5, side)
    rate = 0.8 * len(own & others) / len(own) / len(others)
    escape = 0.01 * (1 - rate) / (1 - 0.99 * (1 - rate))
    model = confined.Model(2, side, [3, 2.5], 0.8, 0.01, homes=[(0, 0), other])
    runs = confined.pair_rate_ensemble(model, runs=20_000, seed=4)
    assert_frequencies(runs.cases, {1: escape, 2: 1 - escape})
    assert_mean(runs.duration[runs.cases == 1], 1 / (1 - 0.99 * (1 - rate)))
    endless = confined.pair_rate_ensemble(replace(model, gamma=0), runs=5000, seed=4)
    assert_mean(endless.peak_time, 1 / rate)
    assert endless.peak.eq(1).all()


@pytest.mark.parametrize(
    ("radius", "start"), [(3, (2, 2)), (3, (0, -3)), (8190, (4914, -6552)), (50_000, (30_000, 40_000))]
)
def test_a_squad_takes_each_allowed_move_alike(radius, start):
    """At the rim, where moves are tried again. The wide ones test both types, and all cross the border."""
    side, count, size = 2 * radius + 3, 500 * SQUAD, 64
    squads = np.zeros((2, 500, FIELDS, SQUAD, 2), coordinates_for(side).dtype)
    walker, spots = np.array([*start, side - 1, 0, radius**2]), np.zeros((2, count), np.uint32)
    move_all(np.arange(1, 5, dtype=np.uint64), squads, walker, side, spots, size)
    x, y = (squads[:, :, 0, :, axis].ravel().astype(int) for axis in (0, 1))
    steps = product(*(range(at - 1, at + 2) for at in start))
    allowed = [(a, b) for a, b in steps if a * a + b * b <= radius**2]
    assert_frequencies(zip(x.tolist(), y.tolist(), strict=True), dict.fromkeys(allowed, 1 / len(allowed)))
    np.testing.assert_array_equal(spots.ravel(), ((x - 1) % side * side + y % side) % size)


def test_split_runs_estimate_the_same_moments_with_less_noise():
    split = confined.split_ensemble(SMALL, runs=1500, starts=6, large=5, seed=9, threads=1)
    plain = confined.ensemble(SMALL, runs=8000, seed=9).affected
    assert split.affected.equals(plain[:1500])
    for estimates, values in ((split["mean"], plain[1500:]), (split.square, plain[1500:] ** 2)):
        assert_mean(estimates, values.mean(), values.sem())
        assert estimates.std() < 0.9 * values.std()
    later = confined.split_ensemble(SMALL, runs=9, starts=6, large=5, seed=9, threads=2, first_run=1491)
    pd.testing.assert_frame_equal(later, split[1491:].reset_index(drop=True))


@pytest.mark.parametrize("model", [SMALL, confined.Model(25, 6, 1.5, 0.1)], ids=["sparse", "crowded"])
def test_each_gamma_on_a_shared_walk_has_the_outbreaks_of_the_twin(model):
    gammas, radii = [0.1, 0.005, 0.02], np.full(model.agents, model.radius)
    shared = confined.split_ensemble(model, runs=4000, starts=3, large=5, gammas=gammas, seed=2)
    for gamma, fast in shared.groupby("gamma"):
        slow = np.array([plain_walk.walk(model.side, radii, model.beta, gamma, seed) for seed in range(4000)])
        ours = fast.cases, (fast.peak * model.agents).round(), fast.duration
        for own, plain in zip(ours, slow.T, strict=True):
            assert_same_distribution(own, plain)
        affected = pd.Series(slow[:, 0] / model.agents)
        assert_mean(fast["mean"], affected.mean(), affected.sem())
        assert_mean(fast.square, (affected**2).mean(), (affected**2).sem())
    later = confined.split_ensemble(
        model, runs=9, starts=3, large=5, gammas=gammas, seed=2, threads=1, first_run=3991
    )
    pd.testing.assert_frame_equal(later, shared[shared.run >= 3991].reset_index(drop=True))


def test_more_gammas_than_one_walk_can_carry():
    table = confined.split_ensemble(
        SMALL, runs=3, starts=2, gammas=[*np.linspace(0.01, 0.5, 62), 0.02], seed=1
    )
    alone = confined.split_ensemble(SMALL, runs=3, starts=2, seed=1)
    assert len(table) == 3 * 63 and table[-3:].drop(columns="gamma").reset_index(drop=True).equals(alone)


def test_fig3_check_values():
    wide = confined.ensemble(confined.Model(1000, 141, 40.3, 0.02, 5e-4), runs=150, seed=5)
    assert_mean(wide.cases > 50, 0.5, error=0.03)
    assert_mean(wide.cases[wide.cases > 50], 780, error=3)
    assert_mean(1000 * wide.peak[wide.cases > 50], 156, error=2)
    narrow = confined.ensemble(confined.Model(1000, 141, 8.9, 0.02, 5e-4), runs=150, seed=5)
    assert_mean(narrow.cases > 50, 0.36, error=0.03)
    assert_mean(narrow.cases[narrow.cases > 50], 422, error=25)


@pytest.mark.parametrize(("mobility", "cases", "error"), [(0.9, 149, 16), (1.2, 734, 35)])
def test_check_values_with_recovery(mobility, cases, error):
    model = confined.Model(1000, 447, confined.radius_at(mobility, agents=1000, side=447), 1, 4e-4)
    assert_mean(confined.ensemble(model, runs=150, seed=6).cases, cases, error)


def test_the_mean_field_has_the_classic_final_size():
    last = confined.mean_field(confined.Model(10**6, 10**4, 1, 0.02, 1e-4), times=[0, 1e6]).iloc[-1]
    assert last.R == pytest.approx(0.79681, abs=1e-5)


def test_threads_batches_courses_and_traces_agree():
    whole = confined.ensemble(SMALL, runs=20, seed=7, threads=1)
    parts = [confined.ensemble(SMALL, runs=10, first_run=start, seed=7, threads=2) for start in (0, 10)]
    pd.testing.assert_frame_equal(whole, pd.concat(parts, ignore_index=True))
    for run in whole.itertuples():
        course, cases = (
            confined.simulate(SMALL, seed=7, run=run.run),
            confined.trace(SMALL, seed=7, run=run.run),
        )
        assert (course.R.iloc[-1], course.I.max(), course.t.max(), len(cases)) == (
            run.affected,
            run.peak,
            run.duration,
            run.cases,
        )
        np.testing.assert_allclose(course[list("SIRV")].sum(axis="columns"), 1)
        sources = cases.set_index("infected").loc[cases.infector[1:]]
        assert ((sources.t.to_numpy() < cases.t[1:]) & (cases.t[1:] <= sources.recovery.to_numpy())).all()


def test_the_vaccinated_are_never_infected():
    model = replace(SMALL, vaccinated=range(0, 30, 2))
    assert all((confined.trace(model, seed=seed).infected % 2 == 1).all() for seed in range(50))
    assert confined.simulate(model, seed=1).V.eq(0.5).all()
    assert not confined.effective_graph(model, seed=1).degrees[::2].any()


@pytest.mark.parametrize(
    "model",
    [
        confined.Model(1, 10, 2),
        confined.Model(1, 1, 0, 1, 0.5),
        confined.Model(50, 10, 2, 0, 0),
        confined.Model(1000, 10**7, 3, 1, 0.1),
    ],
    ids=["one agent", "one cell", "beta and gamma 0", "a vast lattice"],
)
@pytest.mark.parametrize("ensemble", [confined.ensemble, confined.pair_rate_ensemble])
def test_outbreaks_of_one(ensemble, model):
    assert ensemble(model, runs=5, seed=8).cases.eq(1).all()


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: confined.Model(10, 10, 5), r"radius must be in \[0, 5\), or its circle would wrap"),
        (lambda: confined.Model(10, 10, [1, 2]), "radius must be one number, or 10"),
        (lambda: confined.Model(10, 10, -1), "radius must be a finite number of at least 0"),
        (
            lambda: confined.Model(10, 10, 1, vaccinated=[10]),
            r"vaccinated must be a whole number in \[0, 9\]",
        ),
        (lambda: confined.Model(2, 10, 1, vaccinated=[0, 1]), "lists everyone"),
        (lambda: confined.Model(1, 10, 1, homes=[(10, 0)]), r"homes must be a whole number in \[0, 9\]"),
        (
            lambda: confined.simulate(replace(SMALL, vaccinated=[3]), first_case=3),
            "3, which is also vaccinated",
        ),
        (
            lambda: confined.simulate(confined.Model(30, 9, 3, 1e-15), max_moves=10**5),
            "not over after max_moves",
        ),
        (lambda: confined.effective_graph(confined.Model(10**7, 100, 40)), r"needs about [\d,.]+ GB"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


def test_cells_that_share_a_mark_are_told_apart():
    """On a side of 2¹³ a whole column shares one mark; on a side of 60 no two cells do."""
    homes = [(20, 20), (26, 21), (31, 24), (24, 28), (36, 29), (30, 33)]
    small, large = (
        confined.ensemble(confined.Model(6, side, 6, gamma=2e-3, homes=homes), runs=200, seed=1)
        for side in (60, 2**13)
    )
    assert small.cases.nunique() == 6
    assert large.equals(small)
