import gc
import os

for library in ("OMP", "OPENBLAS"):  # the tests already run on every core
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
gc.set_threshold(100_000)  # as the commands do


def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a worker may wait for another to compile a kernel."""
    return len(os.sched_getaffinity(0)) + 1 if hasattr(os, "sched_getaffinity") else None


def pytest_collection_modifyitems(items):
    """The tests that share the smoke run take longest, so they start first."""
    items.sort(key=lambda item: item.get_closest_marker("xdist_group") is None)


def pytest_make_parametrize_id(val, argname):
    """Packed files hold the time, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
