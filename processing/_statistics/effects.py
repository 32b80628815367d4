"""Effects in a cohort, in which each child counts once, and the size of a trial that would find them."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from scipy import special, stats

from processing._recording import Floats
from processing._statistics.influence import Driver, mean_driver
from processing._statistics.intervals import (
    ALPHA,
    Interval,
    difference_interval,
    mean_interval,
    standardised,
    t_critical,
    varies,
)
from processing._statistics.ranks import rank_sum_p, signed_rank_p

POWER = 0.8
LARGEST_TRIAL = 5000


@dataclass(frozen=True)
class Effect:
    """A mean difference with its interval, its size in SDs (Hedges' g) and its rank test.

    `n` holds the number of pairs, or the sizes of both groups. The driver's index runs through both groups.
    """

    n: tuple[int, ...]
    mean: float
    sd: float
    interval: Interval | None
    size: Interval | None
    p: float
    driver: Driver | None


def paired_effect(differences: Floats) -> Effect | None:
    """The size is in SDs of the differences."""
    n = len(differences)
    if n < 2:
        return None
    mean, sd = float(differences.mean()), float(differences.std(ddof=1))
    size = standardised(mean, sd=sd, df=n - 1, effective_n=n) if varies(differences) else None
    return Effect(
        (n,), mean, sd, mean_interval(differences), size, signed_rank_p(differences), mean_driver(differences)
    )


def group_effect(first: Floats, second: Floats) -> Effect | None:
    """`first` minus `second`. The size is in pooled SDs."""
    a, b = len(first), len(second)
    if min(a, b) < 2:
        return None
    mean, df = float(first.mean() - second.mean()), a + b - 2
    sd = math.sqrt(((a - 1) * first.var(ddof=1) + (b - 1) * second.var(ddof=1)) / df)
    interval = difference_interval(first, second)
    size = interval and standardised(mean, sd=sd, df=df, effective_n=a * b / (a + b))
    return Effect((a, b), mean, sd, interval, size, rank_sum_p(first, second), _group_driver(first, second))


def pairs_needed(effect_sds: float, *, outcomes: int = 1) -> int | None:
    """Pairs for a paired t test to find this effect four times in five; None if no trial could be that large.

    With several primary outcomes each is tested at the strictest of Holm's levels.
    """

    def is_enough(n: int) -> bool:
        critical = t_critical(n - 1, ALPHA / outcomes)
        return not special.nctdtr(n - 1, abs(effect_sds) * math.sqrt(n), critical) > 1 - POWER

    needed = bisect_left(range(LARGEST_TRIAL + 1), True, lo=2, key=is_enough)
    return needed if needed <= LARGEST_TRIAL else None


def cautious_sd(sd: float, n: int) -> float:
    """The upper 80 % confidence limit of a pilot study's SD, so that a lucky pilot does not shrink the trial."""
    return sd * math.sqrt((n - 1) / stats.chi2.ppf(0.2, n - 1))


def _group_driver(first: Floats, second: Floats) -> Driver | None:
    drivers = []
    if driver := mean_driver(first):
        drivers.append(Driver(driver.index, float(driver.without - second.mean())))
    if driver := mean_driver(second):
        drivers.append(Driver(len(first) + driver.index, float(first.mean() - driver.without)))
    return max(drivers, key=lambda found: abs(found.without - first.mean() + second.mean()), default=None)
