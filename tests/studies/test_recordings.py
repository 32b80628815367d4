"""From an upload to its stored analysis, with the real reader and engine."""

import hashlib

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from studies.errors import DuplicateRecording
from studies.models import Session
from studies.services.answers import recording_answer, recording_answers_forget
from studies.services.imports import results_import
from studies.services.recordings import recording_move, recording_upload_for_child
from studies.services.sessions import session_update
from tests.support.factories import PRE_DATE, make_access, make_child, make_result, make_session, make_study
from tests.support.uploads import upload, walk_bytes, walk_file


@pytest.fixture
def by(db):
    return make_access("clinician")


@pytest.fixture
def visit(by):
    return make_session(make_child(by.study))


@pytest.fixture
def settled(run_jobs):
    def settle(recording):
        run_jobs()
        return type(recording).objects.get(pk=recording.pk)

    return settle


def test_an_upload_becomes_an_analysis_that_names_its_input(by, visit, settled):
    recording = settled(upload(by, visit))
    analysis = recording.current
    assert (recording.status, recording.counts, analysis.quality) == ("done", True, "good")
    assert analysis.input_sha256 == hashlib.sha256(walk_bytes()).hexdigest()
    assert analysis.is_simulated, "the file says so, though the study does not"
    assert (analysis.walks.count(), len(analysis.events["turns"])) == (6, 5)
    assert analysis.parameters["speed"] == pytest.approx(1.1, abs=0.06)
    assert set(analysis.strides.filter(steady=True).values_list("walk", flat=True)) == set(range(1, 7))


@pytest.mark.parametrize("content", [b"", b"%PDF-1.4 a letter", b"a\0b,c\n1,2\n"])
def test_an_unreadable_file_fails_with_a_cause_and_is_kept(by, visit, settled, content):
    recording = settled(upload(by, visit, ContentFile(content, name="walk.csv")))
    assert (recording.status, recording.counts) == ("failed", False)
    assert "walk.csv" in recording.message
    assert recording.files.get().file.read() == content


def test_a_stored_file_that_has_changed_gives_no_numbers(by, visit, settled):
    recording = upload(by, visit)
    key = recording.files.get().file.name
    default_storage.delete(key)
    default_storage.save(key, walk_file(seed=1))
    assert "damaged" in settled(recording).message


def test_known_bytes_are_recognised_under_another_child_and_leave_no_visit(by, visit):
    first, other = upload(by, visit), make_child(by.study)
    for files in ([walk_file(name="renamed.csv")], [walk_file(), ContentFile(b"notes", name="notes.txt")]):
        with pytest.raises(DuplicateRecording) as refusal:
            recording_upload_for_child(by=by, participant=other, timepoint="pre", date=PRE_DATE, files=files)
        assert refusal.value.recording_pk == first.pk
    assert not Session.objects.filter(participant=other)


def test_another_study_may_hold_the_same_bytes(by, visit):
    elsewhere = make_access("clinician")
    assert upload(by, visit).sha256 == upload(elsewhere, make_session(make_child(elsewhere.study))).sha256


@pytest.mark.parametrize("fields", [{"consent_date": None}, {"withdrawn_on": PRE_DATE}])
def test_no_upload_without_consent(by, fields):
    with pytest.raises(ValidationError):
        upload(by, make_session(make_child(by.study, **fields)))


def test_one_answer_serves_waiting_files_and_the_next_one(db, settled):
    by = make_access("clinician", make_study(rate_hz=None))

    def clinic_upload(seed):
        return settled(upload(by, make_session(make_child(by.study)), walk_file(seed, layout="clinic")))

    first, waiting = clinic_upload(0), clinic_upload(1)
    assert (first.status, waiting.status) == ("needs_input", "needs_input")
    with pytest.raises(ValidationError):
        recording_answer(by=by, recording=first, answers={"rate_hz": 0})
    recording_answer(by=by, recording=first, answers={"rate_hz": 128})
    by.study.refresh_from_db()
    assumed = [
        any(finding["code"] == "rate_assumed" for finding in settled(recording).current.findings)
        for recording in (first, waiting, clinic_upload(2))
    ]
    assert assumed == [False, True, True]
    again = settled(recording_answers_forget(by=by, recording=first))
    assert (again.status, again.counts) == ("needs_input", False)


def test_a_new_height_brings_a_new_analysis_and_keeps_the_old(by, visit, settled):
    recording = settled(upload(by, visit))
    session_update(by=by, session=visit, height_m=1.42)
    assert settled(recording).current.inputs["height_m"] == 1.42
    assert recording.analyses.count() == 2


def test_a_moved_recording_counts_for_its_new_visit_alone(by, visit, settled):
    earlier = make_result(visit, [{"speed": 1.0}])
    recording, right = settled(upload(by, visit)), make_session(make_child(by.study), height_m=1.21)
    with pytest.raises(ValidationError):
        recording_move(by=by, recording=recording, session=right, reason=" ")
    recording = settled(recording_move(by=by, recording=recording, session=right, reason="Wrong child"))
    assert set(by.counted_recordings().values_list("pk", "session")) == {
        (earlier.pk, visit.pk),
        (recording.pk, right.pk),
    }
    assert recording.current.inputs["height_m"] == 1.21


def test_imported_values_are_their_walks_mean_and_yield_to_measured_ones(by, visit):
    measured = make_result(visit, [{"speed": 1.0}])
    walks = {1: {"speed": 1.0, "cadence": 120}, 2: {"speed": 1.5}}
    imported = results_import(by=by, session=visit, walks=walks, method="Old software")
    assert (imported.current.origin, imported.current.parameters) == ("imported", {"speed": 1.25, "cadence": 120})
    assert list(by.counted_recordings()) == [measured]
