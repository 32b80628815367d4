import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, connection, transaction

from studies.errors import Conflict, StudyLocked
from studies.models.audit import AuditEntry
from studies.services.consent import participant_reinstate, participant_withdraw
from studies.services.invitations import member_invite
from studies.services.lock import study_lock, study_unlock
from studies.services.participants import participant_enrol
from studies.services.writing import writing
from tests.support.factories import make_access, make_child, make_session
from tests.support.team import upload


def test_only_the_pi_locks_and_unlocking_needs_a_reason(db):
    pi = make_access()
    with pytest.raises(PermissionDenied):
        study_lock(by=make_access("clinician", pi.study))
    with pytest.raises(Conflict):
        study_unlock(by=pi, reason="It is open")
    study_lock(by=pi)
    with pytest.raises(ValidationError):
        study_unlock(by=pi, reason=" ")
    study_unlock(by=pi, reason="A late follow-up")
    entry = AuditEntry.objects.latest("pk")
    assert (entry.after, entry.reason, pi.study.is_locked) == ({"state": "open"}, "A late follow-up", False)


def test_an_owed_analysis_waits_for_the_unlock(run_jobs):
    pi = make_access()
    recording = upload(pi, make_session(make_child(pi.study)))
    study_lock(by=pi)
    run_jobs()
    assert not recording.analyses.exists()
    study_unlock(by=pi, reason="One was still waiting")
    run_jobs()
    assert recording.analyses.count() == 1


def test_withdrawal_and_membership_go_on_under_lock(db):
    pi = make_access()
    child = make_child(pi.study)
    study_lock(by=pi)
    member_invite(by=pi, email="new@example.org", role="statistician")
    assert participant_withdraw(by=pi, participant=child).withdrawn_on
    with pytest.raises(StudyLocked):
        participant_reinstate(by=pi, participant=child, reason="By mistake")


@pytest.mark.django_db(transaction=True)
def test_the_lock_waits_for_a_write_that_is_under_way():
    pi = make_access()

    def lock():
        study_lock(by=pi)
        connection.close()

    locker = threading.Thread(target=lock)
    with writing(pi):
        locker.start()
        locker.join(0.3)
        assert locker.is_alive()
        participant_enrol(by=pi, code="CP1", cohort="CP")
    locker.join()
    assert AuditEntry.objects.latest("pk").after == {"state": "locked"}


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("through_the_service", [True, False])
def test_a_write_that_arrives_while_the_study_is_being_locked_is_refused(through_the_service):
    pi = make_access()

    def write():
        try:
            participant_enrol(by=pi, code="CP1", cohort="CP") if through_the_service else make_child(pi.study)
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool, transaction.atomic():
        study_lock(by=pi)
        written = pool.submit(write)
        with pytest.raises(TimeoutError):
            written.result(0.3)
    assert isinstance(written.exception(), StudyLocked if through_the_service else IntegrityError)
