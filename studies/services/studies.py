"""Creating a study, and changing its protocol and settings."""

from typing import Any

import pghistory
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from processing._catalogue import PARAMETERS
from processing._sites import SITES
from studies.access import Access, Permission, memberships_of
from studies.errors import Conflict
from studies.models import Membership, Role, Study, User
from studies.models.reprocessing import Reprocessing
from studies.services.writing import row_edit, row_save, writing

_ENGINE_INPUTS = {"walkway_m", "passes", "rate_hz", "sites"}


def may_create_study(user: User) -> bool:
    return user.is_site_admin or user.may_create_studies or memberships_of(user).filter(role=Role.PI).exists()


def study_creator_required(user: User) -> None:
    if not may_create_study(user):
        raise PermissionDenied(_("Your account cannot create studies. Ask the site's administrator."))


def study_create(*, by: User, **fields: Any) -> Access:
    """Its creator is its first PI."""
    study_creator_required(by)
    try:
        with transaction.atomic(), pghistory.context(user=by.pk):
            study = _study_save(Study(**fields))
            Membership.objects.create(study=study, user=by, role=Role.PI)
    except IntegrityError as error:
        raise ValidationError({"slug": _("Another study already has this short name.")}) from error
    return Access(user=by, study=study, role=Role.PI)


def study_update(*, by: Access, version: int | None = None, reason: str = "", **changes: Any) -> Study:
    """Earlier results keep the protocol they were analysed with. Analysis settings change by reprocessing only."""
    with writing(by, Permission.STUDY_MANAGE, reason=reason):
        study, changed = row_edit(by, by.study, changes, version=version)
        if changed & _ENGINE_INPUTS and study.reprocessings.filter(state=Reprocessing.State.TRIAL).exists():
            raise Conflict(_("A reprocessing is on trial. Adopt or discard it before you change the protocol."))
        if "is_simulated" in changed and study.participants.exists():
            raise ValidationError({"is_simulated": _("This cannot change once the study has children.")})
        return _study_save(study)


def study_require_mfa(*, by: Access, required: bool) -> None:
    with writing(by, Permission.STUDY_MANAGE, even_if_locked=True):
        if required and not by.user.has_totp:
            raise Conflict(_("Set up two-factor sign-in for your own account first, or you would shut yourself out."))
        study, changed = row_edit(by, by.study, {"require_mfa": required}, version=None)
        study.save(update_fields=[*changed, "version"])


def _study_save(study: Study) -> Study:
    study.slug = study.slug.lower()
    if not study.primary_outcomes or set(study.primary_outcomes) - set(PARAMETERS):
        raise ValidationError({"primary_outcomes": _("Choose at least one primary outcome from the list.")})
    if set(study.sites) - set(SITES):
        raise ValidationError({"sites": _("Choose the sensors from the list.")})
    if len({name.casefold() for name in study.score_names}) < len(study.score_names):
        raise ValidationError({"score_names": _("Name each score once.")})
    return row_save(study)
