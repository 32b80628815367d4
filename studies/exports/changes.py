"""The rows of changes, from the same code as the dashboards."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from studies.exports.column import Column
from studies.exports.columns import MIXED
from studies.exports.facts import child_facts, pairs_text, settings_text
from studies.exports.frames import Frames, Row, frames_of
from studies.exports.query import Query
from studies.models import Cohort, Quality
from studies.outcomes.changes import Change, Outcomes
from studies.outcomes.pairs import Pair
from studies.outcomes.records import Measurement


def change_facts(change: Change) -> Row:
    return _pair_facts(change.pair) | _verdict_facts(change)


def _pair_facts(pair: Pair) -> Row:
    """Of a complete pair. What differs between its two visits is "mixed"."""
    pre, post, visit = pair.first, pair.post or pair.first, pair.visit

    def shared(name: str) -> Any:
        earlier, later = (_method(each)[name] for each in (pre, post))
        return (earlier if earlier == later else MIXED) or None

    qualities = [quality for quality in Quality.values if quality in (pre.quality, post.quality)]
    return {name: shared(name) for name in _method(pre)} | {
        "participant": visit.child.code,
        "cohort": visit.child.cohort,
        "block": visit.block,
        "therapy": visit.therapy,
        "timepoint": post.visit.timepoint,
        "condition": visit.condition,
        "test": pre.basis.test,
        "age_years": visit.age_years,
        "days_between": pair.days,
        "pre_recording": pre.recording_pk,
        "post_recording": post.recording_pk,
        "simulated": pre.basis.is_simulated or post.basis.is_simulated,
        "quality": qualities[-1] if qualities else None,
    }


def _method(measurement: Measurement) -> Row:
    basis = measurement.basis
    settings, sources = settings_text(json.loads(basis.settings or "{}")), pairs_text(dict(basis.sources))
    return {"origin": basis.origin, "method_version": basis.method_version, "settings": settings, "sources": sources}


def _verdict_facts(change: Change) -> Row:
    interval, expected = change.interval, change.standard.expected
    return {
        "parameter": change.parameter.key,
        "unit": change.parameter.unit,
        "pre": change.pre,
        "post": change.post,
        "change": change.change,
        "change_low": interval and interval.low,
        "change_high": interval and interval.high,
        "mdc95": change.standard.mdc95,
        "expected_low": expected and expected.low,
        "expected_high": expected and expected.high,
        "beyond_expected": change.beyond_expected,
        "no_verdict": change.no_verdict and change.no_verdict.value,
        "mismatch": " ".join(change.mismatches) or None,
        "implausible": change.implausible,
    }


def change_frames(query: Query, facts: Sequence[Column], values: Sequence[Column]) -> Frames:
    return frames_of(
        _rows(query, {column.key: column.name for column in values}), facts if query.is_long else [*facts, *values]
    )


def _rows(query: Query, names: dict[str, str]) -> Iterator[Row]:
    children = child_facts(query)
    every = Outcomes(query.access, names).every_change()
    for pair, changes in groupby((each for each in every if each.parameter.key in names), lambda each: each.pair):
        row = _pair_facts(pair)
        if pair.visit.child.pk not in children or not _is_wanted(query, row):
            continue
        row |= children[pair.visit.child.pk]
        if query.is_long:
            yield from (row | _verdict_facts(change) for change in changes)
        else:
            found = list(changes)
            row["mismatch"] = " ".join(dict.fromkeys(reason for change in found for reason in change.mismatches))
            yield row | {names[change.parameter.key]: change.change for change in found}


def _is_wanted(query: Query, row: Row) -> bool:
    in_block = query.block in (None, row["block"]) or row["cohort"] == Cohort.TD
    return in_block and all(getattr(query, name) in ("", row[name]) for name in ("timepoint", "condition", "test"))
