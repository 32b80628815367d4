import csv
import io

import pytest
from django.core.files.base import ContentFile

from studies.models import Session, Study
from studies.services.lock import study_lock
from tests.support.cohorts import make_cohort, make_controls, measure
from tests.support.factories import make_block, make_child, make_session
from tests.support.uploads import walk_bytes, walk_file

VISIT = {"participant": "CP01", "timepoint": "pre", "date": "2025-03-03"}


@pytest.fixture
def child(study):
    return make_child(study, "CP01")


def test_an_upload_by_code_is_analysed_and_exported(clinician, statistician, child, run_jobs):
    block = make_block(child)
    answer = clinician.upload(walk_file(), **VISIT, height_m=1.3)
    assert (answer.status_code, answer.json()["status"], answer.json()["parameters"]) == (202, "queued", {})
    assert Session.objects.values_list("block", "height_m").get() == (block.pk, 1.3)
    run_jobs()
    recording = clinician.get(f"recordings/{answer.json()['id']}/").json()
    assert (recording["status"], recording["origin"], recording["simulated"]) == ("done", "measured", True)
    (row,) = csv.DictReader(io.StringIO(statistician.download("export/sessions.csv").decode()))
    assert {key: float(row[key]) for key in recording["parameters"]} == recording["parameters"]
    assert clinician.download(f"recordings/{recording['id']}/files/{recording['files'][0]['id']}/") == walk_bytes()

    again = clinician.upload(walk_file(name="other.csv"), **VISIT | {"timepoint": "post"})
    assert (again.status_code, again.json()["recording"]) == (409, recording["id"])
    assert Session.objects.count() == 1


def test_an_empty_file_is_taken_and_failed_and_only_the_clinic_reads_why(clinician, statistician, child, run_jobs):
    pk = clinician.upload(ContentFile(b"", name="Anna.csv"), session=make_session(child).pk).json()["id"]
    run_jobs()
    assert "Anna.csv" in clinician.get(f"recordings/{pk}/").json()["message"]
    shown = statistician.get(f"recordings/{pk}/")
    assert shown.json()["status"] == "failed"
    assert b"Anna" not in shown.content


def test_an_upload_that_is_unclear_or_not_allowed_is_refused_by_field(pi, study, child):
    other = make_session(make_child(study, "CP02"))
    make_child(study, "NO", consent_date=None)
    for fields, faulty in [
        ({}, {"participant", "timepoint", "date"}),
        (VISIT | {"participant": "nobody"}, {"participant"}),
        (VISIT | {"participant": "NO"}, {"participant"}),
        (VISIT | {"height_m": "nan"}, {"height_m"}),
        (VISIT | {"session": other.pk}, {"participant"}),
        ({"session": 10**30}, {"session"}),
    ]:
        assert set(pi.upload(ContentFile(b"x", name="x.csv"), **fields).json()["fields"]) == faulty
    assert set(pi.upload("not a file", **VISIT).json()["fields"]) == {"file"}
    study_lock(by=pi.access)
    assert pi.upload(ContentFile(b"x", name="x.csv"), **VISIT).json()["code"] == "study_locked"


def test_a_question_is_answered_and_the_result_corrected_moved_and_rejected(clinician, study, child, run_jobs):
    Study.objects.filter(pk=study.pk).update(rate_hz=None)
    path = f"recordings/{clinician.upload(walk_file(layout='clinic'), **VISIT).json()['id']}/"

    def after(action, **body):
        assert clinician.post(f"{path}{action}/", **body).status_code in (200, 202)
        run_jobs()
        return clinician.get(path).json()

    def excluded(recording):
        return [walk["excluded"] for walk in clinician.get(f"analyses/{recording['analysis']}/").json()["walks"]]

    run_jobs()
    assert [question["kind"] for question in clinician.get(path).json()["questions"]] == ["rate_hz"]
    assert clinician.post(f"{path}answer/", rate_hz=2).status_code == 400
    first = after("answer", rate_hz=128)
    start_s = clinician.get(f"analyses/{first['analysis']}/").json()["walks"][0]["start_s"]
    corrected = after("corrections", kind="exclude_walk", t=start_s + 0.1, reason="Stumbled")
    assert excluded(corrected)[0]
    assert not any(excluded(after(f"corrections/{corrected['corrections'][0]['id']}/undo")))
    assert after("move", session=make_session(child, "post").pk, reason="Wrong visit")["timepoint"] == "post"
    assert clinician.post(f"{path}review/", review="rejected").json()["fields"].keys() == {"reason"}
    assert after("review", review="rejected", reason="Held a hand")["counts"] is False
    assert len(clinician.rows("analyses/", current=False)) == 3
    assert "curves" not in clinician.rows("analyses/")[0]


def test_changes_have_the_yardstick_and_each_childs_verdict(statistician, study):
    make_controls(study)
    for code, post in (("A", 34.7), ("B", 35.0), ("C", None)):
        child = make_child(study, code)
        make_block(child)
        measure(child, 30, post)
    found = statistician.get("changes/", parameter="attenuation_ml", cohort="cp").json()
    assert found["expected_change"] == pytest.approx([-4.809, 4.809], abs=1e-3)
    assert found["mdc95"] == pytest.approx(1.96 * 2.5**0.5, abs=1e-3)
    names = ("participant", "block", "pre", "post", "beyond_expected")
    assert [[row[name] for name in names] for row in found["results"]] == [
        ["A", 1, 30, 34.7, False],
        ["B", 1, 30, 35, True],
    ]
    assert (
        statistician.get("changes/", parameter="nothing").status_code == statistician.get("changes/").status_code == 400
    )


@pytest.mark.parametrize(
    "path", ["participants/", "matches/", "sessions/", "recordings/", "analyses/", "therapy-blocks/"]
)
def test_a_list_takes_few_queries(pi, study, path, django_assert_max_num_queries):
    make_cohort(study, 12)
    with django_assert_max_num_queries(8):
        assert len(pi.rows(path)) >= 12
