"""Did each sensor sit the right way up, and stay as it was put on?"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from processing._findings import Finding
from processing._quality.activity import TRUNK, Mask, blocks, direction, norms, walking
from processing._quality.screening import Screening
from processing._recording import GRAVITY_MPS2, Floats, Recording, Sensor
from processing._sites import FOOT_SITES, SITES
from processing._text import Text

_UPRIGHT = (*TRUNK, "left_shank", "right_shank")
_ALONG_X = 0.8
_SLIP_DEG = {**dict.fromkeys((*TRUNK, "thoracic"), 14.0), **dict.fromkeys(FOOT_SITES, 20.0)}
"""More than a walker's own posture changes from one stretch of straight walking to another."""
_PAUSE_S, _AFTER_PAUSE_DEG = 8.0, 8.0
"""After a long pause, perhaps spent sitting, posture may differ by this much more."""
_STRETCH_S = 2.0


def check_upside_down(screening: Screening) -> None:
    """The engine finds up and forward from the walk, so the results hold either way.

    A table may have any axes. There a sensor counts as upside down only if both on the trunk lie along x, opposed.
    """
    if not screening.sensors or not (seconds := walking(screening.activities)).any():
        return
    x_up = {
        site: float(direction(np.median(activity.mean_acc_mps2[seconds], axis=0))[0])
        for site, activity in screening.activities.items()
        if site in _UPRIGHT
    }
    if screening.recording.nominal_axes:
        turned = [site for site in TRUNK if x_up.get(site, 0) > 0.5]
    else:
        along = [x_up.get(site, 0) for site in TRUNK]
        usual = 1 if sum(np.sign(x) for x in x_up.values() if abs(x) > _ALONG_X) > 0 else -1
        opposed = min(along) < -_ALONG_X and max(along) > _ALONG_X
        turned = [site for site in TRUNK if opposed and usual * x_up[site] < 0]
    for site in turned:
        text = Text("The {site} sensor was worn upside down. This was corrected.", site=SITES[site])
        screening.say("sensor_upside_down", "info", text, site)


def slipping(recording: Recording, in_walk: Mask) -> Iterator[Finding]:
    """Compares where gravity points in the sensor from stretch to stretch of the walks."""
    width = round(_STRETCH_S * recording.rate_hz)
    samples = blocks(np.flatnonzero(in_walk), width)
    if len(samples) < 2:
        return
    leeway_deg = _AFTER_PAUSE_DEG * (np.diff(samples.ravel()).max() > _PAUSE_S * recording.rate_hz)
    for site, sensor in recording.by_site.items():
        if site not in _SLIP_DEG:
            continue
        if (angle_deg := _lasting_change_deg(_ups(sensor, samples))) > _SLIP_DEG[site] + leeway_deg:
            text = Text(
                "The {site} sensor tilted by about {angle:.0f}° during the test, so it may have slipped. "
                "If the child's posture did not change that much, fasten it and repeat the test.",
                site=SITES[site],
                angle=angle_deg,
            )
            yield Finding("sensor_slipping", "warning", text, site)


def _ups(sensor: Sensor, samples: NDArray[np.intp]) -> Floats:
    """A foot shows its tilt only while it rests on the floor."""
    acc = np.take(sensor.acc_mps2, samples, axis=0)
    weights = np.ones(samples.shape)
    if sensor.site in FOOT_SITES:
        weights /= 1 + np.square(np.square(norms(sensor.gyr_radps)[samples] / 0.4))
        weights *= np.abs(norms(sensor.acc_mps2)[samples] - GRAVITY_MPS2) < 1.5
        weights += 1e-9
    if sensor.filled is not None:
        weights *= ~sensor.filled[samples] + 1e-6
    return direction((weights[:, None, :] @ acc)[:, 0])


def _lasting_change_deg(ups: Floats) -> float:
    """A sensor that has slipped stays so, unlike a walker who stumbles or bends down for a moment.

    So the usual direction early in the test is compared with that late in it, for several shares of early and late.
    """
    counts = {max(1, round(len(ups) * share)) for share in (0.2, 0.35, 0.5)}
    early, late = (direction(np.array([_usual(part[:count]) for count in counts])) for part in (ups, ups[::-1]))
    return float(np.degrees(np.arccos(np.clip((early @ late.T).min(), -1, 1))))


def _usual(ups: Floats) -> Floats:
    ordered = np.sort(ups, axis=0)
    return ordered[len(ups) // 2] + ordered[(len(ups) - 1) // 2]
