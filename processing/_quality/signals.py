"""Are the signals whole, fast enough, within the sensors' range and unfiltered?"""

from collections.abc import Iterator

import numpy as np

from processing._findings import Finding
from processing._quality.activity import TRUNK, Activity, Mask
from processing._quality.screening import Screening
from processing._recording import Floats, Recording, Sensor
from processing._sites import SITES
from processing._text import Text

LOW_RATE_HZ = 48
"""The harmonic ratio reads 20 harmonics of a stride of about one second, which takes some 50 Hz."""
USELESS_RATE_HZ = 20
_MUCH_LOST = 0.05
_RAGGED_EDGE_S = 2.0
"""Sensors start and stop a little apart, which is no loss."""
_LEAST_SMOOTHNESS = 0.25
"""The correlation of one sample with the next. Noise gives 0, and the angular rate of walking over 0.5."""
_FAINTEST_NOISE = 1e-5
_LEAST_CLIPPED = 5
_LOWEST_RANGE = (10.5, 0.5)
"""In m/s² and rad/s. A signal that rests below these is resting, not clipped."""
_NARROWEST_RANGE = (18.0, 2.0)
"""No sensor is sold with less than 2 g and 125°/s, so a lower peak is clipped only if its top is flat."""


def check_rate(screening: Screening) -> None:
    rate_hz = screening.recording.rate_hz
    slowest_hz = min((sensor.recorded_hz or rate_hz for sensor in screening.sensors.values()), default=rate_hz)
    if slowest_hz < USELESS_RATE_HZ:
        text = Text(
            "{rate:.0f} samples per second are too few to measure steps. Set the sensors to 100 Hz or more and "
            "repeat the test.",
            rate=slowest_hz,
        )
        screening.say("rate_low", "error", text)
    elif slowest_hz < LOW_RATE_HZ:
        text = Text(
            "With only {rate:.0f} samples per second, step times and harmonic ratios are imprecise. "
            "Set the sensors to 100 Hz or more.",
            rate=slowest_hz,
        )
        screening.say("rate_low", "warning", text)


def check_lost(screening: Screening) -> None:
    recording = screening.recording
    for site, sensor in list(screening.sensors.items()):
        if sensor.filled is None or not (count := int(sensor.filled.sum())):
            continue
        gaps = [span for label, span in recording.gaps if label == sensor.label]
        inner = [(a, b) for a, b in gaps if b > _RAGGED_EDGE_S and a < recording.duration_s - _RAGGED_EDGE_S]
        bridged = count - round(sum(end - start for start, end in gaps) * recording.rate_hz)
        share = 100 * count / recording.samples
        if 2 * count > recording.samples and len(screening.sensors) > 1:
            text = Text(
                "The {site} sensor lost {share:.0f} % of its samples and is left out. "
                "Check its battery and radio link.",
                site=SITES[site],
                share=share,
            )
            screening.drop(site)
        elif inner:
            text = Text(
                "The {site} sensor lost {count} samples, the longest gap lasting {length:.1f} s from {start:.1f} s. "
                "Strides across a gap are left out. Check its battery and radio link.",
                site=SITES[site],
                count=count,
                length=max(end - start for start, end in inner),
                start=max(inner, key=lambda gap: gap[1] - gap[0])[0],
            )
        elif bridged > _MUCH_LOST * recording.samples:
            text = Text(
                "The {site} sensor lost {count} samples ({share:.0f} %). They were interpolated, which smooths the "
                "signal. Check its battery and radio link.",
                site=SITES[site],
                count=count,
                share=share,
            )
        else:
            if bridged:
                text = Text(
                    "Missing samples of the {site} sensor were interpolated: {count}.", site=SITES[site], count=bridged
                )
                screening.say("samples_interpolated", "info", text, site)
            continue
        screening.say("samples_lost", "warning", text, site)


def check_noise(screening: Screening) -> None:
    """A body is too heavy to change its motion from one sample to the next. Noise does just that."""
    if screening.recording.rate_hz < USELESS_RATE_HZ:
        return
    for site, sensor in list(screening.sensors.items()):
        lively = screening.activities[site].lively
        if lively.any() and lively.mean() > 0.9 and _is_noise(sensor.gyr_radps) and _is_noise(sensor.acc_mps2):
            text = Text(
                "The {site} sensor recorded only noise, so it is left out. Check that it works.", site=SITES[site]
            )
            screening.say("sensor_faulty", "warning", text, site)
            screening.drop(site)


def _is_noise(values: Floats) -> bool:
    values = values - values.mean(axis=0)
    return bool(np.vdot(values[1:], values[:-1]) < _LEAST_SMOOTHNESS * np.vdot(values, values))


def check_axes(screening: Screening) -> None:
    """A working axis shows noise even at rest, as the other two of its chip do."""
    for site, sensor in screening.sensors.items():
        if _has_dead_axis(sensor, screening.activities[site]):
            text = Text(
                "One axis of the {site} sensor never changes, so its accelerations, angles and turns cannot be "
                "trusted. Check the export and the sensor, and repeat the test.",
                site=SITES[site],
            )
            screening.say("sensor_faulty", "warning", text, site)


def _has_dead_axis(sensor: Sensor, activity: Activity) -> bool:
    every = 1 + len(sensor.acc_mps2) // 100
    return bool(activity.lively.any()) and any(
        (values[::every] == values[0]).all(axis=0).any() and spread[~activity.lost].min() > _FAINTEST_NOISE
        for values, spread in ((sensor.acc_mps2, activity.shaking_mps2), (sensor.gyr_radps, activity.turning_radps))
    )


def check_gyroscopes(screening: Screening) -> None:
    """No part of a walking body moves without turning."""
    for site, activity in screening.activities.items():
        shaken = (activity.shaking_mps2 > 0.5) & ~activity.lost
        if shaken.sum() >= 3 and np.median(activity.turning_radps[shaken]) < 0.02:
            text = Text(
                "The {site} sensor shows no rotation while it moves, so turns and angles cannot be trusted. "
                "Check that its gyroscope is switched on.",
                site=SITES[site],
            )
            screening.say("sensor_faulty", "warning", text, site)


def clipping(recording: Recording, in_walk: Mask) -> Iterator[Finding]:
    """Only in the walks: handling a sensor often drives it to its limit."""
    for site, sensor in recording.by_site.items():
        rows = np.flatnonzero(in_walk if sensor.filled is None else in_walk & ~sensor.filled)
        signals = ((sensor.acc_mps2, sensor.acc_limit_mps2), (sensor.gyr_radps, sensor.gyr_limit_radps))
        count = sum(
            _clipped(np.take(values, rows, axis=0).T.copy(), limit, *bounds)
            for (values, limit), *bounds in zip(signals, _LOWEST_RANGE, _NARROWEST_RANGE, strict=True)
            if len(rows)
        )
        if count >= _LEAST_CLIPPED:
            text = Text(
                "The {site} sensor reached the end of its range in {count} samples, so peaks are cut off. "
                "Choose a wider range in its settings.",
                site=SITES[site],
                count=count,
            )
            yield Finding("clipping", "warning", text, site)


def _clipped(axes: Floats, limit: float | None, lowest: float, narrowest: float) -> int:
    """Samples at the stated limit, or piled up on an extreme. A true peak has more just below its top than on it.

    Samples that agree on all three axes count once: they are one moment, repeated by a held reading or a joined file.
    """
    stated = int((np.abs(axes) >= 0.995 * limit).sum()) if limit else 0
    both = np.concatenate((axes, -axes))
    tops = both.max(axis=1, keepdims=True)
    spans = tops + np.roll(tops, 3, axis=0)
    on_top = np.count_nonzero(both >= tops - 2e-5 * spans, axis=1)
    piled = 0
    for row in np.flatnonzero((on_top >= 3) & (tops[:, 0] > lowest) & (spans[:, 0] > lowest / 4)):
        flat = both[row] >= tops[row] - 2e-5 * spans[row]
        if tops[row, 0] < narrowest and not (flat[1:] & flat[:-1]).any():
            continue
        near = np.unique(both[:, both[row] >= tops[row] - 0.01 * spans[row]], axis=1)[row]
        count = np.count_nonzero(near >= tops[row] - 2e-5 * spans[row])
        piled += int(count) if count >= 3 and 2 * count > len(near) else 0
    return max(stated, piled)


def filtered_axes(recording: Recording, in_walk: Mask) -> Iterator[Finding]:
    for site in TRUNK:
        if site in recording.by_site and _has_smoothed_axis(recording.by_site[site], in_walk):
            text = Text(
                "One axis of the {site} sensor has been smoothed before the export, so its RMS, attenuation and "
                "harmonic ratios cannot be trusted. Export the raw signals.",
                site=SITES[site],
            )
            yield Finding("signal_filtered", "warning", text, site)


def _has_smoothed_axis(sensor: Sensor, in_walk: Mask) -> bool:
    """The three axes of one chip share their noise and rattle; a low-pass filter takes both from one of them."""
    slopes = np.diff(sensor.acc_mps2, axis=0)
    bends = np.diff(slopes, axis=0)
    rattle, change = in_walk[2:] @ bends**2, in_walk[1:] @ slopes**2
    smooth, *others = np.argsort(rattle)
    return bool(0 < rattle[smooth] < 0.03 * rattle[others[0]] and (rattle[others] > 0.1 * change[others]).all())
