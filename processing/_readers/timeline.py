"""From what a file says about time to where each row lies. Times may be rounded, jitter, repeat, wrap or skip."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from processing._errors import InputError
from processing._readers import limits
from processing._readers.streams import Clock, Stream
from processing._recording import Floats
from processing._text import Text

_COARSEST_S = 0.5
_ODD_RATES_HZ = (25.6, 51.2, 102.4, 204.8, 409.6)


@dataclass(frozen=True, eq=False)
class Timeline:
    """Row `rows[i]` was sampled `positions[i]` steps after `origin`. `rows` is None if all are used, in order.

    Positions are whole numbers if the sampling was even. `origin` is in seconds or, if `basis` is "counter", in steps.
    `rate_hz` is None if the file does not tell it.
    """

    basis: str
    positions: Floats
    rate_hz: float | None
    origin: float = 0.0
    rows: NDArray[np.intp] | None = None
    even: bool = True


def timeline_of(stream: Stream) -> Timeline:
    """Notes on the clock if its times turn out to be too coarse."""
    clock, count = stream.clock, len(stream.values)
    if clock.stated_hz is not None and not limits.MIN_RATE_HZ <= clock.stated_hz <= limits.MAX_RATE_HZ:
        clock.stated_hz = None
    if clock.times_s is not None and (timeline := _from_times(clock, clock.times_s, stream)):
        return timeline
    if clock.counter is not None and np.isfinite(clock.counter).sum() > 1:
        try:
            counter, rows = _in_order(clock.counter, clock.wrap, stream, slack=200)
        except InputError:
            counter = np.zeros(2)  # A count that starts again now and then is no clock.
        if (np.diff(counter) >= 1).all() and (counter == np.rint(counter)).all():
            return Timeline("counter", counter - counter[0], clock.stated_hz, float(counter[0]), rows)
    return Timeline("rows", np.arange(count, dtype=float), clock.stated_hz)


def _from_times(clock: Clock, times_s: Floats, stream: Stream) -> Timeline | None:
    if np.isfinite(times_s).sum() < 2:
        return None
    times_s, rows = _in_order(times_s, clock.wrap, stream, slack=1.0)
    elapsed_s, steps_s = times_s - times_s[0], np.diff(times_s)
    ticks = np.flatnonzero(steps_s > 0)
    if not len(ticks) or (2 * len(ticks) < len(steps_s) and _median(steps_s[ticks]) > _COARSEST_S):
        clock.rounded_away = True
        if len(ticks) > 2:
            clock.rough_hz = float((ticks[-1] - ticks[0]) / (times_s[ticks[-1]] - times_s[ticks[0]]))
        return None
    limits.check_duration(elapsed_s[-1])
    positions, scatter_s = _positions(elapsed_s, steps_s)
    step_s, residual_s = _fit(positions, elapsed_s)
    even = residual_s < max(step_s, scatter_s) * 1.3
    rate_hz = _nominal(1 / step_s, clock.stated_hz, residual_s / elapsed_s[-1] if even else 0)
    if not limits.MIN_RATE_HZ <= rate_hz <= limits.MAX_RATE_HZ:
        text = Text(
            "The times in {name} give {rate:.3g} samples per second, which no sensor records; check their unit.",
            name=stream.file,
            rate=rate_hz,
        )
        raise InputError(text)
    if not even:
        distinct = np.flatnonzero(np.diff(elapsed_s, append=math.inf) > 0)
        positions = np.interp(np.arange(len(elapsed_s)), distinct, elapsed_s[distinct]) * rate_hz
        for_gaps = steps_s > 2.5 * max(step_s, scatter_s)
        positions[1:][for_gaps] = np.maximum(positions[1:][for_gaps], (elapsed_s[1:][for_gaps] - scatter_s) * rate_hz)
        positions = np.maximum.accumulate(positions)
    return Timeline("times", positions, rate_hz, float(times_s[0]), rows, even)


def _in_order(
    stamps: Floats, wrap: float | None, stream: Stream, *, slack: float
) -> tuple[Floats, NDArray[np.intp] | None]:
    """The stamps unwrapped and rising, and the rows that they belong to. A row may be out of place by `slack`."""
    steps = np.diff(stamps)
    if steps.min() > 0 and steps.max() < slack:
        return stamps, None
    known = np.flatnonzero(np.isfinite(stamps))
    values = np.unwrap(stamps[known], period=wrap) if wrap else stamps[known]
    sound = ~_strays(values, slack)
    known, values = known[sound], values[sound]
    rows = np.arange(known[0], known[-1] + 1)
    rows = rows[np.isfinite(stamps[rows]) | np.isfinite(stream.values[rows]).any(axis=1)]
    values = np.interp(rows, known, values)
    if (np.diff(values) <= 0).all() and values[-1] < values[0]:
        rows, values = rows[::-1], values[::-1]
    if (np.maximum.accumulate(values) - values).max() > slack:
        text = Text(
            "The time in {name} jumps back, so it holds more than one test; save each by itself.", name=stream.file
        )
        raise InputError(text)
    order = np.argsort(values, kind="stable")
    rows, values = rows[order], values[order]
    repeats = np.flatnonzero(np.diff(values) == 0) + 1
    copies = repeats[~(np.abs(stream.values[rows[repeats]] - stream.values[rows[repeats - 1]]) > 0).any(axis=1)]
    if len(copies) > 0.9 * len(repeats) and len(copies) < 0.75 * len(rows) - 1:
        rows, values = np.delete(rows, copies), np.delete(values, copies)
    return values, rows


def _strays(values: Floats, slack: float) -> NDArray[np.bool_]:
    """Single stamps far from both neighbours, which agree with each other: a 0 for a lost time, or a sum below."""
    if len(values) < 5:
        return np.zeros(len(values), dtype=bool)
    padded = np.concatenate((values[2:3], values, values[-3:-2]))
    before, after = padded[:-2], padded[2:]
    return (np.abs(values - before) > slack) & (np.abs(values - after) > slack) & (np.abs(after - before) < slack / 2)


def _positions(elapsed_s: Floats, steps_s: Floats) -> tuple[Floats, float]:
    """Each row's sample number if the sampling was even, and by how much rounding or batching scatters the times."""
    rows = np.arange(len(elapsed_s), dtype=float)
    step_s, residual_s = _fit(rows, elapsed_s)
    if residual_s < 0.8 * step_s:
        return rows, 0.0
    lag = min(32, len(steps_s))
    ticking = steps_s > 0.2 * _median(elapsed_s[lag:] - elapsed_s[:-lag]) / lag
    tick_s = _median(steps_s[ticking])
    if ticking.mean() < 0.9:
        breaks = steps_s > 1.5 * tick_s + step_s
    elif _is_rounded(steps_s, residual_s):
        return rows, residual_s
    else:
        # A stamp that is merely late is followed by a short step; a lost sample is not.
        around_s = np.minimum(np.append(steps_s[1:], tick_s), np.insert(steps_s[:-1], 0, tick_s))
        breaks = steps_s + np.minimum(around_s, tick_s) > 2.5 * tick_s * (1 + 1e-3)
    step_s = float(steps_s[~breaks].mean()) or step_s
    counts = np.where(breaks, np.maximum(np.rint(steps_s / step_s), 1), 1)
    return np.concatenate(([0.0], np.cumsum(counts))), tick_s if ticking.mean() < 0.9 else 0.0


def _is_rounded(steps_s: Floats, residual_s: float) -> bool:
    """Steps of 10, 10 and 20 ms in strict rhythm are 75 Hz written with two decimals, not lost samples."""
    shortest_s = float(steps_s.min())
    if shortest_s <= 0 or abs(math.log10(shortest_s) - round(math.log10(shortest_s))) > 1e-3:
        return False
    return residual_s < 1.1 * shortest_s and (steps_s > 1.5 * shortest_s).mean() > 0.02


def _fit(positions: Floats, elapsed_s: Floats) -> tuple[float, float]:
    """The step of the best even clock, and the range of the times around it."""
    centred = positions - positions.mean()
    step_s = float(np.einsum("i,i", centred, elapsed_s) / np.einsum("i,i", centred, centred))
    return step_s, float(np.ptp(elapsed_s - positions * step_s))


def _nominal(rate_hz: float, stated_hz: float | None, uncertainty: float) -> float:
    """The stated or round rate, where the times cannot tell it from the measured one."""
    if stated_hz and abs(rate_hz / stated_hz - 1) < 2e-4 + uncertainty:
        return stated_hz
    for nominal in (round(rate_hz), *_ODD_RATES_HZ):
        if abs(nominal / rate_hz - 1) < 1e-7 + uncertainty / 2:
            return float(nominal)
    return round(rate_hz, 6)


def _median(values: Floats) -> float:
    return float(np.median(values))
