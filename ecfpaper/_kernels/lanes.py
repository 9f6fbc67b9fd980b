"""Short vectors of floats for the kernels: *lanes* are 16 of float32, or 8 of float64.

A *block* is a few rows of lanes. Both have `+`, `-`, `*` and `/` and the few functions below. They
are LLVM's generic vectors, which the compiler maps to whatever registers the processor has.
"""

import ctypes
import math
import operator
from functools import partial, reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic, models, overload, register_model

BYTES = 64
SINGLES = BYTES // 4
DOUBLES = BYTES // 8
# The rows of a block. Only AVX-512 has registers for eight running sums.
ROWS = 8 if "+avx512f" in get_host_cpu_features() else 4


def aligned_zeros(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """Zeros that start on a cache line, so that no load straddles two."""
    itemsize = np.dtype(dtype).itemsize
    memory = np.zeros(math.prod(shape) * itemsize + BYTES, np.uint8)
    address = ctypes.addressof(ctypes.c_char.from_buffer(memory.data))  # `.ctypes` is slow.
    return np.ndarray(shape, dtype, memory, -address % BYTES)


class Lanes(types.Type):
    def __init__(self, dtype: Any, rows: int = 1) -> None:
        self.dtype, self.rows = dtype, rows
        self.count = 8 * BYTES // dtype.bitwidth
        super().__init__(f"Lanes({dtype}, {rows})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        row = ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), lanes.count)
        super().__init__(manager, lanes, row if lanes.rows == 1 else ir.ArrayType(row, lanes.rows))


def _rows(builder: Any, value: Any) -> list[Any]:
    """Those of a block. Lanes stand for the same in every row."""
    is_block = isinstance(value.type, ir.ArrayType)
    return cgutils.unpack_tuple(builder, value) if is_block else [value] * ROWS


def _entry_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    index = [
        context.cast(builder, value, kind, types.intp)
        for value, kind in zip(cgutils.unpack_tuple(builder, arguments[1]), index_type, strict=True)
    ]
    return cgutils.get_item_pointer(context, builder, array_type, array, index)


def _address(context: Any, builder: Any, signature: Any, arguments: Any, lanes: Lanes) -> Any:
    entry = _entry_address(context, builder, signature, arguments)
    return builder.bitcast(entry, context.get_value_type(lanes).as_pointer())


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), len(order)), order)
    return builder.shuffle_vector(vector, vector, mask)


def _repeat(builder: Any, value: Any, count: int) -> Any:
    blank = ir.Constant(ir.VectorType(value.type, count), None)
    return _shuffle(builder, builder.insert_element(blank, value, ir.IntType(32)(0)), [0] * count)


def _add(builder: Any, left: Any, right: Any) -> Any:
    return builder.fadd(left, right, flags=["contract"])


def _subtract(builder: Any, left: Any, right: Any) -> Any:
    return builder.fsub(left, right, flags=["contract"])


def _multiply(builder: Any, left: Any, right: Any) -> Any:
    return builder.fmul(left, right, flags=["contract"])


def _larger(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


def _loading(rows: int) -> Any:
    @intrinsic
    def load(_: Any, array: Any, index: Any) -> Any:
        lanes = Lanes(array.dtype, rows)

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.load(_address(context, builder, signature, arguments, lanes), align=4)

        return lanes(array, index), emit

    return load


# The lanes, or the block, that lie in memory from `array[index]` on.
load, load_block = _loading(1), _loading(ROWS)


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write lanes, or a block, from `array[index]` on."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, lanes)
        builder.store(arguments[2], address, align=4)

    return types.void(array, index, Lanes(array.dtype, lanes.rows)), emit


@intrinsic
def zero_block(_: Any, array: Any) -> Any:
    """In the array's precision."""
    block = Lanes(array.dtype, ROWS)
    return block(array), lambda context, *_: context.get_constant_null(block)


@intrinsic
def spread(_: Any, value: Any) -> Any:
    """One number in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _repeat(builder, arguments[0], Lanes(value).count)

    return Lanes(value)(value), emit


@intrinsic
def spread_entry(_: Any, array: Any, index: Any) -> Any:
    """`spread(array[index])`, without the cost of allowing for negative indices."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        entry = builder.load(_entry_address(context, builder, signature, arguments))
        return _repeat(builder, entry, Lanes(array.dtype).count)

    return Lanes(array.dtype)(array, index), emit


@intrinsic
def spread_entries(_: Any, array: Any, index: Any) -> Any:
    """A block with one entry in each row, from `array[index]` on. Times lanes, an outer product."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = _entry_address(context, builder, signature, arguments)
        entries = [builder.load(cgutils.gep_inbounds(builder, first, row)) for row in range(ROWS)]
        count = Lanes(array.dtype).count
        return cgutils.pack_array(builder, [_repeat(builder, one, count) for one in entries])

    return Lanes(array.dtype, ROWS)(array, index), emit


@intrinsic
def root(_: Any, lanes: Any) -> Any:
    """The square root of each lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = arguments[0].type
        name = f"llvm.sqrt.v{lanes.count}f{lanes.dtype.bitwidth}"
        sqrt = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(vector, [vector]), name
        )
        return builder.call(sqrt, arguments)

    return lanes(lanes), emit


@intrinsic
def where_equal(_: Any, left: Any, right: Any, lanes: Any) -> Any:
    """`lanes` where two blocks are equal, and zero elsewhere."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        rows = [
            builder.select(builder.fcmp_ordered("==", one, other), row, ir.Constant(row.type, None))
            for one, other, row in zip(*(_rows(builder, one) for one in arguments), strict=True)
        ]
        return cgutils.pack_array(builder, rows)

    return left(left, left, lanes), emit


@intrinsic
def where_below(_: Any, left: Any, right: Any, lanes: Any, others: Any) -> Any:
    """`lanes` where `left` is below `right`, and `others` elsewhere."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *arguments[:2]), *arguments[2:])

    return lanes(left, right, lanes, others), emit


def _lane_by_lane(combine: Any) -> Any:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        result = Lanes(left.dtype, max(left.rows, right.rows))

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            if result.rows == 1:
                return combine(builder, *arguments)
            pairs = zip(*(_rows(builder, one) for one in arguments), strict=True)
            return cgutils.pack_array(builder, [combine(builder, *pair) for pair in pairs])

        return result(left, right), emit

    return apply


def _across_lanes(combine: Any) -> Any:
    @intrinsic
    def fold(_: Any, lanes: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            rows = _rows(builder, arguments[0])[: lanes.rows]
            vector, half = reduce(partial(combine, builder), rows), lanes.count // 2
            while half:
                low = _shuffle(builder, vector, list(range(half)))
                high = _shuffle(builder, vector, list(range(half, 2 * half)))
                vector, half = combine(builder, low, high), half // 2
            return builder.extract_element(vector, ir.IntType(32)(0))

        return lanes.dtype(lanes), emit

    return fold


def _define(symbol: Any, combine: Any) -> None:
    apply = _lane_by_lane(combine)

    @overload(symbol, jit_options={"_nrt": False, "forceinline": True})
    def choose(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        # numba wants the very same signature on the lambda, which cannot be annotated.
        if isinstance(left, Lanes) and isinstance(right, Lanes) and left.dtype == right.dtype:
            return lambda left, right: apply(left, right)
        return None


larger = _lane_by_lane(_larger)
total = _across_lanes(_add)
largest = _across_lanes(_larger)
_define(operator.add, _add)
_define(operator.iadd, _add)
_define(operator.sub, _subtract)
_define(operator.isub, _subtract)
_define(operator.mul, _multiply)
_define(operator.truediv, lambda builder, left, right: builder.fdiv(left, right))
