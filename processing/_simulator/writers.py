"""Simulated recordings as files. Each ends with a column named `simulated`, so that it never passes for a child's."""

import gzip
import io
from datetime import datetime
from typing import Literal

import numpy as np
import xlsxwriter

from processing._recording import Floats, Recording, Sensor

Layout = Literal["plain", "clinic"]
SUFFIXES: dict[Layout, tuple[str, ...]] = {"plain": (".csv", ".csv.gz"), "clinic": (".xlsx", ".csv")}
_FIRST_SERIAL = 90001
_SHEET_ROWS = 1_048_576


def _channels(sensor: Sensor) -> list[tuple[str, int, Floats]]:
    signals = {"acc": sensor.acc_mps2, "gyr": sensor.gyr_radps, "mag": sensor.mag_ut}
    return [
        (kind, axis, values[:, axis]) for kind, values in signals.items() if values is not None for axis in range(3)
    ]


def _columns(recording: Recording, layout: Layout) -> dict[str, Floats]:
    """The clinic's layout has no clock of its own, so it gets one only at another rate than the clinic's."""
    columns = {}
    if layout == "plain" or recording.rate_hz != 128:
        columns["time_s"] = np.arange(recording.samples) / recording.rate_hz
    for serial, sensor in enumerate(recording.sensors, _FIRST_SERIAL):
        for kind, axis, values in _channels(sensor):
            plain, clinic = f"{sensor.site}_{kind}_{'xyz'[axis]}", f"S{serial}_{sensor.label}_{kind.title()}{axis}"
            columns[plain if layout == "plain" else clinic] = values.round(5)
    return columns | {"simulated": np.ones(recording.samples)}


def _workbook(header: list[str], table: Floats) -> bytes:
    if len(table) >= _SHEET_ROWS:
        raise ValueError("The recording has more samples than a worksheet has rows; write it as .csv.")
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        # A fixed date keeps the bytes the same from run to run.
        workbook.set_properties({"title": "Simulated recording", "created": datetime(2000, 1, 1)})
        sheet = workbook.add_worksheet()
        for index, row in enumerate([header, *table.tolist()]):
            sheet.write_row(index, 0, row)
    return file.getvalue()


def to_bytes(recording: Recording, suffix: str = ".csv", layout: Layout = "plain") -> bytes:
    """The file's content. `suffix` is one of the layout's `SUFFIXES`."""
    if suffix not in SUFFIXES[layout]:
        raise ValueError(f"The {layout} layout is written as {' or '.join(SUFFIXES[layout])}.")
    columns = _columns(recording, layout)
    table = np.column_stack(list(columns.values()))
    if suffix == ".xlsx":
        return _workbook(list(columns), table)
    file = io.BytesIO()
    np.savetxt(file, table, "%.12g", ",", header=",".join(columns), comments="")
    return gzip.compress(file.getvalue(), compresslevel=1, mtime=0) if suffix == ".csv.gz" else file.getvalue()
