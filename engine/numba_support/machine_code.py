"""Loads an entry's machine code and calls it, without numba, which is slow to import.

The code keeps numba's calling convention: `status = entry(&result, &exception, *arguments)`.
"""

import ctypes
import pickle
from collections.abc import Callable
from typing import Any, NamedTuple, get_args, get_type_hints

_C_SCALARS: dict[type, Any] = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}
_RETURNED = (0, -2)  # the statuses for a value and for None
_engines: list[Any] = []  # each owns the memory of an entry's code


class MachineCode(NamedTuple):
    symbol: str
    object_file: bytes


class _PickledException(ctypes.Structure):
    _fields_ = (("start", ctypes.c_void_p), ("size", ctypes.c_int32))


def host_processor() -> tuple[str, str, str]:
    """Its target triple, its model and its features."""
    import llvmlite.binding as llvm  # only a search needs it

    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every system
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def python_function(address: int, source: Callable[..., Any]) -> Callable[..., Any]:
    """Calls the code that was compiled from `source`. ctypes releases the GIL meanwhile."""
    hints = get_type_hints(source)
    result_type, read_result = _result(hints.pop("return"))
    kinds = list(hints.values())
    structs = [(place, kind) for place, kind in enumerate(kinds) if kind not in _C_SCALARS]
    c_types = [_C_SCALARS.get(kind, ctypes.c_void_p) for kind in kinds]
    prototype = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, *c_types)
    compiled = prototype(address)

    def call(*args: Any) -> Any:
        if len(args) != len(kinds):
            raise TypeError(f"{source.__name__} takes {len(kinds)} arguments, not {len(args)}")
        words = list(args)
        for place, kind in structs:
            if not isinstance(args[place], kind):
                raise TypeError(f"{source.__name__} takes a {kind.__name__}, not {args[place]!r}")
            words[place] = args[place]._address
        result, exception = result_type(), ctypes.c_void_p()
        status = compiled(ctypes.byref(result), ctypes.byref(exception), *words)
        if status not in _RETURNED:
            raise _raised(status, exception.value)
        return read_result(result)

    return call


def load_code(code: MachineCode) -> int:
    """Returns its address. Each entry gets an engine, as they hold kernels of the same names."""
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    _engines.append(engine := llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    return engine.get_function_address(code.symbol)


def _result(annotation: Any) -> tuple[Any, Callable[[Any], Any]]:
    """The C type that receives the result, and how to read it."""
    if annotation is type(None):
        return ctypes.c_void_p, lambda _: None
    if annotation in _C_SCALARS:
        return _C_SCALARS[annotation], lambda result: result.value
    fields = [(f"part{n}", _C_SCALARS[part]) for n, part in enumerate(get_args(annotation))]
    parts = type("Parts", (ctypes.Structure,), {"_fields_": fields})
    return parts, lambda result: tuple(getattr(result, name) for name, _ in fields)


def _raised(status: int, address: int | None) -> Exception:
    if status < 0 or address is None:
        return SystemError(f"a kernel ended with status {status}")
    pickled = _PickledException.from_address(address)
    kind, arguments, _ = pickle.loads(ctypes.string_at(pickled.start, pickled.size))
    return kind(*arguments)
