"""The files that pages and the API hand out. Each is logged before its first byte leaves."""

import tempfile
from collections.abc import Iterator
from typing import IO

from django.conf import settings
from django.http import FileResponse, Http404, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from studies.access import Access, Permission
from studies.exports.bids import bids_chunks
from studies.exports.formats import FORMATS, Format
from studies.exports.formats.spool import spooled
from studies.exports.frames import Frames
from studies.exports.query import Query, consistent_view
from studies.exports.slots import in_slot
from studies.exports.tables import TABLES, Table
from studies.models import RecordingFile
from studies.models.snapshot import Snapshot
from studies.services.audit import Event, event_log


def table_download(query: Query, table: str, extension: str) -> HttpResponseBase:
    query.access.require(Permission.DATA_EXPORT)
    if table not in TABLES or extension not in FORMATS:
        raise Http404
    name = f"{table}{'-long' if query.is_long else ''}.{extension}"
    return in_slot(lambda: _logged(query.access, name, _table_response(query, TABLES[table], FORMATS[extension])))


def _table_response(query: Query, table: Table, file_format: Format) -> HttpResponseBase:
    columns = table.columns(query)
    if file_format.stream:
        return StreamingHttpResponse(file_format.stream(columns, _frames(query, table)), file_format.media_type)
    assert file_format.write
    file: IO[bytes] = tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115 (the response closes it)
    try:
        with spooled(table.name, columns, _frames(query, table), file_format.most_rows) as spool:
            file_format.write(spool, file)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return FileResponse(file, content_type=file_format.media_type)


def _frames(query: Query, table: Table) -> Frames:
    with consistent_view():
        yield from table.frames(query)


def bids_download(query: Query) -> HttpResponseBase:
    query.access.require(Permission.STUDY_MANAGE)
    chunks: Iterator[bytes] = bids_chunks(query)
    return in_slot(lambda: _logged(query.access, "bids.zip", StreamingHttpResponse(chunks, "application/zip")))


def snapshot_download(*, by: Access, snapshot: Snapshot) -> HttpResponseBase:
    by.require(Permission.DATA_EXPORT)
    name = f"snapshot-{slugify(snapshot.name) or snapshot.pk}.zip"
    return in_slot(lambda: _logged(by, name, FileResponse(snapshot.file.open(), content_type="application/zip")))


def _logged(by: Access, name: str, response: HttpResponseBase) -> HttpResponseBase:
    event_log(by=by, event=Event.EXPORT, what=name)
    response["Content-Disposition"] = content_disposition_header(True, f"{by.study.slug}-{name}") or ""
    return response


def raw_file_download(*, by: Access, file: RecordingFile) -> HttpResponseBase:
    by.require(Permission.IDENTITY_VIEW)
    event_log(by=by, event=Event.DOWNLOAD, what=file.name, recording=file.recording)
    name = "".join(character if character.isprintable() else "_" for character in file.name)
    return FileResponse(file.file.open(), as_attachment=True, filename=name, content_type="application/octet-stream")
