"""Erasing a child: rows, files, history and every copy. Only the fact that it happened remains."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pgtrigger
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db import connection, models
from django.db.models import F, Q
from django.db.models.deletion import Collector
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from studies.access import Access
from studies.models import Analysis, Participant, Recording
from studies.models.audit import AuditEntry
from studies.privacy import Privacy, privacy_of
from studies.services.audit import Event
from studies.services.lock import writing_alone
from studies.services.writing import row_lock

ERASERS: list[str] = ["studies.lab.training.child_erase", "studies.services.snapshots.child_erase"]
"""Functions that take a child out of whatever does not hang on their record. Each is called before it is deleted."""

REDACTED = "[…]"


class Ground(models.TextChoices):
    """A choice rather than free text, which would outlive the erasure with whatever was typed into it."""

    REQUESTED = "requested", gettext_lazy("The family asked for it.")
    MISTAKE = "mistake", gettext_lazy("The child was enrolled by mistake.")
    RETENTION = "retention", gettext_lazy("The data may no longer be kept.")


def participant_erase(*, by: Access, participant: Participant, ground: str = Ground.REQUESTED) -> None:
    """Also under lock. The files go last, but before the commit: if it fails, the PI can see that and try again."""
    if ground not in Ground.values:
        raise ValidationError({"ground": _("Choose why the data are erased.")})
    with writing_alone(by, even_if_locked=True), _erasing():
        participant = row_lock(by, participant)
        for eraser in ERASERS:
            import_string(eraser)(participant)
        codes = _distinctive_codes(participant)
        _history_erase(participant)
        files = _rows_delete(participant)
        if codes:
            _mentions_redact(by, codes)
        AuditEntry.objects.create(study=by.study, actor=by.user, action=Event.ERASURE, after={"ground": ground})
        for name in files:
            default_storage.delete(name)


@contextmanager
def _erasing() -> Iterator[None]:
    """Lifts the lock and what makes rows permanent, and stops the audit, which would copy what is deleted."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL midline.erasing = 'on'")
        yield
        cursor.execute("SET LOCAL midline.erasing = 'off'")


def _history_erase(participant: Participant) -> None:
    """A recording's history goes with the child who has it now, whoever it was first filed under.

    Of one that was moved away from this child, only the analyses go that were made with this child's height and mass.
    """
    entries = AuditEntry.objects.filter(study=participant.study_id)
    moved_away = Recording.objects.filter(study=participant.study_id).exclude(session__participant=participant)
    misfiled = entries.filter(participant=participant, recording__in=moved_away)
    with_their_size = [int(pk) for pk in misfiled.filter(subject="analysis").values_list("subject_pk", flat=True)]
    Analysis.objects.filter(pk__in=with_their_size).exclude(recording__current=F("pk")).delete()
    misfiled.update(participant=None)
    entries.about(participant).delete()


def _rows_delete(participant: Participant) -> list[str]:
    """Returns the names of the files that the deleted rows held."""
    collector = Collector(using=connection.alias, origin=participant)
    collector.collect([participant])
    groups = [*collector.data.items(), *((rows.model, rows) for rows in collector.fast_deletes)]
    names = [
        getattr(row, field.name).name
        for model, rows in groups
        for field in model._meta.fields
        if isinstance(field, models.FileField)
        for row in rows
    ]
    collector.delete()
    return [name for name in names if name]


def _distinctive_codes(participant: Participant) -> list[str]:
    """Present and former codes. One like "7" or "A" cannot be told from other words, and another child's must stay."""
    renamings = AuditEntry.objects.filter(participant=participant, subject="participant", before__has_key="code")
    codes = {participant.code, *(entry.before["code"] for entry in renamings)}
    others = participant.study.participants.exclude(pk=participant.pk)
    return [
        code
        for code in codes
        if len(code) >= 3 and not code.isdecimal() and not others.filter(code__iexact=code).exists()
    ]


def _mentions_redact(by: Access, codes: list[str]) -> None:
    """Takes the codes out of the notes and reasons that remain, such as "moved here from CP07", and their history."""
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, codes))})(?![\w]|[-.]\w)", re.IGNORECASE)
    fields = [
        field
        for model in apps.get_app_config("studies").get_models()
        for field in model._meta.fields
        if privacy_of(field) == Privacy.FREE_TEXT and hasattr(model, "study")
    ]
    with pgtrigger.ignore("studies.Correction:only_undone_changes"):
        for field in fields:
            rows = field.model._default_manager.filter(_holds_any(field.name, codes), study=by.study)
            for pk, text in rows.values_list("pk", field.name):
                rows.filter(pk=pk).update(**{field.name: pattern.sub(REDACTED, text)})
    free_text = {"what", *(field.name for field in fields)}  # "what" names the file of an export
    in_json = [json.dumps(code, ensure_ascii=False)[1:-1] for code in codes]
    for entry in AuditEntry.objects.filter(
        _holds_any("before", in_json) | _holds_any("after", in_json), study=by.study
    ):
        for values in (entry.before, entry.after):
            values.update({name: _redacted(values[name], pattern) for name in free_text & values.keys()})
        entry.save(update_fields=["before", "after"])


def _holds_any(name: str, codes: list[str]) -> Q:
    return Q(*((f"{name}__icontains", code) for code in codes), _connector=Q.OR)


def _redacted(value: Any, pattern: re.Pattern[str]) -> Any:
    return pattern.sub(REDACTED, value) if isinstance(value, str) else value
