"""What the readers of all formats share."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from processing._readers.labels import key_of
from processing._readers.streams import Clock, Context, Kind, Stream
from processing._readers.table import Table
from processing._recording import Floats

_SUMMARY = re.compile(r"total|sum|mean|average|median|min|max|sd|std|gesamt|mittel", re.IGNORECASE)


@dataclass(frozen=True)
class Format:
    """`claims` looks only at the rows above the numbers.

    `partial`: a file holds one sensor or quantity. `mixed_rates`: its columns run at different rates.
    `opal_axes`: worn upright on the trunk, a sensor's x points down. `usual_hz` is only ever suggested.
    """

    name: str
    claims: Callable[[Table, Context], bool]
    read: Callable[[Table, Context], list[Stream]]
    partial: bool = False
    mixed_rates: bool = False
    opal_axes: bool = False
    usual_hz: float | None = None


@dataclass(frozen=True)
class Triple:
    """The columns of x, y and z of one quantity."""

    label: str
    kind: Kind
    columns: Sequence[int]
    unit: float | None
    aliases: tuple[str, ...] = ()
    rank: int = 0


class Sheet:
    """A table's signal columns and some more, read in one pass."""

    def __init__(
        self, table: Table, first_row: int, triples: Sequence[Triple], more: Iterable[int | None] = ()
    ) -> None:
        self.table, self.first_row, self.triples = table, first_row, triples
        columns = sorted(
            {*(column for triple in triples for column in triple.columns), *(c for c in more if c is not None)}
        )
        self._place = {column: place for place, column in enumerate(columns)}
        values = table.numbers(first_row, columns)
        self._values = values[: _rows_above_footer(table, first_row, values)]

    def column(self, column: int) -> Floats:
        return self._values[:, self._place[column]]

    def stream(self, triple: Triple, clock: Clock, rows: int | None = None) -> Stream:
        x, y, z = places = [self._place[column] for column in triple.columns]
        values = self._values[:rows, x : z + 1] if (y, z) == (x + 1, x + 2) else self._values[:rows, places]
        return Stream(
            triple.label, triple.kind, values, triple.unit, clock, self.table, aliases=triple.aliases, rank=triple.rank
        )

    def streams(self, clock: Clock) -> list[Stream]:
        return [self.stream(triple, clock) for triple in self.triples]


def _rows_above_footer(table: Table, first_row: int, values: Floats) -> int:
    """Without the notes and the rows of sums or means that people put below a table."""
    if np.isfinite(values[-1:, 0]).all():
        return len(values)
    captions = table.texts(first_row, 0)
    rows = len(values)
    while rows > 1 and (np.isnan(values[rows - 1]).all() or _SUMMARY.match(captions[rows - 1])):
        rows -= 1
    return rows


def matching(pattern: str) -> Callable[[Table, Context], bool]:
    return lambda table, _: table.find(pattern) is not None


def columns_named(table: Table, header: int) -> dict[str, int]:
    """Each name in a row, in lower case and without spaces or punctuation, with its first column."""
    return {key_of(cell): column for column, cell in reversed(list(enumerate(table.head[header])))}


def axes(names: dict[str, int], pattern: str) -> list[int] | None:
    """The columns whose names are `pattern` with x, y and z in place of `{}`."""
    keys = [pattern.format(axis) for axis in "xyz"]
    return [names[key] for key in keys] if all(key in names for key in keys) else None


def folder_label(table: Table, context: Context, alone: str) -> str:
    """For devices that write a folder each: the folder's name if there are several, so that they stay apart."""
    twins = [other for other in context.tables if other.title.lower() == table.title.lower()]
    return table.path.parent.name if len({other.path.parent for other in twins}) > 1 else alone
