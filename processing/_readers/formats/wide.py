"""Tables with a column for each channel: the clinic's, the plain one, and any other whose headers can be understood."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from processing._findings import Finding
from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet
from processing._readers.formats.headers import Channel, meaning_of
from processing._readers.formats.layout import Layout, header_row, layout_of
from processing._readers.formats.unnamed import ask_about_columns, holds_signals, unnamed_times
from processing._readers.labels import key_of
from processing._readers.numbers import parse_number
from processing._readers.streams import Clock, Context, Stream
from processing._readers.table import Table
from processing._readers.timeline import timeline_of
from processing._readers.times import clock_in
from processing._sites import SITES
from processing._text import Text

_STATED_RATE = (
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|abtast(?:rate|frequenz)|\bfs\b|^rate)"
    r"[ _]?(?:[(\[]?hz[)\]]?)?[\s:=|]*(\d+(?:[.,]\d+)?)(?![\d.,]*\s*k)"
)


def read_wide(table: Table, context: Context) -> list[Stream]:
    layout = layout_of(table, context.columns)
    ask_about_columns(table, layout)
    if not any(triple.kind != "mag" for triple in layout.triples):
        raise refusals.no_gravity(table.name) if layout.lacks_gravity else refusals.no_imu(table.name)
    if layout.lacks_gravity and not any(triple.kind == "acc" for triple in layout.triples):
        raise refusals.no_gravity(table.name)
    if any(name.lower() == "simulated" for name in layout.names):
        context.note(Finding("simulated", "info", Text("This recording is simulated; no real person walked.")))
    unnamed = [] if layout.timings or not layout.unknown else unnamed_times(table, layout)
    sheet = Sheet(table, layout.first_row, layout.triples, [*layout.timings, *unnamed])
    shared = _unnamed_clock(sheet, layout, unnamed, context) or _clock(sheet, layout, list(layout.timings))
    stated = table.setting(_STATED_RATE) if layout.first_row > 1 else None
    clocks = {}
    for label in dict.fromkeys(triple.label for triple in layout.triples):
        own = [column for column, timing in layout.timings.items() if key_of(timing.owner) == key_of(label)]
        clocks[label] = _clock(sheet, layout, own) if own and len(layout.timings) > 1 else shared
        clocks[label].stated_hz = parse_number(stated or "")
    return [sheet.stream(triple, clocks[triple.label]) for triple in layout.triples]


def _clock(sheet: Sheet, layout: Layout, columns: list[int]) -> Clock:
    """The first column that tells the rate; failing that, all that the columns tell together."""
    fallback = Clock()
    for column in sorted(columns, key=lambda column: bool(layout.timings[column].owner)):
        if layout.timings[column].role == "counter":
            fallback.counter = sheet.column(column) if fallback.counter is None else fallback.counter
            continue
        clock = clock_in(sheet.table, sheet.first_row, column, sheet.column(column), layout.described(column))
        if len(columns) == 1 or (clock.times_s is not None and _tells_rate(sheet, clock)):
            return clock
        fallback = replace(
            fallback,
            counter=clock.counter if fallback.counter is None else fallback.counter,
            rough_hz=fallback.rough_hz or clock.rough_hz,
            rounded_away=fallback.rounded_away or clock.rounded_away,
            started_at=fallback.started_at or clock.started_at,
        )
    return fallback


def _unnamed_clock(sheet: Sheet, layout: Layout, columns: list[int], context: Context) -> Clock | None:
    """A column that rises from the first row to the last, at a sensor's pace, is time whatever it is called."""
    for column in columns:
        clock = clock_in(sheet.table, sheet.first_row, column, sheet.column(column))
        steps_s = np.diff(clock.times_s) if clock.times_s is not None else np.zeros(1)
        if (steps_s > 0).all() and 1 / 500 < np.median(steps_s) < 1 / 20:
            text = Text("The column “{name}” was read as the time.", name=layout.names[column])
            context.note(Finding("time_inferred", "info", text))
            return clock
    return None


def _tells_rate(sheet: Sheet, clock: Clock) -> bool:
    return timeline_of(sheet.stream(sheet.triples[0], clock)).rate_hz is not None


def _named(pattern: str) -> Callable[[Table, Context], bool]:
    """Claims a table with a channel whose header matches."""
    search = re.compile(pattern, re.IGNORECASE).match

    def claims(table: Table, context: Context) -> bool:
        header = header_row(table)
        return header is not None and any(
            search(name) and isinstance(meaning_of(name), Channel) for name in table.head[header]
        )

    return claims


CLINIC = Format(
    "clinic-table", _named(r"x?s[\s_]*\d+[\s_].+[0-3](\s*[(\[].*)?$"), read_wide, opal_axes=True, usual_hz=128
)
PLAIN = Format("plain-table", _named(rf"({'|'.join(SITES).replace('_', '.')}).(acc|gyr).[xyz]"), read_wide)
OPAL_STUDY = Format(
    "opal-study-table", _named(r"imu.(chest|lumbar).[ag][xyz]"), read_wide, opal_axes=True, usual_hz=128
)
WIDE = Format("wide-table", _named(""), read_wide)
UNNAMED = Format("wide-table", lambda table, _: holds_signals(table), read_wide)
