"""The formats that are read. To add one, write a module with a `Format` and list it here."""

import re

from processing._readers import refusals
from processing._readers.formats import (
    apdm_csv,
    bids,
    delsys,
    opal,
    phyphox,
    physilog,
    sensor_logger,
    shimmer,
    wide,
    xio,
    xsens,
)
from processing._readers.formats.base import Format
from processing._readers.refusals import Unusable
from processing._readers.sources import Source
from processing._readers.streams import Context
from processing._readers.table import Table

__all__ = ["Format", "format_of", "opal", "refusal_of"]

_BY_CONTENT = (
    apdm_csv.FORMAT_7,
    apdm_csv.OLDER,
    xsens.DOT,
    xsens.MT_MANAGER,
    physilog.FORMAT,
    delsys.FORMAT,
    shimmer.FORMAT,
    xio.NGIMU,
    xio.XIMU3,
    sensor_logger.FORMAT,
    phyphox.FORMAT,
    bids.FORMAT,
    wide.CLINIC,
    wide.PLAIN,
    wide.OPAL_STUDY,
    wide.WIDE,
)
_RESULTS = r"(^|\|)measure\|.*\b(mean|stdev)\b|(gait|turns|postural sway|anticipatory postural adjustment) - [a-z]"


def format_of(table: Table, context: Context, *, ask: bool = False) -> Format | None:
    """With `ask`, for a table that no format knows: one that holds signals whose columns the user can name."""
    candidates = (wide.UNNAMED,) if ask else _BY_CONTENT
    if not table.head or (ask and (table.find(_RESULTS) is not None or bids.is_sidecar(table))):
        return None
    return next((candidate for candidate in candidates if candidate.claims(table, context)), None)


def refusal_of(source: Source) -> Unusable:
    """Why a file that no format claims is of no use."""
    tables = [table for table in source.tables if table.head]
    if not tables and (source.is_workbook or (source.tables and not re.search(rb"[0-9A-Za-z]", source.magic))):
        return refusals.empty(source.name)
    if any(table.find(_RESULTS) is not None for table in tables) or source.name.lower() == "subjectmetadata.xml":
        return refusals.mobility_lab_results(source.name)
    if any(bids.is_sidecar(table) for table in tables):
        return bids.incomplete(source.name)
    if any(len(table.top) < len(table.head) for table in tables):
        return refusals.no_imu(source.name)
    return refusals.unknown(source.name)
