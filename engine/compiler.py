"""Adjustments to numba's compiler for kernels that only other kernels call.

Together they bring the first compile from minutes to well under one, and make the search half as fast again. They rest
on numba's internals, which is why its version is pinned.
"""

from types import SimpleNamespace
from typing import Any

from llvmlite import ir
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.np import arrayobj


class WideningDispatcher(CPUDispatcher):
    """Takes every integer as int64, where numba would compile a copy for each mix of widths and literals."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        widened = [types.int64 if isinstance(arg, types.Integer) else types.unliteral(arg) for arg in args]
        return super().get_call_template(widened, kws)


class InnerCompiler(Compiler):
    """Compiles into an unfinished library. An index counts from the front only: a kernel never uses a negative one."""

    def __init__(self, typing_context: Any, target_context: Any, _library: Any, *arguments: Any) -> None:
        super().__init__(typing_context, target_context, _Unfinished(target_context.codegen(), "kernel"), *arguments)

    def compile_extra(self, function: Any) -> Any:
        wrapping = arrayobj.fix_integer_index  # numba's global lock keeps other threads from compiling meanwhile
        arrayobj.fix_integer_index = _plain_index
        try:
            return super().compile_extra(function)
        finally:
            arrayobj.fix_integer_index = wrapping


def _plain_index(context: Any, builder: Any, idxty: Any, idx: Any, size: Any) -> Any:
    return context.cast(builder, idx, idxty, types.intp)


class _Unfinished(JITCodeLibrary):
    """Code that is only ever linked into a caller. The entry is optimised once, with all that it calls.

    numba would optimise and assemble each function again at every level of the call tree.
    """

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if not function.is_declaration and function.name.startswith("_ZN6engine"):
                self._annotate(function)
        super().add_ir_module(module)

    def _annotate(self, function: Any) -> None:
        """Nothing writes to a tuple that is passed by reference. Knowing that, LLVM keeps its arrays in registers."""
        if "alwaysinline" not in function.attributes:
            function.attributes.add("noinline")
        for argument in function.args[2:]:  # the first two are for the result and for exceptions
            target = getattr(argument.type, "pointee", None)
            if isinstance(target, ir.LiteralStructType):
                argument.add_attribute("noalias")
                argument.attributes.dereferenceable = target.get_abi_size(self._codegen.target_data)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        """There is no machine code for numba to attach a Python environment to."""
        return SimpleNamespace(set_env=lambda *_: None)
