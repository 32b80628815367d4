"""The result of a gait laboratory's files. Each pass is a walk, and the passes follow each other on one clock."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from processing._engine.series import at
from processing._findings import Finding
from processing._kinematics.outcomes import add_angles
from processing._lab.lab_strides import SAME_CONTACT_S, LabStride, find_strides, find_strikes, pace
from processing._lab_cycles import cycle_of
from processing._lab_recording import LabPass
from processing._lab_sheet import LabSheet
from processing._moments.measured import add_moments, is_loaded
from processing._propulsion.outcomes import add_stances
from processing._propulsion.stances import Stance, find_stances
from processing._recording import Floats, Recording
from processing._result import Contact, Result, Stride, Walk
from processing._sites import SIDES
from processing._text import Text
from processing._trial import Trial

_MASS_TOLERANCE = 0.1
_PACE = ("speed", "cadence", "stride_length", "stride_time")


@dataclass(frozen=True, eq=False)
class _Pass:
    lab: LabPass
    start_s: float
    stances: list[Stance]
    strides: list[LabStride]


def with_laboratory(result: Result, recording: Recording, passes: Sequence[LabPass], trial: Trial) -> Result:
    """Beside sensors, whose clock is another, the laboratory adds only its means, and replaces none of theirs."""
    with np.errstate(divide="ignore", invalid="ignore"):
        own = _measure(Result(settings=result.settings), passes, trial)
    if not recording.sensors:
        return replace(own, findings=(*result.findings, *own.findings), angles=_series(recording, passes))
    added = {key: value for key, value in own.parameters.items() if key not in _PACE and not _is_angle(key)}
    return replace(
        result,
        findings=(*result.findings, *(finding for finding in own.findings if finding.code != "no_cycles")),
        parameters=added | result.parameters,
        missing=own.missing | result.missing,
        curves={key: curve for key, curve in own.curves.items() if not _is_angle(key)} | result.curves,
    )


def _series(recording: Recording, passes: Sequence[LabPass]) -> dict[str, Floats]:
    """The cameras' angles on the recording's clock, NaN where they have none."""
    time_s, start_s = np.arange(recording.samples) / recording.rate_hz, 0.0
    series = {key: np.full(len(time_s), np.nan) for lab_pass in passes for key in lab_pass.angles_deg}
    for lab_pass in passes:
        inside = (time_s >= start_s) & (time_s < start_s + lab_pass.duration_s)
        for key, values in lab_pass.angles_deg.items():
            series[key][inside] = at(values, (time_s[inside] - start_s) * lab_pass.rate_hz)
        start_s += lab_pass.duration_s
    return series


def _is_angle(key: str) -> bool:
    return any(word in key for word in ("flexion", "adduction", "inversion", "rotation"))


def _measure(result: Result, lab_passes: Sequence[LabPass], trial: Trial) -> Result:
    mass_kg, mass_findings = _mass(lab_passes, trial)
    stances, findings = find_stances(lab_passes, mass_kg)
    starts = np.cumsum([0, *(lab_pass.duration_s for lab_pass in lab_passes)]).tolist()
    passes = [
        _Pass(lab_pass, start, own, find_strides(lab_pass, own))
        for lab_pass, start, own in zip(lab_passes, starts, stances, strict=False)
    ]
    rows = [(own.lab, stride) for own in passes for stride in own.strides]
    sheet = LabSheet(_with_events(result, [own for own in passes if own.strides]), lab_passes[0].rate_hz, 0)
    sheet.findings += [*mass_findings, *findings]
    for index, (lab_pass, stride) in enumerate(rows):
        sheet.add(index, pace(lab_pass, stride))
    if any(lab_pass.plates for lab_pass in lab_passes):
        add_stances(
            sheet, {index: row.stance for index, (_, row) in enumerate(rows) if row.stance}, trial.affected_side
        )
    elif not rows:
        text = Text(
            "The file has no foot contacts, so it gives no values by itself. "
            "Attach it to the sensors' recording of the same walk to compare the two."
        )
        sheet.findings.append(Finding("no_cycles", "info", text))
    _add_cycles(sheet, rows, lab_passes)
    measured = sheet.result()
    if not measured.strides:  # counts of zero alone must not make it the recording that stands for its visit
        return replace(measured, parameters={})
    return measured


def _mass(passes: Sequence[LabPass], trial: Trial) -> tuple[float | None, list[Finding]]:
    stated = [lab_pass.mass_kg for lab_pass in passes if lab_pass.mass_kg]
    mass_kg = trial.mass_kg or next(iter(stated), None)
    other = next((own for own in stated if mass_kg and abs(own / mass_kg - 1) > _MASS_TOLERANCE), None)
    if other is None or mass_kg is None:
        return mass_kg, []
    text = Text(
        "A file gives a body mass of {other:g} kg, and the forces are divided by {mass:g} kg. "
        "Check that it is this child's file, and which mass is right.",
        other=other,
        mass=mass_kg,
    )
    return mass_kg, [Finding("mass_differs", "warning", text)]


def _with_events(result: Result, passes: Sequence[_Pass]) -> Result:
    strikes, offs, walks, strides = [], [], [], []
    for number, own in enumerate(passes):
        for side in SIDES:
            strikes += [Contact(own.start_s + time, side) for time in find_strikes(own.lab, own.stances, side)]
            on_plates = [stance.end_s for stance in own.stances if stance.side == side]
            events = [time for time, foot in own.lab.foot_offs_s if foot == side]
            events = [time for time in events if all(abs(time - end) > SAME_CONTACT_S for end in on_plates)]
            offs += [Contact(own.start_s + time, side) for time in on_plates + events]
        rows = [
            Stride(own.start_s + stride.start_s, own.start_s + stride.last_s, stride.side, number, steady=True)
            for stride in own.strides
        ]
        walks.append(Walk(rows[0].start, max(row.end for row in rows)))
        strides += rows
    return replace(
        result,
        initial_contacts=tuple(sorted(strikes, key=lambda contact: contact.t)),
        final_contacts=tuple(sorted(offs, key=lambda contact: contact.t)),
        walks=tuple(walks),
        strides=tuple(strides),
        sources={"events": "plates", "distance": "optical"},
    )


def _add_cycles(sheet: LabSheet, rows: Sequence[tuple[LabPass, LabStride]], passes: Sequence[LabPass]) -> None:
    """Moments need the ground's force, so where there are plates they count only after a whole stance on one."""
    angles: dict[str, dict[int, Floats]] = defaultdict(dict)
    moments: dict[str, dict[int, Floats]] = {key: {} for lab_pass in passes for key in lab_pass.moments_nm_kg}
    for index, (lab_pass, stride) in enumerate(rows):
        for key, cycle in _cycles(lab_pass.angles_deg, lab_pass, stride).items():
            angles[key][index] = cycle
        own = _cycles(lab_pass.moments_nm_kg, lab_pass, stride)
        if (stride.stance or not lab_pass.plates) and is_loaded(own):
            for key, cycle in own.items():
                moments[key][index] = cycle
    add_angles(sheet, angles)
    add_moments(sheet, moments)
    if angles:
        sheet.sources["leg_angles"] = "optical"


def _cycles(series: Mapping[str, Floats], lab_pass: LabPass, stride: LabStride) -> dict[str, Floats]:
    if stride.end_s is None:
        return {}
    own = (key for key in series if key.startswith(stride.side))
    cycles = {key: cycle_of(series[key], lab_pass.rate_hz, stride.start_s, stride.end_s) for key in own}
    return {key: cycle for key, cycle in cycles.items() if cycle is not None}
