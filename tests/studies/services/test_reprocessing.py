import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from studies.errors import Conflict, StudyLocked
from studies.models import Recording
from studies.services.consent import participant_withdraw
from studies.services.lock import study_lock
from studies.services.recordings import recording_upload
from studies.services.reprocessing import missed_by, reprocessing_adopt, reprocessing_discard, reprocessing_start
from studies.services.review import correction_add
from studies.services.studies import study_update
from tests.support.factories import make_access, make_child, make_session
from tests.support.team import upload

WALKWAY = {"distance": "walkway"}


@pytest.fixture
def pi(db):
    return make_access()


@pytest.fixture
def recording(pi, run_jobs):
    recording = upload(pi, make_session(make_child(pi.study)))
    run_jobs()
    return fresh(recording)


def fresh(recording):
    return Recording.objects.get(pk=recording.pk)


def exclude_walk(pi, recording, number):
    t = fresh(recording).current.walks.get(number=number).start_s + 0.1
    correction_add(by=pi, recording=recording, kind="exclude_walk", change={"t": t}, reason="Stumbled")


def excluded(recording):
    return list(fresh(recording).current.walks.order_by("number").values_list("excluded", flat=True))


def test_a_trial_changes_nothing_until_it_is_adopted_and_keeps_corrections(pi, recording, run_jobs):
    exclude_walk(pi, recording, 1)
    run_jobs()
    old = fresh(recording).current
    trial = reprocessing_start(by=pi, settings=WALKWAY)
    with pytest.raises(Conflict, match="still running"):
        reprocessing_adopt(by=pi, trial=trial, reason="Too early")
    assert run_jobs() == 1
    assert fresh(recording).current == old

    reprocessing_adopt(by=pi, trial=trial, reason="As in the protocol")
    pi.study.refresh_from_db()
    new = fresh(recording).current
    assert new.settings == pi.study.analysis_settings == old.settings | WALKWAY
    assert new.parameters["speed"] != old.parameters["speed"]
    assert excluded(recording) == [True, False]
    assert run_jobs() == 0
    with pytest.raises(Conflict, match="already"):
        reprocessing_adopt(by=pi, trial=trial, reason="Twice")


def test_what_changed_during_the_trial_is_analysed_again_on_adoption(pi, recording, run_jobs):
    trial = reprocessing_start(by=pi, settings=WALKWAY)
    run_jobs()
    exclude_walk(pi, recording, 2)
    late = upload(pi, make_session(make_child(pi.study)), seed=1)
    run_jobs()
    waiting = upload(pi, make_session(make_child(pi.study)), seed=2)
    assert set(missed_by(trial)) == {recording, late, waiting}
    reprocessing_adopt(by=pi, trial=trial, reason="As in the protocol")
    assert run_jobs() == 3
    assert [fresh(each).current.settings["distance"] for each in (recording, late, waiting)] == ["walkway"] * 3
    assert excluded(recording) == [False, True]


def test_discarding_stops_the_work_and_frees_the_study(pi, recording, run_jobs):
    trial = reprocessing_start(by=pi, settings=WALKWAY)
    with pytest.raises(Conflict):
        reprocessing_start(by=pi, settings={})
    with pytest.raises(Conflict):
        study_update(by=pi, walkway_m=7)
    reprocessing_discard(by=pi, trial=trial)
    assert run_jobs() == 0
    assert fresh(recording).current == recording.current
    assert study_update(by=pi, walkway_m=7).analysis_settings["distance"] == "auto"


def test_unreadable_files_and_withdrawn_children_are_left_as_they_are(pi, recording, run_jobs):
    participant_withdraw(by=pi, participant=recording.session.participant)
    broken = recording_upload(by=pi, session=make_session(make_child(pi.study)), files=[ContentFile(b"", name="a.csv")])
    run_jobs()
    trial = reprocessing_start(by=pi, settings=WALKWAY)
    assert run_jobs() == 1
    reprocessing_adopt(by=pi, trial=trial, reason="As in the protocol")
    assert (fresh(broken).status, fresh(recording).current) == ("failed", recording.current)


def test_unknown_settings_and_locked_studies_are_refused(pi):
    for settings in ({"orientation": "guess"}, {"threshold": 3}):
        with pytest.raises(ValidationError):
            reprocessing_start(by=pi, settings=settings)
    trial = reprocessing_start(by=pi, settings={})
    study_lock(by=pi)
    with pytest.raises(StudyLocked):
        reprocessing_adopt(by=pi, trial=trial, reason="Under lock")
