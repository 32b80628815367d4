"""Writes sign-ins and changes of credentials to the audit trail."""

import time
from typing import Any

from allauth.account import signals as account
from allauth.mfa import signals as mfa
from allauth.mfa.models import Authenticator
from django.contrib.auth import signals as auth
from django.contrib.auth import update_session_auth_hash
from django.dispatch import receiver
from django.http import HttpRequest

from frontend.accounts.middleware import LAST_ACTIVE
from studies.models import User
from studies.services.accounts import sessions_end
from studies.services.audit import Event, account_event_log


@receiver(account.user_logged_in)
def signed_in(request: HttpRequest, user: User, **kwargs: Any) -> None:
    request.session[LAST_ACTIVE] = time.time()
    account_event_log(user=user, event=Event.SIGN_IN)


@receiver(auth.user_logged_out)
def signed_out(user: User | None, **kwargs: Any) -> None:
    if user:
        account_event_log(user=user, event=Event.SIGN_OUT)


@receiver(auth.user_login_failed)
def password_was_wrong(credentials: dict[str, str], **kwargs: Any) -> None:
    """What was typed for an unknown account is not kept: it is often a password."""
    if user := User.objects.filter(email__iexact=credentials.get("email", "")).first():
        account_event_log(user=user, event=Event.SIGN_IN_FAILED)


@receiver(mfa.authentication_failed)
def code_was_wrong(user: User, **kwargs: Any) -> None:
    account_event_log(user=user, event=Event.SIGN_IN_FAILED)


@receiver([account.password_changed, account.password_set, account.password_reset])
def password_changed(user: User, **kwargs: Any) -> None:
    account_event_log(user=user, event=Event.PASSWORD_CHANGED)


@receiver(mfa.authenticator_added)
def authenticator_added(request: HttpRequest, user: User, authenticator: Authenticator, **kwargs: Any) -> None:
    """The user's other sessions never gave a code, so they end."""
    if authenticator.type == Authenticator.Type.TOTP:
        sessions_end(user)
        update_session_auth_hash(request, user)
        account_event_log(user=user, event=Event.TOTP_ADDED)


@receiver(mfa.authenticator_removed)
def authenticator_removed(user: User, authenticator: Authenticator, **kwargs: Any) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        account_event_log(user=user, event=Event.TOTP_REMOVED)
