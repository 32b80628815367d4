import datetime

import pytest
from django.urls import reverse

from studies.lab.training import model_train
from studies.services.consent import participant_withdraw
from tests.support.factories import make_access, make_child, make_result, make_session
from tests.support.lab_study import make_paired, make_sensor_walk, trained

pytestmark = pytest.mark.django_db


@pytest.fixture
def pi(client):
    access = make_access()
    client.force_login(access.user)
    return access


@pytest.fixture
def get(client, pi):
    def get(route, *args):
        response = client.get(reverse(f"lab:{route}", args=[pi.study.slug, *args]))
        assert response.status_code == 200
        return response.text

    return get


def test_a_trunk_recording_shows_only_a_closed_offer(pi, get):
    facts = {"sensors": [{"label": "Lumbar", "site": "lumbar"}]}
    recording = make_result(make_session(make_child(pi.study)), [{"speed": 1}], file_facts=facts)
    page = get("panels", recording.pk)
    assert page.strip().startswith("<details") and "<section" not in page
    assert "no estimates for this child" in get("child", recording.session.participant_id)


def test_the_six_minute_panel_has_both_distances(pi, get):
    visit = make_session(make_child(pi.study), six_minute_distance_m=412)
    values = {"six_minute_distance_sensors": 405.2, "six_minute_speed_1": 1.2, "six_minute_speed_6": 1.0}
    page = get("panels", make_result(visit, [values], "six_minute").pk)
    assert all(words in page for words in ("412", "405", "estimated from the feet", "minute by minute"))


def test_from_progress_to_card_to_estimates(pi, get, run_jobs):
    children = make_paired(pi.study)
    model = model_train(by=pi, kind="moments_optical")
    assert "<progress" in get("model", model.pk) and "being trained" in get("index")
    run_jobs()
    card = get("model", model.pk)
    assert all(words in card for words in (children[0].code, "Mean curve", "Neural network", "withheld"))
    child = make_child(pi.study, "<b>X")
    walk = make_sensor_walk(make_session(child), crouch=60)
    for page in (get("panels", walk.pk), get("child", child.pk), get("estimates")):
        assert "Outside what the model was trained on: Knee flexion" in page and "no verdict" in page
        assert "Ankle plantarflexor moment" not in page and "<b>X" not in page


def test_a_withdrawn_child_is_on_no_card(pi, get, run_jobs):
    child = make_paired(pi.study, 4)[0]
    model = trained(pi, run_jobs)
    participant_withdraw(by=pi, participant=child, on=datetime.date(2025, 4, 1))
    card = get("model", model.pk)
    assert "no longer used" in card and child.code not in card


def test_repeatability_compares_only_visits_that_were_measured_alike(pi, client):
    child = make_paired(pi.study, 1)[0]
    make_sensor_walk(child.sessions.get(), crouch=0)
    make_sensor_walk(make_session(child, "post"), crouch=10)
    rows = client.get(reverse("lab:repeatability", args=[pi.study.slug])).context["rows"]
    (_, _, cameras), (sensors, within, between) = rows
    knee = 2
    assert cameras[knee]["value"] is None and len(sensors.visits) == 2
    assert within[knee]["value"] == pytest.approx(0.998, abs=0.001)
    assert between[knee]["value"] == pytest.approx(0.956, abs=0.002)
