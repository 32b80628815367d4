"""What all services share: the guarded transaction, and edits that cannot overwrite each other."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import pghistory
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction
from django.db.models import Model
from django.http import Http404
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.errors import Conflict, EditedMeanwhile, StudyLocked
from studies.models import Recording, Session, Study
from studies.models.rules import Versioned

M = TypeVar("M", bound=Model)
V = TypeVar("V", bound=Versioned)


@contextmanager
def writing(
    by: Access, permission: Permission = Permission.DATA_EDIT, *, reason: str = "", even_if_locked: bool = False
) -> Iterator[None]:
    """One transaction in which `by` changes the study. The audit trail takes the actor and reason from here."""
    by.require(permission)
    try:
        with transaction.atomic(), pghistory.context(user=by.user.pk, **({"reason": reason} if reason else {})):
            if study_hold(by.study.pk) == Study.State.LOCKED and not even_if_locked:
                raise StudyLocked
            yield
    except IntegrityError as error:  # a rule that held when we checked, and that a simultaneous change has broken
        raise Conflict(_("This clashes with a change that was just made. Reload and try again.")) from error


def study_hold(study_pk: int) -> str:
    """Returns the study's state, and keeps it so until this transaction ends.

    Writers do not wait for each other under this lock. Locking the study takes `FOR UPDATE`, and so waits for them.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT state FROM studies_study WHERE id = %s FOR KEY SHARE", [study_pk])
        return str(cursor.fetchone()[0])


def row_lock(by: Access, row: M) -> M:
    """The row as it is now, locked. A row of another study is not found."""
    if isinstance(row, Recording):
        recording_lock(study_pk=by.study.pk, recording_pk=row.pk)
    rows = type(row)._default_manager.select_for_update(no_key=True)
    scope = {"pk": by.study.pk} if isinstance(row, Study) else {"study": by.study}
    fresh = rows.filter(**scope).filter(pk=row.pk).first()
    if fresh is None:
        raise Http404
    return fresh


def recording_lock(*, study_pk: int, recording_pk: int) -> None:
    """Locks go from child to visit to recording to job. Keeping to that order everywhere rules out deadlocks."""
    recording = Recording.objects.filter(study=study_pk, pk=recording_pk)
    list(Session.objects.filter(pk__in=recording.values("session")).select_for_update(no_key=True).values("pk"))
    list(recording.select_for_update(no_key=True).values("pk"))


def row_save(row: M) -> M:
    row.full_clean()
    row.save()
    return row


def row_edit(by: Access, row: V, changes: Mapping[str, Any], *, version: int | None) -> tuple[V, set[str]]:
    """Locks the row and applies `changes` without saving; returns it with the names of the fields that differ.

    `version` is the one that the user saw. None skips the check, for callers that send only what they change.
    """
    fresh = row_lock(by, row)
    if version is not None and version != fresh.version:
        raise EditedMeanwhile
    changed = {name for name, value in changes.items() if getattr(fresh, name) != value}
    for name in changed:
        setattr(fresh, name, changes[name])
    fresh.version += bool(changed)
    return fresh, changed


def reason_required(reason: str) -> str:
    if not reason.strip():
        raise ValidationError({"reason": _("Give a reason. It is kept in the audit trail.")})
    if len(reason) > 500:
        raise ValidationError({"reason": _("Keep the reason to 500 characters.")})
    return reason.strip()
