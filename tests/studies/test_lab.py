import csv
import datetime

import numpy as np
import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile
from django.db import DatabaseError, transaction
from pytest import approx

from studies.errors import Conflict, StudyLocked
from studies.lab import has_lab_data, training_job
from studies.lab.estimates import estimate_rows, estimates_of
from studies.lab.pairings import pairing_remove, pairing_set, pairings_of
from studies.lab.six_minutes import Choice, six_minute_fit
from studies.lab.training import children_to_train_on, model_train, models_in_use
from studies.models import Analysis, Participant, Recording, Study
from studies.models.audit import AuditEntry
from studies.models.lab import Pairing, TrainedModel
from studies.outcomes.changes import Outcomes
from studies.outcomes.selection import Selection
from studies.services.consent import participant_withdraw
from studies.services.erasure import participant_erase
from studies.services.recordings import recording_move, recording_upload
from tests.support.factories import make_access, make_child, make_result, make_session
from tests.support.lab_files import MASS_KG, in_newtons, table_bytes, treadmill_forces
from tests.support.lab_sets import seven_sensor_walk
from tests.support.lab_study import OPTICAL, make_paired, make_sensor_walk, measurements, trained
from tests.support.rest import Api

pytestmark = pytest.mark.django_db


@pytest.fixture
def pi():
    return make_access()


def file_of(path):
    return ContentFile(path.read_bytes(), name=path.name)


@pytest.fixture
def walk(pi, run_jobs):
    recording = recording_upload(
        by=pi, session=make_session(make_child(pi.study)), files=[file_of(seven_sensor_walk())]
    )
    run_jobs()
    recording.refresh_from_db()
    return recording


def attach(by, walk, **options):
    return pairing_set(by=by, recording=walk, files=[file_of(seven_sensor_walk("reference_angles.csv.gz"))], **options)


def test_forces_reach_the_pre_post_pages_and_exports_and_leave_the_walk_test_alone(pi, run_jobs, client):
    child = make_child(pi.study, affected_side="right")
    for timepoint, push in (("pre", 10), ("post", 15)):
        visit = make_session(child, timepoint, mass_kg=MASS_KG)
        walk = make_result(visit, [{"cadence": 100}])
        assert has_lab_data(pi) == (timepoint == "post")
        table = table_bytes(in_newtons(treadmill_forces(3, push=(20, push))))
        recording_upload(by=pi, session=visit, files=[ContentFile(table, name="plates.csv")])
        run_jobs()
        assert Recording.objects.get(pk=walk.pk).counts
    outcomes = Outcomes(pi, ["right_peak_propulsion", "propulsion_share", "cadence"])
    assert outcomes.changes("right_peak_propulsion", Selection()).rows[0].change == approx(5, abs=0.05)
    assert outcomes.changes("propulsion_share", Selection()).rows[0].post == approx(15 / 35, abs=0.005)
    assert outcomes.changes("cadence", Selection()).rows[0].post == 100
    client.force_login(pi.user)
    results = f"/studies/{pi.study.slug}/children/{child.pk}/results"
    assert "Peak propulsion, right" in client.get(f"{results}/groups/?group=propulsion").text
    assert "Forward force" in client.get(f"{results}/curves/?group=propulsion").text
    export = client.get(f"/studies/{pi.study.slug}/data/strides.csv").getvalue().decode("utf-8-sig")
    assert sum(bool(row["right_peak_propulsion"]) for row in csv.DictReader(export.splitlines())) == 6


def test_attaching_again_reuses_the_file_and_takes_the_given_start(pi, walk, run_jobs):
    first = attach(pi, walk)
    again = attach(pi, walk, lag_s=0)
    run_jobs()
    again.refresh_from_db()
    assert (again.pk, again.reference, again.analysis) == (first.pk, first.reference, walk.current)
    assert again.report["alignments"] == [] and again.report["angles"]
    pairing_remove(by=pi, recording=walk, reason="wrong walk")
    assert not Pairing.objects.exists() and Recording.objects.count() == 2
    assert AuditEntry.objects.filter(subject="pairing", action="delete", reason="wrong walk").exists()


def test_a_wrong_file_is_kept_and_explained(pi, walk, run_jobs):
    pairing = pairing_set(by=pi, recording=walk, files=[ContentFile(table_bytes(treadmill_forces(2)), name="a.csv")])
    run_jobs()
    pairing.refresh_from_db()
    assert pairing.report is None and "no angle" in pairing.problem["template"]
    assert Recording.objects.get(pk=walk.pk).status == "done"


def test_a_pairing_keeps_to_one_visit_and_goes_with_the_child(pi, walk, run_jobs):
    elsewhere = make_session(make_child(pi.study))
    with pytest.raises(ValidationError):
        pairing_set(by=pi, recording=walk, reference=make_result(elsewhere, [{"speed": 1}], "gait_lab"))
    with pytest.raises(PermissionDenied):
        attach(make_access("statistician", pi.study), walk)
    reference = attach(pi, walk).reference
    recording_move(by=pi, recording=reference, session=elsewhere, reason="misfiled")
    assert not pairings_of(pi.study.pk).exists()
    participant_erase(by=pi, participant=elsewhere.participant)
    run_jobs()
    assert not Pairing.objects.exists() and Recording.objects.get().status == "done"


def test_a_model_is_versioned_withholds_and_never_changes(pi, run_jobs):
    children = make_paired(pi.study)
    first, second = trained(pi, run_jobs), trained(pi, run_jobs)
    assert (first.number, second.number, list(models_in_use(pi.study))) == (1, 2, [second])
    assert second.children == [child.pk for child in children] and second.population["cohorts"] == {"TD": 6}
    assert second.card["ankle_plantarflexor_moment"]["method"] is None
    assert list(second.weights) == ["knee_extensor_moment"]
    with pytest.raises(DatabaseError), transaction.atomic():
        TrainedModel.objects.update(weights={})
    assert "card" not in str(list(AuditEntry.objects.filter(subject="trainedmodel").values_list("after")))


def test_estimates_warn_and_are_never_stored_or_set_beside_measurements(pi, run_jobs):
    children = make_paired(pi.study)
    models = [trained(pi, run_jobs)]
    walk = make_sensor_walk(make_session(make_child(pi.study, "NEW")), crouch=60)
    left, _right = estimates_of(walk, models)
    assert set(left.estimate.outside) == {"knee_flexion", "cohort", "angles"} and not left.seen
    assert estimates_of(Recording.objects.get(session__participant=children[0]), models) == []
    rows = list(estimate_rows(make_access("statistician", pi.study)))
    assert {(row["participant"], row["origin"]) for row in rows} == {("NEW", "estimated")}
    assert all(row["low"] < row["value"] < row["high"] for row in rows)
    exported = Api(pi).table("estimates", "json")
    assert exported[["parameter", "value", "origin"]].to_numpy().tolist() == [
        [row["key"], row["value"], "estimated"] for row in rows
    ]
    assert exported.unit.notna().all()
    assert not Analysis.objects.filter(recording=walk, curves__has_key="left_knee_extensor_moment").exists()


def test_sensor_models_learn_from_aligned_pairs_alone(pi, run_jobs):
    for number in range(7):
        visit = make_session(make_child(pi.study))
        reference = make_result(visit, [{"speed": 1}], "gait_lab", curves=measurements(4 * number), sources=OPTICAL)
        report = {"angles": []} if number else None
        Pairing.objects.create(
            study=pi.study, recording=make_sensor_walk(visit, 4 * number), reference=reference, report=report
        )
    assert [children_to_train_on(pi.study, kind) for kind in ("moments_optical", "moments_sensors")] == [0, 6]
    model = trained(pi, run_jobs, "forces_sensors")
    found = estimates_of(make_sensor_walk(make_session(make_child(pi.study)), 14), [model])[0].estimate
    assert found.experimental and found.numbers["peak_propulsion"][0] == approx(22, abs=0.5)


def test_who_may_train_and_when(pi):
    make_paired(pi.study, 2)
    with pytest.raises(Conflict, match="at least 3"):
        model_train(by=pi, kind="moments_optical")
    make_paired(pi.study, 1)
    with pytest.raises(PermissionDenied):
        model_train(by=make_access("clinician", pi.study), kind="moments_optical")
    model_train(by=pi, kind="moments_optical")
    with pytest.raises(Conflict, match="already"):
        model_train(by=pi, kind="moments_optical")
    Study.objects.update(state="locked")
    with pytest.raises(StudyLocked):
        model_train(by=pi, kind="moments_sensors")


def test_rejected_simulated_and_withdrawn_data_teach_nothing(pi):
    children = make_paired(pi.study)
    Recording.objects.filter(session__participant=children[0]).update(review="rejected", counts=False)
    participant_withdraw(by=pi, participant=children[1], on=datetime.date(2025, 4, 1))
    curves = children[2].sessions.get().recordings.get().current.curves
    make_result(make_session(make_child(pi.study)), [{"speed": 1}], curves=curves, sources=OPTICAL, is_simulated=True)
    assert children_to_train_on(pi.study, "moments_optical") == 4


def test_withdrawal_retires_a_model_and_erasure_empties_it_even_under_lock(pi, run_jobs):
    children = make_paired(pi.study, 4)
    model = trained(pi, run_jobs)
    participant_withdraw(by=pi, participant=children[0], on=datetime.date(2025, 4, 1))
    assert not models_in_use(pi.study)
    Study.objects.update(state="locked")
    participant_erase(by=pi, participant=children[0])
    model.refresh_from_db()
    assert (model.erased, model.children, model.card, model.weights, model.population) == (True, [], {}, {}, {})
    assert not models_in_use(pi.study)


def test_a_child_erased_during_the_training_is_not_learnt(pi):
    children = make_paired(pi.study, 4)
    job = model_train(by=pi, kind="moments_optical").job
    outcome = training_job.compute(training_job.prepare(job), float)
    participant_erase(by=pi, participant=children[0])
    training_job.finish(job, outcome)
    assert "left the study" in job.problem["template"] and not TrainedModel.objects.get().weights


def test_the_regression_takes_each_child_once_and_by_the_affected_side(pi, client):
    random = np.random.default_rng(0)
    for number in range(10):
        affected, other = ("left", "right")[:: 1 if number % 2 else -1]
        child = make_child(pi.study, affected_side=affected)
        forces = {f"{affected}_peak_propulsion": 5 + number, f"{other}_peak_propulsion": random.uniform(15, 25)}
        for timepoint in ("pre", "post"):
            visit = make_session(child, timepoint, six_minute_distance_m=200 + 20 * number + random.normal(0, 3))
            make_result(visit, [forces | {"left_stance_count": 3, "lab_speed": random.uniform(0.8, 1.2)}], "gait_lab")
    Participant.objects.filter(pk=child.pk).update(withdrawn_on=datetime.date(2025, 4, 1))
    fit = six_minute_fit(pi, Choice(pool="each"))
    assert len(fit.children) == 9
    assert fit.regression.slopes["affected:peak_propulsion"] == approx(20, abs=1)
    assert next(iter(six_minute_fit(pi, Choice(pool="each", adjust=True)).regression.slopes)) == "lab_speed"
    client.force_login(pi.user)
    page = client.get(f"/studies/{pi.study.slug}/lab/six-minute-walk/?pool=each").text
    assert "Peak propulsion, affected leg" in page and "Trust the left-out error" in page
