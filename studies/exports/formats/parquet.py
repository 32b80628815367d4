import json
from typing import IO

from polars.io.plugins import register_io_source

from studies.exports.formats.spool import Spool
from studies.exports.frames import schema_of


def write(spool: Spool, file: IO[bytes]) -> None:
    """The file's metadata has the columns' labels under `labels`, as JSON."""
    labels = json.dumps({column.name: column.title for column in spool.columns})
    rows = register_io_source(lambda *_pushed_down: spool.frames(), schema=schema_of(spool.columns))
    rows.sink_parquet(file, row_group_size=5000, metadata={"labels": labels})
