"""A look at the events of a bucket before they happen. It saves time, and changes no run."""

import numpy as np

from vaxnet._base.intrinsics import prefetch
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel.events import CLEAR, OUTSIDE, REPORT, parts
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import CLOSED, Outbreak, Rules

_AHEAD = 4  # events
_WORTH_FETCHING = 4096  # people; a smaller network stays in the processor's cache


@inline
def drop_futile(outbreak: Outbreak, count: int) -> int:
    """Drop the loose attempts on people who are closed, and count the events that are left."""
    loose = outbreak.calendar.loose
    kept = u64(0)
    for place in range(count):
        day, word = loose[place].day, loose[place].word
        kind, _, person = parts(word)
        loose[kept].day, loose[kept].word = day, word
        kept += u64((kind >= REPORT) | (outbreak.flags[person] & CLOSED == 0))
    return np.int64(kept)  # type: ignore[return-value]


@inline
def _fetch_edges(rules: Rules, person: int) -> None:
    first, last = rules.indptr[person], rules.indptr[person + u64(1)]
    prefetch(rules.indices, first)
    prefetch(rules.indices, last)
    if len(rules.weights):
        prefetch(rules.weights, first)
        prefetch(rules.weights, last)


@inline
def _source_to_read(outbreak: Outbreak, word: Word) -> int:
    """The event's source in `Outbreak.infections`, if it may be isolated or stopped; otherwise 0."""
    kind, source, _ = parts(word)
    is_doubtful = (word & CLEAR == 0) | outbreak.progress[0].has_stopped
    return source * u64(is_doubtful & (kind < REPORT) & (source < OUTSIDE))


@inline
def fetch_ahead(rules: Rules, outbreak: Outbreak) -> None:
    """Start to load what later events will read. A record may reach into the cache line of the next."""
    due, state, progress = outbreak.calendar.due, outbreak.calendar.state[0], outbreak.progress[0]
    if (
        len(outbreak.flags) < _WORTH_FETCHING
        or state.taken + u64(_AHEAD) >= state.due
        or not progress.infections
    ):
        return
    word = due[state.taken + u64(_AHEAD)].word
    kind, _, person = parts(word)
    prefetch(outbreak.infections, _source_to_read(outbreak, word))
    prefetch(outbreak.infections, _source_to_read(outbreak, word) + u64(1))
    if progress.reads_clocks and kind < REPORT:
        prefetch(outbreak.clocks, person)
        prefetch(outbreak.clocks, person + u64(1))
        prefetch(outbreak.attempts, outbreak.attempt_starts[person])
        prefetch(outbreak.attempts, outbreak.attempt_starts[person + u64(1)])
    else:
        _fetch_edges(rules, person)
    source = _source_to_read(outbreak, due[state.taken + u64(1)].word)
    _fetch_edges(rules, u64(outbreak.infections[source].person))
