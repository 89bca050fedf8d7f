"""The approximation of Eqs. 1–5, in which a pair meets at a constant rate and nobody walks."""

import heapq

import numpy as np

from vaxnet._base.jit import kernel
from vaxnet._base.random import geometric
from vaxnet.confined._course import (
    INFECTIOUS,
    NOBODY,
    SUSCEPTIBLE,
    Cases,
    Disease,
    draw_first_case,
    first_of,
    room_for_cases,
)
from vaxnet.confined._town import Layout, offset, overlapping, settle, shared_cells


@kernel
def pair_rate_outbreak(layout: Layout, disease: Disease, key: np.uint64, index: int) -> Cases:
    """Replicate `index`. Each case draws when it would infect each neighbour, and the earliest wins."""
    radii = layout.radii
    n = len(layout.radii)
    town, stream = settle(layout, 2 * radii.max(), key, index)
    states = disease.states.copy()
    cases = room_for_cases(n)
    count = 0
    found = np.empty(n + 1, dtype=np.int64)
    earliest = np.full(n, np.inf)
    areas = np.empty(n)
    for owner in range(n):
        is_same = owner > 0 and radii[owner] == radii[owner - 1]
        areas[owner] = areas[owner - 1] if is_same else shared_cells(town, radii, owner, owner)
    # Circles of one size overlap by their offset alone, and a town has each offset many times.
    span = int(2 * radii[0]) + 2
    is_tabled = radii.min() == radii.max() and span**2 <= 16 * n
    known = np.full(span**2 if is_tabled else 1, np.nan)
    due = [(0.0, np.int64(draw_first_case(disease, stream)), np.int64(NOBODY))]
    while due:
        t, agent, infector = heapq.heappop(due)
        if states[agent] != SUSCEPTIBLE:
            continue
        states[agent] = INFECTIOUS
        end = t + geometric(stream, disease.gammas[0])
        cases.agents[count], cases.infectors[count] = agent, infector
        cases.times[count], cases.ends[count] = t, end
        count += 1
        for other in found[: overlapping(town, radii, int(agent), found)]:
            if states[other] == SUSCEPTIBLE:
                dx, dy = offset(town, int(agent), other)
                entry = min(dx, dy) * span + max(dx, dy) if is_tabled else 0
                if not is_tabled or np.isnan(known[entry]):
                    known[entry] = shared_cells(town, radii, int(agent), other) / areas[agent] / areas[other]
                when = t + geometric(stream, disease.beta * known[entry])
                if when <= end and when < earliest[other]:
                    earliest[other] = when
                    heapq.heappush(due, (when, other, agent))
    return first_of(cases, count)
