"""How the kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

# Passing a plain 0 would make numba compile a step a second time, for that literal.
ZERO = cast(int, np.int64(0))
# Kernels never allocate, so they can do without reference counting (_nrt).
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
# Unlike nodes of a cluster get cache files of their own, which they can write at the same time.
_DIGEST = hashlib.sha256(_SOURCES + get_host_cpu_name().encode()).hexdigest()[:12]


def step(function: Function, **options: Any) -> Function:
    """Compile a function that only other compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS, **options)(function))


def inlined_step(function: Function) -> Function:
    """A step that has one caller, or whose arguments would cost as much to pass as its work."""
    return step(function, forceinline=True)


class _Cache(FunctionCache):
    """numba's own raises whatever a damaged file or a full disk does. This one compiles again."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Machine code needs only the runtime. numba would load its whole compiler, and SciPy.
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    # numba notices edits to a kernel's own file only, not to the steps that it calls.
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # No folder is writable: compile in every process.
        compiled._cache = _Cache(function)
    return cast(Function, compiled)
