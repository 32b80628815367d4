"""Freezing a study's tables, and taking an erased child out of them."""

import hashlib
import uuid
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.cells import as_text
from studies.errors import Conflict
from studies.exports.formats.spool import scratch_file
from studies.exports.package import Cells, package_amend, package_write
from studies.exports.query import Query, consistent_view
from studies.exports.slots import slot
from studies.models import Participant, Recording
from studies.models.snapshot import Snapshot
from studies.services.writing import writing

_RECORDING_COLUMNS = ("recording", "pre_recording", "post_recording")


def snapshot_create(*, by: Access, name: str) -> Snapshot:
    """Also under lock. Uploads and edits go on while the tables are written."""
    by.require(Permission.STUDY_MANAGE)
    snapshot = Snapshot(study=by.study, name=name.strip(), created_by=by.user, created_at=timezone.now())
    _name_check(snapshot)
    query = Query(by)
    with slot(by), scratch_file() as file:
        with consistent_view():
            snapshot.children = {str(pk): code for pk, code in query.children().values_list("pk", "code")}
            package_write(query, snapshot, file)
        with writing(by, Permission.STUDY_MANAGE, even_if_locked=True):
            if query.children().filter(pk__in=snapshot.children).count() < len(snapshot.children):
                raise Conflict(_("A child was withdrawn or erased while the snapshot was made. Make it again."))
            _store(snapshot, file)
    return snapshot


def _name_check(snapshot: Snapshot) -> None:
    snapshot.clean_fields(exclude=["file", "size", "sha256", "children"])
    try:
        snapshot.validate_constraints()
    except ValidationError as error:
        raise ValidationError({"name": error.messages}) from error


def child_erase(participant: Participant) -> None:
    """Their rows go, and so do those of their recordings that were filed under another child at the time."""
    recordings = {
        str(pk) for pk in Recording.objects.filter(session__participant=participant).values_list("pk", flat=True)
    }
    for snapshot in participant.study.snapshots.order_by("pk"):
        code = snapshot.children.pop(str(participant.pk), None)
        without = partial(_without, code=code and as_text(code), recordings=recordings)
        with snapshot.file.open() as old, scratch_file() as new:
            if package_amend(old, new, without, erasures=snapshot.erasures + 1):
                transaction.on_commit(partial(default_storage.delete, snapshot.file.name or ""))
                snapshot.erasures += 1
                _store(snapshot, new)


def _without(row: Cells, *, code: str | None, recordings: set[str]) -> Cells | None:
    if row.get("participant", "") == code or any(row.get(name) in recordings for name in _RECORDING_COLUMNS):
        return None
    return row | {"matched_to": ""} if row.get("matched_to", "") == code else row


def _store(snapshot: Snapshot, file: Any) -> None:
    file.seek(0)
    snapshot.sha256, snapshot.size = hashlib.file_digest(file, "sha256").hexdigest(), file.tell()
    file.seek(0)
    snapshot.file = key = default_storage.save(f"snapshots/{snapshot.study_id}/{uuid.uuid4().hex}", File(file))
    try:
        snapshot.save()
    except Exception:
        default_storage.delete(key)
        raise
