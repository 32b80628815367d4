from django.db import models
from django.db.models import Q

from studies.models.analysis import Analysis
from studies.models.recording import Recording
from studies.models.rules import in_study_of, one_of
from studies.models.study import Study
from studies.models.user import User


class JobState(models.TextChoices):
    OWED = "owed"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


OPEN_STATES = [JobState.OWED, JobState.RUNNING]


class Job(models.Model):
    """Work that is owed. The broker only rings the bell: what it loses is sent again from these rows.

    `batch` groups the jobs of one reprocessing. `lease` names the one attempt that may write the result.
    `problem` is a stored `Text`.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=20)
    recording = models.ForeignKey(Recording, models.CASCADE, null=True, blank=True, related_name="jobs")
    payload = models.JSONField(default=dict, blank=True)
    batch = models.UUIDField(null=True, blank=True, db_index=True)
    bulk = models.BooleanField(default=False)
    state = models.CharField(max_length=10, choices=JobState, default=JobState.OWED)
    attempts = models.PositiveSmallIntegerField(default=0)
    lease = models.UUIDField(null=True, blank=True)
    lease_until = models.DateTimeField(null=True, blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    progress = models.FloatField(default=0)
    problem = models.JSONField(null=True, blank=True)
    analysis = models.OneToOneField(Analysis, models.CASCADE, null=True, blank=True, related_name="job")
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [one_of("job_state", "state", JobState)]
        indexes = [models.Index(fields=["id"], condition=Q(state__in=["owed", "running"]), name="job_open")]
        triggers = [in_study_of("recording")]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"
