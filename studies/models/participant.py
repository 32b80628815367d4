import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Cast, ExtractDay, Lower
from django.db.models.lookups import Exact
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from studies.models.rules import Versioned, holds, in_study_of, notes_field, one_of
from studies.models.study import Study


class Cohort(models.TextChoices):
    CP = "CP", _("cerebral palsy")
    TD = "TD", _("typically developing")


class Sex(models.TextChoices):
    FEMALE = "female", _("female")
    MALE = "male", _("male")
    OTHER = "other", _("other")


class Gmfcs(models.TextChoices):
    LEVEL_1 = "I", "I"
    LEVEL_2 = "II", "II"
    LEVEL_3 = "III", "III"
    LEVEL_4 = "IV", "IV"
    LEVEL_5 = "V", "V"


class Subtype(models.TextChoices):
    SPASTIC_UNILATERAL = "spastic_unilateral", _("spastic, unilateral")
    SPASTIC_BILATERAL = "spastic_bilateral", _("spastic, bilateral")
    DYSKINETIC = "dyskinetic", _("dyskinetic")
    ATAXIC = "ataxic", _("ataxic")
    MIXED = "mixed", _("mixed")


class AffectedSide(models.TextChoices):
    LEFT = "left", _("left")
    RIGHT = "right", _("right")
    BOTH = "both", _("both")


def _child_is(column: str, cohort: Cohort) -> str:
    where = f"id = NEW.{column} AND cohort = '{cohort.value}' AND study_id = NEW.study_id"
    return f"EXISTS (SELECT 1 FROM studies_participant WHERE {where})"


class Participant(Versioned):
    """A child, known by a code and never by name. All but code and cohort may be unknown, as in imported studies."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="participants")
    code = models.CharField(_("code"), max_length=40, help_text=_("The study's code for the child, never a name."))
    cohort = models.CharField(_("cohort"), max_length=2, choices=Cohort)
    sex = models.CharField(_("sex"), max_length=10, choices=Sex, blank=True)
    birth_month = models.DateField(_("month of birth"), null=True, blank=True)
    gmfcs = models.CharField(_("GMFCS level"), max_length=3, choices=Gmfcs, blank=True)
    subtype = models.CharField(_("subtype"), max_length=20, choices=Subtype, blank=True)
    affected_side = models.CharField(_("affected side"), max_length=5, choices=AffectedSide, blank=True)
    consent_date = models.DateField(_("guardian's consent given on"), null=True, blank=True)
    consent_version = models.CharField(_("version of the consent form"), max_length=40, blank=True)
    assent_date = models.DateField(_("child's assent given on"), null=True, blank=True)
    assent_version = models.CharField(_("version of the assent form"), max_length=40, blank=True)
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True)
    notes = notes_field()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("child")
        constraints = [
            models.UniqueConstraint(
                "study",
                Lower("code"),
                name="participant_code_unique",
                violation_error_message=_("Another child in this study already has this code."),
            ),
            models.CheckConstraint(name="participant_has_code", condition=~Q(code="")),
            one_of("participant_cohort", "cohort", Cohort),
            one_of("participant_sex", "sex", Sex, blank=True),
            one_of("participant_gmfcs", "gmfcs", Gmfcs, blank=True),
            one_of("participant_subtype", "subtype", Subtype, blank=True),
            one_of("participant_side", "affected_side", AffectedSide, blank=True),
            models.CheckConstraint(
                name="participant_no_birthday",
                # The cast lets Django check a missing month before saving: PostgreSQL cannot type a bare NULL.
                condition=Exact(ExtractDay(Cast("birth_month", models.DateField())), 1),
                violation_error_message=_("Give the month of birth only, not the day."),
            ),
            models.CheckConstraint(
                name="participant_control_has_no_diagnosis",
                condition=Q(cohort="CP") | Q(gmfcs="", subtype="", affected_side=""),
                violation_error_message=_("A typically developing child has no GMFCS level, subtype or affected side."),
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="stays_in_study", fields=["study"]),
            holds(
                "cohort_fits_blocks_and_match",
                """CASE NEW.cohort WHEN 'CP' THEN NOT EXISTS (SELECT 1 FROM studies_match WHERE control_id = NEW.id)
                ELSE NOT EXISTS (SELECT 1 FROM studies_match WHERE case_id = NEW.id)
                AND NOT EXISTS (SELECT 1 FROM studies_therapyblock WHERE participant_id = NEW.id) END""",
            ),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def has_consent(self) -> bool:
        return self.consent_date is not None and self.withdrawn_on is None


class Match(Versioned):
    """A child with CP and their control."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="matches")
    case = models.OneToOneField(
        Participant,
        models.CASCADE,
        related_name="match_as_case",
        verbose_name=_("child with CP"),
        error_messages={"unique": _("This child already has a control.")},
    )
    control = models.OneToOneField(
        Participant,
        models.CASCADE,
        related_name="match_as_control",
        verbose_name=_("control"),
        error_messages={"unique": _("This control is already matched with another child.")},
    )

    class Meta:
        verbose_name = _("match")
        triggers = [
            holds("pairs_cp_with_td", f"{_child_is('case_id', Cohort.CP)} AND {_child_is('control_id', Cohort.TD)}")
        ]

    def __str__(self) -> str:
        return f"{self.case} – {self.control}"


class TherapyBlock(Versioned):
    """A course of treatment. `number` counts a child's blocks from 1."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="blocks")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="blocks", verbose_name=_("child"))
    number = models.PositiveSmallIntegerField(_("number"), editable=False)
    therapy = models.CharField(_("therapy"), max_length=100)
    start_date = models.DateField(_("first day"), null=True, blank=True)
    end_date = models.DateField(_("last day"), null=True, blank=True)
    treatments_planned = models.PositiveSmallIntegerField(_("treatments planned"), null=True, blank=True)
    treatments_given = models.PositiveSmallIntegerField(_("treatments given"), null=True, blank=True)
    notes = notes_field()

    class Meta:
        verbose_name = _("therapy block")
        constraints = [
            models.UniqueConstraint(fields=["participant", "number"], name="block_number_unique"),
            models.CheckConstraint(
                name="block_ends_after_start",
                condition=Q(end_date__gte=F("start_date")),
                violation_error_message=_("The block cannot end before it starts."),
            ),
        ]
        triggers = [
            in_study_of("participant"),
            holds("only_cp_is_treated", _child_is("participant_id", Cohort.CP)),
            pgtrigger.ReadOnly(name="stays_with_child", fields=["participant"]),
        ]

    def __str__(self) -> str:
        return gettext("Block %(number)s: %(therapy)s") % {"number": self.number, "therapy": self.therapy}
