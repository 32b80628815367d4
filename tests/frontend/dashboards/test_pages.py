import datetime
import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from studies.demo import siegen
from studies.models import Recording
from studies.outcomes.parameters import TRUNK_CONTROL
from tests.support.cohorts import LEVELS, make_cohort, make_controls, measure
from tests.support.factories import make_access, make_block, make_child, make_match, make_result, make_session

CHILD_PAGES = ["child", *(f"child_{name}" for name in ("summary", "groups", "angles", "curves", "timeline", "score"))]
COHORT_PAGES = ["cohort", "map", "parameter", "effects", "reliability", "enrolment", "exploratory"]


@pytest.fixture
def pi(db, client):
    access = make_access()
    client.force_login(access.user)
    return access


@pytest.fixture
def source(client, pi):
    def source(name, child=None, **query):
        response = client.get(
            reverse(f"dashboards:{name}", args=[pi.study.slug, *([child.pk] if child else [])]), query
        )
        assert response.status_code == 200
        return response.text

    return source


@pytest.fixture
def read(source):
    """The words on a page, without its figures' data."""

    def read(*args, **query):
        markup = re.sub(r"<script.*?</script>", "", source(*args, **query), flags=re.DOTALL)
        return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())

    return read


def test_the_published_study_is_shown_as_it_should_be_read(pi, read):
    siegen.load(pi)
    children = {child.code: child for child in pi.participants()}
    second, sixth = read("child", children["CP2"]), read("child", children["CP6"])
    assert re.search(r"−10\.7 \(.*?\) −32\.0 to \+34\.9 MDC95 23\.6 within", second)
    assert "no proof that therapy had no effect" in second
    assert "from 6 typically developing children" in second
    assert "1 of 3 primary outcomes changed by more than is expected" in sixth
    assert (
        "Of all 29 parameters with a verdict, 1 is beyond the expected change. Chance alone would give about 1.5"
        in sixth
    )
    assert "The matched control, TD6, has an implausible value" in sixth
    assert "TD1 is a control" in read("child", children["TD1"])
    cohort = read("cohort")
    assert "With 6 pairs, p cannot go below 0.031" in cohort
    assert "implausible for walking in TD6" in cohort
    assert "is 0.78. One child drives this: without TD6 it is 0.18" in read("parameter", parameter="lumbar_rms_vt")
    assert "23.61" in read("reliability")
    assert "Knee" not in read("effects")
    assert not re.search("better|worse|improv", second + sixth + cohort)


def test_every_value_leads_to_its_recording(pi, source):
    child = make_child(pi.study)
    for recording, shown in zip(measure(child, 10, 20), ("10.0", "20.0"), strict=True):
        assert f'{reverse("recordings:detail", args=[pi.study.slug, recording.pk])}">{shown}<' in source("child", child)


def test_unlike_visits_say_why_and_can_be_reprocessed(pi, client, read):
    child = make_child(pi.study)
    measure(child, pre=10, settings={"orientation": "ekf"})
    measure(child, post=20)
    page = read("child", child)
    assert "analysed with different settings" in page
    assert "Reprocess both alike" in page
    assert "+10.0" not in page
    client.post(reverse("dashboards:child_reprocess", args=[pi.study.slug, child.pk]))
    assert list(Recording.objects.values_list("status", flat=True)) == ["queued", "queued"]
    assert "is being analysed" in read("child", child)
    pending = reverse("dashboards:child_pending", args=[pi.study.slug, child.pk])
    assert client.get(pending).status_code == 204
    Recording.objects.update(status="done")
    assert client.get(pending).headers["HX-Refresh"] == "true"


def test_reprocessing_is_not_offered_where_it_cannot_help(pi, read):
    child = make_child(pi.study)
    measure(child, pre=10)
    measure(child, post=20, condition="orthosis")
    page = read("child", child)
    assert "walking conditions differ" in page
    assert "eprocess" not in page


def test_outdated_controls_are_named_as_the_reason(pi, read):
    child = make_child(pi.study)
    measure(child, 10, 20)
    make_controls(pi.study, method_version="0")
    page = read("child", child)
    assert "this child and of some controls are not comparable. They were computed by different versions" in page
    assert "The PI can reprocess the whole study" in page


def test_a_threshold_is_entered_and_then_cited(pi, client, read):
    child = make_child(pi.study)
    measure(child, 10, 20)
    assert "needs 5 comparable controls measured twice, and the study has 0" in read("child", child)
    url = reverse("dashboards:thresholds", args=[pi.study.slug])
    assert "above zero" in client.post(url, {"parameter": "attenuation_ml", "value": "0", "citation": "A 2020"}).text
    client.post(url, {"parameter": "attenuation_ml", "value": "7,5", "citation": "A 2020"})
    page = read("child", child)
    assert "−7.5 to +7.5 published threshold beyond" in page
    assert "A 2020" in page
    client.post(reverse("dashboards:threshold_remove", args=[pi.study.slug, pi.study.thresholds.get().pk]))
    assert "A 2020" not in read("child", child)


def test_rounding_never_makes_a_verdict_look_wrong(pi, read):
    child = make_child(pi.study)
    measure(child, 10, 14.83)
    make_controls(pi.study)
    assert "+4.83 −4.81 to +4.81" in read("child", child)


def test_blocks_follow_ups_and_scores(pi, read):
    child = make_child(pi.study)
    first = make_block(child)
    measure(child, 10, 11)
    make_result(make_session(child, "follow_up"), [{"attenuation_ml": 17}])
    make_block(child)
    pre, post = measure(child, 10, 12)
    for recording, score in ((pre, 60), (post, 63)):
        recording.session.scores = {"GMFM-66": score}
        recording.session.save()
    make_block(child)
    measure(child, pre=10)
    latest = read("child", child)
    assert "10.0 12.0 +2.0" in latest
    assert "60.0 63.0 +3.0" in latest
    assert "10.0 11.0 +1.0" in read("child_summary", child, block=first.pk)
    assert "+7.0 – none: controls were not followed up" in read("child_timeline", child)


def test_simulated_values_say_so_in_a_real_study(pi, read):
    child = make_child(pi.study)
    measure(child, 10, 20, is_simulated=True)
    assert all("simulated" in page for page in (read("child", child), read("child_summary", child), read("cohort")))


def test_filters_stay_in_the_address(pi, read, source):
    make_cohort(pi.study, 6)
    assert "Children with CP 3 Controls 3" in read("cohort", gmfcs="I")
    assert "map/?gmfcs=I&amp;age_from=0" in source("cohort", gmfcs="I", age_from=0)
    assert "could not be read" in read("cohort", age_from="old", block="x", therapy="\0", mirrored="on")


def test_a_statistician_sees_no_dates_and_no_way_to_a_child(pi, client, source):
    cases, _controls = make_cohort(pi.study, 6)
    make_session(make_child(pi.study, notes="private"), notes="private")
    Recording.objects.create(study=pi.study, session=cases[0].sessions.first(), sha256="0", status="needs_input")
    client.force_login(make_access("statistician", pi.study).user)
    for name in COHORT_PAGES:
        assert not re.search(
            r"(?<![\d.])20[12]\d\b|private|/recordings/|/children/\d", source(name).partition("<main")[2]
        )


def _nothing(child, control):
    pass


def _withdrawn(child, control):
    measure(child, 1, 2)
    child.withdrawn_on = datetime.date(2025, 5, 1)
    child.save()


def _all_alike(child, control):
    for each in (child, control, *(make_child(child.study, cohort=cohort) for cohort in ["TD"] * 5 + ["CP"] * 2)):
        measure(each, *[[dict.fromkeys([*TRUNK_CONTROL, "speed"], 1)] * 2] * 2)


def _sensor_lost(child, control):
    curves = {"lumbar_acc_ap": {"mean": [0.0] * 101, "sd": None, "count": 1}}
    measure(child, pre={"speed": 1}, sources={"events": "lumbar"})
    measure(
        child,
        post=dict.fromkeys([*TRUNK_CONTROL, "sternum_roll_mean", "sternum_yaw_mean", "lumbar_yaw_mean"], 1),
        curves=curves,
    )
    measure(control, 1, 2, curves=curves)


@pytest.mark.parametrize(
    "fill",
    [
        _nothing,
        _withdrawn,
        _all_alike,
        _sensor_lost,
        lambda child, control: measure(child, post=dict.fromkeys(TRUNK_CONTROL, 1)),
        lambda child, control: measure(control, 1, 2),
        lambda child, control: measure(child, 1, 2, key="speed", test="gait_lab"),
        lambda child, control: make_session(child, scores={"TCMS": 3}),
        lambda child, control: make_result(make_session(child, "follow_up"), [LEVELS]),
    ],
)
def test_sparse_and_odd_studies_show_no_broken_number(pi, read, fill):
    child, control = make_child(pi.study), make_child(pi.study, cohort="TD")
    make_match(child, control)
    fill(child, control)
    pages = [read(name, child) for name in CHILD_PAGES] + [read("child", control)] + list(map(read, COHORT_PAGES))
    assert not re.search(r"\b(nan|inf|None)\b", " ".join(pages))


def test_markup_in_a_code_stays_text(pi, source):
    cases, _controls = make_cohort(pi.study, 6, levels=dict.fromkeys([*TRUNK_CONTROL, "speed"], 1))
    cases[0].code = "<b>x</b>"
    cases[0].save()
    for page in [source(name, cases[0]) for name in CHILD_PAGES] + list(map(source, COHORT_PAGES)):
        assert "<b>x" not in page
        assert "\\u003Cb\\u003E" not in re.sub(r'"table": .*', "", page)


def test_query_counts_do_not_grow(db, client):
    def counts(pairs):
        access = make_access()
        client.force_login(access.user)
        cases, _controls = make_cohort(access.study, pairs, levels=dict.fromkeys([*TRUNK_CONTROL, "speed"], 1))
        found = []
        for name in CHILD_PAGES + COHORT_PAGES:
            with CaptureQueriesContext(connection) as queries:
                client.get(
                    reverse(f"dashboards:{name}", args=[access.study.slug, *[cases[0].pk] * (name in CHILD_PAGES)])
                )
            found.append(len(queries))
        return found

    assert counts(6) == counts(35)
