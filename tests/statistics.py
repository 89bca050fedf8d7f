"""Two-sided checks whose tolerances come from standard errors."""

from collections import Counter

import numpy as np
import scipy

ERRORS = 4  # a true claim fails about once in 16,000 seeds


def assert_mean(sample, expected, error=0.0):
    """`error` is the standard error of the expected value, if that is an estimate too."""
    tolerance = ERRORS * np.hypot(scipy.stats.sem(np.asarray(sample, dtype=float)), error)
    assert abs(np.mean(sample) - expected) <= tolerance + 1e-12, (
        f"{np.mean(sample)} is not {expected} ± {tolerance}"
    )


def assert_same_distribution(one, other):
    assert_mean(one, np.mean(other), scipy.stats.sem(np.asarray(other, dtype=float)))
    assert scipy.stats.ks_2samp(one, other, method="asymp").pvalue > 1e-4


def assert_frequencies(sample, chances):
    """Each outcome is as frequent as its exact chance says, and no other outcome occurs."""
    counts = Counter(sample)
    assert set(counts) <= {outcome for outcome, chance in chances.items() if chance > 0}
    for outcome, chance in chances.items():
        tail = scipy.stats.binomtest(counts[outcome], counts.total(), min(chance, 1)).pvalue
        assert tail > 1e-4 / len(chances), f"{outcome}: {counts[outcome] / counts.total()} is not {chance}"
