"""The audit trail and the lock, as the database enforces them for any writer."""

import datetime

import pytest
from django.apps import apps
from django.db import DatabaseError, connection, transaction

from studies.errors import StudyLocked
from studies.models import Participant, Recording, RecordingFile, Session, Study, Walk
from studies.models.audit import AuditEntry
from studies.services.lock import study_lock
from studies.services.participants import participant_update
from tests.support.factories import make_access, make_block, make_child, make_match, make_result, make_session
from tests.support.team import upload

UNAUDITED = {
    "Token",  # making and revoking one are logged as events
    "AuditEntry",
    "Job",  # bookkeeping; what a job writes is audited
    "Walk",  # these three are parts of an analysis, which never changes
    "Stride",
    "Trace",
}
UNFROZEN = {
    "Token",
    "Snapshot",
    "AuditEntry",
    "Job",
    "User",
    "Membership",
    "Invitation",
}


def models_without(*trigger_names):
    return {
        model.__name__
        for model in apps.get_app_config("studies").get_models()
        if not any(trigger.name in trigger_names for trigger in getattr(model._meta, "triggers", ()))
    }


def test_every_model_is_audited():
    assert models_without("audited") == UNAUDITED


def test_every_model_is_frozen_by_the_lock():
    assert models_without("frozen_by_lock", "not_added_under_lock") == UNFROZEN


def execute(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)


def test_an_edit_is_kept_with_who_from_to_and_why(db):
    pi = make_access()
    child = make_child(pi.study, gmfcs="I")
    participant_update(by=pi, participant=child, gmfcs="II", reason="100 % sure, it's 'II'")
    entry = AuditEntry.objects.latest("pk")
    assert (entry.study, entry.actor, entry.participant) == (pi.study, pi.user, child)
    assert (entry.before, entry.after, entry.reason) == ({"gmfcs": "I"}, {"gmfcs": "II"}, "100 % sure, it's 'II'")


def test_raw_writes_are_audited_and_idle_ones_are_not(db):
    session = make_session(make_child(make_access().study))
    seen = AuditEntry.objects.latest("pk").pk
    execute("UPDATE studies_session SET height_m = 1.31")
    execute("UPDATE studies_session SET height_m = 1.31, version = 7")
    execute("DELETE FROM studies_session")
    changed, deleted = AuditEntry.objects.filter(pk__gt=seen).order_by("pk")
    assert (changed.before["height_m"], changed.after["height_m"]) == (1.3, 1.31)
    assert (deleted.action, deleted.subject_pk, deleted.before["date"]) == ("delete", str(session.pk), "2025-03-03")


@pytest.mark.django_db(transaction=True)
def test_all_of_a_workers_writes_are_audited_as_its_own(run_jobs):
    clinician = make_access("clinician")
    recording = upload(clinician, make_session(make_child(clinician.study)))
    seen = AuditEntry.objects.latest("pk").pk
    run_jobs()
    written = AuditEntry.objects.filter(pk__gt=seen)
    assert {(entry.by_worker, entry.actor_id, entry.recording_id) for entry in written} == {(True, None, recording.pk)}
    assert written.filter(subject="analysis", action="insert").count() == 1


@pytest.mark.parametrize(
    "sql",
    ["UPDATE studies_auditentry SET reason = 'x'", "DELETE FROM studies_auditentry", "TRUNCATE studies_auditentry"],
)
def test_the_trail_is_append_only(db, sql):
    make_access()
    connection.check_constraints()
    with pytest.raises(DatabaseError, match="Cannot"), transaction.atomic():
        execute(sql)


def test_a_locked_study_refuses_writes_that_pass_the_services_by(db):
    pi, other = make_access(), make_access()
    child, control = make_child(pi.study), make_child(pi.study, cohort="TD")
    block, match = make_block(child), make_match(child, control)
    recording = make_result(make_session(child), [{"speed": 1.0}])
    study_lock(by=pi)
    writes = [
        lambda: make_child(pi.study),
        lambda: Participant.objects.filter(pk=child.pk).update(notes="x"),
        lambda: Participant.objects.filter(pk=child.pk).update(notes="x", withdrawn_on=datetime.date(2025, 4, 1)),
        lambda: Session.objects.update(height_m=1.4),
        lambda: Recording.objects.update(review="accepted"),
        lambda: RecordingFile.objects.create(recording=recording, file="f", name="f", size=1),
        lambda: Walk.objects.bulk_create([Walk(analysis=recording.current, number=9, parameters={})]),
        lambda: Study.objects.filter(pk=pi.study.pk).update(walkway_m=7),
        lambda: execute(f"UPDATE studies_therapyblock SET therapy = 'x' WHERE id = {block.pk}"),
        match.delete,
    ]
    for write in writes:
        with pytest.raises(DatabaseError, match="study_is_locked"), transaction.atomic():
            write()
    with pytest.raises(StudyLocked):
        participant_update(by=pi, participant=child, notes="x")
    make_result(make_session(make_child(other.study)), [{"speed": 1.0}])
