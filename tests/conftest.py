import os

for library in ("OMP", "OPENBLAS"):  # the tests already run on every core
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")


def pytest_collection_modifyitems(items):
    """The tests that share the smoke run take longest, so they start first."""
    items.sort(key=lambda item: item.get_closest_marker("xdist_group") is None)


def pytest_make_parametrize_id(val, argname):
    """Packed files hold the time, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
