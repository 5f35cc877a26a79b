"""The decorators that compile hot loops. numba is imported at the first call, so the window need not wait for it."""

import threading
from collections.abc import Callable
from functools import update_wrapper
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile `function` with numba: cached on disk, and free of the interpreter lock.

    Never `parallel=True`: under numba's workqueue layer, two threads inside such a kernel abort the process.
    """
    return cast(Function, _Deferred(function, _as_kernel))


def intrinsic(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function for kernels to call, which writes its own LLVM code. See `numba.extending.intrinsic`."""
    return _Deferred(function, _as_intrinsic)


class _Deferred:
    def __init__(self, function: Callable[..., Any], make: Callable[[Any], Any]) -> None:
        update_wrapper(self, function, updated=())
        self._function, self._make = function, make
        self._made: Any = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._made or self._make_once())(*arguments)

    @property
    def _numba_type_(self) -> Any:
        """How numba sees this object when a kernel calls it."""
        made = self._make_once()
        from numba.core.registry import cpu_target

        cpu_target.typing_context.refresh()  # a new intrinsic is not known until then
        return cpu_target.typing_context.resolve_value_type(made)

    def _make_once(self) -> Any:
        with _lock:
            self._made = self._made or self._make(self._function)
        return self._made


def _as_kernel(function: Callable[..., Any]) -> Any:
    import numba

    from .kernel_cache import KernelCache

    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = KernelCache(function, _OPTIONS)
    # numba's hook searches every package for plug-ins, even to load a kernel.
    dispatcher._compilation_chain_init_hook = lambda: None
    return dispatcher


def _as_intrinsic(function: Callable[..., Any]) -> Any:
    from numba.extending import intrinsic

    return intrinsic(function)
