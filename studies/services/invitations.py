"""Invitations: the only way to an account, and to a study."""

import datetime
import hashlib
import logging
import secrets
from typing import Any

import pghistory
from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.errors import Conflict
from studies.models import Membership, Role, User
from studies.models.invitation import Invitation
from studies.services.accounts import account_create, accounts_hold, address_confirm, administering
from studies.services.members import expiry_check
from studies.services.writing import row_lock, row_save, writing

logger = logging.getLogger(__name__)

VALID_DAYS = 7


def member_invite(
    *, by: Access, email: str, role: str, expires_on: datetime.date | None = None
) -> tuple[Invitation, str]:
    """Returns the invitation and its link, which is mailed if it can be. It replaces any earlier one."""
    with writing(by, Permission.STUDY_MANAGE, even_if_locked=True):
        accounts_hold()
        expiry_check(expires_on)
        if role not in Role.values:
            raise ValidationError({"role": _("Choose a role.")})
        if by.study.memberships.active().filter(user__email__iexact=email.strip()).exists():
            raise ValidationError({"email": _("This person is already a member. Change their role in the list.")})
        invitation, link = _issue(by.user, email, study=by.study, role=role, expires_on=expires_on)
    _mail(invitation, link)
    return invitation, link


def account_invite(*, by: User, email: str, may_create_studies: bool) -> tuple[Invitation, str]:
    """Like `member_invite`, for an account without a study."""
    with administering(by):
        if User.objects.filter(email__iexact=email.strip()).exists():
            raise ValidationError({"email": _("There is already an account with this e-mail address.")})
        invitation, link = _issue(by, email, study=None, may_create_studies=may_create_studies)
    _mail(invitation, link)
    return invitation, link


def member_invitation_revoke(*, by: Access, invitation: Invitation) -> None:
    with writing(by, Permission.STUDY_MANAGE, even_if_locked=True):
        _revoke(pk=row_lock(by, invitation).pk)


def account_invitation_revoke(*, by: User, invitation: Invitation) -> None:
    with administering(by):
        _revoke(pk=invitation.pk, study=None)


def invitation_find(token: str) -> Invitation | None:
    return next(iter(_valid(token_sha256=_digest(token))), None)


def invitation_accept(*, invitation: Invitation, user: User) -> None:
    """For someone who has an account and is signed in to it. A link alone never opens an existing account."""
    if user.email.lower() != invitation.email:
        raise PermissionDenied(_("This invitation is for another e-mail address. Sign in with that one."))
    with transaction.atomic(), pghistory.context(user=user.pk):
        accounts_hold()
        if not _valid(pk=invitation.pk):
            raise Conflict(_("This link has been used or has expired."))
        Invitation.objects.filter(pk=invitation.pk).update(state=Invitation.State.ACCEPTED)
        if invitation.study:
            terms = {"role": invitation.role, "expires_on": invitation.expires_on}
            if not invitation.study.memberships.active().filter(user=user).exists():
                Membership.objects.update_or_create(study=invitation.study, user=user, defaults=terms)
        elif invitation.may_create_studies:
            user.may_create_studies = True
            user.save(update_fields=["may_create_studies"])


def invitation_sign_up(*, invitation: Invitation, name: str, password: str) -> User:
    with transaction.atomic():
        accounts_hold()
        user = account_create(email=invitation.email, name=name, password=password)
        if invitation.mailed:
            address_confirm(user)
        invitation_accept(invitation=invitation, user=user)
        return user


def invited_sign_on(*, email: str, name: str) -> User | None:
    """Makes the account of an invited person whose address the hospital's sign-on has just proved."""
    with transaction.atomic():
        accounts_hold()
        invitations = _valid(email=email.lower())
        if not invitations:
            return None
        user = account_create(email=email, name=name[:150], password=None)
        address_confirm(user)
        for invitation in invitations:
            invitation_accept(invitation=invitation, user=user)
        return user


def _issue(by: User, email: str, **terms: Any) -> tuple[Invitation, str]:
    email, token = email.strip().lower(), secrets.token_urlsafe(32)
    _revoke(email=email, study=terms["study"])
    valid_until = timezone.now() + datetime.timedelta(days=VALID_DAYS)
    invitation = Invitation(email=email, token_sha256=_digest(token), valid_until=valid_until, invited_by=by, **terms)
    return row_save(invitation), settings.SITE_URL + reverse("accounts:invitation", args=[token])


def _revoke(**where: Any) -> None:
    Invitation.objects.unanswered().filter(**where).update(state=Invitation.State.REVOKED)


def _valid(**where: Any) -> list[Invitation]:
    found = Invitation.objects.unanswered().filter(**where).select_related("study", "invited_by")
    return [invitation for invitation in found if invitation.works]


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _mail(invitation: Invitation, link: str) -> None:
    if not settings.EMAIL_CONFIGURED:
        return
    facts = {"sender": invitation.invited_by, "study": invitation.study, "role": invitation.get_role_display()}
    if invitation.study:
        opening = _("%(sender)s invites you to the study “%(study)s” on Midline. Your role: %(role)s.") % facts
    else:
        opening = _("%(sender)s invites you to an account on Midline.") % facts
    validity = _("Open this link within %(days)s days. It works once.") % {"days": VALID_DAYS}
    try:
        send_mail(_("Your invitation to Midline"), f"{opening}\n\n{validity}\n\n{link}\n", None, [invitation.email])
    except OSError as error:
        logger.warning("The mail server did not take invitation %s: %s", invitation.pk, type(error).__name__)
    else:
        invitation.mailed = True
        invitation.save(update_fields=["mailed"])
