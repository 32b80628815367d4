"""Two-sided rank tests, and their correction for testing many parameters.

SciPy's exact tests assume that no values tie, and its permutation tests are too slow for a page with hundreds
of them. So the exact distributions are counted here, given the ties. Large samples take SciPy's approximation.
"""

from functools import lru_cache

import numpy as np
from scipy import stats

from processing._recording import Floats

LARGEST_EXACT = 60
_DECIMALS = 10  # differences of printed figures must tie although their floats do not


def signed_rank_p(differences: Floats) -> float:
    """Wilcoxon's test of paired differences. Zeros are dropped."""
    differences = differences.round(_DECIMALS)
    differences = differences[differences != 0]
    if len(differences) > LARGEST_EXACT:
        return float(stats.wilcoxon(differences, method="asymptotic").pvalue)
    ranks = _doubled_ranks(np.abs(differences))
    return _two_sided(_sums_of_any(tuple(sorted(ranks.tolist()))), int(ranks[differences > 0].sum()))


def rank_sum_p(first: Floats, second: Floats) -> float:
    """The Mann-Whitney test of two independent samples."""
    values = np.concatenate([first, second]).round(_DECIMALS)
    size = len(first)
    if np.ptp(values) == 0:
        return 1.0
    if len(values) > LARGEST_EXACT:
        return float(stats.mannwhitneyu(values[:size], values[size:], method="asymptotic").pvalue)
    ranks = _doubled_ranks(values)
    return _two_sided(_sums_of_size(tuple(sorted(ranks.tolist())), size), int(ranks[:size].sum()))


def smallest_p(pairs: int) -> float:
    """What the paired test gives when all pairs point the same way."""
    return min(1.0, 2.0 ** (1 - pairs))


def holm(p_values: Floats) -> Floats:
    """Holds the chance of any false finding at the nominal level (Holm 1979)."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def false_discovery(p_values: Floats) -> Floats:
    """Holds the expected share of false findings at the nominal level (Benjamini and Hochberg 1995)."""
    return np.asarray(stats.false_discovery_control(p_values), dtype=float) if len(p_values) else p_values


def _doubled_ranks(values: Floats) -> np.ndarray:
    """Tied values share their mean rank, which doubling makes a whole number."""
    ordered = np.sort(values)
    return np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right") + 1


@lru_cache(maxsize=64)
def _sums_of_any(ranks: tuple[int, ...]) -> Floats:
    """How many subsets of the ranks have each sum."""
    counts = np.zeros(sum(ranks) + 1)
    counts[0] = 1
    for rank in ranks:
        counts[rank:] += counts[:-rank].copy()
    return counts


@lru_cache(maxsize=64)
def _sums_of_size(ranks: tuple[int, ...], size: int) -> Floats:
    """How many subsets of `size` ranks have each sum."""
    counts = np.zeros((size + 1, sum(ranks) + 1))
    counts[0, 0] = 1
    for rank in ranks:
        counts[1:, rank:] += counts[:-1, :-rank].copy()
    return counts[size].copy()


def _two_sided(counts: Floats, observed: int) -> float:
    return min(1.0, float(2 * min(counts[: observed + 1].sum(), counts[observed:].sum()) / counts.sum()))
