"""Rows of LANES single floats in vector registers, which numba does not arrange by itself.

LLVM lowers them on any processor. A table is a flat array of such rows.
"""

import operator
from collections.abc import Callable

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.typing import Context, Signature
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from vaxnet._base.intrinsics import Lowering, Values, instruction
from vaxnet._base.jit import subroutine

LANES = 16
Table = NDArray[np.float32]
Row = NDArray[np.float32]  # what a row behaves as; in a kernel it is a register
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_ZEROS = ir.Constant(_VECTOR, None)


class _RowType(types.Type):
    pass


_ROW = _RowType("Lanes")
register_model(_RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _define(operation: Callable[..., object], opcode: str) -> None:
    type_callable(operation)(lambda _: lambda one, other: _ROW if one == other == _ROW else None)
    lower_builtin(operation, _RowType, _RowType)(
        lambda _context, builder, _signature, rows: getattr(builder, opcode)(*rows)
    )


_define(operator.add, "fadd")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _address(
    context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Values
) -> ir.Value:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [arguments[1]])


def _shuffled(builder: ir.IRBuilder, row: ir.Value, order: list[int]) -> ir.Value:
    return builder.shuffle_vector(row, row, ir.Constant(ir.VectorType(ir.IntType(32), LANES), order))


def _load(_typing: Context, table: types.Type, _index: types.Type) -> Lowering:
    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Values
    ) -> ir.Value:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _ROW(table, types.uint64), generate


def _store(_typing: Context, table: types.Type, _index: types.Type, _row: types.Type) -> Lowering:
    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Values
    ) -> ir.Value:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return types.void(table, types.uint64, _ROW), generate


def _repeated(_typing: Context, _number: types.Type) -> Lowering:
    def generate(
        _context: BaseContext, builder: ir.IRBuilder, _signature: Signature, arguments: Values
    ) -> ir.Value:
        return _shuffled(
            builder, builder.insert_element(_ZEROS, arguments[0], ir.IntType(32)(0)), [0] * LANES
        )

    return _ROW(types.float32), generate


def _if_zero(_typing: Context, _test: types.Type, _then: types.Type, _otherwise: types.Type) -> Lowering:
    def generate(
        _context: BaseContext, builder: ir.IRBuilder, _signature: Signature, rows: Values
    ) -> ir.Value:
        return builder.select(builder.fcmp_ordered("==", rows[0], _ZEROS), rows[1], rows[2])

    return _ROW(_ROW, _ROW, _ROW), generate


def _has_no_zero(_typing: Context, _row: types.Type) -> Lowering:
    def generate(
        _context: BaseContext, builder: ir.IRBuilder, _signature: Signature, rows: Values
    ) -> ir.Value:
        zeros = builder.bitcast(builder.fcmp_ordered("==", rows[0], _ZEROS), ir.IntType(LANES))
        return builder.icmp_unsigned("==", zeros, zeros.type(0))

    return types.boolean(_ROW), generate


load = instruction(_load)
store = instruction(_store)
repeated = instruction(_repeated)
if_zero = instruction(_if_zero)
has_no_zero = instruction(_has_no_zero)


@subroutine
def new_table(rows: int) -> Table:
    """Not yet filled. No row straddles two lines of the cache."""
    room = np.empty((rows + 1) * LANES, np.float32)
    start = LANES - np.int64(room.ctypes.data) // 4 % LANES
    return room[start : start + rows * LANES]
