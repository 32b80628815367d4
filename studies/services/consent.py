"""The end of consent. A withdrawn child keeps their record, but leaves dashboards and new exports."""

import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.errors import Conflict
from studies.models import Participant
from studies.services.writing import reason_required, row_edit, row_lock, writing


def participant_withdraw(
    *, by: Access, participant: Participant, on: datetime.date | None = None, reason: str = ""
) -> Participant:
    """It takes effect at once, whatever day is given, and also under lock. A family owes no reason."""
    on = on or timezone.localdate()
    with writing(by, reason=reason, even_if_locked=True):
        participant = row_lock(by, participant)
        if participant.withdrawn_on:
            raise Conflict(_("This child is already withdrawn."))
        if on > timezone.localdate() + datetime.timedelta(days=1):  # the user's day may be ahead of the server's
            raise ValidationError({"on": _("This date lies in the future.")})
        if participant.consent_date and on < participant.consent_date:
            raise ValidationError({"on": _("This date lies before the day on which consent was given.")})
        return _withdrawal_set(by, participant, on)


def participant_reinstate(*, by: Access, participant: Participant, reason: str) -> Participant:
    """For a withdrawal entered by mistake, or consent given anew. It adds data to the study, so a lock refuses it."""
    with writing(by, Permission.STUDY_MANAGE, reason=reason_required(reason)):
        return _withdrawal_set(by, participant, None)


def _withdrawal_set(by: Access, participant: Participant, on: datetime.date | None) -> Participant:
    participant, changed = row_edit(by, participant, {"withdrawn_on": on}, version=None)
    participant.save(update_fields=[*changed, "version"])
    return participant
