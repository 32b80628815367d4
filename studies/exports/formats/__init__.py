"""The file formats of a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO

from studies.exports.column import Column
from studies.exports.formats import excel, parquet, spss, stata, text
from studies.exports.formats.spool import Spool
from studies.exports.frames import Frames


@dataclass(frozen=True)
class Format:
    """It either streams while the rows are read, or is written once all of them are known."""

    label: str
    media_type: str
    stream: Callable[[Sequence[Column], Frames], Iterator[bytes]] | None = None
    write: Callable[[Spool, IO[bytes]], None] | None = None
    most_rows: int | None = None


FORMATS = {
    "csv": Format("CSV", "text/csv; charset=utf-8", stream=text.csv_chunks),
    "json": Format("JSON", "application/json", stream=text.json_chunks),
    "parquet": Format("Parquet", "application/vnd.apache.parquet", write=parquet.write),
    "xlsx": Format("Excel", excel.MEDIA_TYPE, write=excel.write, most_rows=excel.MOST_ROWS),
    "sav": Format("SPSS", "application/x-spss-sav", write=spss.write),
    "dta": Format("Stata", "application/x-stata-dta", write=stata.write),
}
