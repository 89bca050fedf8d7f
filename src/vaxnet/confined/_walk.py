"""The outbreaks of one lattice walk, from the first case to their ends."""

from typing import NamedTuple

import numpy as np

from vaxnet._base.jit import inline, kernel
from vaxnet._base.random import i64, trials_until, uniform
from vaxnet.confined._course import NOBODY, Cases, Disease, draw_first_case, room_for_cases
from vaxnet.confined._meetings import walk_until_infection
from vaxnet.confined._squads import Coordinates
from vaxnet.confined._town import Layout, Real, Whole, settle
from vaxnet.confined._walkers import BOTH, CARRIERS, EXPOSED, Walk, move_on, new_walk

_UNDRAWN = -1.0


class _Illnesses(NamedTuple):
    cases: Cases  # room for everyone in the first outbreak, then in the second, and so on
    counts: Whole  # of each outbreak's cases
    luck: Real  # each agent's draw for how long it is ill; one for all outbreaks keeps them in step
    ends: Real  # for each agent and outbreak
    next_ends: Real  # each agent's next recovery


@inline
def _record(walk: Walk, disease: Disease, illnesses: _Illnesses, new: int, t: int) -> bool:
    """Enter one of this step's cases. Returns whether an outbreak has thereby grown large enough."""
    agent, cases, has_enough = walk.caught[new, 0], illnesses.cases, False
    for outbreak, gamma in enumerate(disease.gammas):
        if walk.caught[new, 1] >> outbreak & 1:
            if illnesses.luck[agent] == _UNDRAWN and gamma > 0:
                illnesses.luck[agent] = uniform(walk.stream)
            end = illnesses.ends[agent, outbreak] = t + trials_until(illnesses.luck[agent], gamma)
            illnesses.next_ends[agent] = min(illnesses.next_ends[agent], end)
            row = outbreak * len(walk.slots) + illnesses.counts[outbreak]
            cases.agents[row], cases.infectors[row] = agent, walk.caught[new, 2 + outbreak]
            cases.times[row], cases.ends[row] = t, end
            illnesses.counts[outbreak] += 1
            has_enough |= illnesses.counts[outbreak] >= disease.enough[outbreak]
    return has_enough


@inline
def _due_to_recover(
    walk: Walk, disease: Disease, illnesses: _Illnesses, has_enough: bool, t: int
) -> tuple[int, float]:
    """List in `caught` who recovers now, and in which outbreaks. Returns how many, and the next such step.

    Only a carrier's recovery changes anything. All recover at once in an outbreak that is large enough.
    """
    due, soonest = 0, np.inf
    for row in range(CARRIERS, BOTH + 1):
        for slot in range(walk.counts[row] - 1, -1, -1):
            agent = walk.active[row, slot]
            if has_enough or illnesses.next_ends[agent] <= t:
                over, next_end = 0, np.inf
                for outbreak in range(len(disease.gammas)):
                    if walk.outbreaks[CARRIERS, agent] >> outbreak & 1:
                        end = illnesses.ends[agent, outbreak]
                        if end <= t or illnesses.counts[outbreak] >= disease.enough[outbreak]:
                            over |= 1 << outbreak
                        else:
                            next_end = min(next_end, end)
                illnesses.next_ends[agent] = next_end
                walk.caught[due, 0], walk.caught[due, 1] = agent, over
                due += over != 0
            soonest = min(soonest, illnesses.next_ends[agent])
    return due, soonest


@kernel
def walk_outbreaks(
    layout: Layout, disease: Disease, key: np.uint64, index: int, like: Coordinates
) -> tuple[Cases, Whole]:
    """Replicate `index`, until no case can meet a susceptible. `like` is from `coordinates_for`.

    Returns the cases as `_Illnesses` holds them, and their counts, which are 0 if it ran out of moves.
    """
    radii = layout.radii
    n, gammas = len(radii), len(disease.gammas)
    town, stream = settle(layout, 2 * radii.max(), key, index)
    walk = new_walk(town, radii, disease, stream, like)
    illnesses = _Illnesses(
        room_for_cases(n * gammas),
        np.zeros(gammas, dtype=np.int64),
        np.full(n, _UNDRAWN),
        np.empty((n, gammas)),
        np.full(n, np.inf),
    )
    walk.caught[0, 0], walk.caught[0, 1] = draw_first_case(disease, stream), (1 << gammas) - 1
    for outbreak in range(gammas):
        walk.caught[0, 2 + outbreak] = NOBODY
    t = i64(0)
    caught = 1
    next_recovery = np.inf
    moves_left = disease.max_moves
    while True:
        has_enough = False
        for new in range(caught):
            agent = walk.caught[new, 0]
            has_enough |= _record(walk, disease, illnesses, new, t)
            move_on(walk, town, radii, agent, i64(EXPOSED), walk.caught[new, 1], t)
            if walk.partners[CARRIERS, agent]:
                next_recovery = min(next_recovery, illnesses.next_ends[agent])
        if has_enough or next_recovery <= t:
            due, next_recovery = _due_to_recover(walk, disease, illnesses, has_enough, t)
            for agent, over in walk.caught[:due, :2]:
                move_on(walk, town, radii, agent, i64(CARRIERS), over, t)
        moving = walk.counts[EXPOSED] + walk.counts[CARRIERS] + walk.counts[BOTH]
        if moving == 0 or disease.beta == 0:
            return illnesses.cases, illnesses.counts
        if moves_left < moving:
            return illnesses.cases, np.zeros(gammas, dtype=np.int64)
        before = t
        last = int(min(next_recovery, t + moves_left // moving))
        t, caught = walk_until_infection(walk, layout.side, disease.beta, t, last)
        moves_left -= (t - before) * moving
