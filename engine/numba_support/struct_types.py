"""Teaches numba to read and write a `Struct` and its arrays."""

import operator
from functools import cache
from types import FunctionType
from typing import Any, get_args, get_origin

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global, signature
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

from engine.numba_support.structs import ArrayOf, Struct, kind_of, read_row, write_row

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}
_WORD = ir.IntType(64)
METHODS: dict[Any, Any] = {}  # by function: how numba types a call of it as a method


class StructType(types.Type):
    """A pointer to the struct's words."""

    def __init__(self, python_class: Any) -> None:
        self.python_class = python_class
        fields = python_class._layout.items()
        self.layout = {name: (word, numba_type(field)) for name, (word, field) in fields}
        super().__init__(f"{python_class.__module__}.{python_class.__qualname__}")

    def family(self, field: str) -> str:
        """The same for a field of a base, whichever subclass it is reached through."""
        owners = (each for each in self.python_class.__mro__ if field in vars(each))
        return f"{[*owners][-1].__qualname__}.{field}"


class ViewType(types.Type):
    """A pointer to the three words that describe an array."""

    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        self.element = dtype if dtype == types.float64 else types.int64
        super().__init__(f"view({dtype}, {ndim}d)")


@cache
def numba_type(annotation: Any) -> Any:
    """What a field or an argument with this annotation is to numba."""
    kind = kind_of(annotation)
    if isinstance(kind, ArrayOf):
        return ViewType(getattr(types, kind.dtype), kind.ndim)
    if get_origin(kind) is tuple:
        return types.Tuple([numba_type(part) for part in get_args(kind)])
    if kind in _SCALARS:
        return _SCALARS[kind]
    return StructType(kind)


@typeof_impl.register(Struct)
def _type_of(struct: Any, _: Any) -> Any:
    return numba_type(struct.__class__)


@register_model(StructType)
@register_model(ViewType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@lower_cast(StructType, StructType)
def _as_base(context: Any, builder: Any, given: StructType, base: StructType, words: Any) -> Any:
    if not issubclass(given.python_class, base.python_class):
        raise TypeError(f"{given} is no {base}")
    return words


@unbox(StructType)
def _unbox(kind: Any, struct: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(struct, "_address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _Fields(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:
        if name in struct.layout:
            return struct.layout[name][1]
        shared = getattr(struct.python_class, name, None)
        if isinstance(shared, FunctionType):
            return types.BoundFunction(METHODS[shared], struct)
        return None if shared is None else self.context.resolve_value_type(shared)


@infer_global(operator.getitem)
@infer_global(operator.setitem)
@infer_global(len)
class _Elements(AbstractTemplate):
    def generic(self, args: Any, kws: Any) -> Any:
        view = args[0]
        if not isinstance(view, ViewType):
            return None
        index = types.int64 if view.ndim == 1 else types.UniTuple(types.int64, 2)
        if len(args) == 1:
            return signature(types.int64, view)
        if len(args) == 2:
            return signature(view.element, view, index)
        return signature(types.none, view, index, view.element)


def _fixed_word(builder: Any, words: Any, word: int) -> Any:
    """An address or a shape. No kernel changes one, so loops need not read it again."""
    value = builder.load(builder.gep(words, [_WORD(word)]))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def in_family(builder: Any, access: Any, family: str) -> Any:
    """Tell LLVM that a write to one family of memory leaves the others alone."""
    node = builder.module.add_metadata
    kind = node([family, node(["struct memory"]), _WORD(0)])
    access.set_metadata("tbaa", node([kind, kind, _WORD(0)]))
    return access


def _scalar_pointer(context: Any, builder: Any, words: Any, word: int, kind: Any) -> Any:
    stored = types.float64 if kind == types.float64 else types.int64
    pointer = builder.gep(words, [_WORD(word)])
    return builder.bitcast(pointer, context.get_value_type(stored).as_pointer()), stored


@lower_getattr_generic(StructType)
def _read_field(context: Any, builder: Any, struct: StructType, words: Any, name: str) -> Any:
    if name not in struct.layout:  # a constant of its class
        shared = getattr(struct.python_class, name)
        kind = context.typing_context.resolve_value_type(shared)
        return context.get_constant_generic(builder, kind, shared)
    word, kind = struct.layout[name]
    if isinstance(kind, ViewType):
        return builder.gep(words, [_WORD(word)])
    if isinstance(kind, StructType):
        return builder.inttoptr(_fixed_word(builder, words, word), _WORD.as_pointer())
    pointer, stored = _scalar_pointer(context, builder, words, word, kind)
    value = in_family(builder, builder.load(pointer), struct.family(name))
    return context.cast(builder, value, stored, kind)


@lower_setattr_generic(StructType)
def _write_field(context: Any, builder: Any, call: Any, args: Any, name: str) -> None:
    struct, given = call.args
    word, kind = struct.layout[name]
    if isinstance(kind, ViewType | StructType):
        raise TypeError(f"a kernel cannot replace {name}")
    pointer, stored = _scalar_pointer(context, builder, args[0], word, kind)
    value = context.cast(builder, args[1], given, stored)
    in_family(builder, builder.store(value, pointer), struct.family(name))


def element_pointer(context: Any, builder: Any, view: ViewType, words: Any, index: Any) -> Any:
    indices = [index] if view.ndim == 1 else cgutils.unpack_tuple(builder, index, 2)
    offset = _WORD(0)
    for axis, each in enumerate(indices):
        length = _fixed_word(builder, words, 1 + axis)
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, each, length, axis)
        offset = builder.add(builder.mul(offset, length), each)
    element = context.get_value_type(view.dtype).as_pointer()
    first = builder.inttoptr(_fixed_word(builder, words, 0), element)
    return builder.gep(first, [offset], inbounds=True)


@lower_builtin(operator.getitem, ViewType, types.Any)
def _read_element(context: Any, builder: Any, call: Any, args: Any) -> Any:
    view = call.args[0]
    pointer = element_pointer(context, builder, view, *args)
    value = in_family(builder, builder.load(pointer), view.dtype.name)
    return context.cast(builder, value, view.dtype, view.element)


@lower_builtin(operator.setitem, ViewType, types.Any, types.Any)
def _write_element(context: Any, builder: Any, call: Any, args: Any) -> Any:
    view = call.args[0]
    pointer = element_pointer(context, builder, view, *args[:2])
    value = context.cast(builder, args[2], view.element, view.dtype)
    in_family(builder, builder.store(value, pointer), view.dtype.name)
    return context.get_dummy_value()


@lower_builtin(len, ViewType)
def _length(context: Any, builder: Any, call: Any, args: Any) -> Any:
    return _fixed_word(builder, args[0], 1)


@type_callable(read_row)
def _type_read_row(_: Any) -> Any:
    def typer(row_type: Any, grid: Any, row: Any) -> Any:
        named = row_type.instance_class
        return types.NamedUniTuple(types.int64, len(named._fields), named)

    return typer


@type_callable(write_row)
def _type_write_row(_: Any) -> Any:
    return lambda grid, row, values: types.none


def _row_pointers(
    context: Any, builder: Any, view: ViewType, words: Any, row: Any, width: int
) -> Any:
    for column in range(width):
        index = cgutils.pack_array(builder, [row, _WORD(column)])
        yield element_pointer(context, builder, view, words, index)


@lower_builtin(read_row, types.Any, ViewType, types.Integer)
def _read_row(context: Any, builder: Any, call: Any, args: Any) -> Any:
    columns = len(call.return_type)
    pointers = _row_pointers(context, builder, call.args[1], args[1], args[2], columns)
    values = [in_family(builder, builder.load(each), "int64") for each in pointers]
    return context.make_tuple(builder, call.return_type, values)


@lower_builtin(write_row, ViewType, types.Integer, types.Any)
def _write_row(context: Any, builder: Any, call: Any, args: Any) -> Any:
    values = cgutils.unpack_tuple(builder, args[2])
    pointers = _row_pointers(context, builder, call.args[0], args[0], args[1], len(values))
    for value, pointer in zip(values, pointers, strict=True):
        in_family(builder, builder.store(value, pointer), "int64")
    return context.get_dummy_value()
