from dataclasses import asdict
from typing import Any

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from processing._settings import Settings
from studies.models.rules import Versioned, one_of, within
from studies.models.user import User


def default_settings() -> dict[str, Any]:
    return asdict(Settings())


def default_sites() -> list[str]:
    return ["sternum", "lumbar", "left_foot", "right_foot"]


def default_outcomes() -> list[str]:
    return ["attenuation_ml", "sternum_rms_ml", "speed"]


def default_scores() -> list[str]:
    return ["GMFM-66", "TCMS"]


class Study(Versioned):
    class State(models.TextChoices):
        OPEN = "open", _("open")
        LOCKED = "locked", _("locked")

    slug = models.SlugField(_("short name"), unique=True, help_text=_("Part of the study's address."))
    name = models.CharField(_("name"), max_length=200)
    description = models.TextField(_("description"), blank=True, max_length=4000)
    credit = models.TextField(_("source of imported data"), blank=True, max_length=1000)
    is_simulated = models.BooleanField(_("simulated data"), default=False)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.OPEN)
    require_mfa = models.BooleanField(_("require two-factor sign-in"), default=False)

    walkway_m = models.FloatField(_("walkway length (m)"), default=5)
    passes = models.PositiveSmallIntegerField(
        _("walks in a test"), default=6, help_text=_("Three times back and forth is 6 walks.")
    )
    rate_hz = models.FloatField(
        _("sampling rate (Hz)"), null=True, blank=True, help_text=_("Assumed for files that do not state their rate.")
    )
    sites = ArrayField(models.CharField(max_length=20), verbose_name=_("sensors"), default=default_sites, blank=True)
    window_min_days = models.PositiveSmallIntegerField(_("fewest days from pre to post"), default=7)
    window_max_days = models.PositiveSmallIntegerField(_("most days from pre to post"), default=21)
    primary_outcomes = ArrayField(
        models.CharField(max_length=80), verbose_name=_("primary outcomes"), default=default_outcomes, blank=True
    )
    score_names = ArrayField(
        models.CharField(max_length=40), verbose_name=_("clinical scores"), default=default_scores, blank=True
    )
    analysis_settings = models.JSONField(_("analysis settings"), default=default_settings)
    reader_answers = models.JSONField(_("remembered answers about files"), default=dict, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("study")
        constraints = [
            models.CheckConstraint(name="study_state", condition=models.Q(state__in=["open", "locked"])),
            within("study_walkway", "walkway_m", 1, 200, _("The walkway must be between 1 and 200 m long.")),
            within("study_passes", "passes", 1, 200, _("A test has between 1 and 200 walks.")),
            within("study_rate", "rate_hz", 10, 5000, _("The sampling rate must be between 10 and 5000 Hz.")),
            models.CheckConstraint(
                name="study_window",
                condition=models.Q(window_min_days__lte=models.F("window_max_days")),
                violation_error_message=_("The fewest days from pre to post cannot exceed the most."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_locked(self) -> bool:
        return self.state == self.State.LOCKED


class Role(models.TextChoices):
    PI = "pi", _("principal investigator")
    CLINICIAN = "clinician", _("clinician")
    STATISTICIAN = "statistician", _("statistician")


class MembershipQuerySet(models.QuerySet["Membership"]):
    def active(self) -> "MembershipQuerySet":
        return self.filter(models.Q(expires_on=None) | models.Q(expires_on__gte=timezone.localdate()))


class Membership(models.Model):
    study = models.ForeignKey(Study, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role)
    expires_on = models.DateField(_("last day of access"), null=True, blank=True)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        verbose_name = _("membership")
        constraints = [
            models.UniqueConstraint(fields=["study", "user"], name="membership_once"),
            one_of("membership_role", "role", Role),
        ]
        triggers = [
            # Locking the study's row stops two PIs from removing each other at the same moment.
            pgtrigger.Trigger(
                name="study_keeps_a_pi",
                when=pgtrigger.After,
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__role="pi", old__expires_on__isnull=True),
                func="""
                    PERFORM 1 FROM studies_study WHERE id = OLD.study_id FOR NO KEY UPDATE;
                    IF NOT EXISTS (
                        SELECT 1 FROM studies_membership
                        WHERE study_id = OLD.study_id AND role = 'pi' AND expires_on IS NULL
                    ) THEN RAISE check_violation USING MESSAGE = 'study_keeps_a_pi'; END IF;
                    RETURN NULL;
                """,
            )
        ]

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display()})"
