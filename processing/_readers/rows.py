"""Small tables of text, such as lists of participants."""

import os
from pathlib import Path

from processing._errors import InputError
from processing._readers.sources import open_sources
from processing._text import Text

MAX_TABLE_BYTES = 2**25
MAX_TABLE_CELLS = 2_000_000


def read_rows(path: str | os.PathLike[str]) -> list[list[str]]:
    """The first sheet with content, or a text table, as equally wide rows of trimmed text.

    Empty rows are kept, so that an index plus 1 is the row's number in a spreadsheet. Dates in a workbook come as
    ISO text; what was typed as text stays as it is.
    """
    sources = open_sources([path])
    name = Path(path).name
    too_large = InputError(Text("{name} is too large for a table to import; split it into smaller ones.", name=name))
    if sum(source.size for source in sources) > MAX_TABLE_BYTES:
        raise too_large
    if len(sources) != 1 or not (sources[0].tables or sources[0].is_workbook):
        raise InputError(Text("{name} is not a table; save it as .xlsx or .csv.", name=name))
    table = next((table for table in sources[0].tables if table.head), None)
    if table is None:
        raise InputError(Text("{name} is empty.", name=name))
    rows = table.rows()
    while not any(rows[-1]):
        rows.pop()
    width = max(column + 1 for row in rows for column, cell in enumerate(row) if cell)
    if width * len(rows) > MAX_TABLE_CELLS:
        raise too_large
    return [row[:width] + [""] * (width - len(row)) for row in rows]
