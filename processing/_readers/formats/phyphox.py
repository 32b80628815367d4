"""phyphox: a file or sheet for each quantity, whose names vary by phone and language but whose units do not."""

import re

from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, folder_label, matching
from processing._readers.streams import Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.times import clock_in
from processing._readers.units import unit_of
from processing._text import Text

_UNIT = r" ?\((m/s\^?[2²]|rad/s|[µμu]T)\)"
_HEADER = rf"^\|*\w+ ?\(s\)\|((?:[^|_]* )?)x{_UNIT}\|\1y{_UNIT}\|\1z{_UNIT}(\|abs[^|]*)?\|*$"
_KINDS: tuple[Kind, ...] = ("acc", "gyr", "mag")


def _read(table: Table, context: Context) -> list[Stream]:
    header = table.find(_HEADER) or 0
    time = next(column for column, cell in enumerate(table.head[header]) if cell)
    name = table.cell(header, time + 1)
    spelled = name.rpartition("(")[2]
    kind = next((kind for kind in _KINDS if unit_of(kind, spelled)), "mag")
    described = f"{table.title} {name}".lower()
    if kind == "acc" and re.search(r"gravit|schwerkraft", described) and not re.search("with|mit", described):
        return []
    if kind == "acc" and re.search(r"linear|without g|ohne g", described):
        raise refusals.no_gravity(table.name, Text("choose “Acceleration with g” in phyphox"), severity="info")
    triple = Triple(folder_label(table, context, "Phone"), kind, range(time + 1, time + 4), 1.0)
    sheet = Sheet(table, table.first_numbers(header), [triple], [time])
    return sheet.streams(clock_in(table, sheet.first_row, time, sheet.column(time), "s"))


FORMAT = Format("phyphox", matching(_HEADER), _read, partial=True)
