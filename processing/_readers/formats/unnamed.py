"""Columns whose headers say nothing that we know: whether they hold signals, and what to ask about them."""

from collections.abc import Sequence

import numpy as np

from processing._errors import InputError, NeedsInput, Question
from processing._readers.formats.layout import Layout
from processing._readers.labels import likely_site
from processing._readers.numbers import parse_number
from processing._readers.questions import listed, preview_of
from processing._readers.table import Table
from processing._readers.times import is_clock_text
from processing._recording import GRAVITY_MPS2, Floats
from processing._sites import SITES, UNUSED
from processing._text import Text

_MAX_QUESTIONS = 100


def holds_signals(table: Table) -> bool:
    """Six or more columns of numbers, of which three neighbours read gravity."""
    columns = range(min(len(table.head[-1]), _MAX_QUESTIONS))
    sample = _sample(table, len(table.top), columns)
    return len(sample) >= 3 and np.isfinite(sample).any(axis=0).sum() >= 6 and bool(_accelerometers(sample, in_g=True))


def ask_about_columns(table: Table, layout: Layout) -> None:
    """Asks if a sensor is incomplete or unnamed columns hold another. Other extra columns are no reason to."""
    kinds = {(triple.label, triple.kind) for triple in layout.triples}
    whole = {label for label, kind in kinds if kind == "acc" and (label, "gyr") in kinds}
    halves = {label for label, kind in kinds if kind != "mag"} - whole
    if whole and not halves and not layout.broken and len(layout.unknown) < 6:
        return
    sample = _sample(table, layout.first_row, layout.unknown[:_MAX_QUESTIONS])
    numeric = np.flatnonzero(np.isfinite(sample).any(axis=0))
    columns = [layout.unknown[place] for place in numeric]
    found = _accelerometers(sample[:, numeric], in_g=not whole)
    holds_another = found and len(columns) >= (3 if halves else 6)
    could_complete = (layout.broken and columns) or (halves and not whole and len(columns) >= 3)
    if not (holds_another or could_complete):
        if layout.broken and not whole:
            text = Text("{name} lacks an axis of its sensor; export x, y and z of each signal.", name=table.name)
            raise InputError(text)
        return
    suggested = _suggestions(layout, columns, found)
    suggested |= dict.fromkeys([] if layout.timings else unnamed_times(table, layout)[:1], "time")
    labels = [*halves, *(name.rsplit("_", 2)[0] for name in layout.broken)]
    choices = _choices(sorted(set(labels) - set(SITES)))
    asked = sorted({*columns, *suggested})
    questions = tuple(
        Question(
            "columns",
            name,
            Text("What does the column “{name}” hold?", name=name),
            suggested.get(column, UNUSED),
            choices,
        )
        for column in asked
        for name in [layout.names[column]]
    )
    text = Text("It is not clear what these columns hold: {names}.", names=listed(layout.names[c] for c in asked))
    raise NeedsInput(text, questions, preview_of(table, asked))


def unnamed_times(table: Table, layout: Layout) -> list[int]:
    """The columns of unknown name that open as time does."""
    columns = layout.unknown[:_MAX_QUESTIONS]
    sample = _sample(table, layout.first_row, columns)
    return [
        column
        for column, values in zip(columns, sample.T, strict=True)
        if _is_rising(values) or is_clock_text(table.cell(layout.first_row, column))
    ]


def _sample(table: Table, first_row: int, columns: Sequence[int]) -> Floats:
    rows = range(first_row, min(first_row + 30, len(table.head)))
    values = [[parse_number(table.cell(row, column)) for column in columns] for row in rows]
    return np.array(values, dtype=float).reshape(len(rows), len(columns))


def _is_rising(values: Floats) -> bool:
    """Steadily, as time does."""
    steps = np.diff(values)
    return len(steps) > 1 and steps.min() > 0 and steps.max() < 1.6 * steps.min()


def _accelerometers(sample: Floats, *, in_g: bool) -> list[int]:
    """The first of each three neighbouring columns that together read about 1 g."""
    errors = {}
    for column in range(sample.shape[1] - 2):
        block = sample[:, column : column + 3]
        block = block[np.isfinite(block).all(axis=1)]
        if len(block) and not any(_is_rising(axis) for axis in block.T):
            level = float(np.median(np.linalg.norm(block, axis=1)))
            errors[column] = min(abs(level / unit - 1) for unit in (GRAVITY_MPS2, *([1.0] if in_g else [])))
    found: list[int] = []
    for column in sorted(errors, key=lambda column: (errors[column] > 0.03, column)):
        if errors[column] < 0.2 and all(abs(column - other) >= 6 for other in found):
            found.append(column)
    return sorted(found)


def _suggestions(layout: Layout, columns: Sequence[int], found: Sequence[int]) -> dict[int, str]:
    """The axes that are missing, or else acceleration where gravity shows and angular velocity after it."""
    if layout.broken:
        return dict(zip(columns, layout.broken, strict=False))
    suggested: dict[int, str] = {}
    free = [site for site in ("lumbar", "sternum", "left_foot", "right_foot") if not layout.triples]
    for first in found:
        site = likely_site([layout.names[columns[first]]])
        if site in SITES or (site := next(iter(free), None)):
            free = [other for other in free if other != site]
            names = [f"{site}_{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz"]
            suggested |= dict(zip(columns[first:], names, strict=False))
    return suggested


def _choices(labels: Sequence[str]) -> tuple[tuple[str, Text], ...]:
    choices = [(UNUSED, Text("leave it out")), ("time", Text("time"))]
    sensors: dict[str, str | Text] = {**{label: label for label in labels}, **SITES}
    for key, sensor in sensors.items():
        for axis in "xyz":
            choices.append((f"{key}_acc_{axis}", Text("{sensor}: acceleration {axis}", sensor=sensor, axis=axis)))
        for axis in "xyz":
            choices.append((f"{key}_gyr_{axis}", Text("{sensor}: angular velocity {axis}", sensor=sensor, axis=axis)))
    return tuple(choices)
