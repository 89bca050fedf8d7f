"""What follows a report: contacts are traced, followed up, and join the queue for a dose."""

import numpy as np

from vaxnet._base.intrinsics import trailing_zeros
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel import edges
from vaxnet.response._kernel.calendar import schedule
from vaxnet.response._kernel.events import TRACE_AGAIN, event
from vaxnet.response._kernel.infection import expect_report, offers_are_open
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import (
    CASE,
    FOLLOWED,
    KNOWN,
    NOBODY,
    OFFERED,
    RING,
    RINGED,
    TRACED,
    Outbreak,
    Rules,
    Setting,
    mark,
)


@inline
def _close(rules: Rules, first: int, count: int) -> Word:
    """The edges that are heavy enough for a ring."""
    light = u64(0)
    if len(rules.closeness):
        for edge in range(first, first + count):
            light |= u64(rules.closeness[edge] < rules.min_weight) << (edge - first)
    return ~light


@inline
def _offer(outbreak: Outbreak, person: int, key: Word, first: int) -> None:
    """Join the queue at a random place from `first` on, which shuffles those who join together."""
    progress = outbreak.progress[0]
    end = progress.offers
    place = first + draw.index_below(draw.word_for(key, draw.ORDER, person), end - first + u64(1))
    outbreak.offers[end] = outbreak.offers[place]
    outbreak.offers[place] = person
    progress.offers += u64(1)
    mark(outbreak, person, OFFERED)


@inline
def offer_to_ring(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, key: Word) -> None:
    """Offer a dose to each close contact who is traced. `key` decides who is, on this occasion."""
    first_offer = outbreak.progress[0].offers
    missed = u64(0)
    first, stop = u64(rules.indptr[person]), u64(rules.indptr[person + u64(1)])
    while first < stop:
        count = edges.count_from(first, stop)
        new = edges.to_people_without(rules, outbreak, first, count, OFFERED | KNOWN)
        new &= _close(rules, first, count)
        traced = new & edges.by_chance(key, draw.TRACING, first, count, setting.traced)
        missed |= new ^ traced
        while traced:
            _offer(outbreak, u64(rules.indices[first + trailing_zeros(traced)]), key, first_offer)
            traced &= traced - u64(1)
        first += count
    if not missed:
        mark(outbreak, person, RINGED)


@inline
def _offer_to_group(rules: Rules, outbreak: Outbreak, case: int) -> None:
    group = rules.group_of[case]
    first = outbreak.progress[0].offers
    if group == NOBODY or outbreak.flags[case] & OFFERED:  # then so has the whole group
        return
    for place in range(rules.group_starts[group], rules.group_starts[group + u64(1)]):
        if not outbreak.flags[rules.members[place]] & KNOWN:
            _offer(outbreak, u64(rules.members[place]), outbreak.progress[0].key, first)


@inline
def _follow_up(rules: Rules, setting: Setting, outbreak: Outbreak, case: int, day: float) -> None:
    key = outbreak.progress[0].key
    first, stop = u64(rules.indptr[case]), u64(rules.indptr[case + u64(1)])
    while first < stop:
        count = edges.count_from(first, stop)
        traced = edges.by_chance(key, draw.TRACING, first, count, setting.traced)
        traced &= edges.to_people_without(rules, outbreak, first, count, FOLLOWED | TRACED)
        while traced:
            contact = u64(rules.indices[first + trailing_zeros(traced)])
            traced &= traced - u64(1)
            mark(outbreak, contact, FOLLOWED)
            if outbreak.flags[contact] & CASE:
                infection = outbreak.infections[outbreak.slots[contact]]
                if max(day, infection.ill) < infection.reported:
                    infection.reported = max(day, infection.ill)
                    expect_report(rules, setting, outbreak, contact, infection.reported)
        first += count


@inline
def _start_second_ring(rules: Rules, setting: Setting, outbreak: Outbreak, case: int, day: float) -> None:
    key = outbreak.progress[0].key
    first, stop = u64(rules.indptr[case]), u64(rules.indptr[case + u64(1)])
    while first < stop:
        count = edges.count_from(first, stop)
        traced = edges.by_chance(key, draw.TRACING, first, count, setting.traced) & _close(
            rules, first, count
        )
        traced &= edges.to_people_without(rules, outbreak, first, count, RINGED)
        while traced:
            edge = first + trailing_zeros(traced)
            traced &= traced - u64(1)
            occasion = draw.word_for(key, draw.SECOND_RING, edge)
            wait = draw.duration(rules, setting.trace_delay_table, setting.trace_delay, occasion, 0, u64(1))
            schedule(outbreak.calendar, day + wait, event(TRACE_AGAIN, occasion, u64(rules.indices[edge])))
        first += count


@inline
def trace(rules: Rules, setting: Setting, outbreak: Outbreak, case: int, day: float) -> bool:
    """Trace a reported case. Returns whether its ring is to be offered doses."""
    if outbreak.flags[case] & (CASE | TRACED) != CASE:  # a dose stopped it, or follow-up found it sooner
        return False
    outbreak.flags[case] |= np.uint16(TRACED)
    if setting.follow_up:
        _follow_up(rules, setting, outbreak, case, day)
    if not offers_are_open(rules, setting, outbreak):
        return False
    if rules.policy != RING:
        _offer_to_group(rules, outbreak, case)
    elif rules.depth == 2:
        _start_second_ring(rules, setting, outbreak, case, day)
    return rules.policy == RING
