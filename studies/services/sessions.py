"""Visits."""

import datetime
import math
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict
from studies.models import Participant, Session, TherapyBlock, Timepoint
from studies.models.session import Condition
from studies.services.analyses import analyses_renew
from studies.services.counting import session_recount
from studies.services.writing import row_edit, row_lock, row_save, writing

_ENGINE_INPUTS = {"height_m", "mass_kg", "sensor_height_m", "standing_angles_deg"}


def session_create(*, by: Access, participant: Participant, **fields: Any) -> Session:
    """Without a `block`, the visit goes into the child's latest one, if there is any."""
    with writing(by):
        participant = row_lock(by, participant)
        if participant.withdrawn_on:
            raise ValidationError({"participant": _("This child has been withdrawn from the study.")})
        fields["block"] = fields.get("block") or _latest_block(participant)
        return _session_save(Session(study=by.study, participant=participant, **fields))


def session_find_or_create(
    *,
    by: Access,
    participant: Participant,
    timepoint: str,
    date: datetime.date,
    condition: str = Condition.BAREFOOT,
) -> Session:
    """The visit of that timepoint in the child's latest block. Only follow-ups are told apart by their date."""
    with writing(by):
        participant = row_lock(by, participant)
        fields: dict[str, Any] = {"timepoint": timepoint, "date": date, "condition": condition}
        found = session_twins(Session(participant=participant, block=_latest_block(participant), **fields)).first()
        return found or session_create(by=by, participant=participant, **fields)


def session_update(
    *, by: Access, session: Session, version: int | None = None, reason: str = "", **changes: Any
) -> Session:
    """A change to something that the engine used, such as the height, analyses the visit's recordings again."""
    with writing(by, reason=reason):
        session, changed = row_edit(by, session, changes, version=version)
        if "participant" in changed:
            raise ValidationError({"participant": _("A visit cannot be moved to another child. Move its recordings.")})
        _session_save(session)
        if "date" in changed:
            session_recount(session.pk)
        if changed & _ENGINE_INPUTS:
            analyses_renew(by=by, recordings=session.recordings.all())
        return session


def session_delete(*, by: Access, session: Session, reason: str = "") -> None:
    with writing(by, reason=reason):
        session = row_lock(by, session)
        if session.recordings.exists():
            raise Conflict(_("This visit has recordings, which are never deleted. Move them to the right visit first."))
        session.delete()


def _latest_block(participant: Participant) -> TherapyBlock | None:
    return participant.blocks.order_by("number").last()


def session_twins(session: Session) -> QuerySet[Session]:
    """The other rows that would be the same visit."""
    twins = session.participant.sessions.filter(
        block=session.block, timepoint=session.timepoint, condition=session.condition
    ).exclude(pk=session.pk)
    if session.timepoint != Timepoint.FOLLOW_UP:
        return twins
    return (
        twins.filter(date=session.date) if session.date else twins.filter(date=None, imported_day=session.imported_day)
    )


def _session_save(session: Session) -> Session:
    session.clean_fields()
    if session.date is None and not session.is_imported:
        raise ValidationError({"date": _("A visit needs its date.")})
    if session.block and session.block.participant_id != session.participant_id:
        raise ValidationError({"block": _("This therapy block belongs to another child.")})
    born = session.participant.birth_month
    if born and session.date and session.date < born:
        raise ValidationError({"date": _("This date lies before the child was born.")})
    for name in ("scores", "standing_angles_deg"):
        if not _is_numbers_by_name(getattr(session, name)):
            raise ValidationError({name: _("Give each name a number.")})
    if unknown := set(session.scores) - set(session.study.score_names) - _stored_scores(session):
        raise ValidationError({"scores": _("The study has no score called %(name)s.") % {"name": min(unknown)}})
    if session_twins(session).exists():
        raise ValidationError({"timepoint": _("The child already has this visit. Open it to add a recording.")})
    return row_save(session)


def _stored_scores(session: Session) -> set[str]:
    """Scores that the study has since dropped stay with the visits that have them."""
    return set(Session.objects.filter(pk=session.pk).values_list("scores", flat=True).first() or ())


def _is_numbers_by_name(value: object) -> bool:
    return isinstance(value, dict) and all(
        type(number) in (int, float) and abs(number) < 1e9 and math.isfinite(number) for number in value.values()
    )
