"""Sensor Logger: a file for each quantity, all with the same columns, so that only the name tells them apart."""

import re

import numpy as np

from processing._errors import NeedsInput, Question
from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, axes, columns_named, folder_label, matching
from processing._readers.questions import preview_of
from processing._readers.streams import Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.times import clock_in
from processing._readers.units import G, steady_level
from processing._sites import UNUSED
from processing._text import Text

_HEADER = r"^(?=.*seconds[_ ]elapsed)" + "".join(rf"(?=(.*\|)?{axis}(\||$))" for axis in "xyz")
_METADATA = r"(^|\|)device name\|.*platform"
_QUANTITIES: dict[str, tuple[Kind, int]] = {
    "totalacceleration": ("acc", 3),
    "accelerometeruncalibrated": ("acc", 1),
    "accelerometer": ("acc", 2),
    "gyroscopeuncalibrated": ("gyr", 1),
    "gyroscope": ("gyr", 2),
    "magnetometeruncalibrated": ("mag", 1),
    "magnetometer": ("mag", 2),
}


def _quantity(table: Table) -> str | None:
    name = re.sub(r"[\W_]", "", table.title.lower())
    return next((quantity for quantity in (*_QUANTITIES, "gravity") if quantity in name), None)


def _stream(table: Table, label: str, kind: Kind, rank: int) -> Stream:
    header = table.find(_HEADER) or 0
    names = columns_named(table, header)
    if not (columns := axes(names, "{}")):
        raise refusals.no_imu(table.name)
    elapsed, epoch = names.get("secondselapsed", 0), names.get("time")
    sheet = Sheet(table, table.first_numbers(header), [Triple(label, kind, columns, 1.0, rank=rank)], [elapsed, epoch])
    clock = clock_in(table, sheet.first_row, elapsed, sheet.column(elapsed), "s")
    if epoch is not None:
        since_1970 = clock_in(table, sheet.first_row, epoch, sheet.column(epoch))
        clock.epoch_s = since_1970.epoch_s
        if label != "Phone" and clock.epoch_s:  # Several phones share only the world's clock.
            clock = since_1970
    return sheet.streams(clock)[0]


def _read(table: Table, context: Context) -> list[Stream]:
    if table.find(_HEADER) is None:
        return []
    label = folder_label(table, context, "Phone")
    quantity = _quantity(table) or _answer(table, context)
    if quantity not in _QUANTITIES:
        return []
    stream = _stream(table, label, *_QUANTITIES[quantity])
    if stream.kind != "acc":
        return [stream]
    level = steady_level(stream.values)
    reversed_sign = _reverses_sign(table, context)
    if quantity == "accelerometer" and level < G / 2:
        _add_gravity(stream, table, context)
    elif quantity == "accelerometeruncalibrated" and level < 2:
        stream.unit, reversed_sign = G, reversed_sign is not False  # Only iOS writes g.
    if reversed_sign:
        stream.unit = -(stream.unit or 1)
    return [stream]


def _add_gravity(stream: Stream, table: Table, context: Context) -> None:
    beside = [other for other in context.beside(table) if other.find(_HEADER) is not None]
    source = next((other for other in beside if _quantity(other) == "gravity"), None)
    gravity = source and _stream(source, stream.label, "acc", 0)
    if not gravity or gravity.clock.times_s is None or stream.clock.times_s is None:
        advice = Text("add Gravity.csv or TotalAcceleration.csv from the same export")
        refusal = refusals.no_gravity(table.name, advice, severity="info")
        refusal.part_of = FORMAT.name
        raise refusal
    at, known = stream.clock.times_s, gravity.clock.times_s
    stream.values = stream.values + np.column_stack([np.interp(at, known, axis) for axis in gravity.values.T])


def _reverses_sign(table: Table, context: Context) -> bool | None:
    """iOS does, unless standardisation is on. None without Metadata.csv."""
    for other in context.beside(table):
        if (header := other.find(_METADATA)) is not None:
            values = {
                name: other.cell(header + 1, column).lower() for name, column in columns_named(other, header).items()
            }
            return values.get("platform") == "ios" and values.get("standardisation") != "true"
    return None


def _answer(table: Table, context: Context) -> str:
    choices = (
        ("accelerometeruncalibrated", Text("acceleration with gravity")),
        ("gyroscope", Text("angular velocity")),
        (UNUSED, Text("leave it out")),
    )
    if (answer := context.columns.get(table.name)) in dict(choices):
        return str(answer)
    if any(_quantity(other) for other in context.beside(table)):
        return UNUSED
    level = steady_level(_stream(table, "Phone", "acc", 0).values)
    suggestion = choices[0][0] if 0.9 < level < 1.1 or 9 < level < 11 else choices[1][0]
    question = Question("columns", table.name, Text("What does {name} hold?", name=table.name), suggestion, choices)
    text = Text("Sensor Logger's {name} has been renamed, so it is unknown which quantity it holds.", name=table.name)
    raise NeedsInput(text, (question,), preview_of(table))


FORMAT = Format("sensor-logger", matching(f"{_HEADER}|{_METADATA}"), _read, partial=True)
