"""Were two sensors exchanged? They are put right only on strong evidence, and that is always said."""

from dataclasses import dataclass

import numpy as np

from processing._engine.series import integrate, moving_mean
from processing._quality.activity import (
    TRUNK,
    Activity,
    Mask,
    block_means,
    blocks,
    correlation,
    direction,
    norms,
    walking,
)
from processing._quality.screening import Screening
from processing._recording import Floats, Sensor
from processing._sites import FOOT_SITES, SITES
from processing._text import Text

_SLOW_HZ = 25
_LEAST_S = 4
_LEG_RADPS = 1.3
"""The trunks of the reference adults stay below 0.7, and below 1 when scaled to a child."""
_CLEAR_FORWARD = 0.45
_SWAY_DOUBTFUL, _SWAY_CERTAIN = -0.3, -0.55
_JOLT_DOUBTFUL = 1.25
"""The sternum's level jolts over the lower back's. The spine damps them, usually to 0.4 to 0.8."""
_JOLT_BORNE_OUT = 1.1
"""Is enough if the sternum also turns more abruptly, as the pelvis does with each landing."""


@dataclass(frozen=True, eq=False)
class _Trunk:
    """A trunk sensor at about 25 Hz. `clarity` is the correlation from which `forward` was found.

    `jolt` and `twitch` are how abruptly the level acceleration and the angular rate change.
    """

    up: Floats
    forward: Floats
    clarity: float
    level_mps2: Floats
    jolt: float
    twitch: float


def check_swaps(screening: Screening) -> None:
    _check_trunk_against_foot(screening)
    _check_trunk_on_a_leg(screening)
    if not (set(TRUNK) <= screening.sensors.keys() or {"lumbar", *FOOT_SITES} <= screening.sensors.keys()):
        return
    seconds = walking(screening.activities)
    if seconds.sum() < _LEAST_S:
        return
    rate_hz = screening.recording.rate_hz
    width = max(1, round(rate_hz / _SLOW_HZ))
    second_of = np.arange(screening.recording.samples // width) * width // round(rate_hz)
    moving = np.append(seconds, False)[second_of]
    trunks = {
        site: _trunk(screening.sensors[site], moving, width, rate_hz) for site in TRUNK if site in screening.sensors
    }
    if len(trunks) == 2 and _check_sternum_against_lumbar(screening, trunks["sternum"], trunks["lumbar"]):
        trunks["lumbar"] = trunks["sternum"]
    if {"lumbar", *FOOT_SITES} <= screening.sensors.keys():
        _check_left_against_right(screening, trunks["lumbar"], moving, width)


def _check_trunk_against_foot(screening: Screening) -> None:
    """A walking foot turns several times as fast as the trunk."""
    if not screening.sensors or (seconds := walking(screening.activities)).sum() < _LEAST_S:
        return
    for trunk in TRUNK:
        turning = {
            site: float(np.median(activity.turning_radps[seconds]))
            for site, activity in screening.activities.items()
            if site in (trunk, *FOOT_SITES)
        }
        foot = min((site for site in FOOT_SITES if site in turning), key=turning.__getitem__, default=None)
        if foot and trunk in turning and turning[trunk] > max(1.5, 2.5 * turning[foot]) and turning[foot] > 0.1:
            text = Text(
                "The {trunk} and {foot} sensors were swapped, which was corrected. Check their labels next time.",
                trunk=SITES[trunk],
                foot=SITES[foot],
            )
            screening.exchange(trunk, foot)
            screening.say("sensors_swapped", "warning", text, trunk)


def _check_trunk_on_a_leg(screening: Screening) -> None:
    """With no sensor to exchange it for, a leg's swing still gives a wrong label away."""
    for site, activity in screening.activities.items():
        if site in TRUNK and _swings(screening.sensors[site], activity, screening.recording.rate_hz):
            text = Text(
                "The {site} sensor swings as a leg does, so it may have been worn elsewhere or hung loose. "
                "Check where it sat, and repeat the test if that was wrong.",
                site=SITES[site],
            )
            screening.say("sensor_misplaced", "warning", text, site)


def _swings(sensor: Sensor, activity: Activity, rate_hz: float) -> bool:
    """In two of three lively seconds. A sensor that wobbles turns as fast, but not for a fifth of a second."""
    fast = activity.lively & (activity.turning_radps > _LEG_RADPS)
    if fast.sum() < _LEAST_S:
        return False
    seconds = blocks(sensor.gyr_radps, round(rate_hz))[fast]
    fifths = np.array([part.mean(axis=1) for part in np.array_split(seconds, min(5, round(rate_hz)), axis=1)])
    return bool(3 * (fifths.var(axis=0).sum(axis=1) > _LEG_RADPS**2).sum() > 2 * activity.lively.sum())


def _check_sternum_against_lumbar(screening: Screening, sternum: _Trunk, lumbar: _Trunk) -> bool:
    """Whether they were exchanged. Jolts alone cannot prove it, since poor damping is what the study looks for.

    An Opal's z points out of the body, so forward on the sternum and backward on the lower back.
    """
    ratio = sternum.jolt / (lumbar.jolt + 1e-12)
    is_opal = screening.recording.nominal_axes
    like_opal = is_opal or max(sternum.up[0], lumbar.up[0]) < -0.8
    face_about = like_opal and sternum.forward[2] < -0.5 and lumbar.forward[2] > 0.5
    if is_opal and face_about and ratio > _JOLT_DOUBTFUL and min(sternum.clarity, lumbar.clarity) > 0.25:
        text = Text(
            "The sternum and lower back sensors were swapped, which was corrected. Check their labels next time."
        )
        screening.exchange(*TRUNK)
        screening.say("sensors_swapped", "warning", text, "sternum")
        return True
    twitches = sternum.twitch > _JOLT_DOUBTFUL * lumbar.twitch
    if ratio > (1.0 if face_about else _JOLT_BORNE_OUT if twitches else _JOLT_DOUBTFUL):
        text = Text(
            "The sternum and lower back sensors may be swapped: the sternum is jolted more than the lower back. "
            "Nothing was changed. Look at the labels on the child, and repeat the test if they are swapped."
        )
        screening.say("sensors_swapped", "warning", text, "sternum")
    return False


def _check_left_against_right(screening: Screening, lumbar: _Trunk, moving: Mask, width: int) -> None:
    """The pelvis shifts over the standing foot, so to the right while the left one swings."""
    rate_hz = screening.recording.rate_hz / width
    left, right = (norms(block_means(screening.sensors[site].gyr_radps, width)) for site in FOOT_SITES)
    stepping = moving & (moving_mean(left, rate_hz) > 0.7) & (moving_mean(right, rate_hz) > 0.7)
    if stepping.sum() < _LEAST_S * rate_hz:
        return
    left_swings = _quick(left / left[stepping].mean() - right / right[stepping].mean(), rate_hz)
    rightward_m = _travel(_travel(lumbar.level_mps2 @ np.cross(lumbar.forward, lumbar.up), rate_hz), rate_hz)
    agreement = correlation(rightward_m[stepping], left_swings[stepping])
    if agreement < _SWAY_CERTAIN and lumbar.clarity > _CLEAR_FORWARD:
        text = Text("The left and right foot sensors were swapped, which was corrected. Check their labels next time.")
        screening.exchange(*FOOT_SITES)
    elif agreement < _SWAY_DOUBTFUL:
        text = Text(
            "The left and right foot sensors may be swapped. Nothing was changed. Look at the labels on the child, "
            "and repeat the test if they are swapped."
        )
    else:
        return
    screening.say("sensors_swapped", "warning", text, "left_foot")


def _trunk(sensor: Sensor, moving: Mask, width: int, full_rate_hz: float) -> _Trunk:
    """Tilts within a stride are small, so the gyroscope's integral takes gravity out without an orientation filter.

    Forward is where the body brakes while it rises over the standing leg.
    """
    rate_hz = full_rate_hz / width
    acc, gyr = block_means(sensor.acc_mps2, width), block_means(sensor.gyr_radps, width)
    gravity = acc[moving].mean(axis=0)
    up = direction(gravity)
    flatten = np.eye(3) - np.outer(up, up)
    own = _quick(acc, rate_hz) + _travel(gyr, rate_hz) @ np.cross(np.eye(3), gravity)
    level, sinking = own @ flatten, -_travel(own @ up, rate_hz)[moving]
    forward = direction(sinking @ level[moving])
    jolt, twitch = (float(np.linalg.norm(np.diff(series, axis=0)[moving[1:]])) for series in (acc @ flatten, gyr))
    return _Trunk(up, forward, correlation(level[moving] @ forward, sinking), level, jolt, twitch)


def _quick(values: Floats, rate_hz: float) -> Floats:
    """Without what changes more slowly than a stride."""
    return values - moving_mean(moving_mean(values, rate_hz), rate_hz)


def _travel(values: Floats, rate_hz: float) -> Floats:
    return _quick(integrate(values, rate_hz), rate_hz)
