"""Records of numpy arrays and scalars that a kernel receives as one pointer.

A tuple of arrays is copied field by field into every call and costs a reference count for each
array; a jitclass cannot be cached. A `Struct` is an ordinary Python object whose scalars, array
addresses and shapes also stand in one block of 64-bit words, which kernels read directly.

In a kernel an array field can only be indexed and measured with `len`. An index is never
negative, and every whole number is read as an int64, so that each kernel compiles just once.
"""

from typing import Annotated, Any, ClassVar, Self, get_args, get_origin, get_type_hints

import numpy as np
from numba import types
from numpy.typing import NDArray

from engine.numba_support.struct_types import ARRAY_WORDS, StructType, ViewType

Int32s = Annotated[NDArray[np.int32], ViewType(types.int32, 1)]
Int64s = Annotated[NDArray[np.int64], ViewType(types.int64, 1)]
Floats = Annotated[NDArray[np.float64], ViewType(types.float64, 1)]
Int32Grid = Annotated[NDArray[np.int32], ViewType(types.int32, 2)]
Int64Grid = Annotated[NDArray[np.int64], ViewType(types.int64, 2)]
PythonOnly = Annotated[Any, None]  # an attribute that kernels do not see

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}


def numba_type(annotation: Any) -> Any:
    """What a field or an argument with this annotation is to numba."""
    if get_origin(annotation) is Annotated:
        return get_args(annotation)[1]
    if get_origin(annotation) is tuple:
        return types.Tuple([numba_type(part) for part in get_args(annotation)])
    return _SCALARS.get(annotation) or annotation._numba_type_


class Struct:
    """Declare the fields by annotation. Scalars start at zero; all others must be given."""

    _numba_type_: ClassVar[StructType]
    _without_default: ClassVar[frozenset[str]]

    def __init_subclass__(cls) -> None:
        layout, words = {}, 0
        for name, annotation in get_type_hints(cls, include_extras=True).items():
            if get_origin(annotation) is not ClassVar and annotation != PythonOnly:
                kind = numba_type(annotation)
                layout[name] = (words, kind)
                words += ARRAY_WORDS if isinstance(kind, ViewType) else 1
                if annotation in _SCALARS:
                    setattr(cls, name, _scalar_field(annotation, layout[name][0]))
        cls._numba_type_ = StructType(f"{cls.__module__}.{cls.__qualname__}", layout, words)
        cls._without_default = frozenset(name for name in layout if not hasattr(cls, name))

    def __init__(self, **values: Any) -> None:
        self._words = np.zeros(self._numba_type_.words, np.int64)
        self._address = self._words.ctypes.data
        for name, value in values.items():
            setattr(self, name, value)
        missing = self._without_default - values.keys()
        if missing or not values.keys() <= self._numba_type_.layout.keys():
            raise TypeError(f"{type(self).__name__}: missing {set(missing)}, given {list(values)}")

    def __setattr__(self, name: str, value: Any) -> None:
        word, kind = self._numba_type_.layout.get(name, (0, None))
        if isinstance(kind, ViewType):
            value = np.ascontiguousarray(value, kind.numpy_type)
            if value.ndim != kind.ndim:
                raise TypeError(f"{name} must have {kind.ndim} dimensions")
            words = self._words
            words[word], words[word + 1] = value.ctypes.data, len(value)
            words[word + 2] = value.shape[-1]
        elif isinstance(kind, StructType):
            self._words[word] = value._address
        super().__setattr__(name, value)

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._numba_type_.layout}

    def changed(self, **values: Any) -> Self:
        """A copy that shares every array which is not given anew."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._words = self._words.copy()
        twin._address = twin._words.ctypes.data
        for name, value in values.items():
            setattr(twin, name, value)
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy needs the addresses of its own arrays.
        return type(self)._from_fields, (self.fields(),)

    @classmethod
    def _from_fields(cls, values: dict[str, Any]) -> Self:
        struct = cls.__new__(cls)
        Struct.__init__(struct, **values)
        return struct


def _scalar_field(python_type: type, word: int) -> property:
    dtype = np.float64 if python_type is float else np.int64

    def read(struct: Struct) -> Any:
        return python_type(struct._words.view(dtype)[word])

    def write(struct: Struct, value: Any) -> None:
        struct._words.view(dtype)[word] = value

    return property(read, write)
