"""The joint angles of a recording, as series on its clock."""

from dataclasses import dataclass, field

import numpy as np

from processing._catalogue.legs import JOINTS, Joint
from processing._engine import quaternions
from processing._findings import Finding
from processing._kinematics.joints import clinical_deg, hinge_flexion_deg, smoothed
from processing._kinematics.segments import find_swing, heading_rad, segment_quat, wobble_axis
from processing._parameters.heading import drift_rad
from processing._parameters.segment import samples_of
from processing._parameters.walking import Walking
from processing._recording import Floats, Span
from processing._sites import SIDES, SITES, Side
from processing._text import Text

_IMPOSSIBLE_KNEE_DEG = -30

_NO_STANDING = Text(
    "Joint angles are counted from quiet standing, and the recording has none. "
    "Let the child stand still for five seconds before walking."
)


@dataclass
class LegAngles:
    """`missing` gives the reason for each absent angle, and `gaps` the spans in which one of its sensors was silent."""

    angles_deg: dict[str, Floats] = field(default_factory=dict)
    missing: dict[str, Text] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    gaps: dict[str, tuple[Span, ...]] = field(default_factory=dict)


def leg_angles(walking: Walking) -> LegAngles:
    legs = LegAngles()
    if walking.gait.standing is None:
        legs.findings.append(Finding("legs_not_calibrated", "warning", _NO_STANDING))
        legs.missing = {key: _NO_STANDING for side in SIDES for joint in JOINTS for key in joint.keys(side)}
        return legs
    standing = samples_of(walking.gait.standing, walking.recording.rate_hz)
    for side in SIDES:
        quats = _segments(walking, side, standing, legs)
        for joint in JOINTS:
            sites, keys = joint.sites(side), joint.keys(side)
            if absent := [site for site in sites if site not in quats]:
                reason = Text(
                    "This needs a sensor that walks with its leg at this site: {site}.", site=SITES[absent[0]]
                )
                legs.missing |= dict.fromkeys(keys, reason)
                continue
            legs.angles_deg |= dict(zip(keys, _joint(walking, joint, side, quats, standing), strict=True))
            labels = {walking.recording.by_site[site].label for site in sites}
            legs.gaps |= dict.fromkeys(keys, tuple(span for label, span in walking.recording.gaps if label in labels))
        _check_knee(walking, side, legs)
    for key, offset in walking.trial.standing_angles_deg.items():
        if key in legs.angles_deg:
            legs.angles_deg[key] += offset
    return legs


def _segments(walking: Walking, side: Side, standing: slice, legs: LegAngles) -> dict[str, Floats]:
    quats = {site: segment.quat for site, segment in walking.among(["lumbar"]).items()}
    pelvis = dict(quats)
    for site in (f"{side}_thigh", f"{side}_shank", f"{side}_foot"):
        sensor = walking.recording.by_site.get(site)
        swing = find_swing(sensor, walking.strides, side) if sensor else None
        if sensor is None or swing is None:
            continue
        if swing.out_of_step:
            text = Text("The sensor labelled {site} moves with the other leg. Correct its placement.", site=SITES[site])
            legs.findings.append(Finding("leg_sensor_misplaced", "warning", text, site))
            return pelvis
        quats[site] = segment_quat(walking.motions[site], swing, sensor.acc_mps2[standing].mean(axis=0))
    return quats


def _joint(walking: Walking, joint: Joint, side: Side, quats: dict[str, Floats], standing: slice) -> Floats:
    """Two sensors' worlds differ by a heading that drifts. It is taken to be zero on average over the strides.

    So flexion cannot leak into the other planes as time goes on, and the price is that a constant rotation is lost.
    """
    proximal, distal = (quats[site] for site in joint.sites(side))
    drift = drift_rad(heading_rad(distal) - heading_rad(proximal), walking.strides, None)
    distal = quaternions.multiply(quaternions.about_vertical(-drift), distal)
    relative = quaternions.multiply(quaternions.inverse(proximal), distal)
    angles = clinical_deg(relative, joint.name, side)
    if joint.name == "knee":
        angles[0] = hinge_flexion_deg(
            relative, wobble_axis(proximal, walking.motions[f"{side}_thigh"], walking.strides)
        )
    angles[:2] -= angles[:2, standing].mean(axis=1, keepdims=True)
    return smoothed(angles, walking.recording.rate_hz)


def _check_knee(walking: Walking, side: Side, legs: LegAngles) -> None:
    """With thigh and shank exchanged the knee bends backwards, and all of that leg's angles are wrong."""
    knee = legs.angles_deg.get(f"{side}_knee_flexion")
    if knee is None:
        return
    cycles = walking.strides.cycles(knee[None])[0, walking.strides.typical]
    low, high = np.median(cycles.min(axis=1)), np.median(cycles.max(axis=1))
    if low < _IMPOSSIBLE_KNEE_DEG and -low > high:
        text = Text(
            "The knee seems to bend backwards. Check whether these sensors were exchanged: {thigh} and {shank}.",
            thigh=SITES[f"{side}_thigh"],
            shank=SITES[f"{side}_shank"],
        )
        legs.findings.append(Finding("leg_sensor_misplaced", "warning", text, f"{side}_shank"))
        for key in [key for key in legs.angles_deg if key.startswith(side)]:
            del legs.angles_deg[key]
            legs.missing[key] = text
