"""Results that were computed elsewhere."""

import math
from collections.abc import Mapping
from statistics import fmean

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from processing._catalogue import PARAMETERS
from studies.access import Access
from studies.models import Analysis, Origin, Recording, Session, Walk
from studies.models.recording import Status
from studies.services.counting import session_recount
from studies.services.writing import row_lock, writing


def results_import(*, by: Access, session: Session, walks: Mapping[int, Mapping[str, float]], method: str) -> Recording:
    """Stores values by walk number and parameter key; the visit's value is their mean.

    `method` names what computed them. It takes the place of the method version, so only values of one method compare.
    """
    keys = dict.fromkeys(key for walk in walks.values() for key in walk)
    if unknown := [key for key in keys if key not in PARAMETERS]:
        raise ValidationError(_("Midline has no parameter called %(name)s.") % {"name": unknown[0]})
    if not keys or not all(math.isfinite(value) for walk in walks.values() for value in walk.values()):
        raise ValidationError(_("Give at least one value, and only finite numbers."))
    if not 0 < len(method.strip()) <= 100:
        raise ValidationError({"method": _("Name the method that computed these values, in up to 100 characters.")})
    with writing(by):
        recording = Recording.objects.create(
            study=by.study, session=row_lock(by, session), is_imported=True, status=Status.DONE, uploaded_by=by.user
        )
        recording.current = Analysis.objects.create(
            study=by.study,
            recording=recording,
            origin=Origin.IMPORTED,
            is_simulated=by.study.is_simulated,
            method_version=method.strip(),
            parameters={key: fmean(walk[key] for walk in walks.values() if key in walk) for key in keys},
        )
        Walk.objects.bulk_create(
            Walk(analysis=recording.current, number=number, parameters=dict(walk)) for number, walk in walks.items()
        )
        recording.save(update_fields=["current"])
        session_recount(session.pk)
        return recording
