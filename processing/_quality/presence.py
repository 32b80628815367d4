"""Was each sensor there, worn, and recording a motion of its own?"""

from itertools import combinations

import numpy as np

from processing._quality.activity import TRUNK, Activity, Mask, correlation, norms, walking
from processing._quality.screening import Screening
from processing._recording import Sensor
from processing._runs import runs
from processing._sites import FOOT_SITES, SITES, SPINE_SITES
from processing._text import Text
from processing._trial import Trial

_SAME_MOTION = 0.98
"""Of the speeds of rotation. Two body parts, even the sternum and the lower back, stay well below it."""
_SAME_SHAKING = 0.3
"""Of the accelerations' sizes. Two feet that take turns may mirror each other's rotation, but not this."""
_LEG_LIKE_RADPS = 1.5
_IDLE_S = 3


def check_missing(screening: Screening, trial: Trial) -> None:
    """Runs last, so that it knows which sensors are left."""
    given = screening.recording.by_site
    expected = trial.expected_sites or _implied(screening)
    said = {finding.site for finding in screening.findings if finding.code == "sensor_missing"}
    for site in expected:
        if site not in given and site not in said:
            text = Text(
                "The {site} sensor is missing, so what needs it is not measured. Check that it was switched on and "
                "is in the export.",
                site=SITES[site],
            )
            screening.say("sensor_missing", "warning", text, site)
    if set(TRUNK) & set(trial.expected_sites) and not set(TRUNK) & set(screening.sensors):
        text = Text(
            "No sensor on the sternum or the lower back can be used, so trunk control cannot be measured. "
            "Put them on and repeat the test."
        )
        screening.say("no_trunk_sensor", "error", text)


def _implied(screening: Screening) -> tuple[str, ...]:
    """Without a protocol: the clinic's kit has four sensors, and nobody puts a sensor on only one foot of a kit."""
    given = screening.recording.by_site
    if screening.recording.format == "clinic-table":
        return (*TRUNK, *FOOT_SITES)
    return FOOT_SITES if len(given) > 1 and set(FOOT_SITES) & set(given) else ()


def check_copies(screening: Screening) -> None:
    """A copy is an error of the export. Which of two is the true one shows only between the trunk and a leg."""
    for one, other in combinations(screening.recording.sensors, 2):
        sites = [sensor.site for sensor in (one, other) if sensor.site and sensor.site in screening.sensors]
        if not sites or not _is_copy(one, other):
            continue
        false = _false_sites(sites, screening.activities[sites[0]]) if len(sites) == 2 else []
        names = {"one": _name(one), "other": _name(other)}
        if set(sites) == set(TRUNK):
            text = Text(
                "The sternum and lower back sensors hold the same signal. It is used as the lower back's, which may "
                "be wrong. Export the recording again, or repeat the test."
            )
        elif len(false) == 1:
            text = Text(
                "The {one} and {other} sensors hold the same signal, so the {site} is left out. "
                "Export the recording again.",
                site=SITES[false[0]],
                **names,
            )
        elif false:
            text = Text(
                "The {one} and {other} sensors hold the same signal, so both are left out. Export the recording again.",
                **names,
            )
        else:
            text = Text("The {one} and {other} sensors hold the same signal. Export the recording again.", **names)
        screening.say(
            "sensor_duplicated", "error" if set(sites) == set(TRUNK) else "warning", text, (false or sites)[-1]
        )
        for site in false:
            screening.drop(site)


def _is_copy(one: Sensor, other: Sensor) -> bool:
    """Equal but for rounding, and but for empty cells that only one of them has."""
    every = 1 + len(one.acc_mps2) // 200
    if np.ptp(one.acc_mps2[::every], axis=0).max() < 0.02:
        return False
    return all(
        (np.abs(first[::every] - second[::every]) < 6e-4).mean() > 0.9
        for first, second in ((one.acc_mps2, other.acc_mps2), (one.gyr_radps, other.gyr_radps))
    )


def _false_sites(sites: list[str], activity: Activity) -> list[str]:
    on_spine = [site for site in sites if site in SPINE_SITES]
    if len(on_spine) == 2 and "lumbar" in sites:
        return [site for site in sites if site != "lumbar"]
    if len(on_spine) == 1 and activity.lively.any():
        leg_like = np.median(activity.turning_radps[activity.lively]) > _LEG_LIKE_RADPS
        return [site for site in sites if (site in SPINE_SITES) == leg_like]
    return sites


def _name(sensor: Sensor) -> Text | str:
    return SITES[sensor.site] if sensor.site else sensor.label


def check_moving_as_one(screening: Screening) -> None:
    """Sensors that are carried together, in their case or in a hand, turn at the same speed at every moment."""
    every = 1 + screening.recording.samples // 2000
    speeds = {site: norms(sensor.gyr_radps[::every]) for site, sensor in screening.sensors.items()}
    alike = {
        site
        for pair in combinations(speeds, 2)
        if not set(pair) <= set(SPINE_SITES) and _body_sides_differ(*pair) and speeds[pair[0]].std() > 0.05
        if correlation(speeds[pair[0]], speeds[pair[1]]) > _SAME_MOTION
        if 0.9 < speeds[pair[0]].std() / speeds[pair[1]].std() < 1.1
        if correlation(*(norms(screening.sensors[site].acc_mps2[::every]) for site in pair)) > _SAME_SHAKING
        for site in pair
    }
    if not alike:
        return
    if alike == set(speeds):
        text = Text(
            "All sensors show the same motion, so they lay together and were not worn. Put them on and repeat the test."
        )
        screening.say("sensor_duplicated", "error", text)
    for site in (site for site in speeds if site in alike):
        if alike != set(speeds):
            text = Text(
                "The {site} sensor shows the same motion as another, so it is left out. Check where each was worn.",
                site=SITES[site],
            )
            screening.say("sensor_duplicated", "warning", text, site)
        screening.drop(site)


def _body_sides_differ(one: str, other: str) -> bool:
    """A stiff ankle or knee can make two parts of one leg turn alike."""
    return one.partition("_")[0] != other.partition("_")[0]


def check_worn(screening: Screening) -> None:
    """A sensor that lies still while the others walk was not on the child, or has fallen off."""
    activities = dict(screening.activities)
    if not (witnesses := {site: activity for site, activity in activities.items() if activity.lively.any()}):
        return
    stepping = walking(witnesses)
    second_s = round(screening.recording.rate_hz) / screening.recording.rate_hz
    for site, activity in activities.items():
        moving = stepping & ~activity.lost
        idle = [(start, end) for start, end in runs(activity.still) if _longest(moving[start:end]) >= _IDLE_S]
        if not idle:
            continue
        if 2 * (moving & activity.still).sum() > moving.sum():
            text = Text(
                "The {site} sensor lay still while the child walked, so it is left out. "
                "Check that it is on the child and working.",
                site=SITES[site],
            )
            screening.drop(site)
        else:
            text = Text(
                "The {site} sensor lay still from {start:.0f} s to {end:.0f} s while the child walked, so that part "
                "is left out. Check whether it fell off.",
                site=SITES[site],
                start=idle[0][0] * second_s,
                end=idle[-1][1] * second_s,
            )
            for start, end in idle:
                screening.distrust(site, (float(start - 1) * second_s, float(end + 1) * second_s))
        screening.say("sensor_not_worn", "warning", text, site)


def _longest(mask: Mask) -> int:
    return int(np.diff(runs(mask)).max(initial=0))
