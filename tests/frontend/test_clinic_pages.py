"""The clinician's pages, as far as they need no browser."""

import datetime

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from frontend.charts import plain
from frontend.templatetags.midline import number, signed
from studies.models import Session
from studies.services.sessions import session_update
from tests.support.factories import make_access, make_child, make_match, make_result, make_session, make_study
from tests.support.uploads import upload, walk_bytes, walk_file

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def by(db, client):
    access = make_access("clinician", make_study(rate_hz=None))
    client.force_login(access.user)
    return access


@pytest.fixture
def url(by):
    return lambda route, *args: reverse(route, args=[by.study.slug, *args])


def test_enrolment_keeps_no_day_of_birth_and_names_a_taken_code(by, client, url):
    client.post(url("children:enrol"), {"code": "CP1", "cohort": "CP", "birth_month": "2016-07-23"})
    assert by.participants().get().birth_month == datetime.date(2016, 7, 1)
    assert "already has this code" in client.post(url("children:enrol"), {"code": "cp1", "cohort": "TD"}).text


def test_a_visit_takes_decimal_commas_local_dates_and_scores(by, client, url):
    typed = {"timepoint": "pre", "date": "03.04.2025", "condition": "barefoot", "height_m": "1,32"}
    client.post(url("children:visit_add", make_child(by.study).pk), typed | {"scores-GMFM-66": "71,5"})
    visit = Session.objects.get()
    assert (visit.date, visit.height_m, visit.scores) == (datetime.date(2025, 4, 3), 1.32, {"GMFM-66": 71.5})


def test_a_stale_form_shows_what_the_other_person_stored(by, client, url):
    visit = make_session(make_child(by.study))
    session_update(by=by, session=visit, height_m=1.44)
    typed = {"timepoint": "pre", "date": visit.date, "condition": "barefoot", "height_m": "1.31", "version": 1}
    response = client.post(url("children:visit_edit", visit.pk), typed)
    assert "Someone else changed" in response.text
    assert "Now stored: 1.44" in response.text
    assert Session.objects.get().height_m == 1.44


def test_a_duplicate_upload_points_to_the_first(by, client, url):
    first = upload(by, make_session(make_child(by.study)))
    target = url("recordings:upload_to_visit", make_session(make_child(by.study)).pk)
    answer = client.post(target, {"test": "walk", "file": walk_file()}, headers={"X-Requested-With": "x"}).json()
    assert answer["url"] == url("recordings:detail", first.pk)
    assert str(first.session) in answer["problems"][0]


def test_a_question_is_answered_on_the_recordings_page(by, client, url, run_jobs):
    recording = upload(by, make_session(make_child(by.study)), walk_file(layout="clinic"))
    run_jobs()
    assert "_Acc0" in client.get(url("recordings:detail", recording.pk)).text, "a preview of the file"
    assert "between 10 and 5000" in client.post(url("recordings:answer", recording.pk), {"rate_hz": "1"}).text
    client.post(url("recordings:answer", recording.pk), {"rate_hz": "128"})
    run_jobs()
    assert "Good recording" in client.get(url("recordings:detail", recording.pk)).text


def test_a_file_comes_back_unchanged_as_an_attachment(by, client, url):
    recording = upload(by, make_session(make_child(by.study)), walk_file(name='a"\r\nb.html'))
    response = client.get(url("recordings:file", recording.pk, recording.files.get().pk))
    assert response.getvalue() == walk_bytes()
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")


def test_markup_stays_text(by, client, url, run_jobs):
    child = make_child(by.study, MARKUP, notes=MARKUP)
    make_match(child, make_child(by.study, f"c{MARKUP}", "TD"))
    visit = make_session(child, notes=MARKUP, scores={MARKUP: 1})
    recording = upload(by, visit, ContentFile(b"nothing", name=f"{MARKUP}.csv"))
    run_jobs()
    pages = [
        *(url(route) for route in ("home:study", "children:list", "children:matches", "recordings:list")),
        *(url(route, child.pk) for route in ("children:detail", "children:edit", "children:match")),
        *(url(route, visit.pk) for route in ("children:visit", "children:visit_edit", "children:visit_delete")),
        *(url(route, recording.pk) for route in ("recordings:detail", "recordings:move")),
        url("recordings:upload"),
    ]
    for page in pages:
        text = client.get(page).text
        assert "&lt;img src=x" in text, page
        assert MARKUP not in text, page
    assert plain("<b>%{x}") == "&lt;b&gt;&#37;{x}"


@pytest.mark.parametrize("route", ["home:study", "children:list", "children:matches", "recordings:list"])
def test_lists_take_no_more_queries_as_the_study_grows(by, client, url, route):
    def queries_after_another_pair():
        case = make_child(by.study)
        make_match(case, make_child(by.study, cohort="TD"))
        make_result(make_session(case), [{"speed": 1.0}], quality="check")
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url(route)).status_code == 200
        return len(queries)

    counts = [queries_after_another_pair() for _ in range(4)]
    assert counts[-1] <= counts[0]


def test_numbers_are_never_a_false_zero():
    assert [number(None), number(float("nan")), number(-0.001), number(-1.26, 1)] == ["–", "–", "0.00", "−1.3"]
    assert [signed(0.004), signed(0.5, 1)] == ["0.00", "+0.5"]
