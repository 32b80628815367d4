import dataclasses
import datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from processing._catalogue import PARAMETERS
from studies.demo import siegen
from studies.errors import StudyLocked
from studies.models import Recording, Study
from studies.outcomes.changes import Outcomes
from studies.outcomes.selection import Selection
from studies.outcomes.thresholds import threshold_delete, threshold_set
from tests.support.cohorts import make_controls, measure
from tests.support.factories import make_access, make_block, make_child, make_match, make_result, make_session

KEY = "attenuation_ml"
FEET = {"events": "feet", "distance": "feet", "posture": "standing"}


@pytest.fixture
def pi(db):
    return make_access()


@pytest.fixture
def child(pi):
    return make_child(pi.study, "CP1")


def change_of(access, child, key=KEY, **selection):
    rows = Outcomes(access, [key]).changes(key, Selection(**selection)).rows
    return next(row for row in rows if row.child.pk == child.pk)


def test_the_published_study(pi):
    siegen.load(pi)
    outcomes = Outcomes(pi)
    found = outcomes.changes(KEY)
    changes = [-22.52, -10.67, 5.51, -12.18, 16.44, 15.01, -10.21, -6.98, 18.12, 2.70, 13.49, -8.24]
    assert [row.change for row in found.rows] == pytest.approx(changes, abs=0.006)
    assert (found.standard.mdc95, found.standard.expected.low) == pytest.approx((23.608, -31.963), abs=0.001)
    assert [row.beyond_expected for row in found.rows] == [False] * 6 + [None] * 6
    for key, codes in {"sternum_rms_ml": ["CP6"], "sternum_roll_mean": ["CP1"], "speed": []}.items():
        assert [row.child.code for row in outcomes.changes(key).rows if row.beyond_expected] == codes
    assert [row.child.code for row in outcomes.changes("speed").rows if row.implausible] == ["TD6"]


@pytest.mark.parametrize(
    ("difference", "reason"),
    [
        ({"origin": "imported", "settings": {}, "sources": {}}, "origin"),
        ({"is_simulated": True}, "is_simulated"),
        ({"method_version": "0"}, "method_version"),
        ({"settings": {"orientation": "ekf"}}, "settings"),
        ({"condition": "orthosis"}, "condition"),
        ({"sources": FEET | {"events": "lumbar"}}, "sources"),
    ],
)
def test_unlike_values_are_never_compared(pi, child, difference, reason):
    measure(child, pre=10)
    measure(child, post=30, **difference)
    change = change_of(pi, child)
    assert (change.pre, change.post, change.change, change.beyond_expected) == (10, 30, None, None)
    assert change.mismatches == (reason,)

    other = make_child(pi.study)
    measure(other, 10, 30)
    make_controls(pi.study, **difference)
    assert change_of(pi, other).no_verdict == "few_controls"


@pytest.mark.parametrize(("source", "blocked"), [("distance", "speed"), ("posture", "sternum_roll_mean")])
def test_a_source_bears_only_on_what_rests_on_it(pi, child, source, blocked):
    values = {"speed": 1, "cadence": 100, "sternum_roll_mean": 2}
    measure(child, pre=values)
    measure(child, post=values, sources=FEET | {source: "other"})
    assert [key for key in values if change_of(pi, child, key).mismatches] == [blocked]


def test_a_verdict_needs_five_controls_or_a_cited_threshold(pi, child):
    measure(child, 10, 14)
    make_controls(pi.study, (-2, -1, 1, 2))
    assert (change_of(pi, child).beyond_expected, change_of(pi, child).standard.mdc95) == (None, None)
    threshold_set(by=pi, parameter=KEY, value=9, citation="A 2020")
    threshold = threshold_set(by=pi, parameter=KEY, value=3, citation="B 2021")
    assert change_of(pi, child).beyond_expected is True
    make_controls(pi.study, (0,))
    change = change_of(pi, child)
    assert (change.beyond_expected, change.standard.threshold) == (False, None)
    assert change.standard.expected.high == pytest.approx(4.809, abs=0.001)
    threshold_delete(by=pi, threshold=threshold)
    assert not pi.study.thresholds.exists()


def test_who_may_set_which_threshold(pi):
    sound = {"parameter": KEY, "value": 1, "citation": "A 2020"}
    for fault in ({"value": 0}, {"value": -1}, {"value": float("inf")}, {"citation": " "}, {"parameter": "nothing"}):
        with pytest.raises(ValidationError):
            threshold_set(by=pi, **sound | fault)
    with pytest.raises(PermissionDenied):
        threshold_set(by=make_access("clinician", pi.study), **sound)
    Study.objects.update(state="locked")
    with pytest.raises(StudyLocked):
        threshold_set(by=pi, **sound)


@pytest.mark.parametrize(("origin", "in_catalogue"), [("estimated", False), ("measured", True)])
def test_estimates_get_no_verdict(pi, child, monkeypatch, origin, in_catalogue):
    monkeypatch.setitem(PARAMETERS, KEY, dataclasses.replace(PARAMETERS[KEY], estimated=in_catalogue))
    measure(child, 1, 90, origin=origin)
    make_controls(pi.study, origin=origin)
    change = change_of(pi, child)
    assert (change.change, change.no_verdict, change.standard.expected) == (89, "estimated", None)


def test_the_first_complete_pair_stands_for_a_child(pi, child):
    make_block(child)
    measure(child, pre=1)
    make_block(child, therapy="Bobath")
    measure(child, 10, 13, condition="orthosis")
    measure(child, 10, 12)
    make_block(child)
    measure(child, 10, 14)
    assert change_of(pi, child).change == 2
    assert change_of(pi, child, condition="orthosis").change == 3
    assert change_of(pi, child, block=3).change == change_of(pi, child, therapy="Vojta").change == 4
    assert change_of(pi, child, block=1).no_verdict == "missing"
    assert [change.change for change in Outcomes(pi).every_change()] == [2, 3, 4]


def test_a_follow_up_has_a_change_but_no_verdict(pi, child):
    make_controls(pi.study)
    measure(child, pre=10)
    make_result(make_session(child, "follow_up"), [{KEY: 50}])
    assert not change_of(pi, child).is_complete
    change = next(Outcomes(pi).every_change())
    assert (change.change, change.no_verdict) == (40, "follow_up")


def test_other_tests_do_not_stand_in_for_the_walk_test(pi, child):
    pre, post = measure(child, 1.0, 1.1, key="speed", test="six_minute")
    make_result(pre.session, [{"speed": 2}])
    assert (change_of(pi, child, "speed").pre, change_of(pi, child, "speed").post) == (2, None)
    assert change_of(pi, child, "speed", test="six_minute").pair.post.recording_pk == post.pk


def test_scores_need_no_recording(pi, child):
    make_session(child, "pre", scores={"TCMS": 30}, six_minute_distance_m=400)
    make_session(child, "post", scores={"TCMS": 37}, six_minute_distance_m=420)
    threshold_set(by=pi, parameter="score:TCMS", value=5, citation="A 2020")
    assert change_of(pi, child, "score:TCMS").beyond_expected is True
    assert change_of(pi, child, "six_minute_distance").change == 20


def test_interval_and_direction(pi, child):
    control = make_child(pi.study, cohort="TD")
    make_match(child, control)
    measure(child, [9, 10, 11], [19, 20, 21])
    measure(control, 29, 31)
    measure(control, 0, 0, condition="shoes")
    change = change_of(pi, child)
    assert change.interval.half_width == pytest.approx(2.776 * (2 / 3) ** 0.5, abs=0.001)
    assert (change.control_value, change.direction) == (30, "toward")


def test_a_change_that_speed_made_vanishes_at_equal_speed(pi, child):
    def walks(speed):
        return [{"speed": speed + step / 50, "lumbar_rms_vt": 2 * (speed + step / 50)} for step in range(6)]

    measure(child, walks(1.0), walks(1.3))
    change = change_of(pi, child, "lumbar_rms_vt")
    assert (change.change, change.speed.adjusted, change.speed.may_explain) == (
        pytest.approx(0.6),
        pytest.approx(0),
        True,
    )


def _withdraw(control):
    control.withdrawn_on = datetime.date(2025, 5, 1)
    control.save()


def _change_cohort(control):
    control.cohort = "CP"
    control.save()


@pytest.mark.parametrize(
    "edit",
    [
        _withdraw,
        _change_cohort,
        lambda control: control.sessions.filter(timepoint="post").update(condition="shoes"),
        lambda control: control.sessions.filter(timepoint="post").update(timepoint="follow_up"),
        lambda control: Recording.objects.filter(session__participant=control).update(counts=False),
        lambda control: make_result(control.sessions.get(timepoint="post"), [{KEY: 1}], method_version="0"),
    ],
)
def test_no_edit_leaves_a_stale_verdict(pi, child, edit):
    """Most of these writes go round the services, as a repair by hand would."""
    measure(child, 10, 30)
    controls = make_controls(pi.study)
    assert change_of(pi, child).beyond_expected is True
    edit(controls[0])
    assert change_of(pi, child).no_verdict == "few_controls"


def test_an_edited_score_renews_its_yardstick(pi, child):
    controls = make_controls(pi.study)
    measure(child, 1, 1)
    for place, each in enumerate([child, *controls]):
        each.sessions.filter(timepoint="pre").update(scores={"TCMS": 30})
        each.sessions.filter(timepoint="post").update(scores={"TCMS": 30 + place if place else 45})
    assert change_of(pi, child, "score:TCMS").beyond_expected is True
    controls[0].sessions.filter(timepoint="post").update(scores={"TCMS": 58})
    assert change_of(pi, child, "score:TCMS").beyond_expected is False


def test_another_studys_controls_do_not_count(pi, child):
    measure(child, 10, 30)
    make_controls(make_access().study)
    assert change_of(pi, child).no_verdict == "few_controls"
