"""Cutting series that may have gaps into cycles of equal length."""

import numpy as np

from processing._recording import Floats
from processing._result import Curve
from processing._runs import runs

CYCLE_POINTS = 101
_MOST_MISSING_POINTS = 5


def sampled(values: Floats, rate_hz: float, start_s: float, end_s: float, points: int = CYCLE_POINTS) -> Floats:
    """Evenly from start to end; NaN beyond the series."""
    positions = np.linspace(start_s, end_s, points) * rate_hz
    first, stop = max(int(positions[0]), 0), max(int(positions[-1]) + 2, 0)
    part = values[first:stop]
    if not len(part):
        return np.full(points, np.nan)
    return np.interp(positions, first + np.arange(len(part)), part, left=np.nan, right=np.nan)


def cycle_of(values: Floats, rate_hz: float, start_s: float, end_s: float) -> Floats | None:
    """At 0 to 100 %. Up to five missing points are filled from their neighbours; with more there is no cycle."""
    cycle = sampled(values, rate_hz, start_s, end_s)
    known = np.flatnonzero(np.isfinite(cycle))
    if len(known) < CYCLE_POINTS - _MOST_MISSING_POINTS:
        return None
    return np.interp(np.arange(CYCLE_POINTS), known, cycle[known])


def stretched(values: Floats, points: int = CYCLE_POINTS) -> Floats:
    return np.interp(np.linspace(0, len(values) - 1, points), np.arange(len(values)), values)


def bridged(values: Floats, longest: int) -> Floats:
    """With inner gaps of up to `longest` samples filled by straight lines."""
    missing = np.isnan(values)
    if missing.all() or not missing.any():
        return values
    filled = np.interp(np.arange(len(values)), np.flatnonzero(~missing), values[~missing])
    for first, stop in runs(missing):
        if stop - first > longest or first == 0 or stop == len(values):
            filled[first:stop] = np.nan
    return filled


def curve_of(cycles: Floats) -> Curve:
    """Of cycles in rows."""
    spread = cycles.std(axis=0, ddof=1).round(4).tolist() if len(cycles) > 1 else None
    return Curve(mean=cycles.mean(axis=0).round(4).tolist(), sd=spread, count=len(cycles))
