"""The chance in a run. Each draw is a function of the run, its purpose, and the person or edge.

So run k has the same clocks and draws under every policy, whatever happens in which order.
"""

import numpy as np

from vaxnet._base.intrinsics import trailing_zeros
from vaxnet._base.jit import inline
from vaxnet._base.random import as_uniform, keyed_word, u64
from vaxnet.response._durations import CELLS, OCTAVES
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import Rules, Setting

# Purposes. ATTEMPT, ISOLATION and LEAK take four numbers each, for what an edge's attempts have got past.
(
    EXPOSURE,
    IMMUNITY,
    INCUBATION,
    PRESYMPTOMATIC,
    ILLNESS,
    SYMPTOMS,
    FINDING,
    REPORT_DELAY,
    TRACE_DELAY,
    TRACING,
    ORDER,
    SECOND_RING,
    UPTAKE,
    PROTECTION,
    FIRST_LEAK,
    TIE,
) = range(16)
ATTEMPT, ISOLATION, LEAK = 16, 20, 24
LIST_DELAY, INFECTIOUSNESS, OUTSIDE_LEAK, TODAY = 28, 29, 30, 31
OUTSIDE_ATTEMPT = 32  # takes four as well


@inline
def index_of(purpose: int, item: int) -> int:
    return u64(purpose) << u64(40) | u64(item)


@inline
def word_for(key: Word, purpose: int, item: int) -> Word:
    return keyed_word(key, index_of(purpose, item))


@inline
def uniform_for(key: Word, purpose: int, item: int) -> float:
    return as_uniform(word_for(key, purpose, item))


@inline
def happens(key: Word, purpose: int, item: int, chance: float) -> bool:
    return chance >= 1 or (chance > 0 and uniform_for(key, purpose, item) < chance)


@inline
def index_below(word: Word, bound: int) -> int:
    """Its bias is under bound/2⁵³."""
    return u64(np.int64(as_uniform(word) * np.int64(bound)))


@inline
def duration(rules: Rules, table: int, scale: float, key: Word, purpose: int, item: int) -> float:
    """A draw from a table of `_durations`. The word's bits pick the tail, the octave and the place in it."""
    if table < 0:
        return scale
    word = word_for(key, purpose, item)
    row = u64(table)
    if rules.tables[row, 0] < 0:  # a discrete distribution
        place = 1
        while rules.tables[row, place] <= as_uniform(word):
            place += 2
        return rules.tables[row, place + 1]
    octave = trailing_zeros(word | u64(1 << (OCTAVES - 1))) + (word >> u64(63)) * u64(OCTAVES)
    cell = octave * u64(CELLS + 1) + (word >> u64(57) & u64(CELLS - 1))
    within = np.int64(word >> u64(32) & u64(2**25 - 1)) * 2.0**-25
    low = rules.tables[row, cell]
    return scale * (low + within * (rules.tables[row, cell + u64(1)] - low))


@inline
def incubation(rules: Rules, setting: Setting, key: Word, person: int) -> float:
    return duration(rules, setting.incubation_table, setting.incubation, key, INCUBATION, person)


@inline
def infectiousness(rules: Rules, setting: Setting, key: Word, person: int) -> float:
    return duration(rules, setting.infectiousness_table, setting.infectiousness, key, INFECTIOUSNESS, person)


@inline
def trace_delay(rules: Rules, setting: Setting, key: Word, case: int) -> float:
    """From this case's report to the tracing of its contacts."""
    return duration(rules, setting.trace_delay_table, setting.trace_delay, key, TRACE_DELAY, case)
