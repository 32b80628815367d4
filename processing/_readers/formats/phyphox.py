"""phyphox: a file or sheet for each quantity, whose names vary by phone and language but whose units do not."""

import re

from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, folder_label
from processing._readers.formats.headers import Channel, meaning_of
from processing._readers.labels import likely_site
from processing._readers.streams import Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.times import clock_in
from processing._readers.units import unit_of
from processing._text import Text

_TIME = re.compile(r"\w+ ?\(s\)", re.IGNORECASE)
_AXIS = re.compile(r"([^_]* |)([xyz]) ?\((m/s\^?[2²]|rad/s|[µμu]T)\)", re.IGNORECASE)
_HEADER = r"(^|[| ])x ?\((m/s\^?[2²]|rad/s|[µμu]T)\)"
_KINDS: tuple[Kind, ...] = ("acc", "gyr", "mag")


def _columns(table: Table) -> list[int] | None:
    """Time, x, y and z, if the table holds just one quantity and names no body part."""
    if (header := table.find(_HEADER)) is None:
        return None
    cells = table.head[header]
    times = [column for column, cell in enumerate(cells) if _TIME.fullmatch(cell)]
    found = sorted((match[2].lower(), column) for column, cell in enumerate(cells) if (match := _AXIS.fullmatch(cell)))
    if not times or [axis for axis, _ in found] != ["x", "y", "z"] or likely_site([cells[found[0][1]]]):
        return None
    if sum(isinstance(meaning_of(cell), Channel) for cell in cells) > 3:
        return None
    return [times[0], *(column for _, column in found)]


def _read(table: Table, context: Context) -> list[Stream]:
    header = table.find(_HEADER) or 0
    time, *columns = _columns(table) or []
    name = table.cell(header, columns[0])
    spelled = name.rpartition("(")[2]
    kind: Kind = next((kind for kind in _KINDS if unit_of(kind, spelled)), "mag")
    described = f"{table.title} {name}".lower()
    if kind == "acc" and re.search(r"gravit|schwerkraft", described) and not re.search("with|mit", described):
        return []
    if kind == "acc" and re.search(r"linear|without g|ohne g", described):
        raise refusals.no_gravity(table.name, Text("choose “Acceleration with g” in phyphox"), severity="info")
    triple = Triple(folder_label(table, context, "Phone"), kind, columns, 1.0)
    sheet = Sheet(table, table.first_numbers(header), [triple], [time])
    return sheet.streams(clock_in(table, sheet.first_row, time, sheet.column(time), "s"))


FORMAT = Format("phyphox", lambda table, _: _columns(table) is not None, _read, partial=True)
