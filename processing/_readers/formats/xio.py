"""x-io NGIMU and x-IMU3: a folder for each device, with units in the headers."""

from dataclasses import replace

from processing._readers.formats.base import Format, folder_label, matching
from processing._readers.formats.wide import read_wide
from processing._readers.streams import Context, Stream
from processing._readers.table import Table

_SIGNALS = r"\|gyroscope x \(deg/s\)\|gyroscope y \(deg/s\)\|gyroscope z \(deg/s\)\|accelerometer x \(g\)"


def _read(table: Table, context: Context, device: str) -> list[Stream]:
    streams = read_wide(table, context)
    if table.title.lower() not in ("sensors", "inertial"):
        return streams
    label = folder_label(table, context, device)
    return [replace(stream, label=label, aliases=(table.title, table.path.parent.name)) for stream in streams]


NGIMU = Format(
    "xio-ngimu", matching(rf"time \(s\){_SIGNALS}"), lambda table, context: _read(table, context, "NGIMU"), partial=True
)
XIMU3 = Format(
    "xio-ximu3",
    matching(rf"timestamp \(us\){_SIGNALS}"),
    lambda table, context: _read(table, context, "x-IMU3"),
    partial=True,
)
