"""Pace, phases, asymmetry and variability, from the contacts."""

from collections.abc import Sequence

import numpy as np

from processing._catalogue.words import OTHER_SIDE
from processing._engine.distance import walkway_speeds
from processing._parameters.sheet import Sheet
from processing._parameters.strides import Strides
from processing._parameters.walking import Walking
from processing._recording import Floats
from processing._result import Contact

FEWEST_DEGREES_OF_FREEDOM = 4
_SAME_MOMENT_S = 1e-6


def pace(walking: Walking, sheet: Sheet) -> None:
    """A foot's own step ends with its contact. Without a side, a step is half a stride."""
    strides = walking.strides
    speed, length = (
        np.array([stride.parameters.get(key, np.nan) for stride in walking.gait.strides], dtype=float)
        for key in ("speed", "stride_length")
    )
    sheet.per_stride.update(
        speed=speed,
        cadence=120 / strides.time_s,
        step_length=length / 2,
        stride_length=length,
        step_time=strides.time_s / 2,
        stride_time=strides.time_s,
    )
    own_step = strides.end - _within(strides, walking.gait.initial_contacts, other_foot=True)
    sheet.add_sides("step_time", own_step)
    _add_asymmetry(strides, sheet, "step_time")
    for key, values in (("stride_time", strides.time_s), ("step_time", own_step), ("stride_length", length)):
        sheet.overall[f"{key}_cv"] = _variability_pct(strides, values)


def counts(walking: Walking, sheet: Sheet) -> None:
    gait, strides = walking.gait, walking.strides
    contacts = np.sort([contact.t for contact in gait.initial_contacts])
    starts, ends = np.array([(walk.start, walk.end) for walk in gait.walks]).reshape(-1, 2).T
    steps = np.searchsorted(contacts, ends + _SAME_MOMENT_S) - np.searchsorted(contacts, starts - _SAME_MOMENT_S)
    if len({contact.side for contact in gait.initial_contacts} - {None}) == 1:  # only one foot was followed
        steps = 2 * steps - (steps > 0)
    sheet.per_walk.update(step_count=steps.astype(float), stride_count=np.floor(steps / 2))
    if strides.counted.any():
        for side, on_side in strides.on.items():
            sheet.overall[f"{side}_steady_strides"] = float((strides.counted & on_side).sum())


def walkway_speed(walking: Walking, sheet: Sheet) -> None:
    gait = walking.gait
    if walking.trial.walkway_m and gait.walks:
        spans = [(walk.start, walk.end) for walk in gait.walks]
        contact_s = np.array([contact.t for contact in gait.initial_contacts])
        sheet.per_walk["walkway_speed"] = walkway_speeds(spans, gait.turns, contact_s, walking.trial.walkway_m)


def phases(walking: Walking, sheet: Sheet) -> None:
    """A stride runs: contact, other foot off, other foot's contact, own foot off. Any other order has no supports."""
    gait, strides = walking.gait, walking.strides
    own_off = _within(strides, gait.final_contacts, other_foot=False)
    other_off = _within(strides, gait.final_contacts, other_foot=True)
    other_on = _within(strides, gait.initial_contacts, other_foot=True)
    stance, swing = own_off - strides.start, strides.end - own_off
    single = np.where((other_off < other_on) & (other_on <= own_off), other_on - other_off, np.nan)
    percent = 100 / strides.time_s
    for key, values in {
        "stance_phase": stance * percent,
        "swing_phase": swing * percent,
        "single_support": single * percent,
        "double_support": (stance - single) * percent,
        "stance_time": stance,
        "swing_time": swing,
    }.items():
        sheet.per_stride[key] = values
        sheet.add_sides(key, values)
    _add_asymmetry(strides, sheet, "stance_time")
    _add_asymmetry(strides, sheet, "swing_time")


def _within(strides: Strides, contacts: Sequence[Contact], *, other_foot: bool) -> Floats:
    """The time of that foot's event inside each stride; NaN unless there is exactly one."""
    found = np.full(len(strides), np.nan)
    for side, on_side in strides.on.items():
        foot = OTHER_SIDE[side] if other_foot else side
        times = np.sort([*(contact.t for contact in contacts if contact.side == foot), np.inf])
        first, after = np.searchsorted(times, strides.start), np.searchsorted(times, strides.end)
        found = np.where(on_side & (after - first == 1), times[first], found)
    return found


def _add_asymmetry(strides: Strides, sheet: Sheet, key: str) -> None:
    """The ratio index, 1 − smaller ÷ larger, signed so that exchanging the feet only changes its sign."""
    left, right = strides.walk_means(np.array([sheet.per_stride[f"{side}_{key}"] for side in strides.on]))
    sheet.per_walk[f"{key}_asymmetry"] = 100 * (left - right) / np.maximum(left, right)


def _variability_pct(strides: Strides, values: Floats) -> float:
    """The SD pooled within each walk and foot, over the mean: neither asymmetry nor a faster walk counts."""
    chosen = strides.counted & np.isfinite(values)
    values, group = values[chosen], (2 * strides.walk + strides.on["right"])[chosen]
    sizes = np.bincount(group)
    freedom = len(values) - np.count_nonzero(sizes)
    if freedom < FEWEST_DEGREES_OF_FREEDOM:
        return np.nan
    deviations = values - (np.bincount(group, values) / sizes)[group]
    return float(100 * np.sqrt(deviations @ deviations / freedom) / values.mean())
