"""Braking and propulsion in one stance, after the Boston University dissertation that continues Alvarez 2020."""

import numpy as np

from processing._recording import GRAVITY_MPS2, Floats

POINTS = 100
_PERCENT = np.arange(1.0, POINTS + 1)


def stance_metrics(force_bw: Floats, stance_s: float) -> dict[str, float]:
    """Of the forward force in % body weight at points 1 to 100 of stance. Timings are in those points.

    The source sets the onset of a propulsion that never comes to 0, which makes the braking time negative.
    Here such a stance brakes to its end, has no propulsion impulse, and lacks the timings that need the onset.
    """
    braking_at = 10 + int(force_bw[9:50].argmin())
    propulsion_at = 40 + int(force_bw[39:].argmax())
    metrics = {
        "peak_braking": force_bw[braking_at - 1],
        "peak_braking_timing": braking_at,
        "peak_propulsion": force_bw[propulsion_at - 1],
    }
    falls, rises = _crossings(force_bw), _crossings(-force_bw)
    if metrics["peak_braking"] < 0:
        start = metrics["braking_onset"] = max(falls[falls < braking_at], default=1.0)
        onset = min(rises[(rises > braking_at) & (rises < propulsion_at)], default=None)
    else:
        start = onset = float(braking_at)
    metrics["braking_impulse"] = _impulse(force_bw, start, POINTS if onset is None else onset)
    metrics["propulsion_impulse"] = 0.0
    if onset is not None:
        end = min(falls[falls >= max(propulsion_at, onset)], default=float(POINTS))
        metrics |= {
            "peak_propulsion_timing": propulsion_at,
            "propulsion_onset": onset,
            "propulsion_end": end,
            "braking_time": onset - start,
            "propulsion_time": end - onset,
            "propulsion_impulse": _impulse(force_bw, onset, end),
            "peak_to_peak_time": propulsion_at - braking_at,
        }
    for phase in ("braking", "propulsion"):
        metrics[f"{phase}_impulse_ns_kg"] = metrics[f"{phase}_impulse"] / 100 * GRAVITY_MPS2 * stance_s
    return {name: float(value) for name, value in metrics.items()}


def propulsion_share(own_impulse: float, other_impulse: float) -> float | None:
    """One leg's part of both legs' propulsion impulse; 0.5 is symmetric (Bowden 2006)."""
    total = own_impulse + other_impulse
    return own_impulse / total if total > 0 and min(own_impulse, other_impulse) >= 0 else None


def _crossings(values: Floats) -> Floats:
    """Where the values go below zero."""
    before = np.flatnonzero((values[:-1] >= 0) & (values[1:] < 0))
    return _PERCENT[before] + values[before] / (values[before] - values[before + 1])


def _impulse(force_bw: Floats, start: float, end: float) -> float:
    points = np.concatenate([[start], _PERCENT[(start < _PERCENT) & (end > _PERCENT)], [end]])
    return float(np.trapezoid(np.interp(points, _PERCENT, force_bw), points)) / 100
