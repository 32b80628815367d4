"""The PI's cited thresholds."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from studies.access import Access, Permission
from studies.models.threshold import Threshold
from studies.outcomes.parameters import parameters_of
from studies.services.writing import row_lock, row_save, writing


def threshold_set(*, by: Access, parameter: str, value: float, citation: str) -> Threshold:
    """Replaces the parameter's threshold, if it has one."""
    with writing(by, Permission.STUDY_MANAGE):
        described = parameters_of(by.study).get(parameter)
        if described is None:
            raise ValidationError({"parameter": _("The study has no such parameter.")})
        if described.estimated:
            raise ValidationError({"parameter": _("Estimated values get no verdict, so they take no threshold.")})
        stored = by.study.thresholds.select_for_update().filter(parameter=parameter).first()
        threshold = stored or Threshold(study=by.study, parameter=parameter)
        threshold.value, threshold.citation = value, citation.strip()
        return row_save(threshold)


def threshold_delete(*, by: Access, threshold: Threshold) -> None:
    with writing(by, Permission.STUDY_MANAGE):
        row_lock(by, threshold).delete()
