"""Enrolment, matches and therapy blocks."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict
from studies.models import Cohort, Match, Participant, TherapyBlock
from studies.services.analyses import analyses_renew
from studies.services.writing import row_edit, row_lock, row_save, writing


def participant_enrol(*, by: Access, **fields: Any) -> Participant:
    with writing(by):
        return _participant_save(Participant(study=by.study, **fields))


def participant_update(
    *, by: Access, participant: Participant, version: int | None = None, reason: str = "", **changes: Any
) -> Participant:
    with writing(by, reason=reason):
        participant, changed = row_edit(by, participant, changes, version=version)
        if "cohort" in changed and (participant.blocks.exists() or match_of(participant)):
            raise ValidationError(
                {"cohort": _("Remove the child's match and therapy blocks before changing the cohort.")}
            )
        if "consent_date" in changed and participant.consent_date is None and _has_uploads(participant):
            raise ValidationError(
                {"consent_date": _("This child has recordings. If consent has ended, withdraw the child.")}
            )
        _participant_save(participant)
        if "affected_side" in changed:
            analyses_renew(by=by, recordings=by.recordings().filter(session__participant=participant))
        return participant


def _has_uploads(participant: Participant) -> bool:
    return participant.sessions.filter(recordings__is_imported=False).exists()


def _participant_save(participant: Participant) -> Participant:
    participant.code = participant.code.strip()
    participant.clean_fields()
    latest = timezone.localdate() + datetime.timedelta(days=1)  # the user's day may be ahead of the server's
    errors = {
        name: _("This date lies in the future.")
        for name in ("birth_month", "consent_date", "assent_date")
        if (getattr(participant, name) or latest) > latest
    }
    if errors:
        raise ValidationError(errors)
    return row_save(participant)


def match_of(participant: Participant) -> Match | None:
    return getattr(participant, "match_as_case", None) or getattr(participant, "match_as_control", None)


def match_create(*, by: Access, case: Participant, control: Participant) -> Match:
    with writing(by):
        case, control = row_lock(by, case), row_lock(by, control)
        if case.cohort != Cohort.CP:
            raise ValidationError({"case": _("Choose a child with cerebral palsy.")})
        if control.cohort != Cohort.TD:
            raise ValidationError({"control": _("Choose a typically developing child as the control.")})
        if case.withdrawn_on or control.withdrawn_on:
            raise ValidationError(_("A withdrawn child cannot be matched."))
        return row_save(Match(study=by.study, case=case, control=control))


def match_delete(*, by: Access, match: Match, reason: str = "") -> None:
    with writing(by, reason=reason):
        row_lock(by, match).delete()


def block_create(*, by: Access, participant: Participant, **fields: Any) -> TherapyBlock:
    """A child's first block takes in the visits that were recorded before it was entered."""
    with writing(by):
        participant = row_lock(by, participant)
        if participant.cohort != Cohort.CP:
            raise ValidationError({"participant": _("Controls are not treated, so they have no therapy block.")})
        last = participant.blocks.aggregate(last=Max("number"))["last"]
        block = row_save(TherapyBlock(study=by.study, participant=participant, number=(last or 0) + 1, **fields))
        if last is None:
            participant.sessions.update(block=block)
        return block


def block_update(
    *, by: Access, block: TherapyBlock, version: int | None = None, reason: str = "", **changes: Any
) -> TherapyBlock:
    with writing(by, reason=reason):
        block, changed = row_edit(by, block, changes, version=version)
        if "participant" in changed:
            raise ValidationError({"participant": _("A therapy block cannot be moved to another child.")})
        return row_save(block)


def block_delete(*, by: Access, block: TherapyBlock, reason: str = "") -> None:
    with writing(by, reason=reason):
        block = row_lock(by, block)
        if block.sessions.exists():
            raise Conflict(_("This block has visits. Move them to another block or delete them first."))
        block.delete()
