"""Xsens MT Manager and Movella DOT: a file for each sensor. Their columns share names, but not units."""

import re

import numpy as np

from processing._findings import Finding
from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, axes, columns_named
from processing._readers.names import started_at_from_name
from processing._readers.numbers import parse_number
from processing._readers.streams import Clock, Context, Stream
from processing._readers.table import Table
from processing._readers.units import DEG
from processing._text import Text

_HEADER = r"(^|\|)(packet ?counter|sample ?time ?fine)\||(^|\|)counter\|(.*\|)?acc_x\|"
_DEVICE = re.compile(r"[-_]([0-9A-F]{8})$", re.IGNORECASE)


def _is_dot(table: Table, context: Context) -> bool:
    """Without its settings lines a DOT file still shows by its clock: microseconds, where MT counts tenths of a ms."""
    if (header := table.find(_HEADER)) is None or table.find("^//") is not None:
        return False
    if table.find(r"^(device ?tag|output ?rate|filterprofile|syncstatus)") is not None:
        return True
    column = columns_named(table, header).get("sampletimefine")
    first, second = (None if column is None else parse_number(table.cell(header + row, column)) for row in (1, 2))
    return first is not None and second is not None and second - first > 2000


def _is_mt(table: Table, context: Context) -> bool:
    if table.find(_HEADER) is not None:
        return True
    return table.find("^//") is not None and table.find(r"(^|\|)(free)?acc_x\|") is not None


def _sheet(table: Table, label: str, gyr_unit: float, advice: Text) -> tuple[Sheet, dict[str, int]]:
    header = table.find(_HEADER)
    header = (table.find(r"acc_x\|") or 0) if header is None else header
    names = columns_named(table, header)
    acc, gyr = axes(names, "acc{}"), axes(names, "gyr{}")
    if not acc and axes(names, "freeacc{}"):
        raise refusals.no_gravity(table.name, advice)
    triples = [
        *([Triple(label, "acc", acc, 1.0, (table.title,))] if acc else []),
        *([Triple(label, "gyr", gyr, gyr_unit, (table.title,))] if gyr else []),
    ]
    if not triples:
        raise refusals.no_imu(table.name)
    clocks = [names.get(name) for name in ("packetcounter", "counter", "sampletimefine")]
    return Sheet(table, table.first_numbers(header), triples, clocks), names


def _stated_hz(table: Table) -> float | None:
    return parse_number(
        re.sub(r"\|", ".", table.setting(r"(?:update|sample|output)[ |]?rate:?[|\s]*(\d+(?:[.,|]\d+)?)") or "")
    )


def _read_dot(table: Table, context: Context) -> list[Stream]:
    label = table.setting(r"^device ?tag:?\|([^|]+)") or re.sub(r"_\d{8}_\d{6}(_\d+)?$", "", table.title)
    advice = Text("record in a mode that stores Acc and Gyr, such as “Rate quantities”")
    sheet, names = _sheet(table, label, DEG, advice)
    if "sampletimefine" in names:
        clock = Clock(sheet.column(names["sampletimefine"]) * 1e-6, wrap=2**32 * 1e-6)
    else:
        clock = Clock(counter=sheet.column(names.get("packetcounter", names.get("counter", 0))))
    clock.stated_hz = _stated_hz(table)
    clock.started_at = started_at_from_name(table.setting(r"^start ?time:?\|([^|]+)") or "")
    if table.find(r"^syncstatus:?\|(un|not)") is not None and context.beside(table):
        text = Text("The sensors were not synchronised, so their timing may not agree. Synchronise them in the app.")
        context.note(Finding("alignment_assumed", "warning", text))
    return sheet.streams(clock)


def _read_mt(table: Table, context: Context) -> list[Stream]:
    """The counter is what wireless sensors share, so it comes before their own fine times."""
    in_name = _DEVICE.search(table.title)
    label = table.setting(r"device ?id:[|\s]*(\w+)") or (in_name[1] if in_name else table.title)
    sheet, names = _sheet(table, label, 1.0, Text("export “Acceleration” and “Rate of Turn” from MT Manager"))
    clock = Clock(stated_hz=_stated_hz(table))
    counter = names.get("packetcounter", names.get("counter"))
    fine = sheet.column(names["sampletimefine"]) if "sampletimefine" in names else np.empty(0)
    if (
        np.isfinite(fine).sum() > 1
        and np.nanmax(fine) > np.nanmin(fine)
        and not (clock.stated_hz and counter is not None)
    ):
        clock.times_s, clock.wrap = fine * 1e-4, 2**32 * 1e-4
    elif counter is not None:
        clock.counter, clock.wrap = sheet.column(counter), 2**16
    return sheet.streams(clock)


DOT = Format("movella-dot", _is_dot, _read_dot, partial=True, usual_hz=60)
MT_MANAGER = Format("xsens-mt", _is_mt, _read_mt, partial=True, usual_hz=100)
