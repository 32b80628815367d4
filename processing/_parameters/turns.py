"""How long and how fast the child turns."""

import numpy as np

from processing._engine.series import smooth
from processing._parameters.sheet import Sheet
from processing._parameters.walking import Walking

RATE_SIGMA_STRIDES = 0.06
"""Removes the jolt of each contact, and under 2 % of the peak of a turn in three steps."""


def duration_and_rate(walking: Walking, sheet: Sheet) -> None:
    turns, rate_hz = walking.gait.turns, walking.recording.rate_hz
    if walking.gait.strides:
        sheet.overall["turn_count"] = len(turns)
    if not turns:
        return
    sheet.overall["turn_duration"] = sum(turn.end - turn.start for turn in turns) / len(turns)
    if site := next(iter(walking.segments), None):
        rate = smooth(walking.motions[site].world_gyr_radps[:, 2], RATE_SIGMA_STRIDES * walking.strides.typical_samples)
        peaks = [np.abs(rate[int(turn.start * rate_hz) : int(turn.end * rate_hz) + 1]).max(initial=0) for turn in turns]
        sheet.overall["turn_peak_rate"] = float(np.degrees(np.mean(peaks)))
