import numpy as np
import pytest
import scipy
from pytest import approx

from vaxnet import rollout

SIS, SIR, SIRS = rollout.Model("sis", 2, 1), rollout.Model("sir", 2, 1), rollout.Model("sirs", 2, 1, 0.1)
TIMES = np.linspace(0, 100, 201)


@pytest.mark.parametrize(
    ("coverage", "peak", "time", "final"),
    [
        (0, 0.175822, 5.938, 0.797154),
        (0.3, 0.103851, 6.297, 0.563391),
        (0.5, 0.065196, 6.372, 0.399433),
        (0.7, 0.037366, 6.069, 0.247759),
        (0.9, 0.021088, 5.304, 0.138205),
    ],
)
def test_sir_check_values(coverage, peak, time, final):
    course = rollout.solve(SIR, rollout.Exponential(coverage, 0.1), times=[*np.linspace(5, 7, 4001), 500])
    top = course.loc[course.incidence.idxmax()]
    assert (top.incidence, course.R.iloc[-1]) == approx((peak, final), abs=1e-6)
    assert top.t == approx(time, abs=1e-3)


@pytest.mark.parametrize(
    ("model", "coverage", "state"),
    [
        (SIS, 0.2, (0.5, 0.3, 0, 0.2)),
        (SIRS, 0.2, (0.5, 0.3 / 11, 3 / 11, 0.2)),
        (SIS, 0.7, (0.3, 0, 0, 0.7)),
        (SIRS, 0.7, (0.3, 0, 0, 0.7)),
    ],
)
def test_the_course_ends_at_the_equilibrium(model, coverage, state):
    last = rollout.solve(model, rollout.Exponential(coverage, 0.1), times=[5000]).iloc[-1]
    assert rollout.equilibrium(model, coverage) == approx(state)
    assert tuple(last[["S", "I", "R", "V"]]) == approx(state, abs=1e-8)


def test_the_extinction_threshold():
    assert [rollout.extinction_threshold(rollout.Model("sis", b, 1)) for b in (0, 1, 2, 4)] == [
        0,
        0,
        0.5,
        0.75,
    ]


def test_sirs_follows_the_plain_equations():
    def plain(t, state):
        x, y, z = state
        return [-2 * x * y + 0.1 * z - 0.03 * np.exp(-0.1 * t), 2 * x * y - y, y - 0.1 * z]

    expected = scipy.integrate.solve_ivp(
        plain, (0, 100), [0.999, 0.001, 0], t_eval=TIMES, rtol=1e-11, atol=1e-14
    ).y
    np.testing.assert_allclose(
        rollout.solve(SIRS, rollout.Exponential(0.3, 0.1), times=TIMES)[["S", "I", "R"]].T,
        expected,
        atol=1e-8,
    )


@pytest.mark.parametrize("model", [SIS, SIR, SIRS])
def test_a_schedule_that_outruns_the_susceptibles(model):
    course = rollout.solve(model, rollout.Table([0, 6, 7], [0, 0, 1]), times=TIMES)
    assert course.S.min() == 0 and 6 < course.attrs["cut_short_at"] < 7
    assert course.V.diff().min() > -1e-12
    np.testing.assert_allclose(course[["S", "I", "R", "V"]].sum(axis="columns"), 1)


def test_it_says_when_the_schedule_was_cut_short():
    cuts = [
        rollout.solve(SIR, rollout.Exponential(k, 0.1), times=TIMES).attrs["cut_short_at"] for k in (0.7, 0.9)
    ]
    assert cuts == [None, approx(31.6, abs=0.05)]


def test_a_table_a_function_and_the_exponential_agree():
    exponential, fine = rollout.Exponential(0.5, 0.1), np.linspace(0, 100, 5001)
    others = (lambda t: 0.5 * (1 - np.exp(-t / 10)), rollout.Table(fine, [exponential(t) for t in fine]))
    for schedule in others:
        np.testing.assert_allclose(
            rollout.solve(SIR, schedule, times=TIMES), rollout.solve(SIR, exponential, times=TIMES), atol=1e-6
        )


def test_nobody_infected_and_no_time():
    assert rollout.solve(SIR, lambda t: 0.0, times=TIMES, initial_fraction=0).S.eq(1).all()
    assert rollout.solve(SIR, lambda t: 0.1, times=[0]).iloc[0].tolist() == approx(
        [0, 0.899, 0.001, 0, 0.1, 0.001798]
    )


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: rollout.Table([0, 1, 2], [0, 0.5, 0.4]), "must not decrease.*0.5 at t = 1 to 0.4 at t = 2"),
        (lambda: rollout.Table([0, 1], [0, 1.2]), r"coverage\[1\] must be a number in \[0, 1\]"),
        (lambda: rollout.Table([0, 1], [0]), "coverage must have 2 values"),
        (lambda: rollout.solve(SIR, lambda t: np.sin(t / 40), times=TIMES), "schedule must not decrease"),
        (
            lambda: rollout.solve(SIR, lambda t: t / 50, times=TIMES),
            r"schedule at t = 50.1 must be a number in \[0, 1\]",
        ),
        (lambda: rollout.solve(SIR, 0.5, times=TIMES), "schedule must be a rollout.Exponential"),
        (lambda: rollout.solve(SIR, lambda t: 0, times=[2, 1]), "times must increase"),
        (lambda: rollout.Model("sir", -1, 1), "infection_rate must be a finite number of at least 0"),
        (lambda: rollout.Model("sir", 2, 1, 0.1), "waning_rate must be 0"),
        (lambda: rollout.Model("seir", 2, 1), "kind must be one of"),
        (lambda: rollout.equilibrium(SIR, 0.2), "depends on its course"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()
