"""From files to a `Recording`."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from processing._errors import InputError, NeedsInput, Question
from processing._findings import Finding
from processing._readers import limits
from processing._readers.align import grid_for, sensor_on
from processing._readers.lab import read_lab
from processing._readers.placement import check_labels, place
from processing._readers.questions import Preview, listed, preview_of
from processing._readers.rates import Rates, rates_of
from processing._readers.scan import Scan, scan
from processing._readers.sources import open_sources
from processing._readers.streams import Stream
from processing._readers.units import to_si
from processing._recording import Recording
from processing._sites import UNUSED
from processing._text import Text

Path = str | os.PathLike[str]
Sensors = dict[str, dict[str, Stream]]


@np.errstate(all="ignore")
def read(
    *paths: Path,
    rate_hz: float | None = None,
    assumed_rate_hz: float | None = None,
    placement: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
) -> Recording:
    """Read the files, zips or folder of one test. The format is recognised by content.

    The rate is the file's own, else `assumed_rate_hz` (a protocol's), else `rate_hz`. `placement` maps a sensor's label
    to its site or to "unused". `columns` maps a header to what it means, such as "lumbar_acc_x" or "time_s".
    Answers that do not apply to these files are ignored.

    Raises `NeedsInput` with questions for what only the user can know, and `InputError` for what cannot be read.
    """
    return _recording(scan_paths(paths, columns, assumed_rate_hz, rate_hz), rate_hz, assumed_rate_hz, placement or {})


@np.errstate(all="ignore")
def read_as_told(
    paths: Sequence[Path], *, rate_hz: float | None, placement: Mapping[str, str], columns: Mapping[str, str]
) -> Recording:
    """As `read`, for answers that were given for these files alone: a placement must name one of their sensors."""
    found = scan_paths(paths, columns, rate_hz)
    if found.streams:
        check_labels({stream.label: stream.aliases for stream in found.streams}, placement)
    return _recording(found, rate_hz, None, placement)


def _recording(found: Scan, rate_hz: float | None, assumed_hz: float | None, placement: Mapping[str, str]) -> Recording:
    lab = read_lab(found.lab_sources, rate_hz) if found.lab_sources else None
    if lab and not found.streams:
        return replace(lab, started_at=lab.started_at or found.started_at)
    recording = _assemble(found, rate_hz, assumed_hz, placement)
    return replace(recording, lab=lab.lab, findings=recording.findings + lab.findings) if lab else recording


def scan_paths(paths: Sequence[Path], columns: Mapping[str, str] | None, *rates_hz: float | None) -> Scan:
    for rate_hz in rates_hz:
        if rate_hz is not None and not (math.isfinite(rate_hz) and limits.MIN_RATE_HZ <= rate_hz <= limits.MAX_RATE_HZ):
            raise InputError(Text("The sampling rate must lie between 1 and 10,000 Hz, not {rate}.", rate=rate_hz))
    sources = open_sources(paths)
    if not sources:
        raise InputError(Text("There is no file to read; give a recording, or a zip or folder that holds one."))
    found = scan(sources, columns or {}, next(filter(None, rates_hz), None))
    found.streams = to_si(found.streams, found.context)
    return found


def sensors_in(found: Scan) -> tuple[Sensors, Sensors]:
    """Each label's streams by kind: of the sensors with accelerometer and gyroscope, and of those with only one."""
    sensors: Sensors = {}
    for stream in found.streams:
        if not np.isnan(stream.values[0]).any() or np.isfinite(stream.values).all(axis=1).any():
            sensors.setdefault(stream.label, {})[stream.kind] = stream
    whole = {label: kinds for label, kinds in sensors.items() if "acc" in kinds and "gyr" in kinds}
    halves = {label: kinds for label, kinds in sensors.items() if label not in whole and set(kinds) != {"mag"}}
    if whole and halves:
        text = Text(
            "Left out for lack of a complete accelerometer or gyroscope signal: {labels}.", labels=listed(halves)
        )
        placed, _ = place(names_of(halves), {})
        found.context.note(Finding("sensor_incomplete", "warning" if set(placed.values()) - {UNUSED} else "info", text))
    return whole, halves


def names_of(sensors: Sensors) -> dict[str, tuple[str, ...]]:
    return {label: next(iter(kinds.values())).aliases for label, kinds in sensors.items()}


def _assemble(found: Scan, rate_hz: float | None, assumed_hz: float | None, placement: Mapping[str, str]) -> Recording:
    sensors, halves = sensors_in(found)
    if not sensors:
        raise _incomplete(halves, found)
    streams = [stream for kinds in sensors.values() for stream in kinds.values()]
    sites, questions = place(names_of(sensors), placement)
    rates = rates_of(streams, found, rate_hz, assumed_hz)
    if questions or rates.question:
        raise needs_input(rates, questions, streams)
    used = [stream for stream in streams if stream.kind != "mag" and sites[stream.label] != UNUSED]
    if not used:
        text = Text("None of the sensors ({labels}) sat on the trunk, the head or a leg.", labels=listed(sensors))
        raise InputError(text)
    grid = grid_for(used, rates.timelines, rates.fallback_hz, found.context)
    limits.check_unpacked_size(8 * 3 * len(streams) * grid.samples, name=used[0].file)
    aligned = [
        sensor_on(grid, kinds, None if sites[label] == UNUSED else sites[label]) for label, kinds in sensors.items()
    ]
    return Recording(
        format=found.format,
        rate_hz=grid.rate_hz,
        sensors=tuple(sensor for sensor, _ in aligned),
        gaps=tuple((sensor.label, gap) for sensor, gaps in aligned for gap in gaps),
        started_at=found.started_at,
        findings=tuple(found.context.findings),
        nominal_axes=all(known.opal_axes for known in found.formats),
    )


def _incomplete(halves: Sensors, found: Scan) -> InputError:
    names = listed(stream.file for stream in found.streams)
    if any("acc" in kinds for kinds in halves.values()):
        return InputError(Text("{names} has no gyroscope signal; export it too, and give both together.", names=names))
    if reason := next((refusal for refusal in found.left_out if refusal.is_specific), None):
        return reason
    return InputError(Text("{names} has no accelerometer signal; export it too, and give both together.", names=names))


def needs_input(rates: Rates, placing: Sequence[Question], streams: Sequence[Stream]) -> NeedsInput:
    labels = listed(question.subject for question in placing)
    if not placing:
        text = rates.reason
    elif rates.question:
        text = Text("The sampling rate is unknown, and so is the site of these sensors: {labels}.", labels=labels)
    else:
        text = Text("It is not clear where on the body these sensors were placed: {labels}.", labels=labels)
    return NeedsInput(text, (*filter(None, [rates.question]), *placing), _preview(streams))


def _preview(streams: Sequence[Stream]) -> Preview:
    if streams[0].table:
        return preview_of(streams[0].table)
    shown = [stream for stream in streams if stream.kind == "acc"]
    rows = min(5, *(len(stream.values) for stream in shown))
    header = tuple(f"{stream.label} acc {axis}" for stream in shown for axis in "xyz")
    return header, *(tuple(f"{value:.2f}" for stream in shown for value in stream.values[row]) for row in range(rows))
