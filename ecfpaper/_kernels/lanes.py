"""A short vector of floats for the kernels: 16 of float32, or 8 of float64.

It has `+`, `-`, `*` and `/` and the few functions below. It is LLVM's generic vector type,
which the compiler maps to whatever registers the processor has.
"""

import math
import operator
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
# Only AVX-512 has registers for eight running sums. Elsewhere a loop of eight runs twice, and
# four are kept from each run: the compiler drops the others.
HOLDS_EIGHT = "+avx512f" in get_host_cpu_features()


def aligned_zeros(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """Zeros that start on a cache line, so that no load straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + BYTES, np.uint8)
    start = -memory.__array_interface__["data"][0] % BYTES
    return memory[start : start + size].view(dtype).reshape(shape)


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.count = 8 * BYTES // dtype.bitwidth
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


def _entry_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    index = [
        context.cast(builder, value, kind, types.intp)
        for value, kind in zip(cgutils.unpack_tuple(builder, arguments[1]), index_type, strict=True)
    ]
    return cgutils.get_item_pointer(context, builder, array_type, array, index)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = context.get_value_type(Lanes(signature.args[0].dtype))
    return builder.bitcast(
        _entry_address(context, builder, signature, arguments), vector.as_pointer()
    )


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


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The lanes that start at `array[index]`, along the last axis."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return Lanes(array.dtype)(array, index), emit


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write lanes from `array[index]` on, along the last axis."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(array, index, Lanes(array.dtype)), emit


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
    """`lanes` where `left` equals `right`, and zero elsewhere."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        equal = builder.fcmp_ordered("==", arguments[0], arguments[1])
        return builder.select(equal, arguments[2], ir.Constant(arguments[2].type, None))

    return lanes(left, right, lanes), emit


@intrinsic
def where_below(_: Any, left: Any, right: Any, lanes: Any, others: Any) -> Any:
    """`lanes` where `left` is below `right`, and `others` elsewhere."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *arguments[:2]), *arguments[2:])

    return lanes(left, right, lanes, others), emit


def _lane_by_lane(combine: Any) -> Any:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        return left(left, left), lambda _, builder, __, arguments: combine(builder, *arguments)

    return apply


def _across_lanes(combine: Any) -> Any:
    @intrinsic
    def fold(_: Any, lanes: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            vector, half = arguments[0], lanes.count // 2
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
        if isinstance(left, Lanes) and left == right:
            return lambda left, right: apply(left, right)
        return None


larger = _lane_by_lane(_larger)
total = _across_lanes(_add)
largest = _across_lanes(_larger)
_define(operator.add, _add)
_define(operator.iadd, _add)
_define(operator.sub, _subtract)
_define(operator.mul, _multiply)
_define(operator.truediv, lambda builder, left, right: builder.fdiv(left, right))
