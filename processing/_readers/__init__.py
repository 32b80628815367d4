"""Files in, one `Recording` out.

`sources` opens what the user gave, `delimited` and `workbook` make tables of it, a reader in `formats` picks the
signals, `units` and `timeline` settle units and time, and `align` puts all sensors on one clock.
"""

from processing._readers.inspection import Inspection, inspect
from processing._readers.limits import MAX_DURATION_S, MAX_FILE_BYTES, MAX_FILES, MAX_UNPACKED_BYTES
from processing._readers.names import started_at_from_name
from processing._readers.numbers import parse_number
from processing._readers.reading import read, read_as_told
from processing._readers.rows import read_rows
from processing._readers.sorting import Peek, group_files, peek

__all__ = [
    "MAX_DURATION_S",
    "MAX_FILES",
    "MAX_FILE_BYTES",
    "MAX_UNPACKED_BYTES",
    "Inspection",
    "Peek",
    "group_files",
    "inspect",
    "parse_number",
    "peek",
    "read",
    "read_as_told",
    "read_rows",
    "started_at_from_name",
]
