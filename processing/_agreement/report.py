"""The agreement of a recording's angles with an optical recording of the same walk, as plain data."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from processing._agreement import statistics
from processing._agreement.alignment import Alignment, align
from processing._agreement.statistics import Box
from processing._catalogue import CURVES
from processing._errors import InputError
from processing._kinematics.joints import smoothed
from processing._lab_cycles import curve_of, cycle_of, sampled
from processing._lab_recording import LabPass
from processing._recording import Floats
from processing._result import Result
from processing._sites import SIDES
from processing._text import Text

_LEAST_R = 0.6
_GOOD_R = 0.85
_FEWEST_CYCLES = 3
_NEED_ZERO = ("cmc_square", "rmse", "offset")

_NOTHING_SHARED = Text(
    "The optical recording has no angle that the sensors give too. "
    "Export it with the angles of the pelvis, the trunk or the legs."
)
_NO_MATCH = Text(
    "The two recordings do not move alike at any point in time. Check that they show the same walk; "
    "if they do, enter when the optical recording started."
)
_NO_CYCLE = Text("The two recordings share no whole stride on the straight. Record a longer part with the cameras.")
_AMBIGUOUS = Text(
    "Another stride fits almost as well, so the two recordings may be aligned a stride apart. "
    "Enter when the optical recording started, or have the child stamp or squat in front of the cameras."
)
_WEAK = Text("The two recordings move only roughly alike, so their alignment in time is uncertain.")


def agreement_report(result: Result, rate_hz: float, passes: Sequence[LabPass], lag_s: float | None) -> dict[str, Any]:
    """Each pass is aligned by itself, unless `lag_s` says when it started. Both are cut at the same contacts."""
    sensors = {key: own if key.startswith(SIDES) else smoothed(own, rate_hz) for key, own in result.angles.items()}
    cycles: dict[str, list[Floats]] = defaultdict(list)
    alignments = []
    for lab_pass in passes:
        reference = _on_the_sensors_rate(lab_pass, sensors, rate_hz)
        if lag_s is None:
            alignments.append(_alignment(sensors, reference, rate_hz))
        start_s = alignments[-1].lag_s if lag_s is None else lag_s
        for key, series in reference.items():
            cycles[key] += _cycles(result, key, sensors[key], series, rate_hz, start_s)
    angles = {key: _angle(key, cycles[key]) for key in CURVES if cycles.get(key)}
    if not angles:
        raise InputError(_NO_CYCLE)
    notes = [_AMBIGUOUS] * any(own.ambiguous for own in alignments) + [_WEAK] * any(
        own.r < _GOOD_R for own in alignments
    )
    return {
        "alignments": [asdict(alignment) for alignment in alignments],
        "notes": [note.to_dict() for note in notes],
        "leg_angles": result.sources.get("leg_angles"),
        "angles": [{"key": key, **angle} for key, angle in angles.items()],
    }


def verdict(box: Box | None, count: int, *, sagittal: bool) -> str | None:
    """The thesis's rules on the per-cycle CMC: "interchangeable", "usable" or "different". None on too few cycles."""
    if box is None or count < _FEWEST_CYCLES:
        return None
    if box.low >= (0.95 if sagittal else 0.85):
        return "interchangeable"
    return "usable" if box.low >= 0.75 and box.median >= (0.85 if sagittal else 0.75) else "different"


def _on_the_sensors_rate(lab_pass: LabPass, sensors: Mapping[str, Floats], rate_hz: float) -> dict[str, Floats]:
    samples = int((lab_pass.frames - 1) / lab_pass.rate_hz * rate_hz) + 1
    reference = {}
    for key in sorted(lab_pass.angles_deg.keys() & sensors.keys()):
        series = lab_pass.angles_deg[key].copy()
        series[np.isfinite(series)] = np.unwrap(series[np.isfinite(series)], period=360)
        series = smoothed(sampled(series, lab_pass.rate_hz, 0, (samples - 1) / rate_hz, samples), rate_hz)
        if np.isfinite(series).any():
            reference[key] = series
    if not reference:
        raise InputError(_NOTHING_SHARED)
    return reference


def _alignment(sensors: Mapping[str, Floats], reference: Mapping[str, Floats], rate_hz: float) -> Alignment:
    """On the legs' flexion where there is any, else on the trunk. A heading in the laboratory includes the turns."""
    keys = [key for key in reference if key.endswith("flexion")]
    keys = keys or [key for key in reference if not key.endswith("yaw") or np.ptp(_known(reference[key])) < 60]
    alignment = align([(sensors[key], reference[key]) for key in keys], rate_hz) if keys else None
    if alignment is None or alignment.r < _LEAST_R:
        raise InputError(_NO_MATCH)
    return alignment


def _known(series: Floats) -> Floats:
    return series[np.isfinite(series)]


def _cycles(result: Result, key: str, sensors: Floats, reference: Floats, rate_hz: float, lag_s: float) -> list[Floats]:
    """A leg's angle is cut at that leg's contacts, and the trunk's at the left foot's, as in its gait graph."""
    side = "right" if key.startswith("right") else "left"
    cycles = []
    for stride in result.strides:
        if stride.side == side and stride.walk is not None and not result.walks[stride.walk].excluded:
            own = cycle_of(sensors, rate_hz, stride.start, stride.end)
            other = cycle_of(reference, rate_hz, stride.start - lag_s, stride.end - lag_s)
            if own is not None and other is not None:
                cycles.append(np.array([own, other]))
    return cycles


def _angle(key: str, cycles: list[Floats]) -> dict[str, Any]:
    """Yaw is counted from the walk's heading here and from the walls there, so only its shape can be compared."""
    shape_only = key.endswith("yaw") and not key.startswith("relative")
    shapes = [statistics.without_offset(cycle) for cycle in cycles]
    rows = [statistics.cycle_agreement(cycle) for cycle in cycles]
    values = {
        name: np.array([row[name] for row in rows]) for name in rows[0] if not (shape_only and name in _NEED_ZERO)
    }
    boxes = {name.removesuffix("_square"): statistics.box_of(_ranked(name, own)) for name, own in values.items()}
    sagittal = key.endswith(("flexion", "pitch"))
    follows = sagittal or (boxes["r"] is not None and boxes["r"].low >= 0.75)
    verdicts = {name: verdict(boxes.get(name), len(cycles), sagittal=sagittal) for name in ("cmc", "shape_cmc")}
    sensors, reference = np.array(shapes if shape_only else cycles).transpose(1, 0, 2)
    return {
        "cycles": len(cycles),
        "boxes": {name: asdict(box) for name, box in boxes.items() if box},
        "dissimilar": {
            name.removesuffix("_square"): int((own < 0).sum()) for name, own in values.items() if "cmc" in name
        },
        "pooled": {
            "cmc": None if shape_only else statistics.cmc(statistics.inter_protocol_square(cycles)),
            "shape_cmc": statistics.cmc(statistics.inter_protocol_square(shapes)),
        },
        "verdicts": {name: "different" if own == "usable" and not follows else own for name, own in verdicts.items()},
        "sensors": asdict(curve_of(sensors)),
        "reference": asdict(curve_of(reference)),
    }


def _ranked(name: str, values: Floats) -> Floats:
    """A CMC without a real value is kept as a negative number, so that it ranks lowest instead of dropping out."""
    return np.sign(values) * np.sqrt(np.abs(values)) if name.endswith("_square") else values
