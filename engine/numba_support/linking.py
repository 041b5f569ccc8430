"""Lets kernels call a function that is turned into machine code only as part of its callers.

numba optimises and emits every function together with all that it calls, so the deepest ones
are compiled again at each level above them. Doing that once for each entry takes half as long.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, get_type_hints

from numba import types
from numba.core import codegen, compiler
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin

from engine.numba_support.structs import numba_type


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
        compiled = _translate(context.typing_context, context.codegen(), function, inline)
        context.add_linking_libs([compiled.library])
        return context.call_internal(builder, compiled.fndesc, call_signature, args)


class _UnfinishedLibrary(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


@cache
def _translate(typing: Any, generator: Any, function: Callable[..., Any], inline: bool) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
    declared = declared_signature(function)
    library = _UnfinishedLibrary(generator, function.__qualname__)
    compiled = compiler.compile_extra(
        typing,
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
