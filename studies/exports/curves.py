"""The rows of mean curves, and of trained models' estimates."""

from collections.abc import Iterator, Sequence

import polars as pl

from processing._catalogue import CURVES, PARAMETERS
from studies.exports.column import Column
from studies.exports.columns import POINTS
from studies.exports.facts import recording_facts
from studies.exports.frames import Frames, Row, batched, frame_of, frames_of
from studies.exports.query import Query
from studies.lab.estimates import estimate_rows
from studies.models import Analysis

_STATISTICS = ("mean", "sd")
_CURVES_AT_ONCE = 100


def curve_frames(query: Query, facts: Sequence[Column], values: Sequence[Column]) -> Frames:
    shared = [column for column in facts if column.name.partition("_")[0] not in ("percent", *_STATISTICS)]
    for rows in batched(_curves(query), _CURVES_AT_ONCE):
        frame = frame_of(rows, shared)
        points = [
            pl.Series(name, [row[name] for row in rows], pl.Array(pl.Float64, len(POINTS))) for name in _STATISTICS
        ]
        if query.is_long:
            percent = pl.Series("percent", [list(POINTS)] * len(rows))
            yield frame.hstack([percent, *(each.arr.to_list() for each in points)]).explode("percent", *_STATISTICS)
        else:
            spread = [each.arr.to_struct([f"{each.name}_{at}" for at in POINTS]).struct.unnest() for each in points]
            yield frame.hstack(spread[0]).hstack(spread[1])


def _curves(query: Query) -> Iterator[Row]:
    kinds = [CURVES[key] for key in dict.fromkeys(query.curve or CURVES)]
    for rows in recording_facts(query):
        for some in batched((row for row in rows if "analysis" in row), 10):
            stored = dict(Analysis.objects.filter(pk__in=[row["analysis"] for row in some]).values_list("pk", "curves"))
            for row in some:
                for kind in kinds:
                    if curve := stored[row["analysis"]].get(kind.key):
                        points = {name: curve[name] or [None] * len(POINTS) for name in _STATISTICS}
                        yield (
                            row
                            | points
                            | {"curve": kind.key, "unit": kind.unit, "over": kind.over, "cycles": curve["count"]}
                        )


def estimate_frames(query: Query, facts: Sequence[Column], values: Sequence[Column]) -> Frames:
    return frames_of(_estimates(query), facts)


def _estimates(query: Query) -> Iterator[Row]:
    recordings: dict[int, Row] | None = None
    for estimate in estimate_rows(query.access):
        if recordings is None:  # most studies have no model, and are spared reading these
            recordings = {
                row["recording"]: row for rows in recording_facts(query) for row in rows if "recording" in row
            }
        key, wanted = estimate["key"], (*query.parameter, *query.curve)
        if estimate["recording"] in recordings and (not wanted or key in wanted):
            kind = PARAMETERS.get(key) or CURVES.get(key)
            yield recordings[estimate["recording"]] | estimate | {"parameter": key, "unit": kind and kind.unit}
