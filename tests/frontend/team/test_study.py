import pytest
from django.urls import reverse

from frontend.views import study_url
from studies.models import Participant, Study
from studies.models.reprocessing import Reprocessing
from tests.support.factories import make_child, make_session
from tests.support.team import upload

FORM = {
    "name": "Rumpf & Gang 2025",
    "walkway_m": "7,5",
    "passes": "4",
    "window_min_days": "7",
    "window_max_days": "21",
    "score_names": "GMFM-66, Own score",
    "sites": ["lumbar"],
    "primary_outcomes": ["speed", "cadence"],
}


def test_a_pi_creates_a_study(client, pi):
    blank = client.get(reverse("team:study_create")).context["form"]
    assert "speed" in blank["primary_outcomes"].value() and "lumbar" in blank["sites"].value()
    client.post(reverse("team:study_create"), FORM)
    study = Study.objects.get(slug="rumpf-gang-2025")
    assert (study.walkway_m, study.score_names) == (7.5, ["GMFM-66", "Own score"])
    assert (study.primary_outcomes, study.memberships.get().role) == (["speed", "cadence"], "pi")
    assert "slug" in client.post(reverse("team:study_create"), FORM).context["form"].errors


@pytest.mark.parametrize(
    "fault",
    [
        {"walkway_m": "0"},
        {"walkway_m": "nan"},
        {"passes": "99999999"},
        {"window_min_days": "30"},
        {"primary_outcomes": []},
        {"primary_outcomes": ["unknown"]},
        {"score_names": "TCMS, tcms"},
        {"name": "脳性麻痺"},
        {"name": "a\0b"},
    ],
)
def test_a_faulty_protocol_is_refused(client, pi, fault):
    assert client.post(reverse("team:study_create"), FORM | fault).context["form"].errors
    assert Study.objects.count() == 1


def test_settings_are_not_overwritten_and_not_changed_under_lock(client, pi):
    settings = study_url(pi, "team:settings")
    client.post(settings, FORM | {"version": 1})
    assert "Someone else" in client.post(settings, FORM | {"version": 1, "passes": 8}).text
    client.post(study_url(pi, "team:lock"))
    assert (
        "is locked" in client.post(settings, FORM | {"version": 3, "passes": 8}).context["form"].non_field_errors()[0]
    )
    assert Study.objects.get().passes == 4
    client.post(study_url(pi, "team:lock"))
    client.post(study_url(pi, "team:unlock"), {"reason": ""})
    assert Study.objects.get().is_locked


def test_a_pi_cannot_shut_themselves_out(client, pi):
    assert client.post(study_url(pi, "team:two_factor"), {"required": "yes"}).status_code == 409


def test_erasure_takes_the_childs_code_as_confirmation(client, pi):
    child = make_child(pi.study, "CP9")
    client.post(study_url(pi, "team:erase", child.pk), {"ground": "mistake", "code": "CP8"})
    assert Participant.objects.exists()
    page = client.post(study_url(pi, "team:erase", child.pk), {"ground": "mistake", "code": "cp9"}, follow=True)
    assert not Participant.objects.exists() and "CP9" not in page.text
    assert "enrolled by mistake" in client.get(study_url(pi, "team:audit")).text


def test_reprocessing_shows_progress_and_then_old_against_new(client, pi, run_jobs):
    recording = upload(pi, make_session(make_child(pi.study)))
    run_jobs()
    form = client.get(study_url(pi, "team:reprocessing")).context["form"]
    page = client.post(study_url(pi, "team:reprocessing"), form.initial | {"distance": "walkway"}, follow=True)
    assert "0 of 1" in page.text
    run_jobs()
    trial = Reprocessing.objects.get()
    assert trial.settings == pi.study.analysis_settings | {"distance": "walkway"}
    assert client.get(study_url(pi, "team:trial_progress", trial.pk)).headers["HX-Refresh"]

    old, new = (analysis.parameters["speed"] for analysis in recording.analyses.order_by("pk"))
    shifts = client.get(study_url(pi, "team:trial", trial.pk)).context["primary"]
    (speed,) = [shift for shift in shifts if shift.parameter.key == "speed"]
    assert (speed.old_mean, speed.new_mean, speed.largest, speed.lost) == (old, new, new - old, 0)
    client.post(study_url(pi, "team:trial", trial.pk), {"reason": "As published"})
    assert pi.recordings().get().current.parameters["speed"] == new
