"""The distance of a six-minute walk, and how its speed holds up."""

from collections.abc import Sequence

import numpy as np

from processing._findings import Finding
from processing._lab_sheet import LabSheet
from processing._recording import Floats, Recording, Span
from processing._result import Result, Stride
from processing._text import Text

MINUTES = 6
_SLACK_S = 5.0
_MOST_UNMEASURED = 0.1
_DISTANCE = "six_minute_distance_sensors"

_NO_LENGTHS = Text(
    "Too few strides have a measured length for the distance. Put a sensor on each foot, or enter the child's height."
)
_GAPS = Text(
    "The sensors lost too much of the walk for its distance to be known. Enter the distance that you measured."
)


def with_six_minutes(result: Result, recording: Recording) -> Result:
    sheet = LabSheet(result, recording.rate_hz, recording.samples)
    used = {sensor.label for site, sensor in recording.by_site.items() if site == "lumbar" or site.endswith("foot")}
    _add(sheet, result, recording.duration_s, [span for label, span in recording.gaps if label in used])
    return sheet.result()


def _add(sheet: LabSheet, result: Result, duration_s: float, gaps: Sequence[Span]) -> None:
    """The clock starts with the first stride and runs through turns and rests, as in the test itself."""
    strides = result.strides
    measured = [stride for stride in strides if "stride_length" in stride.parameters]
    if (
        not measured
        or len(measured) < (1 - _MOST_UNMEASURED) * len(strides)
        or result.sources.get("distance") == "walkway"
    ):
        sheet.missing[_DISTANCE] = _NO_LENGTHS
        return
    start_s = strides[0].start
    bounds = start_s + 60 * np.arange(MINUTES + 1.0)
    whole = int((bounds[1:] <= duration_s + _SLACK_S).sum())
    speeds = np.diff(_covered_m(strides, measured, bounds))[:whole] / 60
    for start, end in gaps:
        speeds[(np.minimum(bounds[1:], end) - np.maximum(bounds[:-1], start))[:whole] > _SLACK_S / 2] = np.nan
    sheet.overall |= {f"six_minute_speed_{minute}": speed for minute, speed in enumerate(speeds, 1)}
    if whole < MINUTES:
        text = Text(
            "The recording ends {seconds:.0f} s after the first step, so it gives no six-minute distance. "
            "Enter the distance that you measured.",
            seconds=duration_s - start_s,
        )
        sheet.missing[_DISTANCE] = text
        sheet.findings.append(Finding("six_minutes_short", "warning", text))
        return
    sheet.missing[_DISTANCE] = _GAPS
    sheet.overall[_DISTANCE] = 60 * speeds.sum()
    if speeds[0] > 0:
        sheet.overall["six_minute_speed_change"] = 100 * (speeds[-1] / speeds[0] - 1)


def _covered_m(strides: Sequence[Stride], measured: Sequence[Stride], times_s: Floats) -> Floats:
    """The mean of the two feet's paths. A stride without a length takes that of its neighbours."""
    starts, ends = np.array([(stride.start, stride.end) for stride in strides]).T
    lengths = np.interp(starts, [own.start for own in measured], [own.parameters["stride_length"] for own in measured])
    feet = 1 if {stride.side for stride in strides} in ({"left"}, {"right"}) else 2
    return ((times_s[:, None] - starts) / (ends - starts)).clip(0, 1) @ lengths / feet
