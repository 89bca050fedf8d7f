"""The whole course of each case of a run, with the parts that the run itself does not keep."""

import numpy as np

from vaxnet._base.jit import inline, kernel
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.events import OUTSIDE
from vaxnet.response._kernel.records import Records
from vaxnet.response._kernel.state import STOPPED, Outbreak, Rules, Setting


@inline
def onset_of(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> float:
    """Also for a case who never shows it."""
    if np.int64(slot) < setting.past_cases:
        return rules.past[setting.past_start + np.int64(slot)].ill
    case = outbreak.infections[slot]
    return case.infected + draw.incubation(rules, setting, outbreak.progress[0].key, u64(case.person))


@inline
def infectiousness_of(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int) -> float:
    if np.int64(slot) < setting.past_cases:
        return rules.past[setting.past_start + np.int64(slot)].infectiousness
    key, person = outbreak.progress[0].key, u64(outbreak.infections[slot].person)
    return draw.infectiousness(rules, setting, key, person)


@kernel
def write_courses(rules: Rules, outbreak: Outbreak, run: int, courses: Records) -> int:
    """A `Course` for each case of the run that has just ended. Returns their number."""
    setting = rules.settings[run % len(rules.settings)]
    count = 0
    for slot in range(np.int64(outbreak.progress[0].infections)):
        case = outbreak.infections[slot]
        if case.recovered == STOPPED:
            continue
        course = courses[count]
        count += 1
        course.person = case.person
        course.infector = -1
        if case.source < OUTSIDE:
            course.infector = outbreak.infections[case.source].person
        course.infected, course.infectious = case.infected, case.infectious
        course.recovered, course.reported = case.recovered, case.reported
        course.ill = onset_of(rules, setting, outbreak, slot)
        course.shows = case.ill < np.inf
        course.infectiousness = infectiousness_of(rules, setting, outbreak, slot)
    return count
