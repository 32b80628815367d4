"""Which columns of a wide table make which sensor."""

from collections import Counter
from collections.abc import Container, Mapping
from dataclasses import dataclass, field

from processing._errors import InputError
from processing._readers.formats.base import Triple
from processing._readers.formats.headers import Channel, Timing, meaning_of
from processing._readers.labels import key_of
from processing._readers.streams import Kind
from processing._readers.table import Table
from processing._readers.units import unit_of
from processing._text import Text

Group = tuple[str, str, Kind]
"""A sensor's serial and label as keys, and a quantity."""


@dataclass
class Layout:
    """`unknown` lists the columns without a meaning, `broken` the missing axes of signals that have others."""

    names: list[str]
    units: list[str]
    first_row: int
    triples: list[Triple] = field(default_factory=list)
    timings: dict[int, Timing] = field(default_factory=dict)
    unknown: list[int] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)
    lacks_gravity: bool = False

    def described(self, column: int) -> str:
        return f"{self.names[column]} {self.units[column]}"


def header_row(table: Table) -> int | None:
    """The row above the numbers that names the most channels, if it names three or more."""
    counts = [sum(isinstance(meaning_of(cell), Channel) for cell in row) if len(row) > 2 else 0 for row in table.top]
    return counts.index(max(counts)) if max(counts, default=0) >= 3 else None


def layout_of(table: Table, answers: Mapping[str, str]) -> Layout:
    """An answer counts only for a column that is not understood without it, and for a channel that is still missing."""
    layout = _frame(table)
    meanings = [meaning_of(name) for name in layout.names]
    groups: dict[Group, dict[str, tuple[int, Channel]]] = {}
    for column, meaning in enumerate(meanings):
        if isinstance(meaning, Channel):
            if meaning.has_gravity:
                _add(groups, column, meaning, table, layout)
            layout.lacks_gravity |= not meaning.has_gravity
        elif meaning:
            layout.timings[column] = meaning
    for column, name in enumerate(layout.names):
        if meanings[column] is None and not _apply(answers.get(name), column, groups, layout):
            layout.unknown.append(column)
    _collect(groups, table, layout)
    return layout


def _frame(table: Table) -> Layout:
    """The names and units. A column without a name of its own is called by its place."""
    header = header_row(table)
    if header is None:
        width = sum(map(bool, table.head[-1]))
        header = next(
            (row for row, cells in enumerate(table.top) if 2 * sum(map(bool, cells)) > width), len(table.top) - 1
        )
    first_row = table.first_numbers(header)
    width = max(len(row) for row in table.head[max(header, 0) :])
    cells = [table.cell(header, column) for column in range(width)]
    counts = Counter(cells)
    names = [
        cell if cell and (counts[cell] == 1 or meaning_of(cell)) else f"{cell} column {column + 1} of {width}".strip()
        for column, cell in enumerate(cells)
    ]
    units = [table.cell(header + 1, column) if first_row > header + 1 else "" for column in range(width)]
    return Layout(names, units, first_row)


def _add(
    groups: dict[Group, dict[str, tuple[int, Channel]]], column: int, channel: Channel, table: Table, layout: Layout
) -> None:
    axes = groups.setdefault((key_of(channel.serial), key_of(channel.label), channel.kind), {})
    first, _ = axes.setdefault(channel.axis, (column, channel))
    rows = range(layout.first_row, len(table.head))
    if first != column and any(table.cell(row, first) != table.cell(row, column) for row in rows):
        text = Text(
            "{name} has two different columns called “{header}”; give each sensor's columns a name of their own.",
            name=table.name,
            header=layout.names[column],
        )
        raise InputError(text)


def _apply(
    answer: str | None, column: int, groups: dict[Group, dict[str, tuple[int, Channel]]], layout: Layout
) -> bool:
    meaning = meaning_of(answer or "")
    if isinstance(meaning, Timing) and not layout.timings:
        layout.timings[column] = meaning
        layout.units[column] += f" {answer}"
    elif isinstance(meaning, Channel):
        serial = next((serial for serial, label, _ in groups if label == key_of(meaning.label)), "")
        axes = groups.setdefault((serial, key_of(meaning.label), meaning.kind), {})
        counts = any(axis.isdigit() for axis in axes)
        axis = str("xyz".index(meaning.axis) + ("3" in axes)) if counts and meaning.axis in "xyz" else meaning.axis
        axes.setdefault(axis, (column, meaning))
    return answer is not None


def _letter(axis: str, axes: Container[str]) -> str:
    return "xyz"[int(axis) - ("3" in axes)] if axis.isdigit() else axis


def _collect(groups: dict[Group, dict[str, tuple[int, Channel]]], table: Table, layout: Layout) -> None:
    serials = Counter(label for _, label in {group[:2] for group in groups})
    for (_, key, kind), axes in groups.items():
        order = next((order for order in ("xyz", "012", "123") if set(order) <= set(axes)), None)
        if order is None:
            named = [channel for column, channel in axes.values() if meaning_of(layout.names[column])]
            if named and kind != "mag":
                present = {_letter(axis, axes) for axis in axes}
                layout.broken += [f"{named[0].label}_{kind}_{axis}" for axis in "xyz" if axis not in present]
            continue
        column, channel = axes[order[0]]
        label = f"{channel.serial} {channel.label}".strip() if serials[key] > 1 else channel.label
        spelled = channel.spelled_unit or layout.units[column] or layout.names[column].partition("(")[2]
        unit = unit_of(kind, spelled)
        if kind != "mag" or unit or not spelled:
            aliases = tuple(filter(None, (channel.label, channel.serial)))
            layout.triples.append(Triple(label or table.title, kind, [axes[axis][0] for axis in order], unit, aliases))
