import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from studies.models.analysis import Analysis
from studies.models.guards import audited, frozen_by_lock
from studies.models.job import Job
from studies.models.recording import Recording
from studies.models.rules import ERASING, holds, in_study_of, one_of, within
from studies.models.study import Study
from studies.privacy import classify

LONGEST_LAG_S = 7200


class Pairing(models.Model):
    """A sensors' recording and the optical recording of the same walk.

    `report` is their agreement as of `analysis`, and `problem` a stored `Text` that says why there is none.
    With neither, the comparison is under way. `lag_s` is given only if the two were not left to be aligned.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="+")
    recording = models.OneToOneField(Recording, models.CASCADE, related_name="pairing", verbose_name=_("recording"))
    reference = models.ForeignKey(
        Recording, models.CASCADE, related_name="reference_of", verbose_name=_("optical recording")
    )
    lag_s = models.FloatField(_("start of the optical recording (s)"), null=True, blank=True)
    analysis = models.ForeignKey(Analysis, models.CASCADE, null=True, blank=True, related_name="+")
    report = models.JSONField(null=True, blank=True)
    problem = models.JSONField(null=True, blank=True)

    class Meta:
        verbose_name = _("comparison with an optical recording")
        constraints = [
            models.CheckConstraint(name="pairing_of_two", condition=~Q(recording=F("reference"))),
            within("pairing_lag", "lag_s", -LONGEST_LAG_S, LONGEST_LAG_S, _("Give the start in seconds, up to 7200.")),
        ]
        triggers = [
            in_study_of("recording"),
            holds(
                "reference_in_study",
                "EXISTS (SELECT 1 FROM studies_recording WHERE id = NEW.reference_id AND study_id = NEW.study_id)",
            ),
            audited(recording="r.recording_id", skip=["analysis_id", "report", "problem"]),
            frozen_by_lock(),
        ]

    def __str__(self) -> str:
        return gettext("Comparison with an optical recording")


class ModelKind(models.TextChoices):
    MOMENTS_OPTICAL = "moments_optical", _("Joint moments from the cameras' angles")
    MOMENTS_SENSORS = "moments_sensors", _("Joint moments from the sensors' angles")
    FORCES_SENSORS = "forces_sensors", _("Forward force from the sensors")


class TrainedModel(models.Model):
    """One version of a model, trained on the study's own paired data. Once trained, only an erasure changes it.

    `card` and `weights` are plain numbers, as in `processing._estimation`; people in them are participants' keys.
    `population` sums up the `children` that it was trained on. An erasure of one of them empties all four.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="trained_models")
    kind = models.CharField(_("kind"), max_length=20, choices=ModelKind)
    number = models.PositiveIntegerField(_("version"))
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    trained = models.BooleanField(_("trained"), default=False)
    erased = models.BooleanField(_("erased"), default=False)
    children = ArrayField(models.BigIntegerField(), default=list, blank=True)
    population = models.JSONField(default=dict, blank=True)
    card = models.JSONField(default=dict, blank=True)
    weights = models.JSONField(default=dict, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("trained model")
        constraints = [
            one_of("trained_model_kind", "kind", ModelKind),
            models.UniqueConstraint(fields=["study", "kind", "number"], name="trained_model_version_once"),
        ]
        triggers = [
            in_study_of("job"),
            pgtrigger.Protect(
                name="trained_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(f"OLD.trained AND NOT ({ERASING})"),
            ),
            audited(skip=["job_id", "children", "population", "card", "weights"], keep=["kind", "number"]),
            frozen_by_lock(),
        ]

    def __str__(self) -> str:
        return gettext("%(kind)s, version %(number)s") % {"kind": self.get_kind_display(), "number": self.number}


classify(
    "Pairing", technical="id study recording reference analysis", pseudonymous="lag_s report", identifying="problem"
)
classify(
    "TrainedModel",
    technical="id study kind number job trained erased created_at",
    pseudonymous="children population card weights",
)
