"""The sampling rate: the file's, else the protocol's, else the user's. Never a default."""

from collections.abc import Sequence
from dataclasses import dataclass

from processing._errors import Question
from processing._findings import Finding
from processing._readers.questions import rate_question
from processing._readers.scan import Scan
from processing._readers.streams import Clock, Stream
from processing._readers.timeline import Timeline, timeline_of
from processing._text import Text


@dataclass(frozen=True)
class Rates:
    """`fallback_hz` is for the timelines without a rate. If they need one and there is none, `question` asks."""

    timelines: dict[Clock, Timeline]
    fallback_hz: float
    question: Question | None
    reason: Text


def rates_of(streams: Sequence[Stream], found: Scan, given_hz: float | None, assumed_hz: float | None) -> Rates:
    timelines: dict[Clock, Timeline] = {}
    for stream in streams:
        if stream.clock not in timelines:
            timelines[stream.clock] = timeline = timeline_of(stream)
            for finding in _remarks(stream, timeline):
                found.context.note(finding)
    unknown = [stream for stream in streams if timelines[stream.clock].rate_hz is None]
    rough_hz = next((stream.clock.rough_hz for stream in unknown if stream.clock.rough_hz), None)
    name = (unknown or streams)[0].file
    if any(stream.clock.rounded_away for stream in unknown):
        reason = Text("The times in {name} have been rounded away, so its sampling rate is unknown.", name=name)
    else:
        reason = Text("{name} holds neither times nor a sampling rate.", name=name)
    rate_hz = assumed_hz or given_hz
    if not unknown:
        return Rates(timelines, 0.0, None, reason)
    if not rate_hz:
        return Rates(timelines, 0.0, rate_question(round(rough_hz) if rough_hz else found.formats[0].usual_hz), reason)
    if assumed_hz:
        text = Text("{reason} The study's {rate:g} Hz was assumed.", reason=reason, rate=rate_hz)
        found.context.note(Finding("rate_assumed", "info", text))
    else:
        text = Text("{reason} The {rate:g} Hz that was entered is used.", reason=reason, rate=rate_hz)
        found.context.note(Finding("rate_entered", "info", text))
    if rough_hz and abs(rough_hz / rate_hz - 1) > 0.03:
        text = Text(
            "The file suggests about {rough:.0f} Hz, but {rate:g} Hz was used. "
            "Check the rate: every time and speed depends on it.",
            rough=rough_hz,
            rate=rate_hz,
        )
        found.context.note(Finding("rate_conflict", "warning", text))
    return Rates(timelines, float(rate_hz), None, reason)


def _remarks(stream: Stream, timeline: Timeline) -> list[Finding]:
    findings = []
    stated_hz = stream.clock.stated_hz
    if stated_hz and timeline.rate_hz and abs(timeline.rate_hz / stated_hz - 1) > 0.01:
        text = Text(
            "The file states {stated:g} Hz, but its times give {rate:.1f} Hz, which was used. Check the export.",
            stated=stated_hz,
            rate=timeline.rate_hz,
        )
        findings.append(Finding("rate_conflict", "warning", text))
    if timeline.basis == "rows" and stream.table and stream.table.spacing_rows:
        text = Text("Empty rows between the samples were skipped: {count}.", count=stream.table.spacing_rows)
        findings.append(Finding("rows_skipped", "info", text))
    return findings
