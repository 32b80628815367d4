"""Accounts, as the site's administrator manages them. Nothing here opens a study."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pghistory
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.dispatch import Signal
from django.urls import reverse
from django.utils.translation import gettext as _

from studies.errors import Conflict
from studies.models import Membership, Role, User
from studies.services.audit import Event, account_event_log
from studies.services.writing import reason_required, row_save

_FIRST_ACCOUNT = signing.TimestampSigner(salt="midline.first-account")
_FIRST_ACCOUNT_VALID_S = 24 * 3600
_ACCOUNTS_LOCK = 0x6D69646C

account_reclaimed = Signal()
"""Sent with `user` when an address's owner takes over an account that someone else may have set up for it."""


def first_account_path() -> str | None:
    """The link that makes the site's first administrator, or None once there is one."""
    if _administrators().exists():
        return None
    return reverse("accounts:first", args=[_FIRST_ACCOUNT.sign("first")])


def first_account_link_works(token: str) -> bool:
    try:
        _FIRST_ACCOUNT.unsign(token, max_age=_FIRST_ACCOUNT_VALID_S)
    except signing.BadSignature:
        return False
    return not _administrators().exists()


def first_account_create(*, token: str, email: str, name: str, password: str) -> User:
    with transaction.atomic():
        accounts_hold()
        if not first_account_link_works(token):
            raise Conflict(_("This link has been used or has expired."))
        user = account_create(email=email, name=name, password=password, is_site_admin=True)
        address_confirm(user)  # whoever runs the server is trusted with it
        return user


def account_create(*, email: str, name: str, password: str | None, **fields: bool) -> User:
    if User.objects.filter(email__iexact=email).exists():
        raise Conflict(_("There is already an account with this e-mail address. Sign in with it."))
    return User.objects.create_user(email, password, name=name, **fields)


def address_confirm(user: User) -> None:
    EmailAddress.objects.update_or_create(user=user, email=user.email, defaults={"verified": True, "primary": True})


def account_reclaim(user: User) -> bool:
    """For the first sign-on through the hospital, which proves the address. Returns whether it did anything.

    Whoever copied an invitation link could have used it, so a password that was set through one stops working.
    """
    if EmailAddress.objects.filter(user=user, verified=True).exists():
        return False
    user.set_unusable_password()
    user.save(update_fields=["password"])
    account_reclaimed.send(sender=User, user=user)
    address_confirm(user)
    return True


def account_rename(*, user: User, name: str) -> None:
    with pghistory.context(user=user.pk):
        User.objects.filter(pk=user.pk).update(name=name)


def administrator_required(user: User) -> None:
    if not (user.is_site_admin and user.may_sign_in):
        raise PermissionDenied(_("Only the site's administrator can manage accounts."))


@contextmanager
def administering(by: User, *, reason: str = "") -> Iterator[None]:
    """One transaction in which `by` changes accounts; the counterpart of `writing`."""
    administrator_required(by)
    with transaction.atomic(), pghistory.context(user=by.pk, reason=reason):
        accounts_hold()
        yield


def accounts_hold() -> None:
    """Makes changes to accounts and members take turns, so that two at once cannot remove the last PI or admin."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_ACCOUNTS_LOCK])


def account_update(*, by: User, user: User, reason: str = "", **changes: Any) -> User:
    with administering(by, reason=reason):
        user = User.objects.select_for_update(no_key=True).get(pk=user.pk)
        was_active, was_administrator = user.is_active, _administrators().contains(user)
        for name, value in changes.items():
            setattr(user, name, value)
        row_save(user)
        if was_administrator and not _administrators().exists():
            raise Conflict(_("The site needs an administrator. Name another one first."))
        if was_active and not user.is_active:
            if not all(lasting_pis(led.study_id).exists() for led in user.memberships.filter(role=Role.PI)):
                raise Conflict(_("This person is the only PI of a study. They must name another PI first."))
            sessions_end(user)
        return user


def lasting_pis(study_pk: int) -> QuerySet[Membership]:
    return Membership.objects.filter(study=study_pk, role=Role.PI, expires_on=None, user__is_active=True)


def totp_reset(*, by: User, user: User, reason: str) -> None:
    """For a lost phone. Studies that require a second factor stay shut until the user has set up a new one."""
    reason = reason_required(reason)
    with administering(by, reason=reason):
        Authenticator.objects.filter(user=user).delete()
        sessions_end(user)
        account_event_log(user=user, event=Event.TOTP_REMOVED, by=by, reason=reason)


def reset_link_note(*, by: User, user: User, reason: str) -> None:
    """Whoever holds such a link can become the user, so each of their studies is told of it."""
    administrator_required(by)
    account_event_log(user=user, event=Event.RESET_LINK_MADE, by=by, reason=reason_required(reason))


def sessions_end(user: User) -> None:
    User.objects.filter(pk=user.pk).update(session_epoch=F("session_epoch") + 1)
    user.refresh_from_db(fields=["session_epoch"])


def _administrators() -> QuerySet[User]:
    return User.objects.filter(is_site_admin=True, is_active=True, is_demo=False)
