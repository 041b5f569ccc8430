"""Records of numpy arrays and scalars that a kernel receives as one pointer.

A tuple of arrays is copied field by field into every call and costs a reference count for each
array; a jitclass cannot be cached. A `Struct` is an ordinary Python object whose scalars, array
addresses and shapes also stand in one block of 64-bit words, which kernels read directly.

In a kernel an array field can only be indexed and measured with `len`. An index is never
negative, and every whole number is read as an int64, so that each kernel compiles just once. A
subclass's words begin with those of its base, so it can stand in for that.
"""

from typing import Annotated, Any, ClassVar, NamedTuple, Self, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray


class ArrayOf(NamedTuple):
    dtype: str
    ndim: int


Int32s = Annotated[NDArray[np.int32], ArrayOf("int32", 1)]
Int64s = Annotated[NDArray[np.int64], ArrayOf("int64", 1)]
Floats = Annotated[NDArray[np.float64], ArrayOf("float64", 1)]
Int32Grid = Annotated[NDArray[np.int32], ArrayOf("int32", 2)]
Int64Grid = Annotated[NDArray[np.int64], ArrayOf("int64", 2)]
PythonOnly = Annotated[Any, None]  # an attribute that kernels do not see

_SCALARS = (int, float, bool)
_ARRAY_WORDS = 3  # address, rows, columns


def kind_of(annotation: Any) -> Any:
    """What a field or an argument is: an `ArrayOf`, a scalar's type or a struct's."""
    return get_args(annotation)[1] if get_origin(annotation) is Annotated else annotation


class Struct:
    """Declare the fields by annotation. Scalars start at zero; all others must be given."""

    _layout: ClassVar[dict[str, tuple[int, Any]]]  # each field's first word, and its kind
    _word_count: ClassVar[int]
    _without_default: ClassVar[frozenset[str]]

    def __init_subclass__(cls) -> None:
        layout, words = {}, 0
        for name, annotation in get_type_hints(cls, include_extras=True).items():
            if get_origin(annotation) is not ClassVar and annotation != PythonOnly:
                kind = kind_of(annotation)
                layout[name] = (words, kind)
                if kind in _SCALARS:
                    setattr(cls, name, _scalar_field(kind, words))
                words += _ARRAY_WORDS if isinstance(kind, ArrayOf) else 1
        cls._layout, cls._word_count = layout, words
        cls._without_default = frozenset(name for name in layout if not hasattr(cls, name))

    def __init__(self, **values: Any) -> None:
        self._words = np.zeros(self._word_count, np.int64)
        self._address = self._words.ctypes.data
        for name, value in values.items():
            setattr(self, name, value)
        missing = self._without_default - values.keys()
        if missing or not values.keys() <= self._layout.keys():
            raise TypeError(f"{type(self).__name__}: missing {set(missing)}, given {list(values)}")

    def __setattr__(self, name: str, value: Any) -> None:
        word, kind = self._layout.get(name, (0, None))
        if isinstance(kind, ArrayOf):
            value = np.ascontiguousarray(value, kind.dtype)
            if value.ndim != kind.ndim:
                raise TypeError(f"{name} must have {kind.ndim} dimensions")
            words = self._words
            words[word], words[word + 1] = value.ctypes.data, len(value)
            words[word + 2] = value.shape[-1]
        elif kind is not None and kind not in _SCALARS:
            self._words[word] = value._address
        super().__setattr__(name, value)

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._layout}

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
        others = {name: value for name, value in vars(self).items() if name[0] != "_"}
        return type(self)._from_fields, (self.fields(),), others

    @classmethod
    def _from_fields(cls, values: dict[str, Any]) -> Self:
        struct = cls.__new__(cls)
        Struct.__init__(struct, **values)
        return struct


def read_row(row_type: Any, grid: Int64Grid, row: Any) -> Any:
    """A row as a named tuple. For an array of rows, its fields are arrays."""
    return row_type(*np.moveaxis(grid[row], -1, 0))


def write_row(grid: Int64Grid, row: int, values: tuple[int, ...]) -> None:
    grid[row] = values


def _scalar_field(python_type: type, word: int) -> property:
    dtype = np.float64 if python_type is float else np.int64

    def read(struct: Struct) -> Any:
        return python_type(struct._words.view(dtype)[word])

    def write(struct: Struct, value: Any) -> None:
        struct._words.view(dtype)[word] = value

    return property(read, write)
