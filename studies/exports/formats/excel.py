import datetime
import tempfile
from typing import IO, Any

import xlsxwriter
from django.conf import settings

from studies.exports.formats.spool import Spool
from studies.exports.tables import entry_of

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MOST_ROWS = 1_048_575
_EXPLAINED = ("column", "label", "unit", "definition", "source")
_OPTIONS = {
    "constant_memory": True,
    "use_zip64": True,
    "default_date_format": "yyyy-mm-dd",
}


def write(spool: Spool, file: IO[bytes]) -> None:
    """The table on the first sheet, and what its columns mean on the second."""
    with (
        tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as folder,
        xlsxwriter.Workbook(file, _OPTIONS | {"tmpdir": folder}) as workbook,
    ):
        rows = (row for frame in spool.frames() for row in frame.iter_rows())
        _sheet(workbook, spool.name, [column.name for column in spool.columns], rows)
        entries = ([entry_of(column)[name] or None for name in _EXPLAINED] for column in spool.columns)
        _sheet(workbook, "columns", _EXPLAINED, entries)


def _sheet(workbook: Any, name: str, header: Any, rows: Any) -> None:
    """Text is written as text, whatever it starts with. Excel has no dates before 1900."""
    sheet = workbook.add_worksheet(name)
    sheet.freeze_panes(1, 1)
    sheet.set_column(0, len(header) - 1, 16)
    sheet.write_row(0, 0, header, workbook.add_format({"bold": True}))
    for number, row in enumerate(rows, 1):
        for place, value in enumerate(row):
            if value is None:
                continue
            if isinstance(value, str) or (isinstance(value, datetime.date) and value.year <= 1900):
                sheet.write_string(number, place, _plain(str(value)))
            else:
                sheet.write(number, place, value)


def _plain(text: str) -> str:
    """XlsxWriter copies text that looks like its own rich text into the sheet as markup."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
