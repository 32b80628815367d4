"""Every file of an upload through its format's reader: the signals in SI units, not yet aligned or placed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from processing._errors import InputError, NeedsInput, Question
from processing._findings import Finding
from processing._readers import limits, refusals
from processing._readers.formats import Format, format_of, opal, refusal_of
from processing._readers.lab import lab_format
from processing._readers.labels import key_of, site_of
from processing._readers.names import started_at_from_name
from processing._readers.questions import listed
from processing._readers.refusals import Unusable
from processing._readers.sources import Source
from processing._readers.streams import Context, Stream
from processing._readers.table import Table
from processing._readers.timeline import timeline_of
from processing._sites import SITES
from processing._text import Text

_LARGE_BYTES = 2**25
_CORE_SITES = ("sternum", "lumbar", "left_foot", "right_foot")


@dataclass
class Scan:
    context: Context
    formats: list[Format] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    lab_sources: list[Source] = field(default_factory=list)
    left_out: list[Unusable] = field(default_factory=list)

    @property
    def format(self) -> str:
        return "+".join(dict.fromkeys(found.name for found in self.formats))

    @property
    def started_at(self) -> datetime | None:
        """A time since 1970 comes last, because it has to be read in this computer's time zone."""
        clocks = [stream.clock for stream in self.streams]
        if stated := [clock.started_at for clock in clocks if clock.started_at]:
            return min(stated).replace(microsecond=0)
        names = dict.fromkeys(stream.file for stream in self.streams) or [source.name for source in self.lab_sources]
        named = next(filter(None, map(started_at_from_name, names)), None)
        epochs = [datetime.fromtimestamp(int(clock.epoch_s)) for clock in clocks if clock.epoch_s]
        folders = [stream.table.path.parent.name for stream in self.streams if stream.table and self.formats[0].partial]
        return named or min(epochs, default=None) or started_at_from_name(folders[0] if folders else "")


def scan(sources: Sequence[Source], columns: Mapping[str, str], rate_hz: float | None) -> Scan:
    """Refuses the upload if no file in it is of use. `rate_hz` is what tables without a rate will be given."""
    for source in sources:
        if source.size > _LARGE_BYTES:
            _check_length(source, columns, rate_hz or limits.MAX_RATE_HZ)
    result = collect(sources, columns)
    result.streams = _best(_with_values(result.streams, result.context))
    if not result.lab_sources and not any(stream.kind != "mag" for stream in result.streams):
        if result.left_out:
            raise max(result.left_out, key=lambda refusal: (refusal.severity == "warning", refusal.is_specific))
        raise refusals.no_imu(listed(source.name for source in sources))
    for refusal in result.left_out:
        if refusal.severity == "warning":
            text = Text("A file was left out. {reason}", reason=refusal.text)
            result.context.note(Finding("file_left_out", "warning", text))
    return result


def collect(sources: Sequence[Source], columns: Mapping[str, str], *, max_samples: int = 2**62) -> Scan:
    """The streams as the readers return them."""
    result = Scan(Context([table for source in sources for table in source.tables], columns))
    unclaimed = []
    for source in sources:
        try:
            if opal.is_hdf5(source):
                result.streams += opal.read(source, max_samples)
                result.formats.append(opal.FORMAT)
            elif claimed := _claims(source, result.context):
                _read_tables(claimed, result)
            elif lab_format(source):
                result.lab_sources.append(source)
            else:
                unclaimed.append(source)
        except Unusable as refusal:
            result.left_out.append(refusal)
    # Beside files that we know, a table of unknown columns is a by-product and not worth a question.
    worth_asking = not result.formats
    for source in unclaimed:
        try:
            if worth_asking and (claimed := _claims(source, result.context, ask=True)):
                _read_tables(claimed, result)
            else:
                result.left_out.append(refusal_of(source))
        except Unusable as refusal:
            result.left_out.append(refusal)
    return result


def _claims(source: Source, context: Context, *, ask: bool = False) -> list[tuple[Table, Format]]:
    return [(table, found) for table in source.tables if (found := format_of(table, context, ask=ask))]


def _read_tables(claimed: Sequence[tuple[Table, Format]], result: Scan) -> None:
    read: list[tuple[Table, list[Stream]]] = []
    refused = []
    for table, found in claimed:
        try:
            read.append((table, found.read(table, result.context)))
            result.formats.append(found)
        except Unusable as refusal:
            refused.append(refusal)
    if refused and not read:
        raise refused[0]
    result.streams += _one_test(read, result.context)


def _one_test(sheets: Sequence[tuple[Table, list[Stream]]], context: Context) -> list[Stream]:
    """Sheets with different sensors belong together. Among sheets with the same sensors, the user chooses."""
    streams = [stream for _, found in sheets for stream in found]
    if len(sheets) < 2 or not _rivals(streams):
        return streams
    titles = [table.title for table, _ in sheets]
    subject = "sheet of " + ", ".join(titles)
    if context.columns.get(subject) in titles:
        return sheets[titles.index(context.columns[subject])][1]
    text = Text("Which of the sheets {sheets} holds the test?", sheets=listed(titles))
    choices = tuple((title, Text("{name}", name=title)) for title in titles)
    reason = Text("Several sheets hold the same sensors, so choose the “{subject}”.", subject=subject)
    raise NeedsInput(reason, (Question("columns", subject, text, titles[0], choices),))


def _rivals(streams: Sequence[Stream]) -> tuple[Stream, Stream] | None:
    """Two different signals that claim to be the same."""
    seen: dict[tuple[str, str, int], Stream] = {}
    for stream in streams:
        other = seen.setdefault((key_of(stream.label), stream.kind, stream.rank), stream)
        if other is not stream and not np.array_equal(other.values, stream.values, equal_nan=True):
            return other, stream
    return None


def _best(streams: Sequence[Stream]) -> list[Stream]:
    """One stream for each quantity of each sensor, under one spelling of its label."""
    best: dict[tuple[str, str], Stream] = {}
    labels: dict[str, str] = {}
    for stream in streams:
        stream.label = labels.setdefault(key_of(stream.label), stream.label)
        if stream.rank > best.setdefault((stream.label, stream.kind), stream).rank:
            best[stream.label, stream.kind] = stream
    if rivals := _rivals([stream for stream in streams if stream.rank == best[stream.label, stream.kind].rank]):
        text = Text(
            "{first} and {second} both hold the sensor “{label}”; give the files of one test at a time.",
            first=rivals[0].file,
            second=rivals[1].file,
            label=rivals[0].label,
        )
        raise InputError(text)
    return list(best.values())


def _with_values(streams: Sequence[Stream], context: Context) -> list[Stream]:
    """Without the streams that have an empty axis. An accelerometer never reads exactly 0, 0, 0: that is a filler."""
    silent = {}
    for stream in streams:
        x, y, z = stream.values.T
        if stream.kind == "acc" and not x.all() and (zeros := (x == 0) & (y == 0) & (z == 0)).any():
            silent[stream.label, stream.clock] = zeros
    kept = []
    for stream in streams:
        if (zeros := silent.get((stream.label, stream.clock))) is not None:
            stream.values = np.where(zeros[:, None] & (stream.values == 0), np.nan, stream.values)
        if np.isfinite(stream.values[:1]).sum() == 3 or np.isfinite(stream.values).all(axis=1).any():
            kept.append(stream)
    for label in dict.fromkeys(stream.label for stream in streams):
        if (site := site_of(label)) in _CORE_SITES and not any(s.label == label and s.kind != "mag" for s in kept):
            text = Text(
                "The {site} sensor recorded nothing. Check that it is charged and switched on.", site=SITES[site]
            )
            context.note(Finding("sensor_missing", "warning", text, site))
    return kept


def _check_length(source: Source, columns: Mapping[str, str], rate_hz: float) -> None:
    """Refuse a large table that its first rows show to be far too long, before the rest is loaded."""
    opening = source.opening()
    if opening.scale == 1:
        return
    try:
        found = collect([opening], columns)
        timelines = [timeline_of(stream) for stream in found.streams[:1]]
    except InputError:
        return
    if any(known.mixed_rates for known in found.formats):
        return
    for timeline in timelines:
        limits.check_duration(len(timeline.positions) * opening.scale / (timeline.rate_hz or rate_hz) / 1.02)
    if not (found.formats or found.lab_sources) and source.size > limits.MAX_FILE_BYTES:
        raise found.left_out[0]
