"""The tables, their columns, and the dictionary that explains them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from processing._catalogue import CURVES
from studies.exports.changes import change_frames
from studies.exports.column import Column, parameter_column
from studies.exports.columns import POINTS, named
from studies.exports.curves import curve_frames, estimate_frames
from studies.exports.facts import participant_rows
from studies.exports.frames import Frames, Row, frames_of
from studies.exports.measures import session_frames, stride_frames, walk_frames
from studies.exports.query import Query
from studies.text import localize

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Table:
    """Its columns are `facts`, and then `wide` and a column for each parameter of the `levels`, or else `long`."""

    name: str
    description: "StrOrPromise"
    read: Callable[[Query, Sequence[Column], Sequence[Column]], Frames]
    facts: str
    levels: tuple[str, ...] = ()
    wide: str = ""
    long: str = ""

    def columns(self, query: Query) -> list[Column]:
        return self._facts(query) + ([] if query.is_long else self.values(query))

    def frames(self, query: Query) -> Frames:
        """Use them inside `consistent_view`."""
        names = [column.name for column in self.columns(query)]
        for frame in self.read(query, self._facts(query), self.values(query)):
            yield frame.select(names)

    def values(self, query: Query) -> list[Column]:
        scores = query.access.study.score_names
        return [parameter_column(each, scores) for each in query.parameters() if each.level in self.levels]

    def _facts(self, query: Query) -> list[Column]:
        columns = named(f"{self.facts} {self.long if query.is_long else self.wide}")
        return [column for column in columns if query.shows_identity or not column.identifying]


def dictionary_rows(query: Query) -> Iterator[Row]:
    """Of both layouts, and of no column that the caller does not get."""
    columns: dict[str, Column] = {}
    tables: dict[str, dict[str, None]] = defaultdict(dict)
    for table in TABLES.values():
        for layout in ("wide", "long"):
            for column in table.columns(replace(query, layout=layout)):
                columns[column.name], tables[column.name][table.name] = column, None
    for name, column in columns.items():
        yield entry_of(column) | {"tables": " ".join(tables[name])}
    for curve in CURVES.values():
        meaning = gettext("Its mean over the gait cycles of a recording, at 101 points.")
        if curve.over == "stance":
            meaning = gettext("Its mean over the stance phases of a recording, at 101 points.")
        entry = entry_of(Column(curve.key, "number", localize(curve.label), meaning, curve.unit))
        yield entry | {"type": "curve", "tables": "curves", "short_name": None}


def entry_of(column: Column) -> Row:
    return {name: str(getattr(column, name)) for name in ("label", "unit", "definition", "source", "short_name")} | {
        "column": column.name,
        "type": column.kind,
        "parameter": column.key,
        "categories": " ".join(f"{number}={word}" for number, word in enumerate(column.values, 1)),
    }


def _from_rows(rows: Callable[[Query], Iterator[Row]]) -> Callable[[Query, Sequence[Column], Sequence[Column]], Frames]:
    return lambda query, facts, _values: frames_of(rows(query), facts)


_WHO = "participant cohort pair block timepoint"
_HOW = "origin simulated method_version settings sources quality"
_CHILD = "sex gmfcs subtype affected_side"
_CONTEXT = f"""{_WHO} day date age_years {_CHILD} height_m mass_kg therapy condition
    session recording analysis test {_HOW} review counts"""
_VALUE = "parameter value unit"
_ALL = ("stride", "walk", "recording")

_TABLES = (
    Table(
        "participants",
        _("One row for each child."),
        _from_rows(participant_rows),
        f"participant cohort pair matched_to {_CHILD} birth_month age_years visits consent_date consent_version"
        " origin simulated",
    ),
    Table(
        "sessions",
        _("One row for each visit and type of test, with the values that the dashboards show. Start here."),
        session_frames,
        f"{_CONTEXT} sensor_height_m treatments_planned treatments_given",
        _ALL,
        long=_VALUE,
    ),
    Table(
        "walks",
        _("One row for each straight walk."),
        walk_frames,
        f"{_CONTEXT} walk start_s end_s excluded",
        ("stride", "walk"),
        long=_VALUE,
    ),
    Table(
        "strides",
        _("One row for each stride, in turns too. Only steady strides enter the means."),
        stride_frames,
        f"{_CONTEXT} walk stride start_s end_s side steady",
        ("stride",),
        long=_VALUE,
    ),
    Table(
        "changes",
        _("One row for each pre visit and later visit, with their differences. The long layout adds the verdicts."),
        change_frames,
        f"{_WHO} days_between age_years {_CHILD} therapy condition pre_recording post_recording test {_HOW} mismatch",
        _ALL,
        long="""parameter unit pre post change change_low change_high mdc95 expected_low expected_high
            beyond_expected no_verdict implausible""",
    ),
    Table(
        "curves",
        _("One row for each recording and mean curve, at 101 points of the gait cycle."),
        curve_frames,
        f"{_CONTEXT} curve unit over cycles",
        wide=" ".join(f"{name}_{point}" for name in ("mean", "sd") for point in POINTS),
        long="percent mean sd",
    ),
    Table(
        "estimates",
        _("Forces and moments that a trained model estimated and nothing measured. One row for each value."),
        estimate_frames,
        f"{_CONTEXT} model model_version experimental outside_training in_training {_VALUE} percent low high",
    ),
    Table(
        "dictionary",
        _("What every column means, with its unit and source."),
        _from_rows(dictionary_rows),
        "column label unit definition source type categories tables parameter short_name",
    ),
)
TABLES = {table.name: table for table in _TABLES}
