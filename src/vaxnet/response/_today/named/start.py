"""A chain's first tree. Each listed case, in the order of onset, joins it by a likely way.

The times need not fit yet: the slack of the first sweeps lets them find their places.
"""

import heapq
import math

import numpy as np

from vaxnet._base.jit import inline, kernel, subroutine
from vaxnet._base.random import seed_stream, uniform
from vaxnet.response._durations import Floats
from vaxnet.response._kernel.records import Word
from vaxnet.response._today.named.contacts import makes_a_loop
from vaxnet.response._today.named.course import (
    agreement,
    days_amiss,
    draw_course,
    exponential,
    settle,
    shift,
    unlink_record,
)
from vaxnet.response._today.named.state import (
    ASYMPTOMATIC,
    ASYMPTOMATIC_RATE,
    FIRST_CASE,
    FOUND,
    FROM_OUTSIDE,
    IMMUNE,
    INCUBATION,
    INFECTIOUS,
    NO_SOURCE,
    OUTSIDE,
    PRESYMPTOMATIC,
    RATE,
    Chain,
    Given,
    Ints,
    case_after,
    contact_at,
    first_day,
    helper,
    is_case,
    link,
    toggle,
)

_MOST_SEARCHED = 3000  # people, once some way is known


@helper
def _place_listed(given: Given, chain: Chain, person: int, onset: float, least_delay: float) -> None:
    case = chain.cases[person]
    unlink_record(case)
    draw_course(given, chain, case, 0.0)
    shift(
        case,
        onset + (0.01 + 0.98 * uniform(chain.stream)) * min(given.today - onset - least_delay, 1) - case.ill,
    )
    if case.ill + case.report_delay >= given.today:
        case.report_delay = (least_delay + given.today - case.ill) / 2
    case.is_listed = case.shows = case.is_found = True
    case.infectiousness = 1.0
    settle(case)


@helper
def _place_unseen(given: Given, chain: Chain, person: int, child: int) -> None:
    case, values = chain.cases[person], chain.values
    unlink_record(case)
    draw_course(given, chain, case, 0.0)
    shift(case, chain.cases[child].infected - (case.start + case.recovered) / 2)
    case.is_found = values[FOUND] == 1
    case.shows = not (case.is_found and values[ASYMPTOMATIC] * values[ASYMPTOMATIC_RATE] > 0)
    case.infectiousness = 1.0
    settle(case)


@inline
def _interval(values: Floats) -> float:
    """The mean days between the onsets of a case and of its source."""
    early = min(values[PRESYMPTOMATIC], values[INCUBATION])
    return max(values[INCUBATION] + (values[INFECTIOUS] - early) / 2, 0.01)


@inline
def _cost_of_timing(values: Floats, days: float, steps: int, up: int, deviation: float) -> float:
    """About minus the log density of the days between two onsets. `up` of the steps go back in time."""
    interval, variance = _interval(values), steps * deviation**2
    surplus = days - (steps - 2 * up) * interval
    cost = 4 * math.log1p(surplus**2 / (6 * variance)) + math.log(1 + 6 * variance) / 2
    shortest = steps * (values[INCUBATION] / 5 - values[PRESYMPTOMATIC])
    return cost + 5 + 20 * (shortest - days) / interval if up == 0 and days < shortest else cost


@subroutine
def _likely_way(
    given: Given, chain: Chain, person: int, onset: float, deviation: float, towards: Ints
) -> tuple[int, int, int]:
    """Search back from the person to the tree. `towards` gets the next step to them, for each one reached.

    Gives the last on the way, and their contact in the tree. If that is the first case, both may come from
    someone on the way, and the third number is how many steps from the first case that ancestor is.
    """
    values, cases = chain.values, chain.cases
    hazard = max(values[RATE] * (values[INFECTIOUS] + values[PRESYMPTOMATIC]), 1e-100)
    unseen = (1 - values[FOUND] * (1 - values[ASYMPTOMATIC])) * (1 - values[IMMUNE])
    cost_of_unseen = 1 - math.log(max(unseen, 1e-4))
    best, last, source, climb = np.inf, person, NO_SOURCE, 0
    if values[OUTSIDE] * given.susceptibility[person] > 0 and cases[person].infected > first_day(chain):
        best, source = -math.log(values[OUTSIDE] * given.susceptibility[person]), FROM_OUTSIDE
    reached = {-1}
    heap = [(0.0, person, person, 1, onset)]  # steps and onset count from the last listed case
    while heap and heap[0][0] < best and (len(reached) < _MOST_SEARCHED or best == np.inf):
        cost, here, came_from, steps, onset = heapq.heappop(heap)
        if here in reached:
            continue
        reached.add(here)
        towards[here] = came_from
        for edge in range(given.indptr[here], given.indptr[here + 1]):
            contact = contact_at(given, edge)
            if given.inward[edge] == 0 or given.is_known_immune[contact] or contact in reached:
                continue
            if here == person and contact == cases[person].source:  # the link that is to be mended
                continue
            total = cost + math.log1p(1 / (hazard * given.inward[edge])) + exponential(chain.stream)
            days = onset - cases[contact].ill
            if is_case(chain, contact):
                can_climb = contact == chain.status[0].first and given.outward[edge] > 0
                for up in range(steps if can_climb else 1):
                    in_all = total + _cost_of_timing(values, days, steps, up, deviation)
                    if in_all < best and not makes_a_loop(chain, person, contact):
                        best, last, source, climb = in_all, here, contact, up
            elif cases[contact].is_listed:
                total += _cost_of_timing(values, days, steps, 0, deviation)
                heapq.heappush(heap, (total, contact, here, 1, cases[contact].ill))
            elif total + cost_of_unseen < best:
                heapq.heappush(heap, (total + cost_of_unseen, contact, here, steps + 1, onset))
    return last, source, climb


@subroutine
def _join(given: Given, chain: Chain, person: int, onset: float, deviation: float, towards: Ints) -> bool:
    """Link the person to the tree, if there is a way."""
    last, source, climb = _likely_way(given, chain, person, onset, deviation, towards)
    if source == NO_SOURCE:
        return False
    way = [source, last]
    while way[-1] != person:
        way.append(towards[way[-1]])
    for step in range(len(way) - 2, climb, -1):
        if not chain.cases[way[step]].is_listed:
            _place_unseen(given, chain, way[step], way[step + 1])
        link(chain, way[step + 1], way[step])
    for step in range(1, climb + 1):
        _place_unseen(given, chain, way[step], way[step - 1])
        link(chain, way[step - 1], way[step])
        link(chain, way[step], FIRST_CASE)
    link(chain, way[climb + 1], way[climb])
    for each in way[1:]:
        if not is_case(chain, each):
            toggle(chain, each)
    return True


@helper
def _prune(chain: Chain) -> None:
    """Remove the unseen cases from whom no listed one descends."""
    person = case_after(chain, -1)
    while person >= 0:
        leaf = person
        while leaf >= 0 and is_case(chain, leaf):
            case = chain.cases[leaf]
            if case.is_listed or case.children or case.source == FIRST_CASE:
                break
            source = case.source
            link(chain, leaf, NO_SOURCE)
            toggle(chain, leaf)
            leaf = source
        person = case_after(chain, person)


@helper
def _needs_another_way(given: Given, chain: Chain, person: int) -> bool:
    """If its link does not fit; and by chance, if that of an unseen ancestor does not."""
    case = chain.cases[person]
    while case.source >= 0:
        source = chain.cases[case.source]
        if days_amiss(chain, source, case.infected) >= 0 or agreement(given, chain, source) < 1:
            return True
        if source.is_listed or uniform(chain.stream) < 0.3:
            break
        case = source
    return False


@kernel
def mend(given: Given, chain: Chain, deviation: float) -> None:
    """Look for other ways to the cases that do not fit."""
    towards = np.empty(len(given.susceptibility), dtype=np.int64)
    _prune(chain)
    person = case_after(chain, -1)
    while person >= 0:
        if _needs_another_way(given, chain, person):
            case = chain.cases[person]
            onset = case.ill if case.is_listed else case.infected + chain.values[INCUBATION]
            _join(given, chain, person, onset, deviation, towards)
            _prune(chain)
        person = case_after(chain, person)


@kernel
def seed(chain: Chain, key: Word, index: int) -> None:
    seed_stream(chain.stream, key, index)


@kernel
def plant(
    given: Given, chain: Chain, people: Ints, onsets: Floats, least_delay: float, deviation: float
) -> int:
    """The first of `people` is the first case. Gives one whom nothing can have infected, or −1.

    `deviation` is roughly that of the days between the onsets of a case and of its source.
    """
    cases = chain.cases
    for place in range(len(people)):
        _place_listed(given, chain, people[place], onsets[place], least_delay)
    first = people[0]
    if chain.values[OUTSIDE]:  # attempts from outside begin with the earliest
        for person in people:
            if cases[person].infected < cases[first].infected and given.susceptibility[first] > 0:
                first = person
    toggle(chain, first)
    link(chain, first, FIRST_CASE)
    towards = np.empty(len(given.susceptibility), dtype=np.int64)
    for person in people:
        if not is_case(chain, person) and not _join(
            given, chain, person, cases[person].ill, deviation, towards
        ):
            return int(person)
    return -1
