"""Coefficients of multiple correlation (CMC), and the other measures by which curves are compared.

A CMC is the root of 1 − A/B, and that square is what these functions return: where the curves differ more than they
vary it is negative, and the CMC has no value. It is NaN where B is 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing._recording import Floats
from processing._result import Curve

BANDS = (("excellent", 0.95), ("very_good", 0.85), ("good", 0.75), ("moderate", 0.65), ("poor", -math.inf))


def cmc(square: float | None) -> float | None:
    return math.sqrt(square) if square is not None and square >= 0 else None


def band_of(value: float) -> str:
    return next(name for name, lowest in BANDS if value >= lowest)


def range_cv_pct(ranges_deg: Floats) -> float:
    return float(100 * ranges_deg.std(ddof=1) / ranges_deg.mean())


def within_day_square(days: Sequence[Curve]) -> float:
    """Kadaba 1989, from each day's mean and SD. The days may differ in their number of cycles."""
    frames, cycles = len(days[0].mean), sum(day.count for day in days)
    scatter = sum(map(_scatter, days))
    total = scatter + sum(day.count * frames * float(np.var(day.mean)) for day in days)
    return _square(scatter, frames * (cycles - len(days)), total, frames * cycles - len(days))


def between_day_square(days: Sequence[Curve]) -> float:
    """Kadaba 1989: the within-day formula, with all days' cycles taken as one day's."""
    means, counts = np.array([day.mean for day in days]), np.array([day.count for day in days])
    frames, cycles, mean = means.shape[1], int(counts.sum()), counts @ means / counts.sum()
    scatter = sum(map(_scatter, days)) + float((counts @ (means - mean) ** 2).sum())
    return _square(scatter, frames * (cycles - 1), scatter + cycles * frames * mean.var(), frames * cycles - 1)


def inter_protocol_square(cycles: Sequence[Floats]) -> float:
    """Ferrari 2010. Each cycle is (systems, frames); their lengths may differ."""
    between = sum(((cycle - cycle.mean(axis=0)) ** 2).sum() / (cycle.size - cycle.shape[1]) for cycle in cycles)
    return _square(between, 1, sum(cycle.var(ddof=1) for cycle in cycles), 1)


def without_offset(cycle: Floats) -> Floats:
    return cycle - cycle.mean(axis=1, keepdims=True)


def cycle_agreement(cycle: Floats) -> dict[str, float]:
    """Of (sensors, reference) over one cycle. Differences are sensors minus reference; "shape" is without offset."""
    sensors, reference = cycle
    difference, spread = sensors - reference, sensors.std() * reference.std()
    return {
        "cmc_square": inter_protocol_square([cycle]),
        "shape_cmc_square": inter_protocol_square([without_offset(cycle)]),
        "r": float(without_offset(cycle).prod(axis=0).mean() / spread) if spread > 0 else math.nan,
        "rmse": float(np.sqrt((difference**2).mean())),
        "shape_rmse": float(difference.std()),
        "offset": float(difference.mean()),
        "range_difference": float(np.ptp(sensors) - np.ptp(reference)),
    }


@dataclass(frozen=True)
class Box:
    """The median, and the outermost values within 1.5 interquartile ranges of the quartiles."""

    median: float
    low: float
    high: float


def box_of(values: Floats) -> Box | None:
    values = values[np.isfinite(values)]
    if not len(values):
        return None
    lower, median, upper = np.percentile(values, [25, 50, 75])
    inside = values[(values >= lower - 1.5 * (upper - lower)) & (values <= upper + 1.5 * (upper - lower))]
    return Box(float(median), float(inside.min()), float(inside.max()))


def _scatter(day: Curve) -> float:
    return (day.count - 1) * float(np.square(day.sd or [0]).sum())


def _square(scatter: float, scatter_df: int, total: float, total_df: int) -> float:
    return float(1 - (scatter / scatter_df) / (total / total_df)) if scatter_df > 0 and total > 1e-18 else math.nan
