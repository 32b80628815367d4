from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from studies.models.guards import audited
from studies.models.rules import one_of
from studies.models.study import Membership, Role, Study
from studies.models.user import User


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def unanswered(self) -> "InvitationQuerySet":
        return self.filter(state=Invitation.State.OPEN)


class Invitation(models.Model):
    """A link that works once, to join a study or, without one, just to get an account. Only its hash is kept.

    `mailed` says that nobody but the addressee has seen the link, so that using it proves the address.
    """

    class State(models.TextChoices):
        OPEN = "open", _("open")
        ACCEPTED = "accepted", _("accepted")
        REVOKED = "revoked", _("revoked")

    study = models.ForeignKey(Study, models.PROTECT, null=True, blank=True, related_name="invitations")
    email = models.EmailField(_("e-mail address"))
    role = models.CharField(_("role"), max_length=20, choices=Role, blank=True)
    expires_on = models.DateField(_("last day of access"), null=True, blank=True)
    may_create_studies = models.BooleanField(_("may create studies"), default=False)
    token_sha256 = models.CharField(max_length=64, unique=True)
    mailed = models.BooleanField(default=False)
    valid_until = models.DateTimeField(_("link valid until"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.OPEN)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = InvitationQuerySet.as_manager()

    class Meta:
        verbose_name = _("invitation")
        constraints = [
            one_of("invitation_role", "role", Role, blank=True),
            models.CheckConstraint(
                name="invitation_role_goes_with_study",
                condition=models.Q(study=None, role="") | models.Q(study__isnull=False) & ~models.Q(role=""),
            ),
        ]
        triggers = [audited(skip=["token_sha256", "mailed", "invited_by_id"], keep=["email"])]

    def __str__(self) -> str:
        return self.email

    @property
    def works(self) -> bool:
        """Only while its sender may still invite, or a PI who was removed could return by a link that they kept."""
        now, sender = timezone.now(), self.invited_by
        if self.state != self.State.OPEN or self.valid_until <= now or not sender.may_sign_in:
            return False
        if self.expires_on and self.expires_on < timezone.localdate(now):
            return False
        if self.study_id is None:
            return sender.is_site_admin
        return Membership.objects.active().filter(user=sender, study=self.study_id, role=Role.PI).exists()
