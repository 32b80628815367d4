import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from studies.models.rules import holds, in_study_of, one_of, permanent
from studies.models.session import Session
from studies.models.study import Study
from studies.models.user import User
from studies.text import localize


class Status(models.TextChoices):
    QUEUED = "queued", _("waiting")
    PROCESSING = "processing", _("being analysed")
    NEEDS_INPUT = "needs_input", _("needs your answer")
    DONE = "done", _("analysed")
    FAILED = "failed", _("could not be analysed")


class Review(models.TextChoices):
    UNREVIEWED = "unreviewed", _("not reviewed")
    ACCEPTED = "accepted", _("accepted")
    REJECTED = "rejected", _("rejected")


class TestType(models.TextChoices):
    WALK = "walk", _("walk test")
    SIX_MINUTE = "six_minute", _("six-minute walk")
    GAIT_LAB = "gait_lab", _("gait laboratory")


class Recording(models.Model):
    """One test of one visit: its uploaded files, or none if its values were imported.

    `counts` marks the one recording of each visit and type of test whose values stand for it; `chosen` is a
    reviewer's wish for that. `reader_answers` holds the `rate_hz`, `placement` and `columns` it is read with.
    `problem` is a stored `Text`; `questions` is what the reader wants to know, with a preview of the file.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="recordings")
    session = models.ForeignKey(Session, models.CASCADE, related_name="recordings", verbose_name=_("visit"))
    test = models.CharField(_("test"), max_length=12, choices=TestType, default=TestType.WALK)
    sha256 = models.CharField(max_length=64, blank=True, editable=False)
    is_imported = models.BooleanField(default=False, editable=False)
    stated_date = models.DateField(_("date given on upload"), null=True, blank=True)
    started_at = models.CharField(_("start of the test, local time"), max_length=19, blank=True)
    reader_answers = models.JSONField(_("answers about the file"), default=dict, blank=True)
    status = models.CharField(_("status"), max_length=12, choices=Status, default=Status.QUEUED)
    problem = models.JSONField(null=True, blank=True)
    questions = models.JSONField(default=dict, blank=True)
    current = models.OneToOneField(
        "Analysis", models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("current analysis")
    )
    review = models.CharField(_("review"), max_length=10, choices=Review, default=Review.UNREVIEWED)
    review_reason = models.CharField(_("reason"), max_length=500, blank=True)
    chosen = models.BooleanField(_("chosen to count"), default=False)
    counts = models.BooleanField(_("counts"), default=False)
    uploaded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("recording")
        constraints = [
            one_of("recording_status", "status", Status),
            one_of("recording_review", "review", Review),
            one_of("recording_test", "test", TestType),
            models.UniqueConstraint(fields=["study", "sha256"], condition=~Q(sha256=""), name="recording_bytes_once"),
            models.UniqueConstraint(fields=["session", "test"], condition=Q(counts=True), name="recording_one_counts"),
            models.CheckConstraint(name="recording_has_bytes", condition=Q(is_imported=True) | ~Q(sha256="")),
            models.CheckConstraint(
                name="recording_rejected_never_counts", condition=~Q(counts=True, review="rejected")
            ),
        ]
        triggers = [
            in_study_of("session"),
            holds(
                "current_is_its_own",
                """NEW.current_id IS NULL OR EXISTS (
                SELECT 1 FROM studies_analysis WHERE id = NEW.current_id AND recording_id = NEW.id)""",
            ),
            pgtrigger.ReadOnly(name="same_bytes_same_study", fields=["study", "sha256"]),
        ]

    def __str__(self) -> str:
        return gettext("Recording %(number)s") % {"number": self.pk}

    @property
    def is_pending(self) -> bool:
        return self.status in (Status.QUEUED, Status.PROCESSING)

    @property
    def message(self) -> str:
        """Why it failed or what it waits for. It can quote file names and cells, so it is not for statisticians."""
        return localize(self.problem) if self.problem else ""

    @property
    def other_date(self) -> str:
        """The day of the test by its file or its uploader, in ISO form, if that is not the day of the visit."""
        days = (self.stated_date and self.stated_date.isoformat(), self.started_at[:10])
        return next((day for day in days if day and self.session.date and day != self.session.date.isoformat()), "")


class RecordingFile(models.Model):
    """The bytes as they were uploaded. They are stored under a random name; `name` is the user's."""

    recording = models.ForeignKey(Recording, models.CASCADE, related_name="files")
    file = models.FileField(max_length=200)
    name = models.CharField(_("file name"), max_length=255)
    size = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        verbose_name = _("file")
        triggers = permanent()

    def __str__(self) -> str:
        return self.name


class CorrectionKind(models.TextChoices):
    EXCLUDE_WALK = "exclude_walk", _("walk excluded")
    EXCLUDE_STRIDE = "exclude_stride", _("stride excluded")
    ADD_CONTACT = "add_contact", _("foot contact added")
    MOVE_CONTACT = "move_contact", _("foot contact moved")
    REMOVE_CONTACT = "remove_contact", _("foot contact removed")
    ADD_TURN = "add_turn", _("turn added")
    MOVE_TURN = "move_turn", _("turn moved")
    REMOVE_TURN = "remove_turn", _("turn removed")
    PLACEMENT = "placement", _("sensor placement corrected")


class Correction(models.Model):
    """A reviewer's change, applied to every later analysis until it is undone.

    `change` holds the times and side of the engine's `Correction`, or for a placement, each label's site.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="+")
    recording = models.ForeignKey(Recording, models.CASCADE, related_name="corrections")
    kind = models.CharField(_("kind"), max_length=20, choices=CorrectionKind)
    change = models.JSONField(_("change"))
    reason = models.CharField(_("reason"), max_length=500)
    undone = models.BooleanField(_("undone"), default=False)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("correction")
        constraints = [
            one_of("correction_kind", "kind", CorrectionKind),
            models.CheckConstraint(name="correction_has_reason", condition=~Q(reason="")),
        ]
        triggers = [in_study_of("recording"), pgtrigger.ReadOnly(name="only_undone_changes", exclude=["undone"])]

    def __str__(self) -> str:
        return self.get_kind_display()
