"""Whom an attempt cannot infect: the immune, and those whom a dose protects."""

import math

from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.courses import onset_of
from vaxnet.response._kernel.state import CLOSED, DOSED, ESCAPED, Outbreak, Rules, Setting, mark


@inline
def _has_had_time(setting: Setting, outbreak: Outbreak, person: int, day: float) -> bool:
    return outbreak.flags[person] & DOSED != 0 and day >= outbreak.dose_days[person] + setting.delay


@inline
def leak_protection(setting: Setting, outbreak: Outbreak, person: int, day: float) -> float:
    """The share of attempts that a leaky vaccine stops."""
    return setting.efficacy if setting.leaky and _has_had_time(setting, outbreak, person, day) else 0.0


@inline
def immune_share(rules: Rules, setting: Setting, person: int) -> float:
    """Among those like this person."""
    if len(rules.immune_categories) and rules.immune_categories[person] >= 0:
        return rules.immune_shares[u64(setting.model), u64(rules.immune_categories[person])]
    return setting.immune


@inline
def _chance_of_immunity(rules: Rules, setting: Setting, outbreak: Outbreak, person: int) -> float:
    """It is higher for someone who has escaped attempts before today."""
    share = immune_share(rules, setting, person)
    if share == 0 or setting.past_cases == 0:
        return share
    attempts = setting.outside * -outbreak.infections[0].infected
    if len(rules.susceptibility):
        attempts *= rules.susceptibility[person]
    if outbreak.flags[person] & ESCAPED:
        attempts += outbreak.escaped[person]
    return share / (share + (1 - share) * math.exp(-attempts))


@inline
def is_immune(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, day: float) -> bool:
    """By nature, or fully by a dose. If so to an attempt on this day, then also to every later one."""
    key = outbreak.progress[0].key
    if draw.happens(key, draw.IMMUNITY, person, _chance_of_immunity(rules, setting, outbreak, person)):
        return True
    if setting.leaky or not outbreak.flags[person] & DOSED:
        return False
    if setting.delay_to_illness:
        day += draw.incubation(rules, setting, key, person)
    if not _has_had_time(setting, outbreak, person, day):
        return False
    return draw.happens(key, draw.PROTECTION, person, setting.efficacy)


@inline
def is_closed(rules: Rules, setting: Setting, outbreak: Outbreak, person: int, day: float) -> bool:
    """Whether the person has been infected, or is immune."""
    if outbreak.flags[person] & CLOSED:
        return True
    if is_immune(rules, setting, outbreak, person, day):
        mark(outbreak, person, CLOSED)
        return True
    return False


@inline
def stops_infection(rules: Rules, setting: Setting, outbreak: Outbreak, slot: int, day: float) -> bool:
    """Whether a dose on this day stops an infection that has begun."""
    case = outbreak.infections[slot]
    if day >= case.infectious:
        return False
    chance = setting.efficacy_after if day - case.infected < setting.window else 0.0
    if setting.delay_to_illness and onset_of(rules, setting, outbreak, slot) >= day + setting.delay:
        chance = max(chance, setting.efficacy)
    return draw.happens(outbreak.progress[0].key, draw.PROTECTION, u64(case.person), chance)
