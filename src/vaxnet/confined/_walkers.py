"""The state of a walk, and who in it can matter: only those agents are moved.

They are the carriers (infectious, with a susceptible they can meet) and the exposed (susceptible, with an
infectious agent they can meet). This is exact: an agent that has not yet mattered is still in its stationary
distribution, and one that matters again first makes up the steps that it missed (see `catch_up`).

Nobody walks differently for being ill, so one walk can carry an outbreak for each of several γ. An agent's
state is then a bit for each, and it may be a carrier in one and exposed in another.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.intrinsics import count_bits
from vaxnet._base.jit import inline, subroutine
from vaxnet._base.random import Stream, i64, u64
from vaxnet.confined._course import NOBODY, SUSCEPTIBLE, Disease
from vaxnet.confined._squads import FIELDS, SQUAD, Coordinates, dismiss, enlist, free_spares
from vaxnet.confined._steps import CLOCK, HOME_X, HOME_Y, MOVES_AT_ONCE, REACH, UNPLACED, Moves, catch_up
from vaxnet.confined._town import Real, Town, Whole, can_meet, overlapping, squared_reach

# The rows of the active, and the entries of Walk.counts. The first two are also an agent's roles.
EXPOSED, CARRIERS, BOTH, _MOVES_USED = range(4)
_RESTING = -1
_SPOTS_PER_AGENT, _CHEAP_SPOTS = 64, 2**18  # the room for marks, which BYTES_PER_AGENT must cover
FEWEST_SPOTS = 2**13


class Walk(NamedTuple):
    stream: Stream
    moves: Moves
    counts: Whole
    outbreaks: Whole  # for each role and agent, those in which it is susceptible, or infectious
    partners: Whole  # for each role and agent, those whom it faces, summed over the outbreaks
    walkers: Whole
    active: Whole
    slots: Whole  # each active agent's place in its row of `active`
    squads: Coordinates  # the active walkers, in the order of `active`
    spots: NDArray[np.uint32]  # the cell of each, folded onto `marks`
    marks: NDArray[np.uint8]  # where carriers stand, which rules out nearly all meetings at one look
    buckets: Whole  # a hash table of the cells that `marks` cannot tell apart, chained through `visits`
    visits: Whole
    caught: Whole  # this step's cases: the agent, the outbreaks, and then its infector in each
    found: Whole


@subroutine
def new_walk(town: Town, radii: Real, disease: Disease, stream: Stream, like: Coordinates) -> Walk:
    n = len(radii)
    walkers = np.empty((n, 6), dtype=np.int64)
    outbreaks = np.zeros((2, n), dtype=np.int64)
    counts = np.zeros(4, dtype=np.int64)
    for agent in range(n):
        walkers[agent, HOME_X], walkers[agent, HOME_Y] = town.homes[agent, 0], town.homes[agent, 1]
        walkers[agent, REACH], walkers[agent, CLOCK] = squared_reach(radii[agent]), UNPLACED
        if disease.states[agent] == SUSCEPTIBLE:
            outbreaks[EXPOSED, agent] = (1 << len(disease.gammas)) - 1
    counts[_MOVES_USED] = MOVES_AT_ONCE
    squads = n // SQUAD + 1
    spots = FEWEST_SPOTS
    while spots < min(max(_SPOTS_PER_AGENT * n, _CHEAP_SPOTS), town.side**2, 2**30):
        spots *= 2
    members = np.zeros((3, squads, FIELDS, SQUAD, 2), dtype=like.dtype)
    free_spares(members)
    return Walk(
        stream=stream,
        moves=np.empty((MOVES_AT_ONCE, 2), dtype=np.int8),
        counts=counts,
        outbreaks=outbreaks,
        partners=np.zeros((2, n), dtype=np.int64),
        walkers=walkers,
        active=np.empty((3, n), dtype=np.int64),
        slots=np.empty(n, dtype=np.int64),
        squads=members,
        spots=np.empty((3, squads * SQUAD), dtype=np.uint32),
        marks=np.zeros(spots, dtype=np.uint8),
        buckets=np.full(2 * n, NOBODY, dtype=np.int64),
        visits=np.empty((n, 3), dtype=np.int64),
        caught=np.empty((n, 2 + len(disease.gammas)), dtype=np.int64),
        found=np.empty(n + 1, dtype=np.int64),
    )


@inline
def _row_of(walk: Walk, agent: int) -> int:
    if walk.partners[CARRIERS, agent]:
        return BOTH if walk.partners[EXPOSED, agent] else CARRIERS
    return EXPOSED if walk.partners[EXPOSED, agent] else _RESTING


@inline
def _add_partners(walk: Walk, agent: int, role: int, count: int, t: int) -> None:
    """The count may be negative."""
    old = _row_of(walk, agent)
    walk.partners[role, agent] += count
    new = _row_of(walk, agent)
    if old == new:
        return
    walker = walk.walkers[agent]
    if old != _RESTING:
        slot = walk.slots[agent]
        last = walk.counts[old] = walk.counts[old] - 1
        walk.active[old, slot] = walk.active[old, last]
        walk.slots[walk.active[old, last]] = slot
        walker[CLOCK] = t
        dismiss(walk.squads, old, slot, last, walker)
    if new != _RESTING:
        slot = walk.slots[agent] = walk.counts[new]
        walk.active[new, slot] = agent
        walk.counts[new] += 1
        walk.counts[_MOVES_USED] = catch_up(walk.stream, walk.moves, walk.counts[_MOVES_USED], walker, t)
        enlist(walk.squads, new, slot, walker)


@subroutine
def move_on(walk: Walk, town: Town, radii: Real, agent: int, role: int, outbreaks: int, t: int) -> None:
    """In these outbreaks the agent leaves its role: the exposed are infected, and carriers recover."""
    near = walk.found[: overlapping(town, radii, agent, walk.found)]
    for sign in (-1, 1):  # it parts from those that it faced, and then meets those that it now faces
        walk.outbreaks[role, agent] ^= outbreaks
        for other in near:
            pairs = i64(count_bits(u64(walk.outbreaks[1 - role, other] & outbreaks)))
            if pairs and can_meet(town, radii, agent, other):
                for partner, own_role in ((other, 1 - role), (agent, role)):
                    _add_partners(walk, partner, own_role, sign * pairs, t)
        if role == CARRIERS:
            return
        role = CARRIERS
