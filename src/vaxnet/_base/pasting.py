"""Compiles a helper only as far as its callers need, which saves up to a third of the time to compile.

numba would optimise each helper and make machine code of it, once for each constant that it is called with.
But a helper never runs by itself: the kernel that it is pasted into is optimised as a whole. This overrides
private methods of numba's. If they are renamed, the overrides go unused and compiling is merely slower.
"""

from collections.abc import Callable
from typing import Any

import numba
from numba.core import codegen, compiler, types


class _WithoutEnvironments:
    """numba's code generator, but for the Python objects that it would attach to machine code."""

    def __init__(self, generator: object) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> object:
        return getattr(self._generator, name)

    def set_env(self, _name: str, _environment: object) -> None:
        pass


class _Library(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Compiler(compiler.Compiler):
    def __init__(self, typing: object, target: Any, _library: object, *others: object) -> None:
        library = _Library(_WithoutEnvironments(target.codegen()), "helper")
        super().__init__(typing, target, library, *others)


def pasted(function: Callable[..., Any], **options: bool) -> Any:
    compile_: Any = numba.njit
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    helper = compile_(error_model="numpy", pipeline_class=_Compiler, **options)(function)
    if helper is not function:  # as it is with numba's JIT switched off
        for_any_types = helper.compile
        helper.compile = lambda arguments: for_any_types(tuple(map(types.unliteral, arguments)))
    return helper
