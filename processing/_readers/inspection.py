"""What the readers see in a recording, before its sensors are aligned or placed."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

import numpy as np

from processing._findings import Finding
from processing._readers import limits
from processing._readers.lab import read_lab
from processing._readers.placement import place
from processing._readers.rates import Rates, rates_of
from processing._readers.reading import Path, names_of, needs_input, scan_paths, sensors_in
from processing._readers.streams import Stream
from processing._sites import SITES


@dataclass(frozen=True)
class SensorSummary:
    """`samples` counts the file's rows. The first values are the first whole ones, in SI units."""

    label: str
    site: str | None
    rate_hz: float
    samples: int
    duration_s: float
    first_acc: list[float] | None
    first_gyr: list[float] | None
    magnetometer: bool


@dataclass(frozen=True)
class Inspection:
    format: str
    started_at: datetime | None
    sensors: tuple[SensorSummary, ...]
    findings: tuple[Finding, ...]

    def to_dict(self) -> dict[str, Any]:
        """The document that `midline inspect --json` prints."""
        return {
            "format": self.format,
            "started_at": self.started_at and self.started_at.isoformat(),
            "sensors": [asdict(sensor) for sensor in self.sensors],
            "findings": [finding.to_dict() for finding in self.findings],
        }


@np.errstate(all="ignore")
def inspect(*paths: Path, rate_hz: float | None = None, columns: Mapping[str, str] | None = None) -> Inspection:
    """Unlike `read`, this takes a sensor whose site is unknown, and an accelerometer's file without the gyroscope's."""
    found = scan_paths(paths, columns, rate_hz)
    if not found.streams:
        lab = read_lab(found.lab_sources, rate_hz)
        return Inspection(lab.format, lab.started_at or found.started_at, (), lab.findings)
    whole, halves = sensors_in(found)
    sensors = whole or halves
    streams = [stream for kinds in sensors.values() for stream in kinds.values()]
    rates = rates_of(streams or found.streams, found, rate_hz, None)
    if rates.question:
        raise needs_input(rates, (), streams or found.streams)
    sites, _ = place(names_of(sensors), {})
    summaries = tuple(_summary(kinds, sites.get(label), rates) for label, kinds in sensors.items())
    return Inspection(found.format, found.started_at, summaries, tuple(found.context.findings))


def _summary(kinds: Mapping[str, Stream], site: str | None, rates: Rates) -> SensorSummary:
    lead = kinds.get("acc") or kinds["gyr"]
    timeline = rates.timelines[lead.clock]
    rate_hz = timeline.rate_hz or rates.fallback_hz
    duration_s = (float(timeline.positions[-1]) + 1) / rate_hz
    limits.check_duration(duration_s)
    return SensorSummary(
        label=lead.label,
        site=site if site in SITES else None,
        rate_hz=rate_hz,
        samples=len(lead.values),
        duration_s=duration_s,
        first_acc=_first(kinds.get("acc")),
        first_gyr=_first(kinds.get("gyr")),
        magnetometer="mag" in kinds,
    )


def _first(stream: Stream | None) -> list[float] | None:
    return None if stream is None else stream.values[np.isfinite(stream.values).all(axis=1).argmax()].tolist()
