"""What sensors on the thighs and shanks add to a walk."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from processing._catalogue.legs import PARAMETERS_OF_ANGLE, STANDING_ANGLES
from processing._engine.gait import Gait, Motion
from processing._engine.orientation import track
from processing._findings import Finding
from processing._kinematics.legs import leg_angles
from processing._kinematics.outcomes import add_angles
from processing._kinematics.segments import find_swing
from processing._lab_sheet import LabSheet
from processing._parameters.strides import Strides
from processing._parameters.walking import Walking
from processing._propulsion.mechanics import stance_mechanics
from processing._recording import Floats, Recording, Span
from processing._result import Result
from processing._settings import Settings
from processing._sites import SIDES, Side
from processing._text import Text
from processing._trial import Trial

_FEW_STRIDES = Text("This needs more steady strides of this leg, and curves that repeat. Record more or longer walks.")


def with_legs(result: Result, recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial) -> Result:
    """The legs and their pelvis always take the default settings: the other filters cannot hold a swinging tilt."""
    if result.settings != Settings():
        sensors = {site: sensor for site, sensor in recording.by_site.items() if site.startswith(("lumbar", *SIDES))}
        motions = {site: track(sensor, recording.rate_hz, Settings()) for site, sensor in sensors.items()}
    walking = Walking.of(recording, motions, gait, trial, Settings())
    sheet = LabSheet(result, recording.rate_hz, recording.samples)
    with np.errstate(divide="ignore", invalid="ignore"):
        _add_joints(sheet, walking)
        for side in SIDES:
            _add_mechanics(sheet, walking, side)
        return sheet.result()


def _add_joints(sheet: LabSheet, walking: Walking) -> None:
    legs, cycles = leg_angles(walking), {}
    for key, series in legs.angles_deg.items():
        rows = walking.strides.cycles(series[None])[0]
        side: Side = "left" if key.startswith("left") else "right"
        cycles[key] = {index: rows[index] for index in _straight(walking.strides, side, legs.gaps[key])}
    add_angles(sheet, cycles)
    for key, reason in (dict.fromkeys(cycles, _FEW_STRIDES) | legs.missing).items():
        sheet.missing |= {entry.key: reason for entry in PARAMETERS_OF_ANGLE[key]}
    sheet.angles |= legs.angles_deg
    sheet.findings += legs.findings
    if cycles:
        given = sorted(walking.trial.standing_angles_deg.keys() & cycles.keys())
        complete = len(given) == len(STANDING_ANGLES.keys() & cycles.keys())
        sheet.sources["leg_angles"] = (
            "standing" if not given else "offsets" if complete else f"offsets:{','.join(given)}"
        )
        if not complete:
            text = Text(
                "Joint angles without a measured standing angle are relative to standing: "
                "a crouch or equinus that the child also has standing reads 0°."
            )
            sheet.findings.append(Finding("legs_relative_to_standing", "info", text))


def _add_mechanics(sheet: LabSheet, walking: Walking, side: Side) -> None:
    strides, lumbar = walking.strides, walking.segments.get("lumbar")
    shank = walking.recording.by_site.get(f"{side}_shank")
    swing = find_swing(shank, strides, side) if shank else None
    if lumbar is None or shank is None or swing is None or swing.out_of_step:
        return
    forward, _, up = lumbar.acc_cycles
    rate = strides.cycles((shank.gyr_radps @ swing.axis)[None])[0]
    offs = np.array([contact.t for contact in walking.gait.final_contacts if contact.side == side] + [np.inf])
    stance_s = offs[np.searchsorted(offs, strides.start)] - strides.start
    curves: dict[str, dict[int, Floats]] = defaultdict(dict)
    for index in _straight(strides, side, [span for label, span in walking.recording.gaps if label == shank.label]):
        if lumbar.intact[index] and 0.4 < stance_s[index] / strides.time_s[index] < 0.9:
            own = stance_mechanics(forward[index], up[index], rate[index], strides.time_s[index], stance_s[index])
            sheet.add(index, {f"{side}_contact_time": stance_s[index]})
            for name, curve in own.items():
                curves[f"{side}_{name}"][index] = curve
    for key, by_stride in curves.items():
        sheet.add_curve(key, by_stride)


def _straight(strides: Strides, side: Side, gaps: Iterable[Span]) -> list[int]:
    chosen = strides.on[side] & (strides.walk >= 0)
    for start, end in gaps:
        chosen &= (strides.end <= start) | (strides.start >= end)
    return np.flatnonzero(chosen).tolist()
