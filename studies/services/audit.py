"""Events for the audit trail. Changes to rows get there by themselves, through `studies.models.guards.audited`."""

from enum import StrEnum, auto

from studies.access import Access
from studies.models import Membership, Participant, Recording, User
from studies.models.audit import AuditEntry


class Event(StrEnum):
    DOWNLOAD = auto()
    EXPORT = auto()
    ERASURE = auto()
    SIGN_IN = auto()
    SIGN_IN_FAILED = auto()
    SIGN_OUT = auto()
    PASSWORD_CHANGED = auto()
    RESET_LINK_MADE = auto()
    TOTP_ADDED = auto()
    TOTP_REMOVED = auto()
    TOKEN_MADE = auto()
    TOKEN_REVOKED = auto()


def event_log(
    *, by: Access, event: Event, what: str, participant: Participant | None = None, recording: Recording | None = None
) -> None:
    """`what` names the file, such as "strides.csv". Say which child or recording it is about, for an erasure."""
    child_pk = participant.pk if participant else recording.session.participant_id if recording else None
    AuditEntry.objects.create(
        study=by.study, actor=by.user, action=event, participant_id=child_pk, recording=recording, after={"what": what}
    )


def account_event_log(*, user: User, event: Event, by: User | None = None, reason: str = "") -> None:
    """Goes to the site's log and to every study that the account opens. `by` is the user unless given."""
    study_pks = Membership.objects.active().filter(user=user).values_list("study", flat=True)
    AuditEntry.objects.bulk_create(
        AuditEntry(
            study_id=study_pk, actor=by or user, action=event, subject="user", subject_pk=str(user.pk), reason=reason
        )
        for study_pk in (None, *study_pks)
    )
