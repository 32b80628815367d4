"""BIDS motion: `_motion.tsv` has no header; `_channels.tsv` names its columns and `_motion.json` gives the rate."""

import re

from processing._readers import refusals
from processing._readers.formats.base import Format, Sheet, Triple, columns_named
from processing._readers.labels import key_of
from processing._readers.numbers import parse_number
from processing._readers.refusals import Unusable
from processing._readers.streams import Clock, Context, Kind, Stream
from processing._readers.table import Table
from processing._readers.times import clock_in
from processing._readers.units import unit_of
from processing._text import Text

_CHANNELS = r"^(?=.*\bcomponent\b)(?=.*\btracked[_ ]?point\b)"
_KINDS: dict[str, Kind] = {"ACCEL": "acc", "GYRO": "gyr", "MAGN": "mag"}
_RATE = r'"?SamplingFrequency{}"?[\s|]*:[\s|]*(\d[\d.eE+]*)'


def is_sidecar(table: Table) -> bool:
    return table.find(_CHANNELS) is not None or table.name.lower().endswith(("_motion.json", "_motion.tsv"))


def incomplete(name: str) -> Unusable:
    text = Text(
        "{name} is part of a BIDS motion recording; give its _motion.tsv, _channels.tsv and _motion.json together.",
        name=name,
    )
    return Unusable(text)


def _nearest(table: Table, candidates: list[Table]) -> Table | None:
    """A sidecar applies if every part of its name is in the recording's; the most specific one wins."""
    parts = set(table.name.split("_")[:-1])
    fitting = [other for other in candidates if set(other.name.split("_")[:-1]) <= parts]
    fitting = [other for other in fitting if table.path.is_relative_to(other.path.parent)]
    if not fitting and len(candidates) == 1:
        return candidates[0]
    return max(fitting, key=lambda other: (len(other.path.parts), len(other.name)), default=None)


def _channels_of(table: Table, context: Context) -> Table | None:
    if len(context.tables) < 2:
        return None
    words = sum(cell.lower() not in ("n/a", "nan", "") and parse_number(cell) is None for cell in table.head[0])
    if 4 * words > len(table.head[0]):
        return None
    return _nearest(table, [other for other in context.tables if other.find(_CHANNELS) is not None])


def _stated_hz(table: Table, context: Context) -> float | None:
    texts = {
        other: " ".join(map(" ".join, other.rows())) for other in context.tables if other.cell(0, 0).startswith("{")
    }
    sidecar = _nearest(table, [other for other, text in texts.items() if "SamplingFrequency" in text])
    for variant in ("Effective", ""):
        if sidecar and (match := re.search(_RATE.format(variant), texts[sidecar])):
            return parse_number(match[1])
    return None


def _read(table: Table, context: Context) -> list[Stream]:
    sidecar = _channels_of(table, context) or table
    header = sidecar.find(_CHANNELS) or 0
    names = columns_named(sidecar, header)
    rows = [row for row in sidecar.rows() if any(row)][header + 1 :]
    channels = [{name: row[column] for name, column in names.items() if column < len(row)} for row in rows]
    if len(channels) > len(table.head[0]) or any(table.head[0][len(channels) :]):
        text = Text("{name} does not have the columns that {channels} lists.", name=table.name, channels=sidecar.name)
        raise Unusable(text, "warning")
    triples = _triples(channels)
    if not triples:
        raise refusals.no_imu(table.name)
    latency = next((column for column, channel in enumerate(channels) if channel.get("type") == "LATENCY"), None)
    sheet = Sheet(table, 0, triples, [latency])
    clock = (
        Clock()
        if latency is None
        else clock_in(table, 0, latency, sheet.column(latency), channels[latency].get("units", ""))
    )
    listed_hz = channels[triples[0].columns[0]].get("samplingfrequency", "")
    clock.stated_hz = _stated_hz(table, context) or parse_number(listed_hz)
    return sheet.streams(clock)


def _triples(channels: list[dict[str, str]]) -> list[Triple]:
    found: dict[tuple[str, Kind], dict[str, int]] = {}
    spellings: dict[str, str] = {}
    for column, channel in enumerate(channels):
        if kind := _KINDS.get(channel.get("type", "").upper()):
            point = channel.get("trackedpoint", "")
            found.setdefault((spellings.setdefault(key_of(point), point), kind), {})[
                channel.get("component", "").lower()
            ] = column
    triples = []
    for (label, kind), columns in found.items():
        if set("xyz") <= set(columns):
            channel = channels[columns["x"]]
            unit = unit_of(kind, channel.get("units", ""))
            if unit or kind != "mag":
                aliases = (channel["placement"],) if channel.get("placement") else ()
                triples.append(Triple(label, kind, [columns[axis] for axis in "xyz"], unit, aliases))
    return triples


FORMAT = Format("bids-motion", lambda table, context: _channels_of(table, context) is not None, _read, partial=True)
