"""What the walk and its pair-rate approximation share: the disease, and the record of a run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline, slicing, subroutine
from vaxnet._base.random import Stream, below
from vaxnet.confined._town import Real, Whole

SUSCEPTIBLE, INFECTIOUS, IMMUNE = range(3)
NOBODY = -1
MOST_GAMMAS = 62  # of one walk, since each is a bit


class Disease(NamedTuple):
    beta: float
    gammas: Real  # each has an outbreak of its own, on the same walk
    states: NDArray[np.uint8]  # before the first case
    first_case: int  # NOBODY to draw one
    max_moves: int
    enough: Whole  # for each of those, the cases at which it stops


class Cases(NamedTuple):
    """In order of infection. An agent is infected at `times` and has recovered at `ends`, which may be ∞."""

    agents: Whole
    infectors: Whole
    times: Real
    ends: Real


@subroutine
def room_for_cases(n: int) -> Cases:
    return Cases(np.empty(n, dtype=np.int64), np.empty(n, dtype=np.int64), np.empty(n), np.empty(n))


@slicing
def first_of(cases: Cases, count: int) -> Cases:
    return Cases(cases.agents[:count], cases.infectors[:count], cases.times[:count], cases.ends[:count])


@inline
def draw_first_case(disease: Disease, stream: Stream) -> int:
    agent = disease.first_case
    while agent == NOBODY or disease.states[agent] != SUSCEPTIBLE:
        agent = below(stream, len(disease.states))
    return agent
