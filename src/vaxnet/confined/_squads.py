"""`_steps.step` for SQUAD walkers at once, in vector instructions. LLVM lowers them on any processor.

An array of squads has the axes: row, squad, field, member, and x or y. The fields are the
place relative to home, the home, and the squared reach, which takes up both halves of its pair.
"""

from collections.abc import Sequence

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.typing import Context, Signature
from numpy.typing import NDArray

from vaxnet._base.intrinsics import Lowering, Values, instruction
from vaxnet._base.jit import inline
from vaxnet._base.random import Stream, next_word, u64
from vaxnet.confined._steps import HOME_X, REACH, X
from vaxnet.confined._town import Whole, wrapped

SQUAD, FIELDS = 16, 3
Coordinates = NDArray[np.int16 | np.int32]

_PLACE, _HOME, _REACH = range(FIELDS)
_TRIES = 3  # from one draw of 16 bits for each axis, read as a fraction in base 3
_SURPLUS = 2**16 % 3**_TRIES  # so many draws are refused, which makes the digits exactly uniform (Lemire)
_DRAWS = ir.VectorType(ir.IntType(16), 2 * SQUAD)
_WORDS = ir.VectorType(ir.IntType(64), SQUAD // 2)
_SPOTS = ir.VectorType(ir.IntType(32), SQUAD)
_MASK = ir.IntType(SQUAD)
_GOLDEN = 0x9E3779B97F4A7C15
_STRIDE = u64(_GOLDEN * _WORDS.count % 2**64)


def coordinates_for(side: int) -> Coordinates:
    """An empty array of the narrowest type that can wrap a place round the lattice."""
    return np.empty(0, np.int16 if side <= 2**14 else np.int32)


def _order(lanes: Sequence[int]) -> ir.Value:
    return ir.VectorType(ir.IntType(32), len(lanes))(list(lanes))


def _repeated(builder: ir.IRBuilder, kind: ir.VectorType, value: ir.Value) -> ir.Value:
    first = builder.insert_element(kind(None), builder.trunc(value, kind.element), ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _order([0] * kind.count))


def _doubled(kind: ir.VectorType) -> ir.VectorType:
    return ir.VectorType(ir.IntType(2 * kind.element.width), kind.count)


def _draws(builder: ir.IRBuilder, counter: ir.Value) -> ir.Value:
    """The next words of SplitMix64, in quarters."""
    offsets = _WORDS([_GOLDEN * word % 2**64 for word in range(_WORDS.count)])
    z = builder.add(_repeated(builder, _WORDS, counter), offsets)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        z = builder.mul(builder.xor(z, builder.lshr(z, _WORDS(shift))), _WORDS(factor))
    return builder.bitcast(builder.xor(z, builder.lshr(z, _WORDS(31))), _DRAWS)


def _digits(builder: ir.IRBuilder, draws: ir.Value) -> tuple[ir.Value, ir.Value]:
    """The first digit of each draw, and the fraction that is left."""
    wide = _doubled(_DRAWS)
    first = builder.lshr(builder.mul(builder.zext(draws, wide), wide(3)), wide(16))
    return builder.trunc(first, _DRAWS), builder.mul(draws, _DRAWS(3))


def _dot(builder: ir.IRBuilder, one: ir.Value, other: ir.Value) -> ir.Value:
    """For each member, the inner product of two pairs, at twice their width."""
    products = builder.mul(*(builder.sext(each, _doubled(one.type)) for each in (one, other)))
    halves = (_order(range(axis, 2 * SQUAD, 2)) for axis in (0, 1))
    return builder.add(*(builder.shuffle_vector(products, products, half) for half in halves))


def _tries(
    builder: ir.IRBuilder, place: ir.Value, reach: ir.Value, draws: ir.Value
) -> tuple[ir.Value, ir.Value]:
    """The first of _TRIES moves that stays within reach, and whether there is one."""
    corner = builder.sub(place, place.type(1))
    tried = []
    for _ in range(_TRIES):
        digits, draws = _digits(builder, draws)
        new = builder.add(corner, builder.zext(digits, place.type))
        fits = builder.icmp_signed("<=", _dot(builder, new, new), reach)
        tried.append((builder.bitcast(new, reach.type), fits))
    chosen, has_any = tried.pop()
    for new, fits in reversed(tried):
        chosen = builder.select(fits, new, chosen)
        has_any = builder.or_(fits, has_any)
    is_surplus = builder.sext(builder.icmp_unsigned("<", draws, _DRAWS(_SURPLUS)), _DRAWS)
    is_fair = builder.icmp_unsigned("==", builder.bitcast(is_surplus, _SPOTS), _SPOTS(0))
    return chosen, builder.and_(has_any, is_fair)


def _cells(builder: ir.IRBuilder, position: ir.Value, side: ir.Value) -> ir.Value:
    """Without a sign, the least of a position's three images is the one on the lattice."""
    least = position
    sides = _repeated(builder, position.type, side)
    for image in (builder.add(position, sides), builder.sub(position, sides)):
        least = builder.select(builder.icmp_unsigned("<", image, least), image, least)
    strides = builder.shuffle_vector(sides, sides.type(1), _order([0, 2 * SQUAD] * SQUAD))
    return builder.trunc(_dot(builder, least, strides), _SPOTS)


def _rows(
    context: BaseContext,
    builder: ir.IRBuilder,
    kind: types.Type,
    array: ir.Value,
    row: ir.Type,
    first: ir.Value,
    count: int,
) -> list[ir.Value]:
    """The addresses of `count` rows of the type `row`, from row first·count of a contiguous array."""
    rows = builder.bitcast(context.make_array(kind)(context, builder, array).data, row.as_pointer())
    start = builder.mul(first, first.type(count))
    return [builder.gep(rows, [builder.add(start, first.type(each))]) for each in range(count)]


def _move(
    _typing: Context,
    squads: types.Array,
    spots: types.Type,
    _squad: types.Type,
    _counter: types.Type,
    _side: types.Type,
    _size: types.Type,
) -> Lowering:
    """Move one squad, and write each member's cell, modulo `size`, to `spots`. Returns the next counter."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, _signature: Signature, arguments: Values
    ) -> ir.Value:
        squad, counter, side, size = arguments[2:]
        bits = context.get_value_type(squads.dtype).width
        halves = ir.VectorType(ir.IntType(bits), 2 * SQUAD)
        pairs = ir.VectorType(ir.IntType(2 * bits), SQUAD)
        fields = _rows(context, builder, squads, arguments[0], pairs, squad, FIELDS)
        place, home, reach = (builder.load(field, align=2) for field in fields)
        everyone = builder.bitcast(_MASK(-1), ir.VectorType(ir.IntType(1), SQUAD))
        state = [cgutils.alloca_once_value(builder, value) for value in (place, everyone, counter)]
        again, done = builder.append_basic_block(), builder.append_basic_block()
        builder.branch(again)

        builder.position_at_end(again)
        place, waiting, counter = map(builder.load, state)
        new, fits = _tries(builder, builder.bitcast(place, halves), reach, _draws(builder, counter))
        moves = builder.and_(waiting, fits)
        counter = builder.add(counter, counter.type(int(_STRIDE)))
        place = builder.select(moves, new, place)
        waiting = builder.xor(waiting, moves)
        for value, variable in zip((place, waiting, counter), state, strict=True):
            builder.store(value, variable)
        builder.cbranch(builder.icmp_unsigned("==", builder.bitcast(waiting, _MASK), _MASK(0)), done, again)

        builder.position_at_end(done)
        builder.store(place, fields[_PLACE], align=2)
        position = builder.add(builder.bitcast(home, halves), builder.bitcast(place, halves))
        mask = _repeated(builder, _SPOTS, builder.sub(size, size.type(1)))
        (row,) = _rows(context, builder, spots, arguments[1], _SPOTS, squad, 1)
        builder.store(builder.and_(_cells(builder, position, side), mask), row, align=4)
        return counter

    return types.uint64(squads, spots, types.int64, types.uint64, types.int64, types.int64), generate


_move_squad = instruction(_move)


@inline
def enlist(squads: Coordinates, row: int, slot: int, walker: Whole) -> None:
    squad, member = slot // SQUAD, slot % SQUAD
    for axis in range(2):
        squads[row, squad, _PLACE, member, axis] = walker[X + axis]
        squads[row, squad, _HOME, member, axis] = walker[HOME_X + axis]
        squads[row, squad, _REACH, member, axis] = walker[REACH] >> 8 * squads.itemsize * axis


@inline
def dismiss(squads: Coordinates, row: int, slot: int, last: int, walker: Whole) -> None:
    """The walker takes its place along, and the last of the row takes its slot."""
    squad, member = slot // SQUAD, slot % SQUAD
    for axis in range(2):
        walker[X + axis] = squads[row, squad, _PLACE, member, axis]
        for field in range(FIELDS):
            squads[row, squad, field, member, axis] = squads[row, last // SQUAD, field, last % SQUAD, axis]


@inline
def cell_of(squads: Coordinates, row: int, slot: int, side: int) -> int:
    """The number of the cell in which a walker stands."""
    squad = slot // SQUAD
    member = slot % SQUAD
    cell = 0
    for axis in range(2):
        position = squads[row, squad, _HOME, member, axis] + squads[row, squad, _PLACE, member, axis]
        cell = cell * side + wrapped(position, side)
    return cell


@inline
def free_spares(squads: Coordinates) -> None:
    """The spare members of a last squad move too, so they need a reach that lets them."""
    for row in range(len(squads)):
        for squad in range(squads.shape[1]):
            for member in range(SQUAD):
                squads[row, squad, _REACH, member, 1] = 2**12


@inline
def move_squads(
    stream: Stream, squads: Coordinates, counts: Whole, side: int, spots: NDArray[np.uint32], size: int
) -> None:
    """Move the first counts[row] walkers of each row. `size` is a power of two."""
    counter = next_word(stream)
    for row in range(len(squads)):
        for squad in range((counts[row] + SQUAD - 1) // SQUAD):
            counter = _move_squad(squads, spots, row * squads.shape[1] + squad, counter, side, size)
