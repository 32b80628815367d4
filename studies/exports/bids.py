"""Raw signals as a BIDS motion dataset. Nothing of the uploaded files goes in but their samples.

No date, file name, sensor label or serial number is written, and a sensor goes by its place on the body.
"""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import polars as pl

from processing._errors import InputError
from processing._recording import Recording as Signals
from studies.engine_inputs import EngineInputs, engine_inputs
from studies.exports.column import Column
from studies.exports.columns import named
from studies.exports.facts import recording_facts
from studies.exports.formats.text import without_formulas
from studies.exports.frames import Row, frame_of
from studies.exports.package import json_bytes, member
from studies.exports.query import Query, consistent_view
from studies.models import Recording, Study

_KINDS = (("acc", "acc_mps2", "ACCEL", "m/s^2"), ("gyr", "gyr_radps", "GYRO", "rad/s"), ("mag", "mag_ut", "MAGN", "uT"))
_OF_CHILD = named("participant cohort pair sex gmfcs subtype affected_side")
_OF_VISIT = named("block timepoint condition day age_years height_m mass_kg sensor_height_m")
_TASKS = {"walk": "Walking back and forth", "six_minute": "Six-minute walk", "gait_lab": "Walking in a gait laboratory"}
_README = """{name}

Signals of body-worn inertial sensors during walking, exported by Midline without dates, file names or serial
numbers. Each sensor is in its own axes and in SI units, and accelerations include gravity. All sensors of a
recording are on one even clock. Samples that were lost are n/a. Sensors with no known place are left out.
{remarks}"""


@dataclass(frozen=True)
class _Run:
    subject: str
    session: str
    facts: Row
    inputs: EngineInputs


class _Sink(io.RawIOBase):
    """Lets a zip be sent while it is written."""

    def __init__(self) -> None:
        self.parts: list[bytes] = []

    def write(self, content: Any) -> int:
        self.parts.append(bytes(content))
        return len(content)

    def drain(self) -> bytes:
        content, self.parts = b"".join(self.parts), []
        return content


def bids_chunks(query: Query) -> Iterator[bytes]:
    with consistent_view():
        runs = _runs(query)
    sink, written, unread = _Sink(), [], []
    with zipfile.ZipFile(sink, "w") as archive:
        for run in runs:
            try:
                files = _run_files(run, run.inputs.read())
            except (InputError, FileNotFoundError):
                unread.append(run.facts["recording"])
                continue
            written += [run] if files else []
            for name, content in files.items():
                archive.writestr(member(name), content, compresslevel=1)
            yield sink.drain()
        for name, content in _dataset_files(query.access.study, written, unread).items():
            archive.writestr(member(name), content)
    yield sink.drain()


def _runs(query: Query) -> list[_Run]:
    rows = [row for rows in recording_facts(query) for row in rows if "recording" in row]
    recordings = Recording.objects.filter(pk__in=[row["recording"] for row in rows], is_imported=False)
    inputs = {each.pk: engine_inputs(each) for each in recordings.select_related("study", "session__participant")}
    subjects = _labels({row["participant"]: row["participant"] for row in rows})
    sessions: dict[int, str] = {}
    for _code, own in groupby(rows, lambda row: row["participant"]):
        sessions |= _labels({row["session"]: f"{row['timepoint']}{row.get('block', '')}" for row in own})
    return [
        _Run(f"sub-{subjects[row['participant']]}", f"ses-{sessions[row['session']]}", row, inputs[row["recording"]])
        for row in rows
        if row["recording"] in inputs
    ]


def _labels(names: dict[Any, str]) -> dict[Any, str]:
    """BIDS allows letters and digits only. Names that come out alike, in any case, are numbered."""
    labels: dict[Any, str] = {}
    taken: set[str] = set()
    for key, name in names.items():
        plain = label = re.sub("[^A-Za-z0-9]", "", name) or "child"
        number = 1
        while label.lower() in taken:
            number += 1
            label = f"{plain}n{number}"
        labels[key] = label
        taken.add(label.lower())
    return labels


def _run_files(run: _Run, signals: Signals) -> dict[str, bytes]:
    samples, channels = {}, []
    for site, sensor in signals.by_site.items():
        for kind, attribute, bids_type, unit in _KINDS:
            if (values := getattr(sensor, attribute)) is None:
                continue
            if sensor.filled is not None:
                values = np.where(sensor.filled[:, None], np.nan, values)
            for axis, series in zip("xyz", values.T, strict=True):
                name = f"{site}_{kind}_{axis}"
                samples[name] = series
                channels.append(
                    {"name": name, "component": axis, "type": bids_type, "tracked_point": site, "units": unit}
                )
    if not samples:
        return {}
    facts, task = run.facts, run.facts["test"].replace("_", "")
    sidecar = {
        "TaskName": task,
        "TaskDescription": _TASKS[facts["test"]],
        "TrackingSystemName": "Simulated inertial sensors" if facts["simulated"] else "Inertial sensors",
        "SamplingFrequency": signals.rate_hz,
        "RecordingDuration": signals.duration_s,
        "RecordingType": "continuous",
        "MissingValues": "n/a",
        "MotionChannelCount": len(channels),
        "TrackedPointsCount": len(signals.by_site),
        **{f"{kind}ChannelCount": count for kind, count in Counter(each["type"] for each in channels).items()},
    }
    entities = f"{run.subject}_{run.session}_task-{task}_tracksys-imu_run-{facts['recording']}"
    stem = f"{run.subject}/{run.session}/motion/{entities}"
    return {
        f"{stem}_motion.tsv": _tsv(pl.DataFrame(samples, nan_to_null=True), include_header=False),
        f"{stem}_motion.json": json_bytes(sidecar),
        f"{stem}_channels.tsv": _tsv(pl.DataFrame(channels)),
    }


def _dataset_files(study: Study, runs: Sequence[_Run], unread: Sequence[int]) -> dict[str, bytes]:
    remarks = []
    if study.is_simulated or any(run.facts["simulated"] for run in runs):
        remarks.append("It holds SIMULATED signals, which come from no real child. TrackingSystemName marks them.")
    if unread:
        remarks.append(f"These recordings could not be read, and are left out: {', '.join(map(str, unread))}.")
    description = {
        "Name": study.name,
        "BIDSVersion": "1.10.0",
        "DatasetType": "raw",
        "GeneratedBy": [{"Name": "Midline"}],
    }
    files = {
        "dataset_description.json": json_bytes(description),
        "README": _README.format(name=study.name, remarks="".join(f"\n{remark}\n" for remark in remarks)).encode(),
        "participants.tsv": _listing("participant_id", {run.subject: run.facts for run in runs}, _OF_CHILD),
        "participants.json": _explained(_OF_CHILD),
        "sessions.json": _explained(_OF_VISIT),
    }
    for subject in dict.fromkeys(run.subject for run in runs):
        visits = {run.session: run.facts for run in runs if run.subject == subject}
        files[f"{subject}/{subject}_sessions.tsv"] = _listing("session_id", visits, _OF_VISIT)
    return files


def _listing(key: str, rows: dict[str, Row], columns: Sequence[Column]) -> bytes:
    frame = frame_of(list(rows.values()), columns).insert_column(0, pl.Series(key, list(rows), pl.String))
    texts = [name for name, kind in frame.schema.items() if kind == pl.String]
    return _tsv(frame.with_columns(without_formulas(frame[name].str.replace_all(r"\s", " ")) for name in texts))


def _explained(columns: Sequence[Column]) -> bytes:
    return json_bytes({each.name: {"LongName": each.title, "Description": str(each.definition)} for each in columns})


def _tsv(frame: pl.DataFrame, *, include_header: bool = True) -> bytes:
    return frame.write_csv(separator="\t", null_value="n/a", include_header=include_header).encode()
