"""The audit trail, and which of the core models it watches and the lock freezes."""

from typing import Any

import pgtrigger
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from studies.models.analysis import Analysis, Stride, Trace, Walk
from studies.models.guards import audited, frozen_by_lock, not_added_under_lock
from studies.models.participant import Match, Participant, TherapyBlock
from studies.models.recording import Correction, Recording, RecordingFile
from studies.models.rules import ERASING
from studies.models.session import Session
from studies.models.study import Membership, Study
from studies.models.user import User

_LOOSE: dict[str, Any] = {"on_delete": models.DO_NOTHING, "db_constraint": False, "null": True, "related_name": "+"}


class AuditQuerySet(models.QuerySet["AuditEntry"]):
    def about(self, child: Participant) -> "AuditQuerySet":
        """Includes a recording's time under another child, and matches in which the child is the control."""
        recordings = Recording.objects.filter(session__participant=child)
        as_control = Q(before__control_id=child.pk) | Q(after__control_id=child.pk)
        return self.filter(Q(participant=child) | Q(recording__in=recordings) | Q(as_control, subject="match"))


class AuditEntry(models.Model):
    """One changed row (`action` is insert, update or delete) or one event, such as a sign-in or a download.

    `before` and `after` hold the columns that differ; an event keeps its details in `after`. Entries that share a
    `step` come from one act. Those without a study are about accounts, and are the site administrator's to read.
    """

    at = models.DateTimeField(db_default=Now())
    study = models.ForeignKey(Study, db_index=False, **_LOOSE)
    actor = models.ForeignKey(User, db_index=False, **_LOOSE)
    by_worker = models.BooleanField(default=False)
    step = models.UUIDField(null=True)
    action = models.CharField(max_length=40)
    subject = models.CharField(max_length=60, blank=True)
    subject_pk = models.CharField(max_length=64, blank=True)
    participant = models.ForeignKey(Participant, **_LOOSE)
    recording = models.ForeignKey(Recording, **_LOOSE)
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    reason = models.TextField(blank=True)

    objects = AuditQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["study", "id"], name="audit_by_study")]
        triggers = [
            pgtrigger.Protect(
                name="append_only",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Condition(f"NOT ({ERASING})"),
            ),
            pgtrigger.Trigger(
                name="never_emptied",
                when=pgtrigger.Before,
                operation=pgtrigger.Truncate,
                level=pgtrigger.Statement,
                func=f"IF NOT ({ERASING}) THEN RAISE 'Cannot empty the audit trail'; END IF; RETURN NULL;",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.subject} {self.subject_pk}".strip()


_STUDY_OF_FILE = "(SELECT study_id FROM studies_recording WHERE id = r.recording_id)"
_RESULTS = ["inputs", "sources", "findings", "file_facts", "events", "parameters", "missing", "curves"]

pgtrigger.register(audited(study="NULL", skip=["password", "last_login", "session_epoch"]))(User)
pgtrigger.register(audited(study="r.id"), frozen_by_lock(study="r.id", free=["state", "require_mfa"]))(Study)
pgtrigger.register(audited(keep=["user_id"]))(Membership)
pgtrigger.register(audited(child="r.id"), frozen_by_lock(free=["withdrawn_on"]))(Participant)
pgtrigger.register(audited(child="r.case_id"), frozen_by_lock())(Match)
pgtrigger.register(audited(child="r.participant_id", keep=["number"]), frozen_by_lock())(TherapyBlock)
pgtrigger.register(audited(child="r.participant_id", keep=["timepoint"]), frozen_by_lock())(Session)
pgtrigger.register(audited(recording="r.id", skip=["questions"]), frozen_by_lock())(Recording)
pgtrigger.register(audited(recording="r.recording_id", keep=["kind"]), frozen_by_lock())(Correction)
pgtrigger.register(
    audited(study=_STUDY_OF_FILE, recording="r.recording_id", skip=["file"]), not_added_under_lock("recording")
)(RecordingFile)
# An analysis never changes, so the trail need not repeat its results.
pgtrigger.register(audited(recording="r.recording_id", skip=_RESULTS), frozen_by_lock())(Analysis)
for _part in (Walk, Stride, Trace):
    pgtrigger.register(not_added_under_lock("analysis"))(_part)
