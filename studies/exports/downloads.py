"""The files that pages and the API hand out. Each is logged before its first byte leaves."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack

from django.http import FileResponse, Http404, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from studies.access import Access, Permission
from studies.exports.bids import bids_chunks
from studies.exports.formats import FORMATS, Format
from studies.exports.formats.spool import Spool, scratch_file
from studies.exports.measures import stride_count
from studies.exports.query import Query, consistent_view
from studies.exports.slots import slot
from studies.exports.tables import TABLES, Table
from studies.models import RecordingFile
from studies.models.snapshot import Snapshot
from studies.services.audit import Event, event_log


def table_download(query: Query, table: str, extension: str) -> HttpResponseBase:
    query.access.require(Permission.DATA_EXPORT)
    if table not in TABLES or extension not in FORMATS:
        raise Http404
    name = f"{table}{'-long' if query.is_long else ''}.{extension}"
    respond = _streamed if FORMATS[extension].stream else _written
    return _download(query.access, name, lambda: respond(query, TABLES[table], FORMATS[extension]))


def _streamed(query: Query, table: Table, file_format: Format) -> HttpResponseBase:
    def chunks() -> Iterator[bytes]:
        assert file_format.stream
        with consistent_view():
            yield from file_format.stream(table.columns(query), table.frames(query))

    return StreamingHttpResponse(chunks(), file_format.media_type)


def _written(query: Query, table: Table, file_format: Format) -> HttpResponseBase:
    assert file_format.write
    with scratch_file() as rows, ExitStack() as unless_sent:
        spool = Spool(table.name, table.columns(query), rows)
        with consistent_view():
            if file_format.most_rows and not query.is_long and table.name == "strides":
                file_format.must_hold(stride_count(query))  # rather than after reading a million of them
            for frame in table.frames(query):
                spool.add(frame)
                file_format.must_hold(spool.rows)
        file = unless_sent.enter_context(scratch_file())
        file_format.write(spool, file)
        file.seek(0)
        unless_sent.pop_all()
    return FileResponse(file, content_type=file_format.media_type)


def bids_download(query: Query) -> HttpResponseBase:
    query.access.require(Permission.STUDY_MANAGE)
    return _download(query.access, "bids.zip", lambda: StreamingHttpResponse(bids_chunks(query), "application/zip"))


def snapshot_download(*, by: Access, snapshot: Snapshot) -> HttpResponseBase:
    by.require(Permission.DATA_EXPORT)
    name = f"snapshot-{slugify(snapshot.name) or snapshot.pk}.zip"
    return _download(by, name, lambda: FileResponse(snapshot.file.open(), content_type="application/zip"))


def _download(by: Access, name: str, respond: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    """Its slot is free again when the response is closed: once it has been sent, or the client has gone."""
    with ExitStack() as held:
        held.enter_context(slot(by))
        response = respond()
        event_log(by=by, event=Event.EXPORT, what=name)
        response["Content-Disposition"] = content_disposition_header(True, f"{by.study.slug}-{name}") or ""
        response._resource_closers.append(held.pop_all().close)  # type: ignore[attr-defined]
    return response


def raw_file_download(*, by: Access, file: RecordingFile) -> HttpResponseBase:
    by.require(Permission.IDENTITY_VIEW)
    event_log(by=by, event=Event.DOWNLOAD, what=file.name, recording=file.recording)
    name = "".join(character if character.isprintable() else "_" for character in file.name)
    return FileResponse(file.file.open(), as_attachment=True, filename=name, content_type="application/octet-stream")
