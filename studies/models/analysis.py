from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from studies.models.recording import Recording
from studies.models.rules import in_study_of, one_of, permanent
from studies.models.study import Study


class Origin(models.TextChoices):
    MEASURED = "measured", _("measured")
    ESTIMATED = "estimated", _("estimated")
    IMPORTED = "imported", _("imported")


class Quality(models.TextChoices):
    GOOD = "good", _("good")
    CHECK = "check", _("check")
    REPEAT = "repeat", _("repeat the test")


class Analysis(models.Model):
    """One run of the engine, or one set of imported values. It never changes: reprocessing adds another.

    `parameters` and `curves` are keyed by the catalogue, so a new parameter needs no migration. A parameter
    that the catalogue marks as estimated has that origin, whatever `origin` says of the rest.
    `inputs` holds all that went in besides bytes and settings: the walker's size, the protocol, the corrections
    and the reader's answers. `findings` and `missing` hold stored `Text`s. Imports have no quality.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="analyses")
    recording = models.ForeignKey(Recording, models.CASCADE, related_name="analyses")
    origin = models.CharField(_("origin"), max_length=10, choices=Origin)
    is_simulated = models.BooleanField(default=False)
    input_sha256 = models.CharField(max_length=64, blank=True)
    method_version = models.CharField(_("method version"), max_length=100)
    settings = models.JSONField(default=dict)
    inputs = models.JSONField(default=dict)
    sources = models.JSONField(default=dict)
    quality = models.CharField(_("quality"), max_length=6, choices=Quality, blank=True)
    findings = models.JSONField(default=list)
    file_facts = models.JSONField(default=dict)
    events = models.JSONField(default=dict)
    parameters = models.JSONField(default=dict)
    missing = models.JSONField(default=dict)
    curves = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("analysis")
        constraints = [
            one_of("analysis_origin", "origin", Origin),
            one_of("analysis_quality", "quality", Quality, blank=True),
        ]
        triggers = [in_study_of("recording"), *permanent()]

    def __str__(self) -> str:
        return gettext("Analysis %(number)s") % {"number": self.pk}


class Walk(models.Model):
    """A straight part of a recording, numbered from 1. Imported walks have no times."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="walks", db_index=False)
    number = models.PositiveIntegerField()
    start_s = models.FloatField(null=True)
    end_s = models.FloatField(null=True)
    excluded = models.BooleanField(default=False)
    parameters = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "number"], name="walk_number_unique")]
        triggers = permanent()

    def __str__(self) -> str:
        return gettext("Walk %(number)s") % {"number": self.number}


class Stride(models.Model):
    """Numbered from 1. `walk` is the number of its walk, and null in a turn."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="strides", db_index=False)
    number = models.PositiveIntegerField()
    walk = models.PositiveIntegerField(null=True)
    start_s = models.FloatField()
    end_s = models.FloatField()
    side = models.CharField(max_length=5, blank=True)
    steady = models.BooleanField()
    parameters = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "number"], name="stride_number_unique")]
        triggers = permanent()

    def __str__(self) -> str:
        return gettext("Stride %(number)s") % {"number": self.number}


class Trace(models.Model):
    """One of the signals that a reviewer sees under the events, as little-endian 32-bit floats."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="traces", db_index=False)
    key = models.CharField(max_length=40)
    rate_hz = models.FloatField()
    samples = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "key"], name="trace_key_unique")]
        triggers = permanent()

    def __str__(self) -> str:
        return self.key
