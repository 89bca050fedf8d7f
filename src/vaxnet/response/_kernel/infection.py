"""Infection: the start of a case, and whether an attempt gets through.

Only an edge's first attempt is scheduled. If isolation or a leaky vaccine stops it, the next one to be
scheduled is the first that gets past them, so an edge costs at most three events at any rate.
"""

import math

import numpy as np

from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.attempts import note_attempts, rate_of
from vaxnet.response._kernel.calendar import schedule
from vaxnet.response._kernel.clocks import along, draw_clock
from vaxnet.response._kernel.events import CLEAR, PAST_ISOLATION, PAST_LEAK, REPORT, TRACE, event, parts
from vaxnet.response._kernel.protection import is_closed, leak_protection
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import (
    BEFOREHAND,
    CASE,
    CLOSED,
    FOLLOWED,
    GROUP,
    NO_VACCINE,
    RING,
    STOPPED,
    Clock,
    Infection,
    Outbreak,
    Rules,
    Setting,
    mark,
)


@inline
def offers_are_open(rules: Rules, setting: Setting, outbreak: Outbreak) -> bool:
    """Whether tracing a case can still lead to a dose."""
    return (rules.policy == RING or rules.policy == GROUP) and outbreak.progress[0].doses < setting.stock


@inline
def expect_report(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, day: float) -> None:
    """Schedule only what can change the run."""
    key = outbreak.progress[0].key
    needs_alarm = rules.policy != NO_VACCINE and rules.policy != BEFOREHAND
    if needs_alarm and outbreak.progress[0].alarm == np.inf:
        schedule(outbreak.calendar, day, event(REPORT, 0, person))
    if setting.follow_up or offers_are_open(rules, setting, outbreak):
        day += draw.trace_delay(rules, setting, key, person)
        schedule(outbreak.calendar, day, event(TRACE, draw.word_for(key, draw.TIE, person), person))


@inline
def _start_course(case: Infection, clock: Clock, is_followed: bool) -> None:
    onset = case.infected + clock.incubation
    case.infectious = case.infected + clock.latency
    case.recovered = onset + clock.illness
    case.ill = onset if clock.shows else np.inf
    case.reported = case.ill if is_followed else case.ill + clock.wait


@inline
def infect(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, source: int, day: float) -> None:
    progress = outbreak.progress[0]
    slot = progress.infections
    progress.infections += u64(1)
    if np.int64(slot) + 1 - setting.past_cases == rules.max_infections:
        progress.horizon = day
    case = outbreak.infections[slot]
    case.person, case.source, case.infected = person, source, day
    clock = outbreak.clocks[person if progress.reads_clocks else u64(len(outbreak.clocks) - 1)]
    if not progress.reads_clocks:
        draw_clock(rules, setting, progress.key, person, clock)
    _start_course(case, clock, outbreak.flags[person] & FOLLOWED != 0)
    mark(outbreak, person, CLOSED | CASE)
    if rules.policy != NO_VACCINE or setting.follow_up:
        outbreak.slots[person] = slot
        if case.reported < np.inf:
            expect_report(rules, setting, outbreak, person, case.reported)
    if case.infectious < progress.horizon:
        note_attempts(rules, setting, outbreak, slot)


@inline
def _edge_between(rules: Rules, person: int, contact: int) -> int:
    low, high = u64(rules.indptr[person]), u64(rules.indptr[person + u64(1)])
    while high - low > 1:
        middle = (low + high) >> u64(1)
        if rules.indices[middle] <= contact:
            low = middle
        else:
            high = middle
    return low


@inline
def gets_through(rules: Rules, setting: Setting, outbreak: Outbreak, attempt: Word, day: float) -> bool:
    """Whether the attempt infects. If it is stopped, the edge's next one is scheduled."""
    passed, slot, person = parts(attempt)
    if is_closed(rules, setting, outbreak, person, day):
        return False
    source = outbreak.infections[slot]
    if outbreak.progress[0].has_stopped and source.recovered == STOPPED:
        return False
    isolation = setting.isolation if not attempt & CLEAR and day >= source.reported else 0.0
    leak = leak_protection(setting, outbreak, person, day)
    guards = u64(0)
    if isolation > 0:
        guards |= u64(PAST_ISOLATION)
    if leak > 0:
        guards |= u64(PAST_LEAK)
    if guards == passed:  # neither is ever lifted
        return True
    key = outbreak.progress[0].key
    edge = _edge_between(rules, source.person, person)
    untried = guards ^ passed
    is_stopped = False
    if untried & u64(PAST_ISOLATION):
        is_stopped = draw.happens(key, u64(draw.ISOLATION) + passed, edge, isolation)
    if untried & u64(PAST_LEAK) and not is_stopped:
        is_stopped = draw.happens(key, u64(draw.LEAK) + passed, edge, leak)
    if not is_stopped:
        return True
    rate = along(rules, edge, rate_of(rules, setting, outbreak, slot)) * (1 - isolation) * (1 - leak)
    day -= math.log(1 - draw.uniform_for(key, u64(draw.ATTEMPT) + guards, edge)) / rate
    if day < source.recovered:
        schedule(outbreak.calendar, day, event(guards, slot, person))
    return False
