"""The critical mobility, and the paper's fits. Each value comes with a 95% bootstrap interval over runs.

An interval holds the sampling error only: a fitted number also depends on the range that is fitted.
"""

import math
from collections.abc import Mapping

import numpy as np
import scipy
from numpy.typing import ArrayLike

from vaxnet._base import checks, seeds
from vaxnet._base.statistics import UNKNOWN, Interval, bootstrap_interval, resampling_weights
from vaxnet.confined._moments import Moments, Real, generator, resampled

_TOP = 0.95  # the share of σ's maximum above which points belong to the peak
_LOPSIDED = 2.01  # how much further a peak may reach towards a plateau than away from it


def _peak(mobilities: Real, sigma: Real) -> float:
    """The vertex of a parabola through the top of the curve; NaN if the curve is highest at an end."""
    top = int(sigma.argmax())
    if top in (0, len(sigma) - 1):
        return math.nan
    first, last = top - 1, top + 1
    while first > 0 and sigma[first - 1] >= _TOP * sigma[top]:
        first -= 1
    while last + 1 < len(sigma) and sigma[last + 1] >= _TOP * sigma[top]:
        last += 1
    if sigma[-1] > sigma[top] / 2:  # a plateau, which would drag the vertex along it
        reach = _LOPSIDED * (mobilities[top] - mobilities[first])
        last = min(last, max(top + 1, int((mobilities <= mobilities[top] + reach).sum()) - 1))
    near = mobilities[first : last + 1] - mobilities[top]
    bend, slope, _ = np.polyfit(near, sigma[first : last + 1], 2)
    return mobilities[top] + (np.clip(-slope / (2 * bend), near[0], near[-1]) if bend < 0 else 0.0)


def _peaks(moments: Moments, rng: np.random.Generator) -> Real:
    return np.array([_peak(moments.mobilities, sigma) for sigma in resampled(moments, rng)[1]])


def _intervals(names: tuple[str, ...], estimates: ArrayLike) -> dict[str, Interval]:
    """From a row of estimates for the sample itself, and one for each resample."""
    columns = zip(names, np.transpose(estimates), strict=True)
    return {name: bootstrap_interval(column[0], column[1:]) for name, column in columns}


def _line(x: Real, y: Real) -> Real:
    """The slope and intercept by least squares, or NaN if the points do not fix them."""
    return np.polyfit(x, y, 1) if len(x) > 1 and np.isfinite(x + y).all() else np.full(2, math.nan)


def _keys(name: str, sweeps: Mapping[int, object] | Mapping[float, object], least: int) -> Real:
    if not isinstance(sweeps, Mapping) or len(sweeps) < least:
        checks.refuse(name, sweeps, f"a dict of at least {least} entries")
    return checks.vector(f"the keys of {name}", list(sweeps), 0)


def critical_mobility(moments: Moments, *, seed: int | None = 0) -> Interval:
    """ε_c, where σ_A peaks, as (value, low, high). Each is NaN if the sweep does not reach past it."""
    sigmas = resampled(moments, generator(seed))[1]
    peaks = np.array([_peak(moments.mobilities, sigma) for sigma in sigmas])
    if np.isnan(peaks[0]):
        return UNKNOWN
    # A resample that is highest at one end still counts towards the bound on the other side.
    places = np.where(np.isnan(peaks), np.where(sigmas.argmax(axis=1) > 0, np.inf, -np.inf), peaks)
    low, high = np.percentile(places[1:], [2.5, 97.5], method="nearest")
    found = (peaks[0], min(low, peaks[0]), max(high, peaks[0]))
    return Interval(*(float(each) if np.isfinite(each) else math.nan for each in found))


def fit_cluster_exponent(
    moments: Moments, *, agents: int, distances: tuple[float, float], seed: int | None = 0
) -> dict[str, Interval]:
    """`eta` and `amplitude` in ⟨s⟩ = amplitude·(ε_c − ε)^(−η) (Eq. 11), with ε_c − ε between the `distances`.

    ⟨s⟩ is the size of a random agent's cluster. `critical` is ε_c, found again in each resample.
    """
    agents = checks.whole("agents", agents, 1)
    bounds = checks.times(distances, "distances")
    if len(bounds) != 2 or bounds[0] == 0:
        checks.refuse("distances", distances, "two rising numbers above 0")
    estimates = []
    for mean, sigma in zip(*resampled(moments, generator(seed)), strict=True):
        critical = _peak(moments.mobilities, sigma)
        below = critical - moments.mobilities
        used = (below >= bounds[0]) & (below <= bounds[1])
        slope, intercept = _line(np.log(below[used]), np.log(agents * mean[used]))
        estimates.append((-slope, math.exp(intercept), critical))
    return _intervals(("eta", "amplitude", "critical"), estimates)


def _fit_lengths(sizes: Real, lengths: Real, logarithm: bool) -> dict[str, Interval]:
    """length = √(K/N^χ), or √(K·ln N/N^χ), with a row of `lengths` for the sample and for each resample."""
    checks.number("the least number of agents", sizes.min(), 2)
    factor = np.log(sizes) if checks.flag("logarithm", logarithm) else 1
    lines = np.array([_line(np.log(sizes), np.log(row**2 / factor)) for row in lengths])
    return _intervals(("chi", "K"), np.column_stack([-lines[:, 0], np.exp(lines[:, 1])]))


def fit_critical_radius(
    by_agents: Mapping[int, Moments], *, logarithm: bool = False, seed: int | None = 0
) -> dict[str, Interval]:
    """`chi` and `K` in r_c/L = √(K/N^χ) (Eq. 14) or, with `logarithm`, √(K·ln N/N^χ) (Eq. 15)."""
    sizes = _keys("by_agents", by_agents, 2)
    rng = generator(seed)
    peaks = np.column_stack([_peaks(moments, rng) for moments in by_agents.values()])
    return _fit_lengths(sizes, peaks / np.sqrt(sizes), logarithm)


def fit_spanning_edge(
    by_agents: Mapping[int, ArrayLike], *, logarithm: bool = False, seed: int | None = 0
) -> dict[str, Interval]:
    """The fits of `fit_critical_radius`, to the mean of `longest_spanning_edge` by the number of agents."""
    sizes = _keys("by_agents", by_agents, 2)
    rng = generator(seed)
    samples = [checks.vector(f"by_agents[{agents}]", lengths, 0) for agents, lengths in by_agents.items()]
    means = [(resampling_weights(len(lengths), rng) * lengths).sum(axis=1) for lengths in samples]
    return _fit_lengths(sizes, np.column_stack(means), logarithm)


def recovery_threshold(gammas: ArrayLike, *, gamma0: float, kappa1: float, kappa2: float) -> Real:
    """ε_c = √(κ1 + ln(1/(1 − γ/γ0)))/κ2, which solves Eq. 17, unlike the printed Eq. 18; ∞ from γ0 on."""
    share = np.minimum(checks.vector("gammas", gammas, 0, 1) / checks.positive("gamma0", gamma0), 1)
    with np.errstate(divide="ignore"):
        squared = checks.number("kappa1", kappa1) - np.log1p(-share)
    return np.sqrt(np.maximum(squared, 0)) / checks.positive("kappa2", kappa2)


def _fit_recovery(gammas: Real, critical: Real) -> tuple[float, float, float]:
    """For a given γ0, ε_c² is a line in −ln(1 − γ/γ0). So the search is over max(γ)/γ0 in (0, 1) alone."""
    if not np.isfinite(critical).all():
        return math.nan, math.nan, math.nan

    def line(share: float) -> tuple[float, float, float]:
        x = -np.log1p(-share * gammas / gammas.max())
        (slope, intercept), misfit, *_ = np.polyfit(x, critical**2, 1, w=1 / critical**2, full=True)
        return misfit.sum(), slope, intercept

    share = scipy.optimize.minimize_scalar(
        lambda x: line(x)[0], bounds=(1e-4, 1 - 1e-9), options={"xatol": 1e-8}
    ).x
    _, slope, intercept = line(share)
    return (gammas.max() / share, intercept / slope, slope**-0.5) if slope > 0 else (math.nan,) * 3


def fit_recovery_threshold(
    by_gamma: Mapping[float, Moments], *, seed: int | None = 0, paired: bool = False
) -> dict[str, Interval]:
    """`gamma0`, `kappa1` and `kappa2` of `recovery_threshold` (Eq. 18), by least relative squares in ε_c².

    γ0 is sought up to 10⁴ times the largest γ. A value near that means that the data set no upper bound.
    `paired` says that sweeps with as many runs share their walks, and so must share their resamples.
    """
    gammas = _keys("by_gamma", by_gamma, 3)
    rng, key = generator(seed), int(seeds.stream_key(seed))
    columns = []
    for moments in by_gamma.values():
        if checks.flag("paired", paired):
            rng = generator(seeds.derive(key, len(checks.instance("moments", moments, Moments).mean)))
        columns.append(_peaks(moments, rng))
    peaks = np.column_stack(columns)
    return _intervals(("gamma0", "kappa1", "kappa2"), [_fit_recovery(gammas, critical) for critical in peaks])
