"""A person's edges, EDGES_AT_ONCE at a time, as the bits of a word.

Lists that grow by a test are slow, since a processor may not read on until it knows where each entry goes.
"""

import math

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.typing import Context, Signature

from vaxnet._base.intrinsics import Lowering, Values, instruction
from vaxnet._base.jit import inline
from vaxnet._base.random import u64
from vaxnet.response._kernel import draws as draw
from vaxnet.response._kernel.records import Word
from vaxnet.response._kernel.state import EDGES_AT_ONCE, Outbreak, Rules

_WORDS = ir.VectorType(ir.IntType(64), EDGES_AT_ONCE)
_GOLDEN = 0x9E3779B97F4A7C15


def _words_below(_typing: Context, _key: types.Type, _first: types.Type, _bound: types.Type) -> Lowering:
    """A bit for each `keyed_word` from the index `first` on, set if its top 53 bits are below the bound."""

    def generate(
        _context: BaseContext, builder: ir.IRBuilder, _signature: Signature, arguments: Values
    ) -> ir.Value:
        def repeated(value: ir.Value) -> ir.Value:
            one = builder.insert_element(_WORDS(None), value, ir.IntType(32)(0))
            return builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), EDGES_AT_ONCE)(None))

        key, first, bound = arguments
        start = builder.add(key, builder.mul(first, first.type(_GOLDEN)))
        z = builder.add(repeated(start), _WORDS([_GOLDEN * lane % 2**64 for lane in range(EDGES_AT_ONCE)]))
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
            z = builder.mul(builder.xor(z, builder.lshr(z, _WORDS(shift))), _WORDS(factor))
        top = builder.lshr(builder.xor(z, builder.lshr(z, _WORDS(31))), _WORDS(11))
        bits = builder.bitcast(builder.icmp_signed("<", top, repeated(bound)), ir.IntType(EDGES_AT_ONCE))
        return builder.zext(bits, key.type)

    return types.uint64(types.uint64, types.uint64, types.int64), generate


_below = instruction(_words_below)


@inline
def count_from(first: int, stop: int) -> int:
    return min(stop - first, u64(EDGES_AT_ONCE))


@inline
def all_of(count: int) -> Word:
    return (u64(1) << count) - u64(1)


@inline
def by_chance(key: Word, purpose: int, first: int, count: int, chance: float) -> Word:
    """The edges whose `uniform_for` is below the chance."""
    bound = math.ceil(min(chance, 1.0) * 2.0**53)
    return _below(key, draw.index_of(purpose, first), bound) & all_of(count)


@inline
def by_weight(rules: Rules, key: Word, purpose: int, first: int, count: int, chance: float) -> Word:
    """The same, for a chance that is multiplied by each edge's weight."""
    bits = u64(0)
    for edge in range(first, first + count):
        bits |= u64(draw.uniform_for(key, purpose, edge) < chance * rules.weights[edge]) << (edge - first)
    return bits


@inline
def to_people_without(rules: Rules, outbreak: Outbreak, first: int, count: int, flags: int) -> Word:
    """The edges to people who have none of the flags."""
    bits = u64(0)
    for edge in range(first, first + count):
        bits |= u64(outbreak.flags[rules.indices[edge]] & flags == 0) << (edge - first)
    return bits
