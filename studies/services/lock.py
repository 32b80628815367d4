"""Locking a study, which freezes its data. `writing` refuses changes politely; triggers refuse all others."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.errors import Conflict
from studies.models import Study
from studies.services.writing import reason_required, writing


@contextmanager
def writing_alone(by: Access, *, reason: str = "", even_if_locked: bool = False) -> Iterator[Study]:
    """Like `writing`, for a PI, but first waits for the study's other writers and then holds them off."""
    by.require(Permission.STUDY_MANAGE)
    with transaction.atomic():
        study = Study.objects.select_for_update().get(pk=by.study.pk)
        with writing(by, Permission.STUDY_MANAGE, reason=reason, even_if_locked=even_if_locked):
            yield study


def study_lock(*, by: Access, reason: str = "") -> None:
    """Analyses that are still owed wait for the unlock."""
    with writing_alone(by, reason=reason):
        _state_set(by, Study.State.LOCKED)


def study_unlock(*, by: Access, reason: str) -> None:
    with writing_alone(by, reason=reason_required(reason), even_if_locked=True) as study:
        if not study.is_locked:
            raise Conflict(_("The study is not locked."))
        _state_set(by, Study.State.OPEN)


def _state_set(by: Access, state: Study.State) -> None:
    Study.objects.filter(pk=by.study.pk).update(state=state, version=F("version") + 1)
    by.study.refresh_from_db(fields=["state", "version"])
