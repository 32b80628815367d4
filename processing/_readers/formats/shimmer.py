"""Shimmer Consensys: columns named `<device>_<signal>_<CAL|UNCAL>`, with the units in the row below."""

import re

from processing._readers.formats.base import Format, Sheet, Triple, matching
from processing._readers.refusals import Unusable
from processing._readers.streams import Clock, Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.times import clock_in
from processing._readers.units import DEG, unit_of
from processing._text import Text

_HEADER = r"[_ ]timestamp[\w ]*[_ ](un)?cal(\||$)"
_SIGNALS: tuple[tuple[str, Kind, float, int], ...] = (
    ("accel_wr", "acc", 1.0, 2),  # The low-noise accelerometer clips near 2 g.
    ("accel_ln", "acc", 1.0, 1),
    ("accel", "acc", 1.0, 0),
    ("gyro", "gyr", DEG, 0),
)


def _read(table: Table, context: Context) -> list[Stream]:
    header = table.find(_HEADER) or 0
    cells = [cell.replace(" ", "_") for cell in table.head[header]]
    names = {cell.lower(): column for column, cell in enumerate(cells)}
    times: dict[str, int] = {}
    for column, cell in enumerate(cells):
        if match := re.fullmatch(r"(.+?)_(?:system_)?timestamp\w*_cal", cell, re.IGNORECASE):
            times.setdefault(match[1], column)
    triples = []
    for signal, kind, usual, rank in _SIGNALS:
        for name, column in names.items():
            device = name.removesuffix(f"_{signal}_x_cal")
            columns = [names.get(f"{device}_{signal}_{axis}_cal", -1) for axis in "xyz"]
            if device != name and min(columns) >= 0:
                unit = unit_of(kind, table.cell(header + 1, column)) or usual
                triples.append(Triple(cells[column][: len(device)], kind, columns, unit, rank=rank))
    if not triples:
        raise _refusal(table)
    sheet = Sheet(table, table.first_numbers(header), triples, times.values())
    clocks = {
        device: clock_in(table, sheet.first_row, column, sheet.column(column), table.cell(header + 1, column))
        for device, column in times.items()
    }
    shared = next(iter(clocks.values()), Clock())
    return [sheet.stream(triple, clocks.get(triple.label, shared)) for triple in triples]


def _refusal(table: Table) -> Unusable:
    if table.find(r"_(accel|gyro)\w*_uncal") is not None:
        text = Text("{name} holds Shimmer's raw counts; export the calibrated signals from Consensys.", name=table.name)
        return Unusable(text, "warning")
    return Unusable(
        Text(
            "{name} is a Shimmer Consensys export with no accelerometer or gyroscope channel (no IMU signals); "
            "switch both on in Consensys and export them calibrated.",
            name=table.name,
        )
    )


FORMAT = Format("shimmer-consensys", matching(_HEADER), _read, partial=True)
