"""APDM's two CSV exports. Both are in SI units."""

from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, matching
from processing._readers.formats.wide import read_wide
from processing._readers.streams import Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.times import clock_in

_QUANTITIES = r"(^|\|)time\|accelerometer\|\|\|"
_KINDS: dict[str, Kind] = {"accelerometer": "acc", "gyroscope": "gyr", "magnetometer": "mag"}


def _read_format_7(table: Table, context: Context) -> list[Stream]:
    """A sensor's number stands over its first column and its label three columns on; then come quantities and axes."""
    header = table.find(_QUANTITIES) or 0
    quantities = [cell.lower() for cell in table.head[header]]
    triples: list[Triple] = []
    serial = label = ""
    for column, quantity in enumerate(quantities):
        if quantity == "accelerometer":
            serial, label = table.cell(header - 1, column), table.cell(header - 1, column + 3)
            if not label or any(triple.label == label for triple in triples):
                label = f"{label} {serial or column}".strip()
        if quantity in _KINDS and [table.cell(header + 1, column + i).lower() for i in range(3)] == ["x", "y", "z"]:
            triples.append(Triple(label, _KINDS[quantity], range(column, column + 3), None, (serial,)))
    if not triples:
        raise refusals.no_imu(table.name)
    time = quantities.index("time")
    sheet = Sheet(table, table.first_numbers(header + 1), triples, [time])
    return sheet.streams(clock_in(table, sheet.first_row, time, sheet.column(time)))


FORMAT_7 = Format("apdm-csv", matching(_QUANTITIES), _read_format_7, opal_axes=True, usual_hz=128)
OLDER = Format("apdm-csv", matching(r"[^|]/acceleration/x"), read_wide, opal_axes=True, usual_hz=128)
