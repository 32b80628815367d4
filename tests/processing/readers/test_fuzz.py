"""Damaged files either read to finite signals or are refused in one sentence. Set MIDLINE_FUZZ_CASES for more."""

import gzip
import io
import os
import random
import re
import zipfile
from contextlib import suppress

import numpy as np
import pytest

from processing._errors import InputError, NeedsInput
from processing._quality import screen
from processing._readers import inspect, peek, read, read_rows
from processing._trial import Trial
from tests.support.recording_files import (
    as_text,
    clinic_rows,
    plain_rows,
    signals,
    timed_rows,
    values_of,
    write_opal,
    write_xlsx,
    write_zip,
)
from tests.support.reference import reference_path

CASES = int(os.environ.get("MIDLINE_FUZZ_CASES", "15"))
TOKENS = [
    b"",
    b'"',
    b",",
    b";",
    b"\t",
    b"\n",
    b"\r",
    b"\0",
    b"\xff",
    b"nan",
    b"1e308",
    b"-1e308",
    b"1e-320",
    b"0",
    b"-1",
]
TOKENS += [b"9" * 30, b"12:30", b"99:99:99", b"{0}", b"Time", b"acc_x", b"1,5", b"\n" * 9, "²".encode(), "٣".encode()]
VENDOR = [
    "apdm-csv/apdm_format7.csv",
    "apdm-csv/imuData01.csv",
    "delsys-trigno-csv/discover170.csv",
    "delsys-trigno-csv/emgworks.csv",
    "gaitup-physilog-csv/LF.csv",
    "movella-dot-csv/tibia.csv",
    "phyphox-csv/Accelerometer.csv",
    "sensor-logger-csv/AccelerometerUncalibrated.csv",
    "shimmer-consensys-csv/pair_consensys.csv",
    "xio-ximu3-csv/Inertial.csv",
    "xsens-mt-txt/MT_012005D6_031-000_00B421AF.txt",
]
OWN = {
    "timed": lambda _: as_text(timed_rows(40)).encode(),
    "german": lambda _: as_text(clinic_rows()[:40], ";", ",").encode(),
    "unnamed": lambda _: as_text(plain_rows(signals(40), np.arange(40) / 100)[1:]).encode(),
    "dated": lambda _: as_text(clinic_rows(time=[f"2024-01-31 09:30:00.{n:03}" for n in range(384)])[:40]).encode(),
    "gzip": lambda _: gzip.compress(as_text(timed_rows(10)).encode(), mtime=0),
    "zip": lambda folder: write_zip(folder / "seed.zip", {"a.csv": as_text(timed_rows(3))}).read_bytes(),
}


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        lines = data.split(b"\n")
        line = min(rng.choice([rng.randrange(15), rng.randrange(len(lines))]), len(lines) - 1)
        at, move = rng.randrange(len(data) + 1), rng.randrange(7)
        if move == 0:
            data = data[:at] + rng.choice([b"", b"\n"])
        elif move == 1:
            data = data[:at] + rng.randbytes(rng.randrange(3)) + data[at + rng.randrange(4) :]
        elif move == 2:
            data = b"\n".join(lines[:line] + lines[line : line + 1] * rng.choice([0, 2, 30]) + lines[line + 1 :])
        else:
            column, token = 2 * rng.choice([0, 1, rng.randrange(12)]), rng.choice(TOKENS)
            for index in range(line, len(lines) if move == 3 else line + 1):
                cells = re.split(rb"([,;\t])", lines[index])
                cells[min(column, len(cells) - 1)] = token
                lines[index] = b"".join(cells)
            data = b"\n".join(lines)
    return data


def read_answering(path):
    answers = {"rate_hz": 100, "placement": {}, "columns": {}}
    for _ in range(3):
        try:
            return read(path, **answers)
        except NeedsInput as asked:
            for question in asked.questions:
                answers[question.kind][question.subject] = question.suggestion or "unused"
            if any(question.kind == "placement" for question in asked.questions):
                answers["placement"][asked.questions[-1].subject] = "head"
    return read(path, **answers)


def check(path):
    peek(path)
    for attempt in (read_rows, inspect, read_answering):
        try:
            result = attempt(path)
        except InputError as refusal:
            assert str(refusal).endswith(".")
        else:
            if attempt is read_answering:
                for sensor in screen(result, Trial()).sensors:
                    assert sensor.acc_mps2.shape == sensor.gyr_radps.shape == (result.samples, 3)
                    assert np.isfinite(sensor.acc_mps2).all() and np.isfinite(sensor.gyr_radps).all()


@pytest.mark.parametrize("kind", ["xlsx", "h5"])
def test_mutated_binary_files(kind, tmp_path):
    """In a workbook the sheet's XML is changed, since the zip's checksum would catch any other change."""
    path = tmp_path / f"a.{kind}"
    data = (write_opal(path, samples=20) if kind == "h5" else write_xlsx(path, Data=timed_rows(5))).read_bytes()
    for case in range(CASES // 7):
        rng = random.Random(case)
        if kind == "h5":
            path.write_bytes(bytes(rng.randrange(256) if rng.random() < 0.001 else byte for byte in data))
        else:
            archive = zipfile.ZipFile(io.BytesIO(data))
            parts = {name: archive.read(name) for name in archive.namelist()}
            sheet = "xl/worksheets/sheet1.xml"
            start, end = rng.choice([match.span() for match in re.finditer(rb"[\d.]+", parts[sheet])])
            write_zip(path, parts | {sheet: parts[sheet][:start] + rng.choice(TOKENS) + parts[sheet][end:]})
        with suppress(InputError):
            assert np.isfinite(values_of(read_answering(path))).all()


@pytest.mark.parametrize("name", [*OWN, *VENDOR])
def test_mutations(name, tmp_path):
    if name in OWN:
        data = OWN[name](tmp_path)
    else:
        data = b"".join(reference_path("vendor-files", name).read_bytes().splitlines(keepends=True)[:30])
    path = tmp_path / name.rpartition("/")[2]
    for case in range(CASES):
        path.write_bytes(mutated(data, random.Random(f"{name} {case}")))
        check(path)
