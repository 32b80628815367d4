"""What a gait laboratory measured: force plates, and optical markers, angles and moments.

Laboratory axes have z up. Unlike a sensor's signals, these series are NaN where nothing was measured.
"""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from processing._sites import Side

Series = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Plate:
    """The force of the ground on the walker, of shape (samples, 3).

    A table gives one per leg: it names the `side`, has x forward, and may be in % body weight (`unit` "bw") or not
    say (None). A C3D file gives the plate's `corners_m` (4, 2) and the centre of pressure (samples, 2) instead.
    """

    label: str
    rate_hz: float
    force: Series
    unit: Literal["n", "bw"] | None = "n"
    side: Side | None = None
    corners_m: Series | None = None
    pressure_m: Series | None = None


@dataclass(frozen=True, eq=False)
class LabPass:
    """One file: a pass through the laboratory, or a bout on a treadmill. Times count from its first frame.

    Angles and internal moments are keyed like `left_knee_flexion`, `lumbar_pitch` and `left_knee_extensor_moment`.
    `feet_m` holds each foot's markers (frames, markers, 3), and `pelvis_m` the middle of the pelvis (frames, 3).
    """

    rate_hz: float
    frames: int
    plates: tuple[Plate, ...] = ()
    angles_deg: dict[str, Series] = field(default_factory=dict)
    moments_nm_kg: dict[str, Series] = field(default_factory=dict)
    feet_m: dict[Side, Series] = field(default_factory=dict)
    pelvis_m: Series | None = None
    strikes_s: tuple[tuple[float, Side], ...] = ()
    foot_offs_s: tuple[tuple[float, Side], ...] = ()
    mass_kg: float | None = None

    @property
    def duration_s(self) -> float:
        return self.frames / self.rate_hz


@dataclass(frozen=True, eq=False)
class LabRecording:
    """In a result, the passes follow each other on one clock."""

    passes: tuple[LabPass, ...]

    @property
    def duration_s(self) -> float:
        return sum(lab_pass.duration_s for lab_pass in self.passes)
