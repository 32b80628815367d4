"""Personal tokens for the REST API."""

import datetime
from typing import Any

from allauth.account.signals import password_reset
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext as _
from knox.crypto import hash_token

from studies.models import User
from studies.models.token import Token
from studies.services.accounts import account_reclaimed
from studies.services.audit import Event, account_event_log

LONGEST_DAYS = 365


def tokens_of(user: User) -> QuerySet[Token]:
    return Token.objects.filter(user=user, expiry__gt=timezone.now()).order_by("pk")


def token_works(*, user: User, secret: str) -> bool:
    return tokens_of(user).filter(digest=hash_token(secret)).exists()


@transaction.atomic
def token_create(*, user: User, name: str, days: int = 90, read_only: bool = False) -> str:
    """Returns the secret, which cannot be had again."""
    if not 1 <= days <= LONGEST_DAYS:
        raise ValidationError({"days": _("A token lasts between 1 and 365 days.")})
    _token, secret = Token.objects.create(user, datetime.timedelta(days=days), name=name, read_only=read_only)
    account_event_log(user=user, event=Event.TOKEN_MADE)
    return str(secret)


@transaction.atomic
def token_revoke(*, user: User, pk: int) -> None:
    if tokens_of(user).filter(pk=pk).delete()[0]:
        account_event_log(user=user, event=Event.TOKEN_REVOKED)


@receiver([password_reset, account_reclaimed])
def tokens_revoke(*, user: User, **signal: Any) -> None:
    """Also when an account is taken back: whoever had it meanwhile could have made one."""
    for token in tokens_of(user):
        token_revoke(user=user, pk=token.pk)
