"""The start of a run that goes on from a draw of the past. Today is day 0."""

import numpy as np

from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.attempts import note_attempts, rate_of, schedule_noted
from vaxnet.response._kernel.calendar import schedule
from vaxnet.response._kernel.campaign import raise_alarm
from vaxnet.response._kernel.clocks import along
from vaxnet.response._kernel.events import FIRST_EXPOSURE, TRACE, event
from vaxnet.response._kernel.infection import expect_report
from vaxnet.response._kernel.state import CASE, CLOSED, ESCAPED, Outbreak, Rules, Setting, mark

_RANKS_A_DAY = 1024  # of the order in which listed cases are traced


@inline
def _count_escapes(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> None:
    """Add the attempts that this case is expected to have made on each contact who is still uninfected."""
    case = outbreak.infections[slot]
    end = min(case.recovered, 0.0)
    days = end - case.infectious - setting.isolation * max(end - case.reported, 0.0)
    attempts = days * rate_of(rules, setting, outbreak, slot)
    for edge in range(rules.indptr[case.person], rules.indptr[case.person + u64(1)]):
        contact = u64(rules.indices[edge])
        if not outbreak.flags[contact] & ESCAPED:
            mark(outbreak, contact, ESCAPED)
            outbreak.escaped[contact] = 0.0
        outbreak.escaped[contact] += along(rules, edge, attempts)


@inline
def take_up_past(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    progress = outbreak.progress[0]
    progress.infections = setting.past_cases
    for slot in range(setting.past_cases):
        past, case = rules.past[setting.past_start + slot], outbreak.infections[slot]
        case.person, case.source, case.infected = past.person, FIRST_EXPOSURE, past.infected
        case.infectious, case.recovered, case.reported = past.infectious, past.recovered, past.reported
        case.ill = past.ill if past.shows else np.inf
        outbreak.slots[case.person] = slot
        mark(outbreak, u64(case.person), CLOSED | CASE)
    # Rings start at once, so a list that waits as long as they do starts at once too.
    wait = draw.duration(rules, setting.after_table, setting.after, progress.key, draw.LIST_DELAY, 0)
    raise_alarm(rules, outbreak, 0.0, wait)
    for slot in range(setting.past_cases):
        case = outbreak.infections[slot]
        person = u64(case.person)
        if (setting.immune > 0 or len(rules.immune_categories)) and case.infectious < 0:
            _count_escapes(rules, setting, outbreak, slot)
        if case.recovered > 0:
            note_attempts(rules, setting, outbreak, slot)
            schedule_noted(rules, setting, outbreak)
        if 0 <= case.reported < np.inf:
            expect_report(rules, setting, outbreak, person, case.reported)
        elif case.reported < 0 and -case.ill <= setting.oldest_traced:
            schedule(outbreak.calendar, 0.0, event(TRACE, u64(-case.ill * _RANKS_A_DAY), person))
