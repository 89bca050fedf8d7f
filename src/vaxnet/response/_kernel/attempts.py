"""A case's first attempt along each edge: noted when it is infected, and scheduled with those of others."""

import numpy as np

from vaxnet._base.intrinsics import count_bits, trailing_zeros
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import edges
from vaxnet.response._kernel.calendar import schedule
from vaxnet.response._kernel.clocks import along, hazard_to_attempt, may_carry, rate_from
from vaxnet.response._kernel.courses import infectiousness_of
from vaxnet.response._kernel.events import CLEAR, event
from vaxnet.response._kernel.state import CLOSED, KNOWN, NOBODY, Outbreak, Rules, Setting

_NOTED_AT_ONCE = 4


@inline
def rate_of(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> float:
    shows = outbreak.infections[slot].ill < np.inf
    return rate_from(setting, infectiousness_of(rules, setting, outbreak, slot), shows)


@inline
def note_attempts(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> None:
    case = outbreak.infections[slot]
    progress = outbreak.progress[0]
    start = max(case.infectious, 0.0)
    progress.soonest_noted = min(progress.soonest_noted, start)
    if progress.reads_clocks:
        first, stop = (
            u64(outbreak.attempt_starts[case.person]),
            u64(outbreak.attempt_starts[case.person + u64(1)]),
        )
        hazard = 0.0
    else:
        first, stop = u64(rules.indptr[case.person]), u64(rules.indptr[case.person + u64(1)])
        hazard = rate_of(rules, setting, outbreak, slot) * (case.recovered - start)
    while first < stop:
        count = edges.count_from(first, stop)
        hits = (
            edges.all_of(count)
            if progress.reads_clocks
            else may_carry(rules, progress.key, first, count, hazard)
        )
        place = progress.noted
        progress.noted += count_bits(hits)
        while hits:
            for _ in range(_NOTED_AT_ONCE):  # past the last hit too, since a test would mispredict
                outbreak.noted[place].edge, outbreak.noted[place].slot = first + trailing_zeros(hits), slot
                hits &= hits - u64(1)
                place += u64(1)
        first += count


@inline
def _keep_live(rules: Rules, outbreak: Outbreak) -> int:
    """Keep the noted attempts on people who are still open, fill in `contacts`, and count them."""
    progress, noted, contacts = outbreak.progress[0], outbreak.noted, outbreak.contacts
    for place in range(progress.noted):
        edge = noted[place].edge
        contact = outbreak.attempts[edge].contact if progress.reads_clocks else rules.indices[edge]
        is_closed = outbreak.flags[contact] & (CLOSED | KNOWN) != 0
        contacts[place] = contact | is_closed * NOBODY
    live = u64(0)
    for place in range(progress.noted):
        contact = contacts[place]
        noted[live], contacts[live] = noted[place], contact
        live += u64(contact != NOBODY)
    return live


@inline
def schedule_noted(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    """Each step is a loop of its own over the attempts of many cases, so that none waits for the last."""
    progress, noted, days = outbreak.progress[0], outbreak.noted, outbreak.days
    live = _keep_live(rules, outbreak)
    if progress.reads_clocks:
        for place in range(live):
            days[place] = outbreak.attempts[noted[place].edge].wait
    else:
        for place in range(live):
            days[place] = hazard_to_attempt(progress.key, u64(noted[place].edge))
        for place in range(live):
            rate = rate_of(rules, setting, outbreak, u64(noted[place].slot))
            days[place] /= along(rules, u64(noted[place].edge), rate)
    for place in range(live):
        case = outbreak.infections[noted[place].slot]
        day = max(case.infectious, 0.0) + days[place]
        days[place] = day if day < case.recovered else np.inf
    for place in range(live):
        if days[place] < np.inf:
            slot = u64(noted[place].slot)
            case = outbreak.infections[slot]
            is_clear = (days[place] < (case.ill if setting.follow_up else case.reported)) | (
                setting.isolation == 0
            )
            word = event(0, slot, u64(outbreak.contacts[place]))
            schedule(outbreak.calendar, days[place], word | CLEAR * u64(is_clear))
    progress.noted = 0
    progress.soonest_noted = np.inf
