"""The rows of sessions, walks and strides: facts beside a value for each parameter."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl
from django.db.models import F, Func, IntegerField, QuerySet, TextField, Value
from django.db.models.functions import Cast

from studies.exports.column import Column
from studies.exports.columns import named
from studies.exports.facts import recording_facts
from studies.exports.frames import WIDE_ROWS, Frames, Row, batched, frame_of, lengthened, schema_of, values_of
from studies.exports.query import Query
from studies.models import Analysis, Stride, Walk
from studies.outcomes.parameters import ENTERED

_DOCUMENT = Cast("parameters", TextField())
_OF_RECORDING = ("recording", "analysis", "method_version", "settings", "sources", "quality", "review", "counts")


def session_frames(query: Query, facts: Sequence[Column], values: Sequence[Column]) -> Frames:
    for rows in recording_facts(query):
        analyses = Analysis.objects.filter(pk__in=[row["analysis"] for row in rows if "analysis" in row])
        measured = dict(analyses.values_list("pk", "parameters"))
        parts = _apart(rows, measured) if query.is_long else _together(rows, measured)
        if found := list(parts):
            documents = [json.dumps(document) for _row, document in found]
            yield from _laid_out(query, frame_of([row for row, _document in found], facts), documents, values)


def _together(rows: list[Row], measured: dict[int, Row]) -> Iterator[tuple[Row, Row]]:
    for row in rows:
        entered = {key: value for key, value in row["entered"].items() if value is not None}
        yield row, measured.get(row.get("analysis", 0), {}) | entered


def _apart(rows: list[Row], measured: dict[int, Row]) -> Iterator[tuple[Row, Row]]:
    """What was typed in comes once for each visit, and under its own origin."""
    for row, previous in zip(rows, [{}, *rows], strict=False):
        if row["session"] != previous.get("session"):
            yield row | dict.fromkeys(_OF_RECORDING) | {"origin": ENTERED, "test": ENTERED}, row["entered"]
        if "analysis" in row:
            yield row, measured[row["analysis"]]


def walk_frames(query: Query, facts: Sequence[Column], values: Sequence[Column]) -> Frames:
    walks = Walk.objects.all() if query.include_rejected else Walk.objects.filter(excluded=False)
    return _part_frames(query, walks.annotate(walk=F("number")), named("walk start_s end_s excluded"), facts, values)


def stride_frames(query: Query, facts: Sequence[Column], values: Sequence[Column]) -> Frames:
    own = named("walk stride start_s end_s side steady")
    return _part_frames(query, Stride.objects.annotate(stride=F("number")), own, facts, values)


def stride_count(query: Query) -> int:
    recordings = query.recordings().filter(session__in=query.sessions())
    return Stride.objects.filter(analysis__in=recordings.values("current")).count()


def _part_frames(
    query: Query, parts: QuerySet[Any], own: list[Column], facts: Sequence[Column], values: Sequence[Column]
) -> Frames:
    """The values come as text and are parsed by polars, so that Python never handles them one by one."""
    schema = {"place": pl.Int64, **schema_of(own), "document": pl.String}
    for rows in recording_facts(query):
        rows = [row for row in rows if "analysis" in row]
        shared = frame_of(rows, [column for column in facts if column not in own])
        keys = [row["analysis"] for row in rows]
        place = Func(
            Value(keys), "analysis", template="array_position(%(expressions)s) - 1", output_field=IntegerField()
        )
        found = parts.filter(analysis__in=keys).annotate(place=place, document=_DOCUMENT).order_by("place", "number")
        for batch in batched(found.values_list(*schema).iterator(WIDE_ROWS), WIDE_ROWS):
            frame = pl.DataFrame([row[:-1] for row in batch], schema=list(schema.items())[:-1], orient="row")
            frame = frame.with_columns(pl.col(pl.String).replace("", None))
            both = shared[frame["place"]].hstack(frame.drop("place"))
            yield from _laid_out(query, both, [row[-1] for row in batch], values)


def _laid_out(query: Query, facts: pl.DataFrame, documents: list[str], columns: Sequence[Column]) -> Frames:
    if not columns:
        yield from () if query.is_long else [facts]
    elif query.is_long:
        yield from lengthened(facts, values_of(documents, columns), columns)
    else:
        yield facts.hstack(values_of(documents, columns))
