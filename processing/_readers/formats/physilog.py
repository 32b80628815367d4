"""Gait Up Physilog: a file for each sensor, whose name is all that says where it sat."""

from processing._readers.formats.base import Format, matching
from processing._readers.formats.wide import read_wide
from processing._readers.names import started_at_from_name
from processing._readers.numbers import parse_number
from processing._readers.streams import Context, Stream
from processing._readers.table import Table

_GROUPS = r"(?:gyro|accel) ?\[([\d.,]+) ?hz\]"


def _read(table: Table, context: Context) -> list[Stream]:
    streams = read_wide(table, context)
    for stream in streams:
        stream.clock.stated_hz = parse_number(table.setting(_GROUPS) or "")
        stream.clock.started_at = started_at_from_name(table.setting(r"^created on:(.*)") or "")
    return streams


FORMAT = Format("gaitup-physilog", matching(f"physilog data export|{_GROUPS}"), _read, partial=True, usual_hz=128)
