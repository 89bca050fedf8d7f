"""The most cases at once. Counts by steps of time show where that can be, and only there is it exact."""

import numpy as np

from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel.records import Records
from vaxnet.response._kernel.state import Outbreak

_CASES_A_STEP = 16


@inline
def _step_of(day: float, steps_a_day: float) -> int:
    return u64(np.int64(max(day, 0.0) * steps_a_day))


@inline
def _first_after(cases: Records, day: float, start: int, stop: int) -> int:
    """The first of these cases to be infected after the day, or `stop`."""
    while start < stop:
        middle = (start + stop) >> 1
        is_after = cases[u64(middle)].infected > day
        stop = middle if is_after else stop
        start = start if is_after else middle + 1
    return start


@inline
def peak_of(outbreak: Outbreak) -> int:
    """From day 0 on, and from infection to recovery."""
    cases = outbreak.infections
    count = np.int64(outbreak.progress[0].infections)
    if count == 0:
        return 0
    last = cases[count - 1].infected
    steps = count // _CASES_A_STEP + 2
    steps_a_day = (steps - 2) / last if last > 1e-200 else 0.0
    # For each step, its first case, and the cases that begin and end in it. A spare step takes later ends.
    firsts, begun, ended = (
        outbreak.counts[: steps + 1],
        outbreak.counts[steps + 1 :],
        outbreak.counts[2 * steps + 1 :],
    )
    for place in range(3 * steps + 1):
        outbreak.counts[place] = 0
    for slot in range(count):
        case = cases[slot]
        step = _step_of(case.infected, steps_a_day)
        firsts[step + u64(1)] = slot + 1
        if case.recovered >= 0:
            begun[step] += 1
            ended[_step_of(case.recovered, steps_a_day) if case.recovered < last else u64(steps - 1)] += 1
    peak = now = 0
    for step in range(steps):
        firsts[step + 1] = max(firsts[step + 1], firsts[step])
        now += begun[step] - ended[step]
        peak = max(peak, now)
    start = stop = before = now = 0
    for step in range(steps):
        if now + begun[step] > peak:
            if stop == 0:
                start, before = step, now
            stop = step + 1
        now += begun[step] - ended[step]
    low, high = np.int64(firsts[start]), np.int64(firsts[stop])
    recoveries = outbreak.counts  # for each case from `low` on, those since the one before
    for place in range(high - low + 1):
        recoveries[place] = 0
    for slot in range(high):
        day = cases[slot].recovered
        if 0 <= day < last and u64(start) <= _step_of(day, steps_a_day) < u64(stop):
            recoveries[_first_after(cases, day, low, high) - low] += 1  # type: ignore[arg-type]
    now = before
    for slot in range(low, high):
        now += (cases[slot].recovered >= 0) - recoveries[slot - low]
        peak = max(peak, now)
    return peak
