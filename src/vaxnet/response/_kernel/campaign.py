"""The alarm, the queue, and what a dose does."""

import numpy as np

from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.protection import stops_infection
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import (
    CASE,
    DOSED,
    KNOWN,
    MASS,
    REPORTED,
    STOPPED,
    Outbreak,
    Rules,
    Setting,
    mark,
)


@inline
def _list_delay(rules: Rules, setting: Setting, key: Word, case: int) -> float:
    """From the alarm, which this case's report raised, to the list's first offer."""
    if setting.after_tracing:
        return draw.trace_delay(rules, setting, key, case)
    return draw.duration(rules, setting.after_table, setting.after, key, draw.LIST_DELAY, 0)


@inline
def raise_alarm(rules: Rules, outbreak: Outbreak, day: float, list_delay: float) -> None:
    progress = outbreak.progress[0]
    progress.alarm = day
    progress.next_dose = day + rules.deliveries[progress.delivery].day
    if rules.policy == MASS:
        progress.offers = rules.lists.shape[1]
        progress.next_dose = max(progress.next_dose, day + list_delay)


@inline
def count_report(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, day: float) -> None:
    progress = outbreak.progress[0]
    if outbreak.flags[person] & (CASE | REPORTED) == CASE:
        mark(outbreak, person, REPORTED)
        progress.reports += 1
        if progress.reports == setting.alarm:
            raise_alarm(rules, outbreak, day, _list_delay(rules, setting, progress.key, person))
            if setting.ends_at_alarm:
                progress.horizon = day


@inline
def _accepts(setting: Setting, outbreak: Outbreak, person: int) -> bool:
    """Asked at their turn, which is the same as never joining the queue."""
    is_willing = draw.happens(outbreak.progress[0].key, draw.UPTAKE, person, setting.uptake)
    return is_willing and not outbreak.flags[person] & KNOWN


@inline
def _give_dose(outbreak: Outbreak, person: int, day: float) -> None:
    mark(outbreak, person, DOSED)
    outbreak.dose_days[person] = day
    outbreak.progress[0].doses += 1


@inline
def vaccinate_beforehand(rules: Rules, setting: Setting, outbreak: Outbreak) -> None:
    for place in range(rules.lists.shape[1]):
        if outbreak.progress[0].doses == setting.stock:
            return
        person = rules.lists[outbreak.progress[0].row, place]
        if _accepts(setting, outbreak, person):
            _give_dose(outbreak, person, 0.0 - setting.delay)


@inline
def _takes_dose(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, day: float) -> bool:
    if not _accepts(setting, outbreak, person):
        return False
    if outbreak.flags[person] & CASE:
        slot = outbreak.slots[person]
        case = outbreak.infections[slot]
        if case.reported <= day or case.ill <= day < case.recovered:
            return False
        if setting.stops_infections and stops_infection(rules, setting, outbreak, slot, day):
            outbreak.flags[person] ^= np.uint16(CASE)
            case.recovered = STOPPED
            outbreak.progress[0].has_stopped = True
    _give_dose(outbreak, person, day)
    return True


@inline
def serve_queue(rules: Rules, setting: Setting, outbreak: Outbreak, now: float, until: float) -> None:
    """Give the doses that fall due from `now` on and before `until`."""
    progress = outbreak.progress[0]
    while progress.served < progress.offers and max(progress.next_dose, now) < until:
        day = max(progress.next_dose, now)
        if rules.policy == MASS:
            person = rules.lists[progress.row, progress.served]
        else:
            person = outbreak.offers[progress.served]
        progress.served += u64(1)
        if _takes_dose(rules, setting, outbreak, person, day):
            if progress.doses == rules.deliveries[progress.delivery].total:
                progress.delivery += 1
            progress.next_dose = max(
                day + setting.gap, progress.alarm + rules.deliveries[progress.delivery].day
            )
