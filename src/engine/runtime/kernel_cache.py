"""Keeps compiled kernels on disk, in place of numba's own cache.

numba's would miss a change to a kernel that is called from another file, let two processes write different code
under one name, and import its whole compiler and SciPy just to load a kernel, which is a third of start-up.
"""

import contextlib
import hashlib
import pickle
import sys
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from ... import __version__
from .folders import cache_folder, replace_file


class KernelCache(NullCache):  # type: ignore[misc]
    """A file for each signature of one kernel, named after all that its machine code depends on."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._function, self._options = function, options
        self._name = f"{function.__module__.removeprefix('motifloom.engine.')}.{function.__name__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        name = self._file_name(signature, context)
        for folder in _folders():
            try:
                content = (folder / name).read_bytes()
            except OSError:
                continue
            if hashlib.sha256(content[32:]).digest() == content[:32]:  # damaged machine code would crash
                rtsys.initialize(context)
                return CompileResult._rebuild(context, *pickle.loads(content[32:]))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # it holds addresses of this process
            return
        name = self._file_name(signature, compiled.target_context)
        # Unpickling the environment of one of numba's own functions imports its module; an empty one is never read.
        used = [environment for environment in compiled._find_referenced_environments() if environment.consts]
        content = dumps((*compiled._reduce()[:-1], tuple(used)))
        for folder in _folders():
            with contextlib.suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                replace_file(folder / name, hashlib.sha256(content).digest() + content, durable=False)
                for older in folder.glob(f"{self._name}-*.kernel"):
                    if self._fingerprint not in older.name:
                        older.unlink(missing_ok=True)
                return

    @cached_property
    def _fingerprint(self) -> str:
        return _digest((fingerprint(self._function), self._options))

    def _file_name(self, signature: Any, context: Any) -> str:
        tools = (sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK)
        variant = _digest((list(map(_describe_type, signature)), context.codegen().magic_tuple(), tools))
        return f"{self._name}-{self._fingerprint}-{variant}.kernel"


@cache
def fingerprint(function: FunctionType) -> str:
    """A digest of the function's code, of the constants it uses, and of every function it calls."""
    return _digest((list(_ingredients(function.__code__, function.__globals__)), function.__defaults__))


def _ingredients(code: CodeType, namespace: dict[str, Any]) -> Iterator[object]:
    yield code.co_code, code.co_names
    for value in (*code.co_consts, *(namespace[name] for name in code.co_names if name in namespace)):
        value = getattr(value, "__wrapped__", value)
        if isinstance(value, CodeType):
            yield from _ingredients(value, namespace)
        elif isinstance(value, FunctionType):
            yield fingerprint(value)
        elif isinstance(value, np.ndarray):
            yield value.dtype.str, value.shape, value.tobytes()
        elif isinstance(value, frozenset):
            yield sorted(value)
        elif isinstance(value, type):
            yield value.__module__, value.__name__, getattr(value, "_fields", ())
            if not issubclass(value, tuple):
                yield [fingerprint(each) for each in vars(value).values() if isinstance(each, FunctionType)]
        elif not isinstance(value, ModuleType):
            yield value


def _describe_type(kind: Any) -> object:
    """A named tuple's type prints without its module and its fields' names, which compiled code relies on."""
    is_named = isinstance(kind, numba.types.BaseNamedTuple)
    return (str(kind), kind.instance_class.__module__, kind.fields) if is_named else str(kind)


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def _folders() -> Iterator[Path]:
    """Beside the code, so that an installation compiles once for all; or else in the user's cache."""
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR)
    elif not getattr(sys, "frozen", False):  # a bundle is never written to, which would break its signature
        yield Path(__file__).parents[1] / "__pycache__"
    yield cache_folder() / f"kernels-{__version__}"
