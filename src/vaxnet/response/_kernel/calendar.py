"""The events to come, earliest first: a ring of buckets, each of which is sorted when its turn comes.

An event is a day and a word, which also settles ties. The rare one that falls in the open bucket, or beyond
the ring's reach, waits in a heap. Buckets are emptied whole, so that their people can be fetched ahead.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.intrinsics import trailing_zeros
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel.records import Records, Word, dtype_of, scattered

_PAGE = 16  # events
_END = 0  # page 0 is never used
_LAST_BUCKET = 2.0**52
_FEW = 6  # events, which are quickest sorted by insertion alone
_PARTS_AN_EVENT = 2
_CROWD = 32  # events in one part of a bucket, beyond which insertion would be slow


class _Event(Protocol):
    day: float
    word: Word


class _State(Protocol):
    heaped: np.uint64  # events in the heap
    waiting: np.uint64  # events in buckets
    taken: np.uint64  # of `due`
    due: np.uint64  # its length
    used: np.uint64  # the last page ever taken
    free: np.uint64  # the first of the pages given back
    is_full: np.uint64
    bucket: int
    buckets_a_day: float


class Calendar(NamedTuple):
    state: Records  # one
    ends: NDArray[np.uint32]  # the place in `pages` after each bucket's newest event; 0 if it has none
    filled: NDArray[np.uint64]  # a bit a bucket
    pages: Records
    earlier: NDArray[np.uint32]  # the page before each, in its bucket or among those given back
    loose: Records  # the events of the bucket that has just been opened
    due: Records  # and those of them that were kept, in order
    starts: NDArray[np.uint32]  # scratch, to sort them
    heap: Records


def bucket_count(people: int) -> int:
    return 2 ** min(max(people.bit_length() - 5, 7), 15)


def new_calendar(people: int, events: int) -> Calendar:
    buckets, event = bucket_count(people), dtype_of(_Event)
    pages = events // _PAGE + buckets + 2
    return Calendar(
        state=np.zeros(7, dtype=dtype_of(_State))[3:4],  # padded, so that threads share no cache line
        ends=np.zeros(buckets, dtype=np.uint32),
        filled=np.zeros(buckets // 64, dtype=np.uint64),
        pages=scattered(pages * _PAGE, _Event),
        earlier=np.empty(pages, dtype=np.uint32),
        loose=np.empty(events, dtype=event),
        due=np.empty(events, dtype=event),
        starts=np.empty(_PARTS_AN_EVENT * events + 1, dtype=np.uint32),
        heap=np.empty(events, dtype=event),
    )


@inline
def restart(calendar: Calendar, buckets_a_day: float) -> None:
    """Drop any events that are still to come."""
    state = calendar.state[0]
    if state.waiting:
        for word in range(len(calendar.filled)):
            while calendar.filled[word]:
                calendar.ends[u64(64 * word) + trailing_zeros(calendar.filled[word])] = 0
                calendar.filled[word] &= calendar.filled[word] - u64(1)
    state.heaped = state.waiting = state.taken = state.due = state.used = 0
    state.free = _END
    state.bucket = 0
    state.buckets_a_day = buckets_a_day


@inline
def _is_before(day: float, word: Word, other: _Event) -> bool | np.bool_:
    return (day < other.day) | ((day == other.day) & (word < other.word))


@inline
def _push(calendar: Calendar, day: float, word: Word) -> None:
    heap = calendar.heap
    place = calendar.state[0].heaped
    calendar.state[0].heaped += u64(1)
    while place and _is_before(day, word, heap[(place - u64(1)) >> u64(1)]):
        parent = (place - u64(1)) >> u64(1)
        heap[place].day, heap[place].word = heap[parent].day, heap[parent].word
        place = parent
    heap[place].day, heap[place].word = day, word


@inline
def _pop(calendar: Calendar) -> Word:
    heap = calendar.heap
    size = calendar.state[0].heaped - u64(1)
    calendar.state[0].heaped = size
    taken = heap[0].word
    day, word = heap[size].day, heap[size].word
    place = u64(0)
    while u64(2) * place + u64(1) < size:
        child = u64(2) * place + u64(1)
        # A right child at `size` is the moving event itself, which ends the descent.
        right = heap[child + u64(1)]
        if _is_before(right.day, right.word, heap[child]):
            child += u64(1)
        if child == size or _is_before(day, word, heap[child]):
            break
        heap[place].day, heap[place].word = heap[child].day, heap[child].word
        place = child
    heap[place].day, heap[place].word = day, word
    return taken


@inline
def schedule(calendar: Calendar, day: float, word: Word) -> None:
    """If there is no room, the event is lost and `is_full` is set: the run must then be made again."""
    state = calendar.state[0]
    if state.heaped + state.waiting + u64(2) > len(calendar.heap):
        state.is_full = 1
        return
    place = day * state.buckets_a_day
    if not state.bucket + 1 <= place < state.bucket + len(calendar.ends):
        _push(calendar, day, word)
        return
    bucket = u64(np.int64(place) & (len(calendar.ends) - 1))
    end = u64(calendar.ends[bucket])
    if end % u64(_PAGE) == 0:
        page = state.free
        if page == _END:
            page = state.used = state.used + u64(1)
        else:
            state.free = calendar.earlier[page]
        calendar.earlier[page] = (max(end, u64(1)) - u64(1)) // u64(_PAGE)
        calendar.filled[bucket >> u64(6)] |= u64(1) << (bucket & u64(63))
        end = page * u64(_PAGE)
    calendar.pages[end].day, calendar.pages[end].word = day, word
    calendar.ends[bucket] = end + u64(1)
    state.waiting += u64(1)


@inline
def _next_filled(calendar: Calendar) -> int:
    bucket = calendar.state[0].bucket + 1
    while True:
        bits = calendar.filled[u64((bucket >> 6) & (len(calendar.filled) - 1))] >> u64(bucket & 63)
        if bits:
            return bucket + np.int64(trailing_zeros(bits))
        bucket = (bucket | 63) + 1


@inline
def has_event_before(calendar: Calendar, day: float) -> bool:
    """Whether the open bucket has one."""
    state = calendar.state[0]
    return state.taken < state.due and calendar.due[state.taken].day < day


@inline
def open_bucket(calendar: Calendar) -> int:
    """If a bucket's turn has come, move its events to `loose`. Returns their number."""
    state = calendar.state[0]
    if state.taken < state.due:
        return 0
    soonest = calendar.heap[0].day * state.buckets_a_day if state.heaped else np.inf
    if soonest < state.bucket + 1:
        return 0
    following = _next_filled(calendar) if state.waiting else -1
    if not 0 <= following <= soonest:
        state.bucket = np.int64(min(soonest, _LAST_BUCKET))
        return 0
    state.bucket = following
    bucket = u64(following & (len(calendar.ends) - 1))
    end = u64(calendar.ends[bucket])
    calendar.ends[bucket] = 0
    calendar.filled[bucket >> u64(6)] &= ~(u64(1) << (bucket & u64(63)))
    page = (end - u64(1)) // u64(_PAGE)
    count = u64(0)
    while page != _END:
        for place in range(page * u64(_PAGE), end):
            event = calendar.pages[place]
            calendar.loose[count].day, calendar.loose[count].word = event.day, event.word
            count += u64(1)
        earlier = u64(calendar.earlier[page])
        calendar.earlier[page] = state.free
        state.free = page
        page = earlier
        end = (page + u64(1)) * u64(_PAGE)
    state.waiting -= count
    return np.int64(count)  # type: ignore[return-value]


@inline
def _part_of(state: _State, day: float, parts: int) -> int:
    return u64(min(np.int64((day * state.buckets_a_day - state.bucket) * parts), parts - 1))


@inline
def _sort_roughly(calendar: Calendar, count: int) -> bool:
    """Copy `loose` to `due` by the part of the bucket that each is in. False if a part is too crowded."""
    state, loose, starts = calendar.state[0], calendar.loose, calendar.starts
    parts = _PARTS_AN_EVENT * count
    for part in range(parts):
        starts[part] = 0
    for place in range(count):
        starts[_part_of(state, loose[place].day, parts)] += 1
    passed = most = u64(0)
    for part in range(parts):
        own = u64(starts[part])
        starts[part] = passed
        passed += own
        most = max(most, own)
    for place in range(count):
        part = _part_of(state, loose[place].day, parts)
        event = calendar.due[starts[part]]
        event.day, event.word = loose[place].day, loose[place].word
        starts[part] += 1
    return most <= _CROWD


@inline
def make_due(calendar: Calendar, count: int) -> None:
    """Put the first `count` of `loose` in order."""
    state, due = calendar.state[0], calendar.due
    state.taken = state.due = 0
    if count <= _FEW:
        for place in range(count):
            due[place].day, due[place].word = calendar.loose[place].day, calendar.loose[place].word
    elif not _sort_roughly(calendar, count):
        for place in range(count):
            _push(calendar, due[place].day, due[place].word)
        return
    for last in range(1, count):
        gap = u64(last)
        day, word = due[gap].day, due[gap].word
        while gap and _is_before(day, word, due[gap - u64(1)]):
            due[gap].day, due[gap].word = due[gap - u64(1)].day, due[gap - u64(1)].word
            gap -= u64(1)
            due[gap].day, due[gap].word = day, word
    state.due = count


@inline
def take(calendar: Calendar) -> tuple[float, Word]:
    """Remove the next event, once no bucket is left to open. Its day is infinite if there is none."""
    state = calendar.state[0]
    if state.taken < state.due:
        event = calendar.due[state.taken]
        if not state.heaped or _is_before(event.day, event.word, calendar.heap[0]):
            state.taken += u64(1)
            return event.day, event.word
    if not state.heaped:
        return np.inf, u64(0)
    day = calendar.heap[0].day
    return day, _pop(calendar)
