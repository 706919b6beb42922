"""Arrays of Lanes: their memory, and how compiled code reads and writes it."""

import ctypes
import math
import operator
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from porowave.kernel._lanes import INLINED, INT32, LANES, PAIR, WIDTH, Lanes

_CACHE_LINE = 64  # bytes
_INDEX, _LANE_INDEX = types.UniTuple(types.intp, 3), types.UniTuple(types.intp, 4)


class LanesArray(Protocol):
    """Three indices give Lanes, and a fourth one complex number of them. There are no negative indices."""

    def __getitem__(self, index: tuple[Any, ...]) -> Any: ...
    def __setitem__(self, index: tuple[Any, ...], value: Lanes | complex) -> None: ...


class _LanesArrayType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="LanesArray")


_ARRAY = _LanesArrayType()
_POINTER_AND_STRIDES = ir.LiteralStructType([PAIR.as_pointer(), cgutils.intp_t, cgutils.intp_t])
register_model(_LanesArrayType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _POINTER_AND_STRIDES))


@intrinsic
def as_lanes(_: Any, storage: Any) -> Any:
    """View storage from `allocate` as an array of Lanes."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        source = context.make_array(storage)(context, builder, values[0])
        rows, columns = cgutils.unpack_tuple(builder, source.shape)[1:3]
        data = builder.bitcast(source.data, PAIR.as_pointer())
        return cgutils.make_anonymous_struct(builder, [data, builder.mul(rows, columns), columns])

    return _ARRAY(storage), generate


@intrinsic
def only_plane(_: Any, array: Any, plane: Any) -> Any:
    """A view in which every first index leads to this one plane."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        data, plane_stride, row_stride = (builder.extract_value(values[0], n) for n in range(3))
        start = builder.gep(data, [builder.mul(values[1], plane_stride)])
        return cgutils.make_anonymous_struct(builder, [start, cgutils.intp_t(0), row_stride])

    return _ARRAY(array, types.intp), generate


def _address(builder: ir.IRBuilder, array: ir.Value, index: ir.Value) -> ir.Value:
    data, plane, row = (builder.extract_value(array, n) for n in range(3))
    i, j, k = (builder.extract_value(index, n) for n in range(3))
    return builder.gep(data, [builder.add(builder.add(builder.mul(i, plane), builder.mul(j, row)), k)])


def _lane_addresses(builder: ir.IRBuilder, array: ir.Value, index: ir.Value) -> list[ir.Value]:
    real = builder.bitcast(_address(builder, array, index), ir.DoubleType().as_pointer())
    real = builder.gep(real, [builder.extract_value(index, 3)])
    return [real, builder.gep(real, [INT32(WIDTH)])]


@intrinsic
def _load_lane(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        return cgutils.make_anonymous_struct(builder, [builder.load(at) for at in _lane_addresses(builder, *values)])

    return types.complex128(array, _LANE_INDEX), generate


@intrinsic
def _store_lane(_: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        for part, at in enumerate(_lane_addresses(builder, *values[:2])):
            builder.store(builder.extract_value(values[2], part), at)
        return context.get_dummy_value()

    return types.none(array, _LANE_INDEX, types.complex128), generate


def _keep_loop(builder: ir.IRBuilder) -> None:
    """An empty statement that LLVM cannot see through.

    It then neither unrolls a loop of three or four turns nor calls memset for it; both cost more than they save.
    """
    builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)


@intrinsic
def _load(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        _keep_loop(builder)
        return builder.load(_address(builder, *values))

    return LANES(array, _INDEX), generate


@intrinsic
def _store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        builder.store(values[2], _address(builder, *values[:2]))
        _keep_loop(builder)
        return context.get_dummy_value()

    return types.none(array, _INDEX, LANES), generate


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Ask for an entry to be brought into the cache, without waiting for it."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        start = builder.bitcast(_address(builder, *values), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, INT32, INT32, INT32])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in range(0, 16 * WIDTH, _CACHE_LINE):  # to be read, soon, as data
            builder.call(function, [builder.gep(start, [INT32(offset)]), INT32(0), INT32(2), INT32(1)])
        return context.get_dummy_value()

    return types.none(array, _INDEX), generate


@overload(operator.getitem, jit_options=INLINED)
def _get(array, index):  # type: ignore[no-untyped-def]
    if array != _ARRAY:
        return None
    load = _load if len(index) == 3 else _load_lane
    return lambda array, index: load(array, index)


@overload(operator.setitem, jit_options=INLINED)
def _set(array, index, value):  # type: ignore[no-untyped-def]
    if array != _ARRAY:
        return None
    store = _store if len(index) == 3 else _store_lane
    return lambda array, index, value: store(array, index, value)


@intrinsic
def scatter(_: Any, target: Any, first: Any, stride: Any, count: Any, lanes: Any) -> Any:
    """Write `count` lanes to an array, from flat index `first` on, `stride` apart; to a real one, the real parts."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        data = context.make_array(target)(context, builder, values[0]).data
        real, imag = (builder.extract_value(values[4], part) for part in (0, 1))
        for n in map(cgutils.intp_t, reversed(range(WIDTH))):  # spare lanes go first, to where lane 0 then goes
            offset = builder.select(builder.icmp_signed("<", n, values[3]), builder.mul(values[2], n), n.type(0))
            address = builder.gep(data, [builder.add(values[1], offset)])
            if target.dtype == types.complex128:
                number = builder.shuffle_vector(
                    real, imag, ir.Constant(ir.VectorType(INT32, 2), [n.constant, WIDTH + n.constant])
                )
            else:
                number = builder.extract_element(real, n)
            builder.store(number, builder.bitcast(address, number.type.as_pointer()), align=8)
        return context.get_dummy_value()

    return types.none(target, types.intp, types.intp, types.intp, LANES), generate


def first_lane(storage: np.ndarray) -> np.ndarray:
    """Read storage from `allocate` outside numba."""
    return storage[..., 0, 0] + 1j * storage[..., 1, 0]


def allocate(*shape: int, make: Callable[[int], np.ndarray] = np.zeros) -> np.ndarray:
    """Storage for an array of Lanes, aligned as vector loads need."""
    size = math.prod(shape) * 2 * WIDTH
    raw = make(size + WIDTH)
    start = -ctypes.addressof(ctypes.c_char.from_buffer(raw.data)) // 8 % WIDTH  # `raw.ctypes` is slow
    return raw[start : start + size].reshape(*shape, 2, WIDTH)
