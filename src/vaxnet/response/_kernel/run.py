"""The kernels that take a run from the first exposure to its end, and sum it up."""

import numpy as np

from vaxnet._base.jit import inline, kernel
from vaxnet._base.random import keyed_word, u64
from vaxnet.response._durations import Floats
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.attempts import schedule_noted
from vaxnet.response._kernel.calendar import has_event_before, make_due, open_bucket, restart, schedule, take
from vaxnet.response._kernel.campaign import count_report, serve_queue, vaccinate_beforehand
from vaxnet.response._kernel.clocks import share_clocks
from vaxnet.response._kernel.events import FIRST_EXPOSURE, OUTSIDE, REPORT, TRACE, event, parts
from vaxnet.response._kernel.harm import harm_of, tally
from vaxnet.response._kernel.infection import gets_through, infect, offers_are_open
from vaxnet.response._kernel.lookahead import drop_futile, fetch_ahead
from vaxnet.response._kernel.onward import take_up_past
from vaxnet.response._kernel.outside import gets_in, schedule_from_outside
from vaxnet.response._kernel.peak import peak_of
from vaxnet.response._kernel.protection import immune_share, is_immune, leak_protection
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import (
    BEFOREHAND,
    EXPOSED,
    KNOWN,
    MOST_NOTED,
    RINGED,
    STOPPED,
    Outbreak,
    Rules,
    Setting,
    mark,
)
from vaxnet.response._kernel.tracing import offer_to_ring, trace

SUMMARY = (
    "cases",
    "doses",
    "reports",
    "last_day",
    "peak",
    "second_generation",
    "third_generation",
    "harm",
    "further_cases",
    "further_harm",
)
_TRIES_A_PERSON = 64  # of random first exposures, so that the last one who is not immune is found


@inline
def _expose(rules: Rules, setting: Setting, outbreak: Outbreak, person: int) -> None:
    mark(outbreak, person, EXPOSED)
    if outbreak.flags[person] & KNOWN or is_immune(rules, setting, outbreak, person, 0.0):
        return
    leak = leak_protection(setting, outbreak, person, 0.0)
    if not draw.happens(outbreak.progress[0].key, draw.FIRST_LEAK, person, leak):
        schedule(outbreak.calendar, 0.0, event(0, FIRST_EXPOSURE, person))


@inline
def begin(rules: Rules, setting: Setting, outbreak: Outbreak, key: Word, row: int) -> None:
    progress = outbreak.progress[0]
    flags = outbreak.flags
    for place in range(progress.touched):
        flags[outbreak.touched[place]] &= np.uint16(KNOWN)
    progress.touched = progress.infections = progress.offers = progress.served = 0
    progress.reports = progress.doses = progress.noted = 0
    progress.key = key
    progress.row = row
    progress.reads_clocks = progress.has_stopped = False
    progress.delivery = setting.first_delivery
    progress.alarm = progress.next_dose = progress.soonest_noted = np.inf
    progress.horizon = setting.horizon
    restart(outbreak.calendar, setting.buckets_a_day)
    if rules.policy == BEFOREHAND:
        vaccinate_beforehand(rules, setting, outbreak)
    if setting.outside > 0:
        schedule_from_outside(rules, setting, outbreak)
    if setting.past_cases:
        take_up_past(rules, setting, outbreak)
        return
    for person in rules.first_people:
        _expose(rules, setting, outbreak, u64(person))
    wanted = rules.random_people if setting.immune < 1 or len(rules.immune_categories) else 0
    for number in range(_TRIES_A_PERSON * len(flags)):
        if not wanted:
            break
        person = draw.index_below(draw.word_for(key, draw.EXPOSURE, number), len(flags))
        is_naturally_immune = draw.happens(key, draw.IMMUNITY, person, immune_share(rules, setting, person))
        if not (flags[person] & (KNOWN | EXPOSED) or is_naturally_immune):
            _expose(rules, setting, outbreak, person)
            wanted -= 1


@inline
def run_to_end(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    progress = outbreak.progress[0]
    key = progress.key
    now = 0.0
    while True:
        can_wait = has_event_before(outbreak.calendar, progress.soonest_noted)
        if progress.noted and (progress.noted > MOST_NOTED or not can_wait):
            schedule_noted(rules, setting, outbreak)
            if len(outbreak.attempt_starts) and not progress.reads_clocks:
                share_clocks(rules, setting, outbreak)
        count = open_bucket(outbreak.calendar)
        if count:
            make_due(outbreak.calendar, drop_futile(outbreak, count))
            continue
        fetch_ahead(rules, outbreak)
        day, word = take(outbreak.calendar)
        horizon = progress.horizon
        serve_queue(rules, setting, outbreak, now, min(day, horizon))
        if day >= horizon:
            return
        now = day
        kind, detail, person = parts(word)
        if kind < REPORT:
            if detail < OUTSIDE:
                infects = gets_through(rules, setting, outbreak, word, day)
            else:
                infects = detail == FIRST_EXPOSURE or gets_in(rules, setting, outbreak, kind, person, day)
            if infects:
                infect(rules, setting, outbreak, person, detail, day)
        elif kind == REPORT:
            count_report(rules, setting, outbreak, person, day)
        else:
            if kind == TRACE:
                occasion = key
                has_ring = trace(rules, setting, outbreak, person, day)
            else:
                occasion = keyed_word(~key, detail)
                has_ring = offers_are_open(rules, setting, outbreak)
            if has_ring and not outbreak.flags[person] & RINGED:
                offer_to_ring(rules, setting, outbreak, person, occasion)


@inline
def _summarise(rules: Rules, setting: Setting, outbreak: Outbreak, row: Floats) -> None:
    """Fill the row, in the order of SUMMARY, and then any totals by category."""
    cases = reports = second = third = last_second = further = 0
    last_day = harm = further_harm = 0.0
    for slot in range(np.int64(outbreak.progress[0].infections)):
        case = outbreak.infections[slot]
        if case.recovered == STOPPED:
            continue
        cases += 1
        is_further = slot >= setting.past_cases
        further += is_further
        if 0 <= case.reported < outbreak.progress[0].horizon:
            reports += 1
        last_day = max(last_day, case.recovered)
        if len(rules.severity):
            own_harm = harm_of(rules, setting, outbreak, slot)
            harm += own_harm
            further_harm += is_further * own_harm
        if case.source == FIRST_EXPOSURE:
            last_second = slot
        elif case.source <= last_second:  # so the many later cases need no look at their source
            elder = outbreak.infections[case.source].source
            if elder == FIRST_EXPOSURE:
                second += 1
                last_second = slot
            elif elder != OUTSIDE and outbreak.infections[elder].source == FIRST_EXPOSURE:
                third += 1
    row[0] = cases
    row[1] = outbreak.progress[0].doses
    row[2] = reports
    row[3] = last_day
    row[4] = peak_of(outbreak) / len(outbreak.flags)
    row[5] = second
    row[6] = third
    row[7] = harm
    row[8] = further
    row[9] = further_harm
    if len(rules.categories):
        tally(rules, setting, outbreak, row[len(SUMMARY) :])


@kernel
def run_outbreaks(rules: Rules, outbreak: Outbreak, key: Word, first: int, start: int, rows: Floats) -> int:
    """Fill a row of SUMMARY for each run from first + start on, until the calendar overflows.

    Returns the number of rows filled. The outbreak is left as the last run ended.
    """
    for done in range(len(rows)):
        run = first + start + done
        setting = rules.settings[run % len(rules.settings)]
        begin(rules, setting, outbreak, keyed_word(key, run), (start + done) % len(rules.lists))
        run_to_end(rules, setting, outbreak)
        if outbreak.calendar.state[0].is_full:
            return done
        _summarise(rules, setting, outbreak, rows[done])
    return len(rows)
