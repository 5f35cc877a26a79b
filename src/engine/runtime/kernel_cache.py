"""Loads and saves kernels in place of numba's own cache, through private names of numba.

numba's would miss a change to a kernel that is called from another file, let two processes write different code
under one name, and import its whole compiler and SciPy just to load a kernel, which is a third of start-up.
"""

import pickle
from collections.abc import Iterable, Iterator
from functools import cache, partial
from types import FunctionType
from typing import Any

from llvmlite import binding
from numba import types
from numba.core.caching import NullCache
from numba.core.codegen import CPUCodeLibrary
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from .kernel_files import read_kernel, write_kernel
from .signatures import signature_text

# Looked up now, so that a numba without one of them fails here and gets its own cache.
_start_runtime, _rebuild = rtsys.initialize, CompileResult._rebuild
_for_linking = CPUCodeLibrary._get_module_for_linking
_reduce, _environments = CompileResult._reduce, CompileResult._find_referenced_environments


def attach_cache(dispatcher: Any, function: FunctionType) -> None:
    """Raises `AttributeError` if numba keeps its cache in some other way."""
    if not isinstance(dispatcher._cache, NullCache):
        raise AttributeError("_cache")
    dispatcher._cache = KernelCache(function)
    # numba's hook searches every package for plug-ins, even to load a kernel.
    dispatcher._compilation_chain_init_hook = lambda: None


class KernelCache(NullCache):  # type: ignore[misc]
    def __init__(self, function: FunctionType) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        content = read_kernel(self._function, cache_key(signature))
        if content is None:
            return None
        _start_runtime(context)
        (name, kind, (machine_code, bitcode)), description, *rest = pickle.loads(content)
        # Only the compiling of a caller needs the bitcode, and reading it takes most of a load.
        entry = binding.parse_assembly(
            f'define void @"{description.llvm_cpython_wrapper_name}"() {{ret void}}'
        )
        loaded = _rebuild(context, (name, kind, (machine_code, entry.as_bitcode())), description, *rest)
        setattr(loaded.library, _for_linking.__name__, cache(partial(binding.parse_bitcode, bitcode)))
        return loaded

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # it holds addresses of this process
            return
        # Unpickling the environment of one of numba's own functions imports its module; an empty one is never read.
        used = tuple(environment for environment in _environments(compiled) if environment.consts)
        write_kernel(self._function, cache_key(signature), dumps((*_reduce(compiled)[:-1], used)))


def cache_key(signature: Any) -> str:
    """Compiled code also relies on the order of a named tuple's fields."""
    return f"{signature_text(signature)} {list(_fields(signature))}"


def _fields(kinds: Iterable[Any]) -> Iterator[str]:
    for kind in kinds:
        if isinstance(kind, types.BaseTuple):
            yield from getattr(kind, "fields", ())
            yield from _fields(kind.types)
