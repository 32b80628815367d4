import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from studies.models.guards import audited, frozen_by_lock
from studies.models.study import Study
from studies.privacy import classify


class Threshold(models.Model):
    """A published smallest real change, in the parameter's unit. It stands in while there are too few controls."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="thresholds")
    parameter = models.CharField(_("parameter"), max_length=80)
    value = models.FloatField(_("smallest real change"))
    citation = models.CharField(_("source"), max_length=300)

    class Meta:
        verbose_name = _("threshold")
        constraints = [
            models.UniqueConstraint(fields=["study", "parameter"], name="threshold_once"),
            models.CheckConstraint(
                name="threshold_positive",
                condition=Q(value__gt=0, value__lt=1e9),
                violation_error_message=_("Give a number above zero. It applies to a rise and to a fall alike."),
            ),
            models.CheckConstraint(name="threshold_is_cited", condition=~Q(citation="")),
        ]
        triggers = [pgtrigger.ReadOnly(name="stays_in_study", fields=["study"]), audited(), frozen_by_lock()]

    def __str__(self) -> str:
        return self.parameter


classify("Threshold", technical="id study parameter value citation")
