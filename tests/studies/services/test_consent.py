import datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.storage import default_storage
from django.db import DatabaseError, transaction

from studies.errors import Conflict
from studies.models import Analysis, Job, Participant, Stride
from studies.models.audit import AuditEntry
from studies.services.audit import Event, event_log
from studies.services.consent import participant_reinstate, participant_withdraw
from studies.services.erasure import participant_erase
from studies.services.lock import study_lock
from studies.services.participants import participant_update
from studies.services.recordings import recording_move
from studies.services.reprocessing import reprocessing_start
from studies.services.review import correction_add
from tests.support.factories import make_access, make_block, make_child, make_match, make_result, make_session
from tests.support.team import tables_holding, upload


@pytest.fixture
def pi(db):
    return make_access()


def exclude_first_walk(by, recording, reason):
    recording.refresh_from_db()
    walk = recording.current.walks.get(number=1)
    correction_add(by=by, recording=recording, kind="exclude_walk", change={"t": walk.start_s + 0.1}, reason=reason)


def test_a_withdrawn_child_leaves_the_results_and_takes_no_uploads(pi):
    clinician, statistician = make_access("clinician", pi.study), make_access("statistician", pi.study)
    child = make_child(pi.study)
    make_result(make_session(child), [{"speed": 1.0}])
    for day in (datetime.date(2099, 1, 1), datetime.date(2020, 1, 1)):
        with pytest.raises(ValidationError):
            participant_withdraw(by=clinician, participant=child, on=day)
    participant_withdraw(by=clinician, participant=child)
    assert not pi.counted_recordings() and not statistician.participants() and clinician.participants()
    with pytest.raises(ValidationError, match="withdrawn"):
        upload(clinician, child.sessions.get())
    with pytest.raises(Conflict):
        participant_withdraw(by=clinician, participant=child)
    with pytest.raises(PermissionDenied):
        participant_reinstate(by=clinician, participant=child, reason="The wrong child")
    participant_reinstate(by=pi, participant=child, reason="The wrong child")
    assert pi.counted_recordings()


@pytest.mark.parametrize("locked", [False, True])
def test_erasure_leaves_only_the_fact(pi, run_jobs, locked):
    child = make_child(pi.study, "OLD-77", notes="likes dinosaurs", birth_month=datetime.date(2014, 11, 1))
    make_block(child, therapy="hippotherapy")
    control = make_child(pi.study, "TD-1", cohort="TD", notes="cousin of new-77, not of NEW-770")
    make_match(child, control)
    kept = make_result(make_session(control), [{"speed": 1.0}])
    participant_update(by=pi, participant=child, code="NEW-77", reason="her aunt noticed")
    recording = upload(pi, make_session(child, height_m=1.2345), name="Mia Muster.csv")
    run_jobs()
    exclude_first_walk(pi, recording, "tripped over the cat")
    reprocessing_start(by=pi, settings={}, reason="because of OLD-77")
    event_log(by=pi, event=Event.DOWNLOAD, what="Mia Muster.csv", recording=recording)
    event_log(by=pi, event=Event.EXPORT, what="walks.csv for OLD-77")
    stored = recording.files.get().file.name
    traces = [
        "OLD-77",
        "NEW-77,",
        "dinosaurs",
        "2014-11",
        "aunt",
        "hippo",
        "1.2345",
        "Muster",
        "the cat",
        recording.sha256,
    ]
    assert all(tables_holding(trace) for trace in traces)
    if locked:
        study_lock(by=pi)

    participant_erase(by=pi, participant=child)

    assert {trace: tables for trace in traces if (tables := tables_holding(trace))} == {}
    assert not default_storage.exists(stored)
    assert not Stride.objects.exists() and not Job.objects.filter(recording=recording.pk).exists()
    assert not AuditEntry.objects.filter(subject="match").exists()
    assert list(pi.counted_recordings()) == [kept]
    assert Participant.objects.get().notes == "cousin of […], not of NEW-770"
    assert AuditEntry.objects.about(control).filter(subject="session").exists()
    fact = AuditEntry.objects.latest("pk")
    assert (fact.action, fact.actor, fact.participant_id, fact.after) == (
        "erasure",
        pi.user,
        None,
        {"ground": "requested"},
    )
    with pytest.raises(DatabaseError), transaction.atomic():
        AuditEntry.objects.all().delete()


def test_a_moved_recording_is_erased_with_the_child_who_has_it(pi, run_jobs):
    wrong, right = make_child(pi.study, "CP-WRONG"), make_child(pi.study, "CP-RIGHT")
    recording = upload(pi, make_session(wrong, height_m=1.2345), name="Ben.csv")
    run_jobs()
    exclude_first_walk(pi, recording, "CP-WRONG stumbled")
    recording_move(by=pi, recording=recording, session=make_session(right), reason="It is not CP-WRONG")
    run_jobs()

    participant_erase(by=pi, participant=wrong)
    assert tables_holding("CP-WRONG") == tables_holding('": 1.2345}') == []
    assert [analysis.inputs["height_m"] for analysis in Analysis.objects.all()] == [1.3]
    assert "studies_auditentry" in tables_holding("Ben.csv")

    participant_erase(by=pi, participant=right)
    assert tables_holding("Ben.csv") == []


def test_a_code_that_is_also_a_number_is_left_in_others_notes(pi):
    child, other = make_child(pi.study, "120"), make_child(pi.study, notes="walks 120 steps")
    participant_erase(by=pi, participant=child)
    assert Participant.objects.get().notes == other.notes


def test_a_failed_erasure_can_be_tried_again(pi, monkeypatch):
    child = make_child(pi.study)
    stored = upload(pi, make_session(child)).files.get().file.name
    with pytest.raises(PermissionDenied):
        participant_erase(by=make_access("clinician", pi.study), participant=child)

    def storage_is_down(name):
        raise OSError

    with monkeypatch.context() as patch, pytest.raises(OSError):
        patch.setattr(default_storage, "delete", storage_is_down)
        participant_erase(by=pi, participant=child)
    assert pi.recordings().exists()
    participant_erase(by=pi, participant=child)
    assert not default_storage.exists(stored)
