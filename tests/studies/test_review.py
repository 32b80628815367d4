import pytest
from django.core.exceptions import ValidationError

from studies.errors import Conflict
from studies.services.analyses import recording_reprocess
from studies.services.review import correction_add, correction_undo, recording_choose, recording_review
from tests.support.factories import make_access, make_child, make_result, make_session
from tests.support.uploads import upload


@pytest.fixture
def by(db):
    return make_access("clinician")


@pytest.fixture
def visit(by):
    return make_session(make_child(by.study))


@pytest.fixture
def recording(by, visit, run_jobs):
    recording = upload(by, visit)
    run_jobs()
    recording.refresh_from_db()
    return recording


@pytest.fixture
def correct(by, recording, run_jobs):
    def correct(kind, **change):
        correction_add(by=by, recording=recording, kind=kind, change=change, reason="Seen on the plot")
        run_jobs()
        recording.refresh_from_db()
        return recording.current

    return correct


def test_the_latest_counts_until_a_reviewer_says_otherwise(by, visit):
    first, second = (make_result(visit, [{"speed": speed}]) for speed in (1.0, 1.2))
    assert list(by.counted_recordings()) == [second]
    recording_choose(by=by, recording=first)
    assert list(by.counted_recordings()) == [first]
    with pytest.raises(ValidationError):
        recording_review(by=by, recording=first, review="rejected")
    recording_review(by=by, recording=first, review="rejected", reason="Held a hand")
    assert list(by.counted_recordings()) == [second]
    with pytest.raises(Conflict):
        recording_choose(by=by, recording=first)


def test_a_test_to_be_repeated_counts_only_when_accepted_with_a_reason(by, visit):
    poor = make_result(visit, [{"speed": 1.0}], quality="repeat")
    assert not poor.counts
    with pytest.raises(ValidationError):
        recording_review(by=by, recording=poor, review="accepted")
    assert recording_review(by=by, recording=poor, review="accepted", reason="The child was too tired").counts


def test_an_excluded_walk_leaves_the_mean_survives_reprocessing_and_can_be_undone(by, recording, correct, run_jobs):
    before = recording.current
    walks = list(before.walks.order_by("number"))
    after = correct("exclude_walk", t=walks[1].start_s + 0.1)
    kept = [walk.parameters["speed"] for walk in walks if walk.number != 2]
    assert after.parameters["speed"] == pytest.approx(sum(kept) / 5)

    recording_reprocess(by=by, recording=recording)
    run_jobs()
    recording.refresh_from_db()
    assert recording.current != after
    assert recording.current.parameters == after.parameters

    correction_undo(by=by, correction=recording.corrections.get())
    run_jobs()
    recording.refresh_from_db()
    assert recording.current.parameters == before.parameters
    assert recording.analyses.count() == 4


def test_contacts_are_moved_removed_and_added(recording, correct):
    def near(analysis, t):
        return [contact["t"] for contact in analysis.events["initial_contacts"] if abs(contact["t"] - t) < 0.2]

    contact = recording.current.events["initial_contacts"][4]
    t = contact["t"]
    assert near(correct("move_contact", t=t + 0.03, start=t + 0.08), t) == pytest.approx([t + 0.08], abs=0.01)
    assert near(correct("remove_contact", t=t + 0.08), t) == []
    assert near(correct("add_contact", t=t, side=contact["side"]), t) == pytest.approx([t], abs=0.01)


def test_turns_are_removed_added_and_moved(recording, correct):
    turn = recording.current.events["turns"][2]
    start, end = turn["start"], turn["end"]
    assert len(correct("remove_turn", t=start + 0.1).events["turns"]) == 4
    assert correct("add_turn", start=start, end=end).events["turns"][2]["angle_deg"] == pytest.approx(
        turn["angle_deg"], abs=25
    )
    assert correct("move_turn", t=start + 0.1, start=start - 0.3, end=end).events["turns"][2]["start"] == start - 0.3


def test_an_excluded_stride_is_no_longer_steady(recording, correct):
    stride = recording.current.strides.filter(steady=True).order_by("number")[3]
    after = correct("exclude_stride", t=stride.start_s + 0.1, side=stride.side)
    assert not after.strides.get(number=stride.number).steady


def test_an_unused_sensor_gives_no_values(recording, correct):
    label = next(sensor["label"] for sensor in recording.current.file_facts["sensors"] if sensor["site"] == "sternum")
    after = correct("placement", **{label: "unused"})
    assert "lumbar_rms_ml" in after.parameters
    assert "attenuation_ml" not in after.parameters


def test_corrections_that_cannot_apply_are_refused(recording, correct):
    for kind, change in [
        ("exclude_walk", {"t": 0.1}),
        ("remove_turn", {"t": 0.1}),
        ("remove_contact", {"t": 0.1}),
        ("add_contact", {"t": 9999, "side": "left"}),
        ("add_contact", {"t": float("nan"), "side": "left"}),
        ("add_contact", {"t": 5}),
        ("add_turn", {"start": 5, "end": 4}),
        ("placement", {"no such label": "lumbar"}),
        ("placement", {sensor["label"]: "lumbar" for sensor in recording.current.file_facts["sensors"]}),
    ]:
        with pytest.raises(ValidationError):
            correct(kind, **change)
    assert not recording.corrections.exists()
