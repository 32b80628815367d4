"""A study's members: their roles, the end of their access, and removal. All of it goes on under lock."""

import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.errors import Conflict, EditedMeanwhile
from studies.models import Membership, Role
from studies.services.accounts import accounts_hold, lasting_pis
from studies.services.writing import row_lock, row_save, writing


def member_update(
    *,
    by: Access,
    membership: Membership,
    role: str,
    expires_on: datetime.date | None,
    seen: str | None = None,
    reason: str = "",
) -> Membership:
    """`seen` is `member_terms` as the user saw them, so that two PIs cannot overwrite each other."""
    with writing(by, Permission.STUDY_MANAGE, reason=reason, even_if_locked=True):
        accounts_hold()
        membership = row_lock(by, membership)
        if seen is not None and seen != member_terms(membership):
            raise EditedMeanwhile
        if expires_on != membership.expires_on:
            expiry_check(expires_on)
        if role != Role.PI or expires_on:
            _another_pi_required(membership)
        membership.role, membership.expires_on = role, expires_on
        return row_save(membership)


def member_remove(*, by: Access, membership: Membership, reason: str = "") -> None:
    with writing(by, Permission.STUDY_MANAGE, reason=reason, even_if_locked=True):
        accounts_hold()
        membership = row_lock(by, membership)
        _another_pi_required(membership)
        membership.delete()


def member_terms(membership: Membership) -> str:
    return f"{membership.role}:{membership.expires_on or ''}"


def expiry_check(expires_on: datetime.date | None) -> None:
    if expires_on and expires_on < timezone.localdate():
        raise ValidationError({"expires_on": _("This day has passed. Choose today or a later one.")})


def _another_pi_required(membership: Membership) -> None:
    if not lasting_pis(membership.study_id).exclude(pk=membership.pk).exists():
        raise Conflict(_("A study always keeps a PI whose access does not end. Make someone else a PI first."))
