import datetime

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from studies.models.participant import Participant, TherapyBlock
from studies.models.rules import Versioned, holds, in_study_of, notes_field, one_of, within
from studies.models.study import Study


class Timepoint(models.TextChoices):
    PRE = "pre", _("pre")
    POST = "post", _("post")
    FOLLOW_UP = "follow_up", _("follow-up")


class Condition(models.TextChoices):
    BAREFOOT = "barefoot", _("barefoot")
    SHOES = "shoes", _("in shoes")
    ORTHOSIS = "orthosis", _("with orthosis")
    WALKING_AID = "walking_aid", _("with walking aid")


def age_years_at(birth_month: datetime.date, on: datetime.date) -> float:
    """Counted from the middle of the month of birth."""
    return round((on - birth_month - datetime.timedelta(days=14)).days / 365.25, 1)


class SessionQuerySet(models.QuerySet["Session"]):
    def with_first_date(self) -> "SessionQuerySet":
        """Lets `Session.day` answer without a query of its own."""
        first = Session.objects.filter(participant=models.OuterRef("participant")).order_by("date").values("date")[:1]
        return self.annotate(first_date=models.Subquery(first))


class Session(Versioned):
    """One visit. Only a visit imported from a publication may lack its date; it can state age and day instead."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="sessions")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="sessions", verbose_name=_("child"))
    block = models.ForeignKey(
        TherapyBlock, models.RESTRICT, null=True, blank=True, related_name="sessions", verbose_name=_("therapy block")
    )
    timepoint = models.CharField(_("timepoint"), max_length=10, choices=Timepoint)
    date = models.DateField(_("date"), null=True, blank=True)
    condition = models.CharField(_("walking condition"), max_length=20, choices=Condition, default=Condition.BAREFOOT)
    height_m = models.FloatField(_("height (m)"), null=True, blank=True)
    mass_kg = models.FloatField(_("body mass (kg)"), null=True, blank=True)
    sensor_height_m = models.FloatField(
        _("height of the lower-back sensor (m)"), null=True, blank=True, help_text=_("From the floor, standing.")
    )
    six_minute_distance_m = models.FloatField(_("six-minute walk distance (m)"), null=True, blank=True)
    standing_angles_deg = models.JSONField(_("standing joint angles (°)"), default=dict, blank=True)
    scores = models.JSONField(_("clinical scores"), default=dict, blank=True)
    notes = notes_field()
    is_imported = models.BooleanField(default=False, editable=False)
    imported_age_years = models.FloatField(null=True, blank=True, editable=False)
    imported_day = models.IntegerField(null=True, blank=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = SessionQuerySet.as_manager()

    class Meta:
        verbose_name = _("visit")
        constraints = [
            one_of("session_timepoint", "timepoint", Timepoint),
            one_of("session_condition", "condition", Condition),
            models.CheckConstraint(
                name="session_has_date",
                condition=Q(date__isnull=False) | Q(is_imported=True),
                violation_error_message=_("A visit needs its date."),
            ),
            models.UniqueConstraint(
                fields=["participant", "block", "timepoint", "condition"],
                condition=~Q(timepoint="follow_up"),
                nulls_distinct=False,
                name="session_pre_and_post_once",
            ),
            models.UniqueConstraint(
                fields=["participant", "block", "date", "condition"],
                condition=Q(timepoint="follow_up", date__isnull=False),
                nulls_distinct=False,
                name="session_follow_up_once_a_day",
            ),
            within("session_height", "height_m", 0.5, 2.3, _("Give the height in metres, between 0.5 and 2.3.")),
            within("session_mass", "mass_kg", 5, 250, _("Give the body mass in kg, between 5 and 250.")),
            within(
                "session_sensor_height",
                "sensor_height_m",
                0.25,
                1.5,
                _("Give the sensor's height in metres, between 0.25 and 1.5."),
            ),
            within(
                "session_six_minutes",
                "six_minute_distance_m",
                0,
                1500,
                _("Give the six-minute distance in metres, up to 1500."),
            ),
            models.CheckConstraint(
                name="session_sensor_below_head",
                condition=Q(sensor_height_m__lt=F("height_m")),
                violation_error_message=_("The sensor cannot sit higher than the child is tall."),
            ),
        ]
        triggers = [
            in_study_of("participant"),
            holds(
                "block_is_the_childs_own",
                """NEW.block_id IS NULL OR EXISTS (
                SELECT 1 FROM studies_therapyblock WHERE id = NEW.block_id AND participant_id = NEW.participant_id)""",
            ),
            pgtrigger.ReadOnly(name="stays_with_child", fields=["participant"]),
        ]

    def __str__(self) -> str:
        return f"{self.participant}, {self.get_timepoint_display()}"

    @property
    def age_years(self) -> float | None:
        born = self.participant.birth_month
        if born is None or self.date is None:
            return self.imported_age_years
        return age_years_at(born, self.date)

    @property
    def day(self) -> int | None:
        """Days since the child's first visit, which stand in for the date wherever dates are withheld."""
        if self.date is None:
            return self.imported_day
        first = getattr(self, "first_date", None) or self.participant.sessions.aggregate(d=models.Min("date"))["d"]
        return (self.date - first).days
