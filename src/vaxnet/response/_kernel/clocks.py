"""What a run's draws hold in store for each person: a course, and the few edges that can carry an attempt.

No policy changes them. So when several policies meet a large outbreak, they are drawn once for everyone.
"""

import math

import numpy as np

from vaxnet._base.intrinsics import trailing_zeros
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel import edges
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import Clock, Outbreak, Rules, Setting

_LARGE = 16  # an outbreak is, once it has infected one person in so many


@inline
def draw_clock(rules: Rules, setting: Setting, key: Word, person: int, clock: Clock) -> None:
    incubation = draw.incubation(rules, setting, key, person)
    early = draw.duration(
        rules, setting.presymptomatic_table, setting.presymptomatic, key, draw.PRESYMPTOMATIC, person
    )
    illness = draw.duration(rules, setting.infectious_table, setting.infectious, key, draw.ILLNESS, person)
    wait = draw.duration(
        rules, setting.report_delay_table, setting.report_delay, key, draw.REPORT_DELAY, person
    )
    clock.incubation, clock.latency, clock.illness = incubation, max(incubation - early, 0.0), illness
    clock.shows = not draw.happens(key, draw.SYMPTOMS, person, setting.asymptomatic)
    clock.wait = wait if draw.happens(key, draw.FINDING, person, setting.found) else np.inf


@inline
def rate_from(setting: Setting, infectiousness: float, shows: bool) -> float:
    """A case's attempts a day along an edge of weight 1."""
    rate = setting.rate * infectiousness
    return rate if shows else rate * setting.asymptomatic_rate


@inline
def along(rules: Rules, edge: int, rate: float) -> float:
    """The rate on this edge, from that on an edge of weight 1."""
    return rate * rules.weights[edge] if len(rules.weights) else rate


@inline
def may_carry(rules: Rules, key: Word, first: int, count: int, hazard: float) -> Word:
    """The chance of an attempt is below its hazard, which rules out most edges with no logarithm."""
    if len(rules.weights):
        return edges.by_weight(rules, key, draw.ATTEMPT, first, count, hazard)
    return edges.by_chance(key, draw.ATTEMPT, first, count, hazard)


@inline
def hazard_to_attempt(key: Word, edge: int) -> float:
    """The rate times the wait for the edge's first attempt."""
    return -math.log(1 - draw.uniform_for(key, draw.ATTEMPT, edge))


@inline
def _draw_everyones(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    key = outbreak.progress[0].key
    attempts = outbreak.attempts
    filled = u64(0)
    for person in range(u64(len(outbreak.flags))):
        clock = outbreak.clocks[person]
        draw_clock(rules, setting, key, person, clock)
        rate = rate_from(setting, draw.infectiousness(rules, setting, key, person), clock.shows)
        days = clock.incubation + clock.illness - clock.latency
        outbreak.attempt_starts[person] = filled
        first, stop = u64(rules.indptr[person]), u64(rules.indptr[person + u64(1)])
        while first < stop:
            count = edges.count_from(first, stop)
            hits = may_carry(rules, key, first, count, rate * days)
            while hits:
                edge = first + trailing_zeros(hits)
                hits &= hits - u64(1)
                attempts[filled].contact = rules.indices[edge]
                attempts[filled].wait = hazard_to_attempt(key, edge) / along(rules, edge, rate)
                filled += u64(1)
            first += count
    outbreak.attempt_starts[len(outbreak.flags)] = filled


@inline
def share_clocks(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    """From now on read everyone's draws, if they are there or have become worth making. None may be noted."""
    progress = outbreak.progress[0]
    is_large = np.int64(progress.infections) * _LARGE > len(outbreak.flags)
    are_drawn = progress.has_clocks and progress.clocks_key == progress.key
    if is_large and not are_drawn:
        _draw_everyones(rules, setting, outbreak)
        progress.has_clocks, progress.clocks_key = True, progress.key
    progress.reads_clocks = is_large or are_drawn
