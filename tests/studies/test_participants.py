import datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404

from studies import todo
from studies.errors import Conflict, EditedMeanwhile
from studies.matching import controls_suggested
from studies.schedule import timepoint_next, visit_warnings
from studies.services.participants import block_create, block_delete, participant_enrol, participant_update
from studies.services.sessions import session_create, session_delete, session_find_or_create
from tests.support.factories import (
    PRE_DATE,
    make_access,
    make_block,
    make_child,
    make_match,
    make_result,
    make_session,
)


@pytest.fixture
def by(db):
    return make_access("clinician")


def after(days):
    return PRE_DATE + datetime.timedelta(days)


def test_a_statistician_cannot_enrol(db):
    with pytest.raises(PermissionDenied):
        participant_enrol(by=make_access("statistician"), code="CP1", cohort="CP")


def test_another_studys_child_is_not_found(by):
    with pytest.raises(Http404):
        participant_update(by=by, participant=make_child(make_access().study), notes="x")


def test_the_second_of_two_edits_is_refused(by):
    child = make_child(by.study)
    participant_update(by=by, participant=child, version=1, gmfcs="I")
    with pytest.raises(EditedMeanwhile):
        participant_update(by=by, participant=child, version=1, gmfcs="II")
    child.refresh_from_db()
    assert child.gmfcs == "I"


def test_a_first_block_takes_in_earlier_visits_and_a_second_starts_anew(by):
    child = make_child(by.study)
    pre = session_create(by=by, participant=child, timepoint="pre", date=PRE_DATE)
    first = block_create(by=by, participant=child, therapy="Vojta")
    assert session_find_or_create(by=by, participant=child, timepoint="pre", date=after(1)) == pre
    assert timepoint_next(child) == "post"
    second = block_create(by=by, participant=child, therapy="Bobath")
    assert timepoint_next(child) == "pre"
    assert session_find_or_create(by=by, participant=child, timepoint="pre", date=after(99)).block == second
    with pytest.raises(Conflict):
        block_delete(by=by, block=first)


def test_a_visit_with_recordings_stays(by):
    visit = make_session(make_child(by.study))
    make_result(visit, [{"speed": 1.0}])
    with pytest.raises(Conflict):
        session_delete(by=by, session=visit)


@pytest.mark.parametrize(
    "fields",
    [{"height_m": 130}, {"height_m": float("nan")}, {"scores": {"GMFM-66": "high"}}, {"scores": {"Unknown": 1}}],
)
def test_impossible_measures_are_refused(by, fields):
    with pytest.raises(ValidationError):
        session_create(by=by, participant=make_child(by.study), timepoint="pre", date=PRE_DATE, **fields)


def test_controls_are_suggested_by_sex_then_age(by):
    def control(code, sex, year, month):
        return make_child(by.study, code, "TD", sex=sex, birth_month=datetime.date(year, month, 1))

    case = make_child(by.study, sex="female", birth_month=datetime.date(2016, 7, 1))
    control("boy", "male", 2016, 7), control("older", "female", 2015, 12), control("near", "female", 2016, 9)
    make_match(make_child(by.study), control("taken", "female", 2016, 7))
    found = [(fit.control.code, fit.gap_months) for fit in controls_suggested(by, case)]
    assert found == [("near", -2), ("older", 7), ("boy", 0)]


@pytest.mark.parametrize(
    ("timepoint", "days", "expected"),
    [("post", 12, None), ("post", -1, "before the pre"), ("post", 40, "7 to 21"), ("follow_up", 0, "not dated after")],
)
def test_visits_off_the_protocol_are_warned_of(by, timepoint, days, expected):
    child = make_child(by.study)
    visits = [make_session(child), make_session(child, timepoint, date=after(days))]
    warnings = visit_warnings(by.study, visits[1], visits)
    assert [expected in warning for warning in warnings] == ([True] if expected else [])


def test_the_to_do_list_follows_a_child_through_the_study(by):
    child = make_child(by.study)
    assert list(todo.cases_without_block(by)) == list(todo.children_without_pre(by)) == [child]
    make_block(child)
    pre = make_session(child)
    assert list(todo.visits_without_recording(by)) == [pre]
    assert [(due.first_day, due.last_day) for due in todo.posts_due(by)] == [(after(7), after(21))]
    poor = make_result(pre, [{"speed": 1.0}], quality="repeat")
    assert list(todo.recordings_needing_attention(by)) == [poor]
    make_result(pre, [{"speed": 1.0}])
    make_session(child, "post")
    assert not (todo.recordings_needing_attention(by) or todo.posts_due(by) or todo.children_without_pre(by))
    make_block(child)
    assert list(todo.children_without_pre(by)) == [child]
