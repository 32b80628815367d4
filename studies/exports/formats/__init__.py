"""The file formats of a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO

from django.utils.translation import gettext as _

from studies.errors import Conflict
from studies.exports.column import Column
from studies.exports.formats import excel, parquet, spss, stata, text
from studies.exports.formats.spool import Spool
from studies.exports.frames import Frames


class TooManyRows(Conflict):
    code = "too_many_rows"

    def __init__(self) -> None:
        message = _(
            "This table has more than the 1,048,575 rows that an Excel sheet holds. "
            "Choose CSV or Parquet, or ask for fewer children or parameters."
        )
        super().__init__(message)


@dataclass(frozen=True)
class Format:
    """It either streams while the rows are read, or is written once all of them are known."""

    label: str
    media_type: str
    stream: Callable[[Sequence[Column], Frames], Iterator[bytes]] | None = None
    write: Callable[[Spool, IO[bytes]], None] | None = None
    most_rows: int | None = None

    def must_hold(self, rows: int) -> None:
        if self.most_rows is not None and rows > self.most_rows:
            raise TooManyRows


FORMATS = {
    "csv": Format("CSV", "text/csv; charset=utf-8", stream=text.csv_chunks),
    "json": Format("JSON", "application/json", stream=text.json_chunks),
    "parquet": Format("Parquet", "application/vnd.apache.parquet", write=parquet.write),
    "xlsx": Format("Excel", excel.MEDIA_TYPE, write=excel.write, most_rows=excel.MOST_ROWS),
    "sav": Format("SPSS", "application/x-spss-sav", write=spss.write),
    "dta": Format("Stata", "application/x-stata-dta", write=stata.write),
}
