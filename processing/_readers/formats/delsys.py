"""Delsys Trigno, from Discover and from EMGworks. A row is no instant: each column runs at its own rate."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime

import numpy as np

from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, matching
from processing._readers.numbers import parse_number
from processing._readers.streams import Clock, Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.units import DEG, G, unit_of

_CHANNEL = re.compile(r"(?:(?P<label>.+): *)?(?P<kind>acc|gyro)[ .](?P<axis>[xyz])\b(?P<rest>.*)", re.IGNORECASE)
_TIME = re.compile(r"x ?\[s\]|.*time series.*", re.IGNORECASE)
_RATE = re.compile(r"(\d+(?:[.,]\d+)?) ?hz", re.IGNORECASE)
_KINDS: dict[str, tuple[Kind, float]] = {"acc": ("acc", G), "gyro": ("gyr", DEG)}
_DISCOVER = r"trigno discover|^collection length|\|sensor mode: ?\d|^sensor mode: ?\d"
_EMGWORKS = r"x ?\[s\]\|[^|]+: ?\w"


def _read(table: Table, context: Context) -> list[Stream]:
    header = table.find(r"(^|\||: ?)(acc|gyro)[ .][xyz]\b")
    if header is None:
        raise refusals.no_imu(table.name)
    triples = _triples(table, header)
    if not triples:
        raise refusals.no_imu(table.name)
    firsts = [triple.columns[0] for triple in triples]
    times = {first: first - 1 for first in firsts if first and _TIME.fullmatch(table.cell(header, first - 1))}
    sheet = Sheet(table, table.first_numbers(header), triples, times.values())
    streams = []
    for triple, first in zip(triples, firsts, strict=True):
        rows = len(sheet.column(first)) - int(np.isfinite(sheet.column(first))[::-1].argmax())
        clock = Clock(stated_hz=_stated_hz(table, header, first), started_at=_started_at(table))
        if first in times:
            clock.times_s = sheet.column(times[first])[:rows]
            rows = int(np.argmax(np.nan_to_num(clock.times_s))) + 1  # EMGworks pads the slow columns with zeros.
            clock.times_s = clock.times_s[:rows]
        streams.append(sheet.stream(triple, clock, rows))
    return _sharing_clocks(streams)


def _triples(table: Table, header: int) -> list[Triple]:
    modes = table.find(r"(^|\|)sensor mode")
    sensors_row = (header if modes is None else modes) - 1
    found: dict[tuple[str, str], dict[str, int]] = {}
    sensor = ""
    for column, cell in enumerate(table.head[header]):
        sensor = table.cell(sensors_row, column) or sensor
        if (match := _CHANNEL.fullmatch(cell)) and not _TIME.fullmatch(cell):
            found.setdefault((match["label"] or sensor, match["kind"].lower()), {})[match["axis"].lower()] = column
    return [_triple(table, header, label, kind, axes) for (label, kind), axes in found.items() if len(axes) == 3]


def _triple(table: Table, header: int, label: str, name: str, columns: Mapping[str, int]) -> Triple:
    kind, usual = _KINDS[name]
    spelled = re.search(r"[(\[]([^)\]]*)[)\]]$", table.cell(header, columns["x"]))
    unit = unit_of(kind, spelled[1]) if spelled else None
    without_serial = re.sub(r" ?\(\d+\)$", "", label)
    return Triple(label, kind, [columns[axis] for axis in "xyz"], unit or usual, (without_serial,))


def _stated_hz(table: Table, header: int, column: int) -> float | None:
    """Below the channel's name or, in Discover 1.4, within it."""
    match = _RATE.search(table.cell(header + 1, column)) or _RATE.search(table.cell(header, column))
    return parse_number(match[1]) if match else None


def _started_at(table: Table) -> datetime | None:
    """Only the American form and the dotted one leave no doubt about day and month."""
    for pattern in ("%m/%d/%Y %I:%M:%S %p", "%d.%m.%Y %H:%M:%S", "%Y-%m-%d %H:%M:%S"):
        with suppress(ValueError):
            return datetime.strptime(table.setting(r"^date/time:\|([^|]+)") or "", pattern)
    return None


def _sharing_clocks(streams: list[Stream]) -> list[Stream]:
    clocks: dict[tuple[int, float | None, bytes], Clock] = {}
    for stream in streams:
        times = b"" if stream.clock.times_s is None else stream.clock.times_s.tobytes()
        stream.clock = clocks.setdefault((len(stream.values), stream.clock.stated_hz, times), stream.clock)
    return streams


FORMAT = Format("delsys-trigno", matching(f"{_DISCOVER}|{_EMGWORKS}"), _read, mixed_rates=True, usual_hz=148.1481)
