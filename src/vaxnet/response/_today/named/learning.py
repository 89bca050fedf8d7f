"""Moves of the inputs that have a range, and of who is immune.

Each case's infectiousness is summed out here, and drawn anew at the end. If it were held, it would pin both
the rate and the dispersion.
"""

import math

import numpy as np

from vaxnet._base.jit import inline, kernel, subroutine
from vaxnet._base.random import uniform
from vaxnet.response._durations import Floats
from vaxnet.response._today.named.contacts import draw_immunity, gather, is_immune, log_escape
from vaxnet.response._today.named.course import (
    TINY,
    accepts,
    agreement,
    allowance,
    days_amiss,
    days_isolated,
    days_open,
    draw_infectiousness,
    exposure,
    log_moments,
    log_no_others,
    normal,
    rate_of,
    settle,
)
from vaxnet.response._today.named.state import (
    ASYMPTOMATIC,
    DISPERSION,
    FIXED,
    FOUND,
    FROM_OUTSIDE,
    GAMMA,
    IMMUNE,
    INCUBATION,
    INFECTIOUS,
    ISOLATION,
    LOGNORMAL,
    OUTSIDE,
    PRESYMPTOMATIC,
    R0,
    RATE,
    TO_DEVIATION,
    Case,
    Chain,
    Given,
    Ints,
    Prior,
    case_after,
    first_day,
    helper,
    is_case,
)
from vaxnet.response._today.rates import rate_per_r0

# The places of the sums over all cases. Those of each duration are of x, log x and (log x)².
_SILENT, _FOUND, _LINKS, _SILENT_LINKS, _ISOLATED_LINKS, _IMPORTS, _LOG_AGREEMENT, _DURATIONS = range(8)
_SUMS = _DURATIONS + 3 * TO_DEVIATION
_TRIES = 3  # for each input in a sweep


@kernel
def set_rate(prior: Prior, values: Floats) -> None:
    """That which the other values stand for, if R0 is given."""
    if len(prior.variables):
        values[RATE] = values[R0] * rate_per_r0(prior.polynomial, values[prior.variables])


@inline
def _duration_of(case: Case, which: int) -> float:
    if which == INCUBATION:
        return case.ill - case.infected
    if which == PRESYMPTOMATIC:
        return case.presymptomatic
    return case.infectious if which == INFECTIOUS else case.report_delay


@inline
def _set_duration(case: Case, which: int, days: float) -> None:
    if which == INCUBATION and (case.is_listed or case.children):
        case.infected = case.ill - days
    elif which == INCUBATION:
        case.ill = case.infected + days
    elif which == PRESYMPTOMATIC:
        case.presymptomatic = days
    elif which == INFECTIOUS:
        case.infectious = days
    else:
        case.report_delay = days
    settle(case)


@helper
def _add_link(chain: Chain, case: Case, sums: Floats) -> None:
    if case.source == FROM_OUTSIDE:
        sums[_IMPORTS] += 1
        if case.infected <= first_day(chain):
            sums[_LOG_AGREEMENT] = -np.inf
    elif case.source >= 0:
        source = chain.cases[case.source]
        sums[_LINKS if source.shows else _SILENT_LINKS] += 1
        amiss = days_amiss(chain, source, case.infected)
        if amiss >= 0:
            sums[_LOG_AGREEMENT] += math.log(allowance(chain, amiss))
        elif case.infected >= source.reported:
            sums[_ISOLATED_LINKS] += 1


@helper
def _tally(given: Given, chain: Chain, sums: Floats) -> tuple[int, float]:
    """Fill the tallies and the sums. Gives the number of cases, and the days of exposure to the outside."""
    for place in range(_SUMS):
        sums[place] = 0
    outside_days = chain.status[0].open_to_outside * (given.today - first_day(chain))
    size, person = 0, case_after(chain, -1)
    while person >= 0:
        case, tally = chain.cases[person], chain.tallies[size]
        count, spared = gather(given, chain, person)
        before, after = spared * days_open(case, given.today), spared * days_isolated(case, given.today)
        for place in range(count):
            edge = chain.near[place]
            day = chain.cases[given.indices[edge]].infected
            before += given.outward[edge] * days_open(case, day)
            after += given.outward[edge] * days_isolated(case, day)
        tally.person, tally.children, tally.shows = person, case.children, case.shows
        tally.attempts_before, tally.attempts_after = before, after
        sums[_SILENT] += not case.shows
        sums[_FOUND] += case.is_found
        agrees = agreement(given, chain, case)
        if agrees != 1:
            sums[_LOG_AGREEMENT] += math.log(agrees)
        _add_link(chain, case, sums)
        outside_days -= given.susceptibility[person] * (given.today - case.infected)
        for which in range(TO_DEVIATION):
            if given.kinds[which] in (GAMMA, LOGNORMAL):
                days = max(_duration_of(case, which), TINY)
                sums[_DURATIONS + 3 * which] += days
                sums[_DURATIONS + 3 * which + 1] += math.log(days)
                sums[_DURATIONS + 3 * which + 2] += math.log(days) ** 2
        size += 1
        person = case_after(chain, person)
    return size, outside_days


@inline
def expected_children(chain: Chain, place: int) -> float:
    """Of the case with this tally, at an infectiousness of 1."""
    tally = chain.tallies[place]
    days = tally.attempts_before + (1 - chain.values[ISOLATION]) * tally.attempts_after
    return rate_of(chain.values, tally.shows) * days


@inline
def _times_log(count: float, value: float) -> float:
    return count * math.log(value) if count else 0.0


@helper
def _log_spread(chain: Chain, size: int) -> float:
    shape, total = chain.values[DISPERSION], 0.0
    chain.status[0].work += size
    for place in range(size):
        children = chain.tallies[place].children
        attempts = expected_children(chain, place)
        if attempts > 0:
            total += log_no_others(chain.values, children, attempts)
        if children > 1 and shape < np.inf:
            total += math.lgamma(shape + children) - math.lgamma(shape) - children * math.log(shape)
    return total


@helper
def _log_rest(given: Given, values: Floats, sums: Floats, size: int, outside_days: float) -> float:
    total = (
        sums[_LOG_AGREEMENT] - values[OUTSIDE] * outside_days + _times_log(sums[_IMPORTS], values[OUTSIDE])
    )
    total += _times_log(sums[_LINKS], values[RATE]) + _times_log(sums[_SILENT_LINKS], rate_of(values, False))
    total += _times_log(sums[_ISOLATED_LINKS], 1 - values[ISOLATION])
    for count, share in ((sums[_SILENT], values[ASYMPTOMATIC]), (sums[_FOUND], values[FOUND])):
        total += _times_log(count, share) + _times_log(size - count, 1 - share)
    for which in range(TO_DEVIATION):
        at = _DURATIONS + 3 * which
        days, logs, squares = sums[at], sums[at + 1], sums[at + 2]
        if given.kinds[which] == GAMMA:
            shape = (values[which] / values[which + TO_DEVIATION]) ** 2
            scale = values[which] / shape
            total += (shape - 1) * logs - days / scale - size * (math.lgamma(shape) + shape * math.log(scale))
        elif given.kinds[which] == LOGNORMAL:
            middle, spread = log_moments(values, which)
            total -= logs + size * math.log(spread)
            total -= (squares - 2 * middle * logs + size * middle**2) / (2 * spread**2)
    return total


@helper
def _step(prior: Prior, chain: Chain, place: int) -> bool:
    """A random walk, at scales from the whole range to a fiftieth of it. Gives whether it stays inside."""
    low, high = prior.low[place], prior.high[place]
    chain.values[place] += (high - low) * 0.02 ** uniform(chain.stream) * normal(chain.stream)
    return bool(low < chain.values[place] < high)


@subroutine
def _stretch(given: Given, prior: Prior, chain: Chain, place: int, sums: Floats) -> None:
    """Move a duration's mean or deviation, and with it that duration of each case who has no children.

    A fixed duration moves for all. Held as they are, the durations would allow only tiny steps.
    """
    which, values = place % TO_DEVIATION, chain.values
    size, outside_days = _tally(given, chain, sums)
    log_ratio = -_log_spread(chain, size) - _log_rest(given, values, sums, size, outside_days)
    old_values, is_fixed = values.copy(), given.kinds[which] == FIXED
    if not _step(prior, chain, place):
        values[place] = old_values[place]
        return
    set_rate(prior, values)
    old_middle, old_spread = log_moments(old_values, which)
    middle, spread = log_moments(values, which)
    saved = np.empty(size, dtype=chain.cases.dtype)
    for row in range(size):
        case = chain.cases[chain.tallies[row].person]
        saved[row] = case
        if is_fixed:
            _set_duration(case, which, values[which])
        elif case.children == 0 and not (which == INCUBATION and case.is_listed):
            old = max(_duration_of(case, which), TINY)
            new = math.exp(middle + (math.log(old) - old_middle) * spread / old_spread)
            _set_duration(case, which, new)
            log_ratio += math.log(new / old * spread / old_spread)
    size, outside_days = _tally(given, chain, sums)
    log_ratio += _log_spread(chain, size) + _log_rest(given, values, sums, size, outside_days)
    if not accepts(chain.stream, log_ratio):
        values[place], values[RATE] = old_values[place], old_values[RATE]
        for row in range(size):
            chain.cases[chain.tallies[row].person] = saved[row]


@subroutine
def update_inputs(given: Given, prior: Prior, chain: Chain) -> int:
    """Gives the number of cases, whose tallies it leaves filled."""
    values, sums = chain.values, np.empty(_SUMS)
    for place in prior.ranged:
        if place < R0:
            _stretch(given, prior, chain, place, sums)
    size, outside_days = _tally(given, chain, sums)
    log_density = _log_spread(chain, size) + _log_rest(given, values, sums, size, outside_days)
    for place in prior.ranged:
        if place == IMMUNE or (place < R0 and given.kinds[place % TO_DEVIATION] == FIXED):
            continue
        for _ in range(_TRIES):
            old, old_rate = values[place], values[RATE]
            if _step(prior, chain, place):
                set_rate(prior, values)
                new = _log_spread(chain, size) + _log_rest(given, values, sums, size, outside_days)
                if accepts(chain.stream, new - log_density):
                    log_density = new
                    continue
            values[place], values[RATE] = old, old_rate
    for row in range(size):
        case = chain.cases[chain.tallies[row].person]
        case.infectiousness = draw_infectiousness(chain, case.children, expected_children(chain, row))
    return size


@helper
def _find_exposed(given: Given, chain: Chain, size: int, exposed: Ints, attempts: Floats) -> int:
    """List those who have escaped attempts, and add up how many were expected on each."""
    count = 0
    from_outside = chain.values[OUTSIDE] * (given.today - first_day(chain))
    for person in range(len(attempts) if from_outside > 0 else 0):
        if given.susceptibility[person] and not is_case(chain, person):
            exposed[count], attempts[person] = person, from_outside * given.susceptibility[person]
            count += 1
    for row in range(size):
        person = chain.tallies[row].person
        case = chain.cases[person]
        hazard = rate_of(chain.values, case.shows) * case.infectiousness * exposure(chain, case, given.today)
        for edge in range(given.indptr[person], given.indptr[person + 1]):
            contact = given.indices[edge]
            if hazard * given.outward[edge] > 0 and not is_case(chain, contact):
                if attempts[contact] == 0:
                    exposed[count] = contact
                    count += 1
                attempts[contact] += hazard * given.outward[edge]
    return count


@helper
def _log_immune(chain: Chain, size: int, exposed: Ints, count: int, attempts: Floats) -> float:
    """The first case is drawn among those who are not immune, so it is no evidence."""
    total = _times_log(size - 1, 1 - chain.values[IMMUNE])
    for place in range(count):
        total += log_escape(chain.values[IMMUNE], attempts[exposed[place]])
    chain.status[0].work += 2 * count
    return total


@helper
def update_immunity(
    given: Given, prior: Prior, chain: Chain, size: int, exposed: Ints, attempts: Floats
) -> None:
    """Move the share that is immune, and draw anew who is. `attempts` is 0 before and after."""
    values, status = chain.values, chain.status[0]
    count = _find_exposed(given, chain, size, exposed, attempts)
    if prior.low[IMMUNE] < prior.high[IMMUNE]:
        log_density = _log_immune(chain, size, exposed, count, attempts)
        for _ in range(_TRIES):
            old = values[IMMUNE]
            if _step(prior, chain, IMMUNE):
                new = _log_immune(chain, size, exposed, count, attempts)
                if accepts(chain.stream, new - log_density):
                    log_density = new
                    continue
            values[IMMUNE] = old
    status.stamp += 1
    status.work += 3 * count
    for place in range(count):
        draw_immunity(chain, exposed[place], attempts[exposed[place]])
        attempts[exposed[place]] = 0
    if values[OUTSIDE]:
        status.open_to_outside = 0
        for person in range(len(attempts)):
            if is_case(chain, person) or not is_immune(chain, person):
                status.open_to_outside += given.susceptibility[person]
