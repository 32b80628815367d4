"""A recording as every reader returns it: SI units, on one even clock that starts at 0."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from processing._findings import Finding
from processing._lab_recording import LabRecording

Floats = NDArray[np.float64]
Span = tuple[float, float]
"""Start and end, in seconds from the first sample."""

GRAVITY_MPS2 = 9.80665


@dataclass(frozen=True, eq=False)
class Sensor:
    """One inertial sensor, in its own axes. Signals are finite, of shape (samples, 3).

    `filled` marks the samples that were missing in the file and are interpolated; None if there are none.
    The limits are the sensor's range, where the file states it. `recorded_hz` is its own rate before it was
    put on the recording's clock.
    """

    label: str
    site: str | None
    acc_mps2: Floats
    gyr_radps: Floats
    mag_ut: Floats | None = None
    filled: NDArray[np.bool_] | None = None
    acc_limit_mps2: float | None = None
    gyr_limit_radps: float | None = None
    recorded_hz: float | None = None


@dataclass(frozen=True, eq=False)
class Recording:
    """The sensors of one test, and what a gait laboratory measured, if the files hold that.

    `gaps` are the spans in which a sensor lost too many samples to bridge, each with the sensor's label.
    `started_at` is the local time of the test. `findings` say what the reader assumed or mended.
    `nominal_axes` is set for kits whose trunk sensors, worn upright, have x pointing down.
    """

    format: str
    rate_hz: float
    sensors: tuple[Sensor, ...]
    gaps: tuple[tuple[str, Span], ...] = ()
    started_at: datetime | None = None
    findings: tuple[Finding, ...] = ()
    lab: LabRecording | None = None
    nominal_axes: bool = False

    @property
    def samples(self) -> int:
        if self.sensors:
            return len(self.sensors[0].acc_mps2)
        return round(self.lab.duration_s * self.rate_hz) if self.lab else 0

    @property
    def duration_s(self) -> float:
        return self.samples / self.rate_hz

    @property
    def by_site(self) -> dict[str, Sensor]:
        return {sensor.site: sensor for sensor in self.sensors if sensor.site}

    def gaps_at(self, site: str) -> list[Span]:
        return [span for label, span in self.gaps if label == self.by_site[site].label]
