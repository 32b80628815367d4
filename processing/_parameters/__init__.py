"""From tracked sensors and detected events to every trunk and step parameter.

To add a parameter, write a function that takes the `Walking` and fills in the `Sheet`, list it in `_MEASURES`, and
describe its key in the catalogue.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing._catalogue.words import AXES, TRUNK
from processing._engine.gait import Gait, Motion
from processing._findings import Finding
from processing._parameters import accelerations, angles, centre_of_mass, explanations, standing, timing, turns
from processing._parameters.sheet import Sheet
from processing._parameters.walking import Walking
from processing._recording import Floats, Recording
from processing._result import Curve, Stride, Walk
from processing._settings import Settings
from processing._text import Text
from processing._trial import Trial

_MEASURES = (
    timing.pace,
    timing.counts,
    timing.walkway_speed,
    timing.phases,
    accelerations.intensity,
    accelerations.harmonic_ratios,
    accelerations.regularity,
    angles.absolute,
    angles.relative,
    centre_of_mass.symmetry,
    standing.inclination_and_sway,
    turns.duration_and_rate,
)


@dataclass(frozen=True, eq=False)
class Measured:
    """The fields are as in `Result`."""

    strides: tuple[Stride, ...]
    walks: tuple[Walk, ...]
    parameters: dict[str, float]
    missing: dict[str, Text]
    curves: dict[str, Curve]
    angles: dict[str, Floats]
    signals: dict[str, Floats]
    findings: tuple[Finding, ...]
    sources: dict[str, str]


def measure(
    recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial, settings: Settings
) -> Measured:
    """A walk's value is the mean of its steady strides, and the recording's the mean of its walks."""
    with np.errstate(divide="ignore", invalid="ignore"):  # what is not finite is reported as missing
        walking = Walking.of(recording, motions, gait, trial, settings)
        sheet = Sheet(walking.strides)
        for function in _MEASURES:
            function(walking, sheet)
        strides, walks, parameters = sheet.fill_in(gait)
        signals = {
            f"{site}_acc_{axis}": series
            for site, segment in walking.among(TRUNK).items()
            for axis, series in zip(AXES, segment.acc_mps2, strict=True)
        }
    return Measured(
        strides=strides,
        walks=walks,
        parameters=parameters,
        missing=explanations.missing(walking, parameters),
        curves=sheet.curves,
        angles=sheet.angles,
        signals=signals,
        findings=tuple(explanations.findings(walking, parameters)),
        sources={"posture": "standing" if gait.standing else "walking"} if walking.segments else {},
    )
