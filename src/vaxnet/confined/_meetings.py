"""Stepping on until a carrier infects someone in its cell."""

import numpy as np

from vaxnet._base.intrinsics import trailing_zeros
from vaxnet._base.jit import inline, subroutine
from vaxnet._base.random import below, i64, u64, uniform
from vaxnet.confined._course import NOBODY
from vaxnet.confined._squads import cell_of, move_squads
from vaxnet.confined._walkers import BOTH, CARRIERS, EXPOSED, FEWEST_SPOTS, Walk

_CELL, _AGENT, _NEXT = range(3)  # the columns of Walk.visits
_SPOTS_PER_CARRIER = 2048  # of the marks that are in use
_STAMPS, _SHARED = 254, 255  # a mark is 0, the stamp of a step, or _SHARED
_SCATTER = u64(0x9E3779B97F4A7C15)


@inline
def _bucket(walk: Walk, cell: int) -> int:
    return (u64(cell) * _SCATTER >> u64(32)) * u64(len(walk.buckets)) >> u64(32)


@inline
def _infector(walk: Walk, cell: int, outbreak: int, beta: float) -> int:
    """One of that outbreak's carriers in the cell, if together they infect, and otherwise NOBODY."""
    present = 0
    infector = NOBODY
    visit = walk.buckets[_bucket(walk, cell)]
    while visit != NOBODY:
        agent = walk.visits[visit, _AGENT]
        if walk.visits[visit, _CELL] == cell and walk.outbreaks[CARRIERS, agent] >> outbreak & 1:
            present += 1
            if below(walk.stream, present) == 0:
                infector = agent
        visit = walk.visits[visit, _NEXT]
    return infector if present and uniform(walk.stream) < present * beta else NOBODY


@inline
def _expose(walk: Walk, row: int, slot: int, side: int, beta: float, caught: int) -> int:
    """Add the walker to the first `caught` cases if it is infected, and return their number."""
    agent, cell = walk.active[row, slot], cell_of(walk.squads, row, slot, side)
    walk.caught[caught, 0], walk.caught[caught, 1] = agent, 0
    outbreaks = walk.outbreaks[EXPOSED, agent]
    while outbreaks:
        outbreak = i64(trailing_zeros(u64(outbreaks)))
        outbreaks &= outbreaks - 1
        infector = walk.caught[caught, 2 + outbreak] = _infector(walk, cell, outbreak, beta)
        if infector != NOBODY:
            walk.caught[caught, 1] |= 1 << outbreak
    return caught + (walk.caught[caught, 1] != 0)


@inline
def _infect(walk: Walk, suspects: int, side: int, beta: float) -> int:
    """Find who is infected at the spots of the first `suspects` in `found`, and return their number.

    An entry of `found` is a slot among the exposed, or ~slot among those who are both.
    """
    visits, marks, spots, found = walk.visits, walk.marks, walk.spots, walk.found
    kept = near = caught = 0
    for suspect in range(suspects):
        slot = found[kept] = found[suspect]
        marks[spots[EXPOSED, slot] if slot >= 0 else spots[BOTH, ~slot]] = _SHARED
        kept += slot >= 0
    for row in range(CARRIERS, BOTH + 1):
        for slot in range(walk.counts[row]):
            if marks[spots[row, u64(slot)]] == _SHARED:
                cell = cell_of(walk.squads, row, slot, side)
                bucket = _bucket(walk, cell)
                visits[near, _CELL], visits[near, _AGENT] = cell, walk.active[row, slot]
                visits[near, _NEXT] = walk.buckets[bucket]
                walk.buckets[bucket] = near
                near += 1
                found[kept] = ~slot
                kept += row == BOTH
    for suspect in range(kept):
        row, slot = (EXPOSED, found[suspect]) if found[suspect] >= 0 else (BOTH, ~found[suspect])
        marks[spots[row, slot]] = 0
        caught = _expose(walk, row, slot, side, beta, caught)
    for visit in range(near):
        walk.buckets[_bucket(walk, visits[visit, _CELL])] = NOBODY
    return caught


@subroutine
def walk_until_infection(walk: Walk, side: int, beta: float, t: int, last: int) -> tuple[int, int]:
    """Step on from t, at most to `last`. Returns the step reached and its number of new cases."""
    marks = walk.marks
    spots = walk.spots
    caught = 0
    carriers = walk.counts[CARRIERS] + walk.counts[BOTH]
    size = FEWEST_SPOTS
    while size < min(_SPOTS_PER_CARRIER * carriers, len(marks)):  # few marks stay in the cache
        size *= 2
    while t < last and caught == 0:
        t += 1
        move_squads(walk.stream, walk.squads, walk.counts, side, spots, size)
        stamp = np.uint8(1 + t % _STAMPS)
        suspects = i64(0)
        if stamp == 1:
            for spot in range(size):
                marks[spot] = 0
        for slot in range(walk.counts[CARRIERS]):
            marks[spots[CARRIERS, u64(slot)]] = stamp
        for slot in range(walk.counts[BOTH]):
            if marks[spots[BOTH, u64(slot)]] == stamp:
                walk.found[suspects] = ~slot
                suspects += 1
            marks[spots[BOTH, u64(slot)]] = stamp
        for slot in range(walk.counts[EXPOSED]):
            if marks[spots[EXPOSED, u64(slot)]] == stamp:
                walk.found[suspects] = slot
                suspects += 1
        if suspects:
            caught = _infect(walk, suspects, side, beta)
    return t, caught
