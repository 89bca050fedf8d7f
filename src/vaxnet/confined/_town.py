"""Where the agents live, and who is within whose reach. Memory follows N, never L²."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base import checks, memory
from vaxnet._base.intrinsics import trailing_zeros
from vaxnet._base.jit import inline, kernel, subroutine
from vaxnet._base.random import Stream, below, seed_stream, u64
from vaxnet.confined._model import Model

Whole = NDArray[np.int64]
Real = NDArray[np.float64]

BYTES_PER_AGENT = 500


class Layout(NamedTuple):
    """A Model's geometry, in arrays."""

    side: int
    radii: Real
    homes: Whole  # empty if each run draws its own


class Town(NamedTuple):
    """One run's homes, sorted into square districts so wide that only adjacent ones can interact."""

    side: int
    homes: Whole
    districts: int  # along one side
    starts: Whole
    residents: Whole  # those of a district are residents[starts[district]:starts[district + 1]]


def layout_of(model: Model) -> Layout:
    n = checks.instance("model", model, Model).agents
    memory.require(n * BYTES_PER_AGENT, f"a model of agents = {n:,}")
    homes = np.array(model.homes or (), dtype=np.int64).reshape(-1, 2)
    return Layout(model.side, np.full(n, model.radius, dtype=np.float64), homes)


@inline
def _district(town: Town, agent: int) -> tuple[int, int]:
    return town.homes[agent, 0] * town.districts // town.side, town.homes[
        agent, 1
    ] * town.districts // town.side


@kernel
def settle(layout: Layout, reach: float, key: np.uint64, index: int) -> tuple[Town, Stream]:
    """The town of replicate `index`, for searches up to `reach`, and the stream that goes on from there."""
    stream = np.empty(4, dtype=np.uint64)
    n = len(layout.radii)
    seed_stream(stream, key, index)
    homes = layout.homes
    if len(homes) == 0:
        homes = np.empty((n, 2), dtype=np.int64)
        for agent in range(n):
            homes[agent, 0], homes[agent, 1] = below(stream, layout.side), below(stream, layout.side)
    districts = int(min(layout.side / (reach + 1), math.sqrt(n)))
    districts = districts if districts >= 3 else 1  # or a district would be adjacent on two sides
    town = Town(layout.side, homes, districts, np.zeros(districts**2 + 2, np.int64), np.empty(n, np.int64))
    for agent in range(n):
        row, column = _district(town, agent)
        town.starts[row * districts + column + 2] += 1
    for district in range(districts**2):
        town.starts[district + 2] += town.starts[district + 1]
    for agent in range(n):
        row, column = _district(town, agent)
        town.residents[town.starts[row * districts + column + 1]] = agent
        town.starts[row * districts + column + 1] += 1
    return town, stream


@inline
def offset(town: Town, one: int, other: int) -> tuple[int, int]:
    """The distances between two homes along each axis, the short way round."""
    dx, dy = abs(town.homes[one, 0] - town.homes[other, 0]), abs(town.homes[one, 1] - town.homes[other, 1])
    return min(dx, town.side - dx), min(dy, town.side - dy)


@inline
def squared_distance(town: Town, one: int, other: int) -> int:
    dx, dy = offset(town, one, other)
    return dx * dx + dy * dy


@inline
def wrapped(position: int, side: int) -> int:
    if position < 0:
        return position + side
    return position - side if position >= side else position


@inline
def overlapping(town: Town, radii: Real, agent: int, found: Whole) -> int:
    """List in `found` the other agents whose circles touch this one's, and return their number."""
    row, column = _district(town, agent)
    count = 0
    span = min(town.districts - 1, 1)
    for near_row in range(row - span, row + span + 1):
        for near_column in range(column - span, column + span + 1):
            district = wrapped(near_row, town.districts) * town.districts + wrapped(
                near_column, town.districts
            )
            stop = town.starts[district + 1]
            for first in range(town.starts[district], stop, 64):
                touching = u64(0)  # as bits first, since a list that grows by a test holds the processor up
                for place in range(first, min(first + 64, stop)):
                    other = town.residents[u64(place)]
                    reach = (radii[agent] + radii[u64(other)]) ** 2 + 1e-6
                    touches = (squared_distance(town, u64(agent), u64(other)) <= reach) & (other != agent)
                    touching |= u64(touches) << u64(place - first)
                while touching:
                    found[count] = town.residents[u64(first) + trailing_zeros(touching)]
                    touching &= touching - u64(1)
                    count += 1
    return count


@inline
def squared_reach(radius: float) -> int:
    """The largest x² + y² within a radius, also where √13 squares to just below 13."""
    return int(radius * radius * (1 + 1e-15))


@inline
def _height(reach: int, x: int) -> int:
    """Column x of a circle runs from −height to height; it is empty if this is negative."""
    return int(math.sqrt(reach - x * x)) if x * x <= reach else -1


@inline
def shared_cells(town: Town, radii: Real, one: int, other: int) -> int:
    """A_ij of Eq. 1; with one agent twice, its A_i. Wide circles can meet both ways round the lattice."""
    dx, dy = offset(town, one, other)
    count = 0
    own, others = squared_reach(radii[one]), squared_reach(radii[other])
    for x in range(-_height(own, 0), _height(own, 0) + 1):
        height = _height(own, x)
        other_height = _height(others, min(abs(x - dx), x - dx + town.side))
        for centre in (dy, dy - town.side):
            count += max(min(height, centre + other_height) - max(-height, centre - other_height) + 1, 0)
    return count


@inline
def can_meet(town: Town, radii: Real, one: int, other: int) -> bool:
    """Whether two circles that touch share a cell. A lens this thick always holds one."""
    is_thick = min(radii[one], radii[other]) >= 1 and (
        squared_distance(town, one, other) <= (radii[one] + radii[other] - 1.5) ** 2
    )
    return is_thick or shared_cells(town, radii, one, other) > 0


@inline
def _pair_up(sorted_homes: Real, side: int, one: int, start: int, stop: int, rows: Whole, count: int) -> int:
    """Add the residents from `start` to `stop` who touch resident `one` to the first `count` rows."""
    x, y, radius = sorted_homes[one, 0], sorted_homes[one, 1], sorted_homes[one, 2]
    filled = u64(count)
    for other in range(u64(start), u64(stop)):
        dx, dy = abs(x - sorted_homes[other, 0]), abs(y - sorted_homes[other, 1])
        squared = min(dx, side - dx) ** 2 + min(dy, side - dy) ** 2
        rows[filled, 0], rows[filled, 1], rows[filled, 2] = one, other, squared
        filled += u64(squared <= (radius + sorted_homes[other, 2]) ** 2 + 1e-6)
    return np.int64(filled)  # type: ignore[return-value]


@inline
def _pair_onward(town: Town, homes: Real, one: int, row: int, column: int, rows: Whole, count: int) -> int:
    """Each pair once: with later residents of the district, the next district, and three of the next row."""
    starts, width, side = town.starts, town.districts, town.side
    own = row * width
    next_row = wrapped(row + 1, width) * width
    first, stop = max(column - 1, 0), min(column + 2, width)
    count = _pair_up(homes, side, one, one + 1, starts[own + stop], rows, count)
    if width == 1:
        return count
    if column == width - 1:  # across the border
        count = _pair_up(homes, side, one, starts[own], starts[own + 1], rows, count)
    if column == 0 or column == width - 1:
        far = next_row + width - 1 - column
        count = _pair_up(homes, side, one, starts[far], starts[far + 1], rows, count)
    return _pair_up(homes, side, one, starts[next_row + first], starts[next_row + stop], rows, count)


@subroutine
def _doubled(rows: Whole) -> Whole:
    larger = np.empty((2 * len(rows), 3), dtype=np.int64)
    for row in range(len(rows)):
        for column in range(3):
            larger[row, column] = rows[row, column]
    return larger


@kernel
def pairs(town: Town, radii: Real, lattice: bool) -> Whole:
    """A row for each two agents whose circles touch or, on the lattice, share a cell: both, and their d²."""
    n = len(radii)
    sorted_homes = np.empty((n, 3))
    for place, agent in enumerate(town.residents):
        sorted_homes[place, 0], sorted_homes[place, 1] = town.homes[agent, 0], town.homes[agent, 1]
        sorted_homes[place, 2] = radii[agent]
    rows = np.empty((8 * n, 3), dtype=np.int64)
    count = np.int64(0)
    for district in range(town.districts**2):
        row, column = divmod(district, town.districts)
        for place in range(town.starts[district], town.starts[district + 1]):
            if count + n > len(rows):
                rows = _doubled(rows)
            count = _pair_onward(town, sorted_homes, place, row, column, rows, count)  # type: ignore[arg-type, assignment]
    kept = 0
    for edge in range(count):
        one, other = town.residents[rows[edge, 0]], town.residents[rows[edge, 1]]
        rows[kept, 0], rows[kept, 1], rows[kept, 2] = one, other, rows[edge, 2]
        kept += not lattice or can_meet(town, radii, one, other)
    return rows[:kept]


def require_pairs_fit(agents: int, side: int, radius: float, threads: int = 1) -> None:
    share = min(math.pi * (2 * radius + 1) ** 2 / side**2, 1)
    size = threads * agents * (BYTES_PER_AGENT + 50 * agents * share)
    memory.require(size, f"the effective graph of agents = {agents:,} at radius {radius:g}")
