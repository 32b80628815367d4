"""Estimates with their 95 % confidence intervals."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from processing._recording import Floats

ALPHA = 0.05
_LARGEST_T = 1000.0  # the non-central t distribution cannot be inverted much beyond this

Values = TypeVar("Values", float, Floats)


@dataclass(frozen=True)
class Interval:
    value: float
    low: float
    high: float

    @classmethod
    def around(cls, value: float, half_width: float) -> "Interval":
        return cls(float(value), float(value - half_width), float(value + half_width))

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2

    @property
    def excludes_zero(self) -> bool:
        return self.low > 0 or self.high < 0


def finite(values: ArrayLike) -> Floats:
    array = np.asarray(values, dtype=float)
    return array[np.isfinite(array)]


def varies(values: Floats) -> bool:
    """False where the values differ by rounding error at most."""
    return len(values) > 1 and float(np.ptp(values)) > 1e-9 * max(1.0, float(np.abs(values).max()))


def t_critical(df: float, alpha: float = ALPHA) -> float:
    return float(special.stdtrit(df, 1 - alpha / 2))


def mean_interval(values: Floats) -> Interval | None:
    n = len(values)
    if not varies(values):
        return None
    return Interval.around(values.mean(), t_critical(n - 1) * values.std(ddof=1) / math.sqrt(n))


def difference_interval(first: Floats, second: Floats) -> Interval | None:
    """Mean of `first` minus mean of `second`, two independent samples whose spreads may differ (Welch 1947)."""
    if min(len(first), len(second)) < 2 or not (varies(first) or varies(second)):
        return None
    a, b = first.var(ddof=1) / len(first), second.var(ddof=1) / len(second)
    df = (a + b) ** 2 / (a**2 / (len(first) - 1) + b**2 / (len(second) - 1))
    return Interval.around(first.mean() - second.mean(), t_critical(df) * math.sqrt(a + b))


def change_interval(change: float, *, pre_walks: ArrayLike, post_walks: ArrayLike) -> Interval | None:
    """How precisely one child's change was measured.

    The walk is the unit, because the strides of one walk are not independent. The interval says nothing of
    day-to-day variation, which is the yardstick's part.
    """
    interval = difference_interval(finite(post_walks), finite(pre_walks))
    return interval and Interval.around(change, interval.half_width)


def standardised(difference: float, *, sd: float, df: int, effective_n: float) -> Interval | None:
    """Hedges' g, with the exact interval that the non-central t distribution gives (Steiger and Fouladi 1997)."""
    root_n = math.sqrt(effective_n)
    t = difference / sd * root_n
    if df < 2 or abs(t) > _LARGEST_T:
        return None
    low, high = special.nctdtrinc(df, [1 - ALPHA / 2, ALPHA / 2], t) / root_n
    unbiased = math.exp(math.lgamma(df / 2) - math.lgamma((df - 1) / 2)) / math.sqrt(df / 2)
    return Interval(difference / sd * unbiased, float(low), float(high)) if math.isfinite(low + high) else None
