"""Compiles an entry, with all that it calls, to machine code.

numba optimises and emits every function together with all that it calls, so the deepest ones
are compiled again at each level above them. Doing that once for each entry takes half as long.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any, get_type_hints

from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen, compiler, event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, type_callable

from engine.numba_support import lane_code  # noqa: F401  (registers itself with numba)
from engine.numba_support.machine_code import MachineCode
from engine.numba_support.pointers import call_method, call_pointer
from engine.numba_support.struct_types import METHODS, ViewType, numba_type

_NUMBAS_RUNTIME = ("numba_", "NRT_")  # how the names of its C functions begin


def compile_entry(function: Callable[..., Any], on_progress: Callable[[], None]) -> MachineCode:
    class Herald(event.Listener):
        def on_start(self, _: Any) -> None:
            on_progress()

        def on_end(self, _: Any) -> None:
            pass

    with global_compiler_lock, event.install_listener("numba:compile", Herald()):
        declared = declared_signature(function)
        compiled = _translate(function, _EntryLibrary, False, declared.args, declared.return_type)
        compiled.library.finalize()
        module = compiled.library._final_module
        for called in module.functions:
            if called.is_declaration and called.name.startswith(_NUMBAS_RUNTIME):
                raise TypeError(f"{function.__name__} needs {called.name}, which only numba has")
        object_file = compiled.library.codegen._tm.emit_object(module)
    return MachineCode(compiled.fndesc.llvm_func_name, object_file)


def declared_signature(function: Callable[..., Any]) -> Any:
    """A kernel has one signature, that of its annotations."""
    hints = get_type_hints(function, include_extras=True)
    returns = hints.pop("return")
    result = types.none if returns is type(None) else numba_type(returns)
    return signature(result, *map(numba_type, hints.values()))


def link_into_callers(name: Callable[..., Any], function: Callable[..., Any], inline: bool) -> None:
    """Make a kernel's calls to `name` run `function`."""
    _link(name, function, inline, lambda _: declared_signature(function))


def link_expression(function: Callable[..., Any], inline: bool) -> None:
    """The same for a function that is compiled for whatever it is given."""

    def inferred_signature(given: Any) -> Any:
        arguments = tuple(map(types.unliteral, given))
        return _translate(function, _KernelLibrary, inline, arguments, None).signature

    class MethodTemplate(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, args: Any, kws: Any) -> Any:
            returns = inferred_signature((self.this, *args)).return_type
            return signature(returns, *map(types.unliteral, args), recvr=self.this)

    METHODS[function] = MethodTemplate
    _link(function, function, inline, inferred_signature)


def _link(name: Any, function: Any, inline: bool, signature_for: Callable[[Any], Any]) -> None:
    class Template(AbstractTemplate):
        key = staticmethod(name)

        def generic(self, args: Any, kws: Any) -> Any:
            return signature_for(args)

    infer_global(name, types.Function(Template))

    @lower_builtin(name, types.VarArg(types.Any))
    def call(context: Any, builder: Any, call_signature: Any, args: Any) -> Any:
        returns = None if function in METHODS else call_signature.return_type
        compiled = _translate(function, _KernelLibrary, inline, call_signature.args, returns)
        context.add_linking_libs([compiled.library])
        return context.call_internal(builder, compiled.fndesc, call_signature, args)


@infer_global(call_method)
class _MethodCall(AbstractTemplate):
    def generic(self, args: Any, kws: Any) -> Any:
        return signature(types.int64, *map(types.unliteral, args))


@lower_builtin(call_method, types.VarArg(types.Any))
def _call_method(context: Any, builder: Any, call_signature: Any, args: Any) -> Any:
    methods, _, *given = call_signature.args

    def entry_of(table: str) -> Any:
        view = methods.layout[table][1]
        words = context.get_getattr(methods, table)(context, builder, methods, args[0], table)
        read = context.get_function(operator.getitem, signature(types.int64, view, types.int64))
        return read(builder, [words, args[1]])

    parameters, convention = [types.int64, *given], context.call_conv
    kind = convention.get_function_type(types.int64, parameters)
    method = builder.inttoptr(entry_of("functions"), kind.as_pointer())
    status, result = convention.call_function(
        builder, method, types.int64, parameters, [entry_of("structs"), *args[2:]]
    )
    with cgutils.if_unlikely(builder, status.is_error):
        convention.return_status_propagate(builder, status)
    return result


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
def _translate(
    function: Callable[..., Any], library_class: Any, inline: bool, arguments: Any, returns: Any
) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    # Kernels allocate nothing, so they need no reference counts.
    flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
    library = library_class(cpu_target.target_context.codegen(), function.__qualname__)
    compiled = compiler.compile_extra(
        cpu_target.typing_context,
        cpu_target.target_context,
        function,
        arguments,
        returns,
        flags,
        locals={},
        library=library,
    )
    if not inline:  # left to itself, LLVM copies rare paths into every caller
        library.get_function(compiled.fndesc.llvm_func_name).add_function_attribute("noinline")
    return compiled
