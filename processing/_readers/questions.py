"""What is asked when only the user can know."""

from collections.abc import Iterable, Sequence

from processing._errors import Question
from processing._readers.table import Table
from processing._sites import SITES, UNUSED
from processing._text import Text

Preview = tuple[tuple[str, ...], ...]
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 6, 40


def rate_question(suggestion_hz: float | None = None) -> Question:
    suggestion = f"{suggestion_hz:g}" if suggestion_hz else None
    return Question("rate_hz", "", Text("How many samples per second (Hz) were recorded?"), suggestion)


def placement_question(label: str, suggestion: str | None) -> Question:
    choices = (*SITES.items(), (UNUSED, Text("leave it out")))
    return Question("placement", label, Text("Where was the sensor “{label}” worn?", label=label), suggestion, choices)


def listed(names: Iterable[str], most: int = 6) -> str:
    """Users' own names, for an argument of a sentence."""
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:most]) + (", …" if len(unique) > most else "")


def preview_of(table: Table, columns: Sequence[int] = ()) -> Preview:
    """The column names and first samples. Title rows stay out, since people write names there."""
    width = len([cell for cell in table.head[min(len(table.top), len(table.head) - 1)] if cell])
    wide = (row for row, cells in enumerate(table.head) if 2 * sum(map(bool, cells)) > width)
    first = max(next(wide, 0), len(table.top) - 3)
    rows = range(first, min(first + _PREVIEW_ROWS, len(table.head)))
    columns = (columns or range(max(len(table.head[row]) for row in rows)))[:_PREVIEW_COLUMNS]
    return tuple(tuple(table.cell(row, column)[:60] for column in columns) for row in rows)
