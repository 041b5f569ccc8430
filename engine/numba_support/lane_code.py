"""Compiles `grid_detours` with LLVM's vector types, which suit any processor."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from engine.numba_support.lanes import GRID_BITS, LANES, LARGEST, grid_detours
from engine.numba_support.struct_types import element_pointer, in_family

_WORD, _INT = ir.IntType(64), ir.IntType(32)
_INTS, _FLOATS = ir.VectorType(_INT, LANES), ir.VectorType(ir.FloatType(), LANES)


@type_callable(grid_detours)
def _type_grid_detours(_: Any) -> Any:
    return lambda spots, arcs, detours, start, end, spot, cell, slack: types.int64


@lower_builtin(grid_detours, types.VarArg(types.Any))
def _grid_detours(context: Any, builder: Any, call: Any, args: Any) -> Any:
    spots, arcs, detours, start, end, spot, cell, slack = args

    def intrinsic(name: str, result: Any, *given: Any) -> Any:
        kind = ir.FunctionType(result, [each.type for each in given])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), given)

    def spread(value: Any, kind: Any) -> Any:
        narrow = builder.trunc if kind is _INTS else builder.fptrunc
        one = builder.insert_element(kind(ir.Undefined), narrow(value, kind.element), _INT(0))
        return builder.shuffle_vector(one, one, _INTS([0] * LANES))

    def lanes_at(words: Any, index: Any) -> Any:
        element_pointer(context, builder, call.args[0], words, builder.add(index, _WORD(LANES - 1)))
        first = element_pointer(context, builder, call.args[0], words, index)
        return builder.bitcast(first, _INTS.as_pointer())

    def load(words: Any, index: Any) -> Any:
        return in_family(builder, builder.load(lanes_at(words, index), align=4), "int32")

    def on_grid(packed: Any) -> tuple[Any, Any]:
        y = builder.and_(packed, _INTS([(1 << GRID_BITS) - 1] * LANES))
        return builder.ashr(packed, _INTS([GRID_BITS] * LANES)), y

    def way_to(others: Any) -> Any:
        east, north = (
            builder.sitofp(builder.sub(theirs, own), _FLOATS)
            for theirs, own in zip(on_grid(others), here, strict=True)
        )
        square = builder.fadd(builder.fmul(east, east), builder.fmul(north, north))
        way = intrinsic(f"llvm.sqrt.v{LANES}f32", _FLOATS, square)
        is_nowhere = builder.icmp_signed("<", others, _INTS([0] * LANES))
        return builder.select(is_nowhere, _FLOATS([0.0] * LANES), way)

    def lesser(one: Any, other: Any) -> Any:
        compare = builder.icmp_signed if one.type == _INTS else builder.fcmp_ordered
        return builder.select(compare("<", one, other), one, other)

    here, none = on_grid(spread(spot, _INTS)), _INTS([int(LARGEST)] * LANES)
    least = cgutils.alloca_once_value(builder, none)
    with cgutils.for_range_slice(builder, start, end, _WORD(LANES)) as (slot, _):
        ways = (way_to(load(spots, builder.add(slot, _WORD(step)))) for step in (0, 1))
        length = builder.fmul(builder.fadd(*ways), spread(cell, _FLOATS))
        saved = builder.fadd(builder.sitofp(load(arcs, slot), _FLOATS), spread(slack, _FLOATS))
        clipped = lesser(builder.fsub(length, saved), _FLOATS([LARGEST] * LANES))
        clipped = builder.fneg(lesser(builder.fneg(clipped), _FLOATS([LARGEST] * LANES)))
        detour = builder.fptosi(clipped, _INTS)
        in_family(builder, builder.store(detour, lanes_at(detours, slot), align=4), "int32")
        left = spread(builder.sub(end, slot), _INTS)
        is_gap = builder.icmp_signed("<", _INTS(list(range(LANES))), left)
        builder.store(lesser(builder.select(is_gap, detour, none), builder.load(least)), least)
    lowest = intrinsic(f"llvm.vector.reduce.smin.v{LANES}i32", _INT, builder.load(least))
    return builder.sext(lowest, _WORD)
