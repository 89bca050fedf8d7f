"""The records that kernels read. Each is declared once, as a protocol, and numpy's type is made from it."""

import functools

import numpy as np
from numpy.typing import NDArray

Records = NDArray[np.void]
Word = np.uint64  # 64 bits: a random draw, the key to a run's draws, or a packed event

_LARGE_PAGE = 2**21


@functools.cache
def dtype_of(record: type) -> np.dtype[np.void]:
    return np.dtype(list(record.__annotations__.items()), align=True)


def read_only(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """numba compiles again for each mix of arrays that can and cannot be written to."""
    view = values.view()
    view.setflags(write=False)
    return view


def scattered(count: int, record: type) -> Records:
    """Room for records that are read in no order. Large pages spare the processor many a look-up."""
    dtype = dtype_of(record)
    size = count * dtype.itemsize
    if size < _LARGE_PAGE // 8:
        return np.empty(count, dtype)
    room = np.empty(size + 2 * _LARGE_PAGE, dtype=np.uint8)  # from this size on, numpy asks for them
    start = -room.ctypes.data % _LARGE_PAGE
    return room[start : start + size].view(dtype)
