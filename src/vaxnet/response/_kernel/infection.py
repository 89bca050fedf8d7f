"""Infection: a case's course, and the attempts along its edges.

Only an edge's first attempt is scheduled. If isolation or a leaky vaccine stops it, the next one to be
scheduled is the first that gets past them, so an edge costs at most three events at any rate.
"""

import math

import numpy as np

from vaxnet._base.intrinsics import count_bits, trailing_zeros
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel import edges
from vaxnet.response._kernel.calendar import schedule
from vaxnet.response._kernel.courses import infectiousness_of
from vaxnet.response._kernel.events import PAST_ISOLATION, PAST_LEAK, REPORT, TRACE, event
from vaxnet.response._kernel.protection import is_closed, leak_protection
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import (
    BEFOREHAND,
    CASE,
    CLOSED,
    FOLLOWED,
    GROUP,
    KNOWN,
    NO_VACCINE,
    NOBODY,
    RING,
    STOPPED,
    Infection,
    Outbreak,
    Rules,
    Setting,
    mark,
)

_NOTED_AT_ONCE = 4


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
def _draw_course(rules: Rules, setting: Setting, key: Word, case: Infection, is_followed: bool) -> None:
    person = u64(case.person)
    incubation = draw.incubation(rules, setting, key, person)
    early = draw.duration(
        rules, setting.presymptomatic_table, setting.presymptomatic, key, draw.PRESYMPTOMATIC, person
    )
    illness = draw.duration(rules, setting.infectious_table, setting.infectious, key, draw.ILLNESS, person)
    wait = draw.duration(
        rules, setting.report_delay_table, setting.report_delay, key, draw.REPORT_DELAY, person
    )
    onset = case.infected + incubation
    case.infectious = case.infected + max(incubation - early, 0.0)
    case.recovered = onset + illness
    case.ill = np.inf if draw.happens(key, draw.SYMPTOMS, person, setting.asymptomatic) else onset
    if not draw.happens(key, draw.FINDING, person, setting.found):
        wait = np.inf
    case.reported = case.ill if is_followed else case.ill + wait


@inline
def rate_of(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> float:
    """This case's attempts a day along an edge of weight 1."""
    rate = setting.rate * infectiousness_of(rules, setting, outbreak, slot)
    return rate if outbreak.infections[slot].ill < np.inf else rate * setting.asymptomatic_rate


@inline
def along(rules: Rules, edge: int, rate: float) -> float:
    """The rate on this edge, from that on an edge of weight 1."""
    return rate * rules.weights[edge] if len(rules.weights) else rate


@inline
def note_attempts(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> None:
    """The chance of an attempt is below its hazard, so most edges are ruled out with no logarithm."""
    case = outbreak.infections[slot]
    progress = outbreak.progress[0]
    start = max(case.infectious, 0.0)
    hazard = rate_of(rules, setting, outbreak, slot) * (case.recovered - start)
    progress.soonest_noted = min(progress.soonest_noted, start)
    first, stop = u64(rules.indptr[case.person]), u64(rules.indptr[case.person + u64(1)])
    while first < stop:
        count = edges.count_from(first, stop)
        if len(rules.weights):
            hits = edges.by_weight(rules, progress.key, draw.ATTEMPT, first, count, hazard)
        else:
            hits = edges.by_chance(progress.key, draw.ATTEMPT, first, count, hazard)
        place = progress.noted
        progress.noted += count_bits(hits)
        while hits:
            for _ in range(_NOTED_AT_ONCE):  # past the last hit too, since a test would mispredict
                outbreak.noted[place].edge, outbreak.noted[place].slot = first + trailing_zeros(hits), slot
                hits &= hits - u64(1)
                place += u64(1)
        first += count


@inline
def schedule_noted(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    """Each step is a loop of its own over the attempts of many cases, so that none waits for the last."""
    progress = outbreak.progress[0]
    noted, contacts, days = outbreak.noted, outbreak.contacts, outbreak.days
    for place in range(progress.noted):
        contact = rules.indices[noted[place].edge]
        is_spent = outbreak.flags[contact] & (CLOSED | KNOWN) != 0
        contacts[place] = contact | is_spent * NOBODY
    live = u64(0)
    for place in range(progress.noted):
        contact = contacts[place]
        noted[live], contacts[live] = noted[place], contact
        live += u64(contact != NOBODY)
    for place in range(live):
        days[place] = math.log(1 - draw.uniform_for(progress.key, draw.ATTEMPT, u64(noted[place].edge)))
    for place in range(live):
        slot = u64(noted[place].slot)
        case = outbreak.infections[slot]
        rate = along(rules, u64(noted[place].edge), rate_of(rules, setting, outbreak, slot))
        day = max(case.infectious, 0.0) - days[place] / rate
        days[place] = day if day < case.recovered else np.inf
    for place in range(live):
        if days[place] < np.inf:
            schedule(outbreak.calendar, days[place], event(0, u64(noted[place].slot), u64(contacts[place])))
    progress.noted = 0
    progress.soonest_noted = np.inf


@inline
def infect(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, source: int, day: float) -> None:
    progress = outbreak.progress[0]
    slot = progress.infections
    progress.infections += u64(1)
    if np.int64(slot) + 1 - setting.past_cases == rules.max_infections:
        progress.horizon = day
    case = outbreak.infections[slot]
    case.person, case.source, case.infected = person, source, day
    _draw_course(rules, setting, progress.key, case, outbreak.flags[person] & FOLLOWED != 0)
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
def gets_through(
    rules: Rules, setting: Setting, outbreak: Outbreak, passed: int, slot: int, person: int, day: float
) -> bool:
    """Whether the attempt infects. If it is stopped, the edge's next one is scheduled."""
    if is_closed(rules, setting, outbreak, person, day):
        return False
    source = outbreak.infections[slot]
    if setting.stops_infections and source.recovered == STOPPED:
        return False
    isolation = setting.isolation if setting.isolation > 0 and day >= source.reported else 0.0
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
