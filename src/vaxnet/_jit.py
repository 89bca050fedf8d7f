"""The decorators for compiled code, with a disk cache that cannot go stale.

numba checks only a function's own file, so it keeps old code when a callee elsewhere changes. Here each
subpackage gets a cache folder named after the processor and all the source that its kernels may call:
its own files and the private modules at the top of vaxnet.
"""

import functools
import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED_SOURCES = ("_jit.py", "_random.py", "_intrinsics.py")


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


@functools.cache
def _processor() -> str:
    name = os.environ.get("NUMBA_CPU_NAME") or llvmlite.binding.get_host_cpu_name()
    features = os.environ.get("NUMBA_CPU_FEATURES", llvmlite.binding.get_host_cpu_features().flatten())
    return f"{name}-{_digest(features.encode(), numba.__version__.encode(), sys.version.encode())}"


@functools.cache
def _cache_folder(package: Path) -> Path | None:
    """Where the kernels of a subpackage are cached; None if nothing can be written there."""
    sources = [*sorted(package.glob("*.py")), *(Path(__file__).with_name(name) for name in _SHARED_SOURCES)]
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    root = Path(os.environ.get("VAXNET_CACHE") or user_cache / "vaxnet")
    folder = root / _processor() / f"{package.name}-{_digest(*(path.read_bytes() for path in sources))}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk."""
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    settings: Any = numba.config
    users_folder, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
    try:
        return cast(Function, numba.njit(nogil=True, error_model="numpy", cache=folder is not None)(function))
    finally:
        settings.CACHE_DIR = users_folder


def inline(function: Function) -> Function:
    """A small helper that only kernels call. It allocates nothing, so it counts no references."""
    compile_: Any = numba.njit
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, compile_(forceinline=True, error_model="numpy", **options)(function))


def slicing(function: Function) -> Function:
    """A helper that returns a slice, which `inline` cannot. It is pasted into its callers."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))
