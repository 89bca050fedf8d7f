"""The theory against check values that were computed apart from this code."""

import numpy as np
import pytest
from pytest import approx

from vaxnet import networks, ring

POISSON = networks.poisson(10, 40)


def near(value, digits=7):
    return None if value is None else approx(value, abs=10.0**-digits)


def peaks(course):
    return course[(course.I > course.I.shift(1)) & (course.I > course.I.shift(-1)) & (course.I > 1e-4)]


@pytest.mark.parametrize(
    ("stock", "steps", "expected"),
    [
        (0.4, 1, (0.1818182, 0.2580963, None)),
        (0.45, 1, (0.1818182, 0.2786249, 0.9920500)),
        (0.5, 1, (0.1818182, 0.3078658, 0.7964723)),
        (0.5, 3, (0.1048083, 0.1667766, 0.8062513)),
        (1, 1, (0.1818182, None, None)),
    ],
)
def test_beta_thresholds(stock, steps, expected):
    assert ring.beta_thresholds(POISSON, omega=0.45, stock=stock, recovery_time=steps) == tuple(
        map(near, expected)
    )


def test_omega_thresholds():
    assert ring.omega_thresholds(POISSON, beta=0.5, stock=0.3) == tuple(
        map(near, (0.8, 0.7540259, 0.1802568))
    )
    assert ring.omega_thresholds(POISSON, beta=0.05, stock=0.3) == (None, None, None)


def test_largest_demand():
    assert ring.largest_demand(POISSON, omega=0.45) == near(0.5738646)
    assert ring.largest_demand(POISSON, beta=0.5) == near(0.6058105)


@pytest.mark.parametrize(
    ("beta", "final", "waves"),
    [(0.25809, 0.126174, 1), (0.2581, 0.28774, 2), (0.2668, 0.318641, 2), (0.4, 0.509878, 1)],
)
def test_fig4(beta, final, waves):
    course = ring.ebcm(POISSON, ring.Model(beta, 0.45, 0.4))
    assert (course.R.iloc[-1], len(peaks(course))) == (near(final, 6), waves)


def test_fig3():
    course = ring.ebcm(POISSON, ring.Model(0.168, 0.45, 0.5, 3))
    assert course.R.iloc[-1] == near(0.375179, 6)
    assert peaks(course).set_index("t").I.to_dict() == {37: near(0.023409, 6), 70: near(0.062122, 6)}
    assert course.t[course.V >= 0.5].min() == 51 and course.V.max() == 0.5


def test_the_jump():
    jumps = [ring.jump_size(POISSON, omega=0.45, stock=stock) for stock in (0.4, 0.45, 0.5, 1)]
    assert jumps == [near(0.161542, 6), near(0.073214, 6), 0, None]
    assert ring.jump_vanishing_stock(POISSON, omega=0.45) == near(0.487562, 6)


def test_without_vaccine_it_is_the_theory_of_eon():
    import EoN

    course = ring.ebcm(POISSON, ring.Model(0.25), initial_fraction=1e-5)
    _, S, I, R = EoN.EBCM_discrete(
        1,
        lambda x: (1 - 1e-5) * POISSON.g0(x),
        lambda x: (1 - 1e-5) * POISSON.g0.slope(x),
        0.25,
        1 - 1e-5,
        tmax=25,
    )
    np.testing.assert_allclose(course[["S", "I", "R"]].iloc[:26].T, [S, I, R], atol=1e-10)
    assert course.R.iloc[-1] == near(0.8926462)


def test_final_sizes():
    assert ring.final_size(POISSON, ring.Model(0.105)).R == near(0.0937018)
    assert ring.final_size(networks.power_law(2.2, 3, 500), ring.Model(0.3, 0.4))[1:] == (
        near(0.1737228),
        near(0.3860508),
    )


def test_just_above_the_threshold_it_has_converged():
    """On a Poisson network, R tends to twice the excess of R0 over 1."""
    assert ring.final_size(networks.poisson(10), ring.Model(0.1 * (1 + 1e-7))).R == approx(2e-7, rel=1e-4)


def test_continuous_time():
    rates = {
        "infection_rate": 0.3,
        "vaccination_rate": 0.2,
        "recovery_rate": 1,
        "times": [0, 200],
        "initial_fraction": 1e-10,
    }
    last = ring.ebcm_continuous(POISSON, **rates).iloc[-1]
    assert (last.R, last.V) == (near(0.4780873), near(0.3187249))
    scarce = ring.ebcm_continuous(POISSON, stock=0.1, **rates).iloc[-1]
    assert scarce.V == approx(0.1) and scarce.R > last.R


@pytest.mark.parametrize(
    ("model", "final"),
    [
        (ring.Model(0), (0, 0)),
        (ring.Model(1, 1), (0, 0)),
        (ring.Model(1), (0.9999546, 0)),
        (ring.Model(0.25, 0.5, 0), (0.8926448, 0)),
    ],
)
def test_limits(model, final):
    course = ring.ebcm(POISSON, model, initial_fraction=1e-10)
    assert ring.final_size(POISSON, model)[1:] == approx(final, abs=1e-7)
    assert tuple(course[["R", "V"]].iloc[-1]) == approx(final, abs=1e-7)


@pytest.mark.parametrize(
    "option",
    [{"depth": 2}, {"efficacy": 0.5}, {"delay": 1}, {"start": 0.1}, {"vaccinated": [1]}, {"weighted": True}],
    ids=str,
)
@pytest.mark.parametrize("theory", [ring.ebcm, ring.final_size, ring.demand])
def test_an_option_that_the_theory_lacks_is_refused(theory, option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} must be .* cannot represent"):
        theory(POISSON, ring.Model(0.3, 0.4, **option))
