"""A vector of bytes as a numba type. LLVM lowers it to whatever registers the machine has.

Only the table look-up names instructions, as LLVM finds no shuffle for it by itself.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from llvmlite.binding import get_process_triple
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from mdsconv.base.kernel_cache import processor_features

LANES = 128

_BYTE, _WORD = ir.IntType(8), ir.IntType(32)
_VECTOR = ir.VectorType(_BYTE, LANES)


class _Shuffle(NamedTuple):
    """An instruction that looks up `width` lanes in a table that fills so many registers."""

    name: str
    width: int
    entries: int
    registers: int = 1


def _best_shuffle() -> _Shuffle:
    # Every 64-bit ARM has NEON, whether or not the system lists its features.
    if get_process_triple().startswith(("aarch64", "arm64")):
        return _Shuffle("llvm.aarch64.neon.tbl4.v16i8", 16, 64, registers=4)
    by_feature = {
        "+avx512vbmi": _Shuffle("llvm.x86.avx512.permvar.qi.512", 64, 64),
        "+avx2": _Shuffle("llvm.x86.avx2.pshuf.b", 32, 16),
        "+ssse3": _Shuffle("llvm.x86.ssse3.pshuf.b.128", 16, 16),
    }
    features = processor_features()
    return next((by_feature[f] for f in by_feature if f in features), _Shuffle("", 16, 256))


SHUFFLE = _best_shuffle()
"""With no name, each lane is looked up by itself."""
_ENTRIES = SHUFFLE.entries


class _Lanes(types.Type):
    pass


_lanes = _Lanes("Lanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _picked(builder: Any, first: Any, second: Any, indices: Any) -> Any:
    indices = list(indices)
    return builder.shuffle_vector(first, second, ir.VectorType(_WORD, len(indices))(indices))


def _spread(builder: Any, byte: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), byte, _WORD(0))
    return _picked(builder, first, first, [0] * LANES)


def _address(context: Any, builder: Any, kind: Any, place: Any, width: int) -> Any:
    array, offset = place
    fields = cgutils.create_struct_proxy(kind)(context, builder, value=array)
    start = builder.gep(fields.data, [offset])
    return builder.bitcast(start, ir.VectorType(_BYTE, width).as_pointer())


@intrinsic
def load(_: Any, array: Any, offset: Any) -> Any:
    """The bytes from this offset of a contiguous array. Nothing checks the bounds."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, arguments, LANES), align=1)

    return _lanes(array, types.intp), emit


@intrinsic
def store(_: Any, array: Any, offset: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, array, arguments[:2], LANES), 1)

    return types.void(array, types.intp, _lanes), emit


@intrinsic
def every(_: Any, byte: Any) -> Any:
    """This byte in every lane."""
    return _lanes(types.uint8), lambda context, builder, _, values: _spread(builder, values[0])


@intrinsic
def if_less(_: Any, left: Any, right: Any, yes: Any, no: Any) -> Any:
    return _lanes(*[_lanes] * 4), lambda context, builder, _, v: _choice(builder, "<", *v)


@intrinsic
def if_equal(_: Any, left: Any, right: Any, yes: Any, no: Any) -> Any:
    return _lanes(*[_lanes] * 4), lambda context, builder, _, v: _choice(builder, "==", *v)


def _choice(builder: Any, relation: str, left: Any, right: Any, yes: Any, no: Any) -> Any:
    return builder.select(builder.icmp_unsigned(relation, left, right), yes, no)


@intrinsic
def is_full(_: Any, vector: Any) -> Any:
    """Whether every bit is set."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(_BYTE, [_VECTOR])
        both = builder.module.declare_intrinsic(f"llvm.vector.reduce.and.v{LANES}i8", fnty=kind)
        return builder.icmp_unsigned("==", builder.call(both, arguments), _BYTE(255))

    return types.boolean(_lanes), emit


@intrinsic
def trailing_zeros(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.uint64), emit


def look_up(table: Any, size: int, indices: Any) -> Any:
    """table[index] in each lane, of 256 bytes. From `size` on, the result is arbitrary."""
    within = indices & every(_ENTRIES - 1)
    found, start = _shuffled(table, 0, within), _ENTRIES
    while start < min(size, 256):
        found = if_equal(indices - within, every(start), _shuffled(table, start, within), found)
        start += _ENTRIES
    return found


@intrinsic
def _shuffled(_: Any, table: Any, start: Any, indices: Any) -> Any:
    """table[start + index] in each lane, for indices below the shuffle's number of entries."""
    name, width, entries, registers = SHUFFLE
    register = ir.VectorType(_BYTE, width)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, table, arguments[:2], entries)
        piece, parts = builder.load(address, align=1), []
        # A table that is shorter than a register is repeated in it.
        held = [
            _picked(builder, piece, piece, [(index * width + at) % entries for at in range(width)])
            for index in range(registers)
        ]
        for first in range(0, LANES, width):
            some = _picked(builder, arguments[2], arguments[2], range(first, first + width))
            if name:
                kind = ir.FunctionType(register, [register] * (registers + 1))
                some = builder.call(
                    builder.module.declare_intrinsic(name, fnty=kind), [*held, some]
                )
            else:
                for lane in map(_WORD, range(width)):
                    index = builder.zext(builder.extract_element(some, lane), _WORD)
                    place = builder.gep(builder.bitcast(address, _BYTE.as_pointer()), [index])
                    entry = builder.load(place)
                    some = builder.insert_element(some, entry, lane)
            parts.append(some)
        while len(parts) > 1:
            pairs, both = zip(parts[::2], parts[1::2], strict=True), range(2 * parts[0].type.count)
            parts = [_picked(builder, left, right, both) for left, right in pairs]
        return parts[0]

    return _lanes(table, types.intp, _lanes), emit


def _define(operation: Callable[..., Any], instruction: str) -> None:
    """The instruction stands in place of the operator, so that no function gets a symbol."""

    @type_callable(operation)
    def _type(_: Any) -> Any:
        return lambda left, right: _lanes if left == right == _lanes else None

    @lower_builtin(operation, _Lanes, _Lanes)
    def _emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments)


_define(operator.add, "add")
_define(operator.sub, "sub")
_define(operator.and_, "and_")
_define(operator.or_, "or_")
