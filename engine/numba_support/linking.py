"""Compiles an entry, with all that it calls, to machine code.

numba optimises and emits every function together with all that it calls, so the deepest ones
are compiled again at each level above them. Doing that once for each entry takes half as long.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, get_type_hints

from llvmlite import ir
from numba import types
from numba.core import codegen, compiler, event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, register_jitable, type_callable

from engine.numba_support.machine_code import MachineCode
from engine.numba_support.pointers import call_pointer
from engine.numba_support.struct_types import ViewType, numba_type

# Kernels allocate nothing, so they need no reference counts.
_RULE_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_NUMBAS_RUNTIME = ("numba_", "NRT_")  # how the names of its C functions begin


def compile_entry(function: Callable[..., Any], on_progress: Callable[[], None]) -> MachineCode:
    class Herald(event.Listener):
        def on_start(self, _: Any) -> None:
            on_progress()

        def on_end(self, _: Any) -> None:
            pass

    with global_compiler_lock, event.install_listener("numba:compile", Herald()):
        compiled = _translate(function, _EntryLibrary, inline=False)
        compiled.library.finalize()
        module = compiled.library._final_module
        for called in module.functions:
            if called.is_declaration and called.name.startswith(_NUMBAS_RUNTIME):
                raise TypeError(f"{function.__name__} needs {called.name}, which only numba has")
        object_file = compiled.library.codegen._tm.emit_object(module)
    return MachineCode(compiled.fndesc.llvm_func_name, object_file)


def register_rule(function: Callable[..., Any], inline: bool) -> None:
    register_jitable(forceinline=inline, **_RULE_OPTIONS)(function)


def declared_signature(function: Callable[..., Any]) -> Any:
    """A kernel has one signature, that of its annotations."""
    hints = get_type_hints(function, include_extras=True)
    returns = hints.pop("return")
    result = types.none if returns is type(None) else numba_type(returns)
    return signature(result, *map(numba_type, hints.values()))


def link_into_callers(name: Callable[..., Any], function: Callable[..., Any], inline: bool) -> None:
    """Make a kernel's calls to `name` run `function`."""

    class Template(AbstractTemplate):
        key = staticmethod(name)

        def generic(self, args: Any, kws: Any) -> Any:
            return declared_signature(function)

    infer_global(name, types.Function(Template))

    @lower_builtin(name, types.VarArg(types.Any))
    def call(context: Any, builder: Any, call_signature: Any, args: Any) -> Any:
        compiled = _translate(function, _KernelLibrary, inline)
        context.add_linking_libs([compiled.library])
        return context.call_internal(builder, compiled.fndesc, call_signature, args)


@type_callable(call_pointer)
def _type_pointer_call(_: Any) -> Any:
    return lambda address, stops, count, vehicle: types.int64


@lower_builtin(call_pointer, types.int64, ViewType, types.int64, types.int64)
def _call_pointer(context: Any, builder: Any, call_signature: Any, args: Any) -> Any:
    word = ir.IntType(64)
    kind = ir.FunctionType(word, [word.as_pointer(), word, word])
    first_stop = builder.inttoptr(builder.load(args[1]), word.as_pointer())
    return builder.call(builder.inttoptr(args[0], kind.as_pointer()), [first_stop, *args[2:]])


class _EntryLibrary(codegen.JITCodeLibrary):
    """Optimised, but not loaded into numba's engine."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _KernelLibrary(_EntryLibrary):
    """Optimised only as part of its callers."""

    def _optimize_final_module(self) -> None:
        pass


@cache
def _translate(function: Callable[..., Any], library_class: Any, inline: bool) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
    declared = declared_signature(function)
    library = library_class(cpu_target.target_context.codegen(), function.__qualname__)
    compiled = compiler.compile_extra(
        cpu_target.typing_context,
        cpu_target.target_context,
        function,
        declared.args,
        declared.return_type,
        flags,
        locals={},
        library=library,
    )
    if not inline:  # left to itself, LLVM copies rare paths into every caller
        library.get_function(compiled.fndesc.llvm_func_name).add_function_attribute("noinline")
    return compiled
