"""The numba options, and a cache that is safe under parallel jobs and from a read-only install."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock

# No reference counting: the kernel allocates nothing, and threads would contend for the counts of shared arrays.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only compiled code calls."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def compile_entry(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Compile for these arguments' types, or load what another process has compiled."""
    signature = tuple(map(numba.typeof, arguments))
    try:
        # numba keeps the cache beside the source or, where it may not write there, in the user's cache folder.
        entry = numba.njit(cache=True, **_OPTIONS)(function)
        with FileLock(Path(entry.stats.cache_path) / "porowave.lock"):
            entry.compile(signature)
    except (RuntimeError, OSError):  # neither is writable
        entry = numba.njit(**_OPTIONS)(function)
        entry.compile(signature)
    return entry
