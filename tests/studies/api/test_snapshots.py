import hashlib
import importlib.resources
import io
import json
import os
import subprocess
import zipfile

import deno
import frictionless
import numpy as np
import pytest
from django.core.files.storage import default_storage
from django.db import DatabaseError, transaction

import processing
from studies.errors import Conflict
from studies.models import TherapyBlock
from studies.models.snapshot import Snapshot
from studies.services import snapshots
from studies.services.consent import participant_withdraw
from studies.services.erasure import participant_erase
from studies.services.lock import study_lock
from studies.services.participants import participant_update
from studies.services.recordings import recording_move
from tests.support.cohorts import make_cohort
from tests.support.factories import make_child, make_result, make_session
from tests.support.uploads import upload, walk_bytes, walk_file


def files_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def assert_sound(files, folder):
    for name, content in files.items():
        (folder / name).write_bytes(content)
    sums = dict(line.split("  ")[::-1] for line in files["SHA256SUMS"].decode().splitlines())
    assert sums == {name: hashlib.sha256(files[name]).hexdigest() for name in files.keys() - {"SHA256SUMS"}}
    assert frictionless.validate(str(folder / "datapackage.json")).flatten(["type", "message"]) == []


def test_a_snapshot_is_a_valid_package_that_later_changes_leave_alone(pi, statistician, study, tmp_path):
    cases, controls = make_cohort(study, 5)
    made = pi.post("snapshots/", name="Paper 1").json()
    frozen = statistician.download(made["download"])
    files = files_of(frozen)
    assert hashlib.sha256(frozen).hexdigest() == made["sha256"]
    assert_sound(files, tmp_path)
    assert files["sessions.csv"] == statistician.download("export/sessions.csv")
    assert b"5 children with cerebral palsy, 5 typically" in files["methods.txt"]
    assert json.loads(files["settings.json"])["methods_used"][0]["recordings"] == 20

    participant_update(by=pi.access, participant=cases[0], code="Renamed")
    make_result(cases[1].sessions.first(), [{"speed": 2.0}])
    participant_withdraw(by=pi.access, participant=controls[0])
    study_lock(by=pi.access)
    assert pi.download(made["download"]) == frozen
    assert pi.post("snapshots/", name="paper 1").json()["fields"].keys() == {"name"}
    assert pi.post("snapshots/", name="Under lock").status_code == 201
    with pytest.raises(DatabaseError), transaction.atomic():
        Snapshot.objects.update(name="Other")


def test_an_erasure_takes_out_that_child_alone_and_says_so(pi, study, tmp_path, django_capture_on_commit_callbacks):
    cases, _controls = make_cohort(study, 2)
    TherapyBlock.objects.update(therapy='With "quotes",\r\nand lines')
    child = participant_update(by=pi.access, participant=cases[0], code="=Gone")
    made = pi.post("snapshots/", name="Paper").json()
    before, old_file = files_of(pi.download(made["download"])), Snapshot.objects.get().file.name
    participant_erase(by=pi.access, participant=make_child(study, "Later"))
    assert pi.get(f"snapshots/{made['id']}/").json() == made

    participant_update(by=pi.access, participant=child, code="Renamed")
    with django_capture_on_commit_callbacks(execute=True):
        assert pi.post("participants/Renamed/erase/", code="Renamed").status_code == 204
    after = files_of(pi.download(made["download"]))
    assert_sound(after, tmp_path)
    assert b"Gone" in before["walks.csv"]
    assert not any(b"Gone" in content for content in after.values())
    assert before["walks.csv"].endswith(after["walks.csv"].partition(b"\n")[2])
    assert after["walks.csv"].count(b",measured,") == 18
    assert json.loads(after["datapackage.json"])["erasures"] == pi.rows("snapshots/")[0]["erasures"] == 1
    assert b"erased" in after["ERASED.txt"]
    assert not default_storage.exists(old_file)


def test_an_erasure_finds_a_recording_that_was_frozen_under_another_child(pi, study):
    wrong, right = make_child(study), make_child(study)
    recording = make_result(make_session(wrong), [{"speed": 1.234}])
    address = pi.post("snapshots/", name="Paper").json()["download"]
    recording_move(by=pi.access, recording=recording, session=make_session(right), reason="Misfiled")
    participant_erase(by=pi.access, participant=right)
    assert not any(b"1.234" in content for content in files_of(pi.download(address)).values())


def test_a_child_erased_meanwhile_does_not_live_on_in_a_new_snapshot(pi, study, monkeypatch):
    child, write = make_child(study), snapshots.package_write

    def write_then_erase(*arguments):
        write(*arguments)
        participant_erase(by=pi.access, participant=child)

    monkeypatch.setattr(snapshots, "package_write", write_then_erase)
    with pytest.raises(Conflict):
        snapshots.snapshot_create(by=pi.access, name="Paper")
    assert not Snapshot.objects.exists()


def test_bids_passes_the_validator_and_reads_back(pi, study, run_jobs, tmp_path):
    for seed, code in enumerate(("CP-01", "cp 01")):
        visit = make_session(make_child(study, code))
        upload(pi.access, visit, walk_file(seed, "Anna 2025-03-03.csv", layout="clinic"))
    run_jobs()
    content, folder = pi.download("export/bids.zip"), tmp_path / "dataset"
    for name, text in files_of(content).items():
        assert not any(word in name.encode() + text for word in (b"Anna", b"2025-03", b"2016-07", b"S9000"))
    zipfile.ZipFile(io.BytesIO(content)).extractall(folder)

    validator = importlib.resources.files("bids_validator_deno") / "bids-validator.js"
    offline = [
        deno.find_deno_bin(),
        "run",
        "--no-prompt",
        "--allow-read",
        "--allow-env",
        "--allow-run=git",
        "--deny-net",
    ]
    variables = os.environ | {"DENO_NO_UPDATE_CHECK": "1", "DENO_DIR": str(tmp_path / "deno")}
    checked = subprocess.run([*offline, validator, folder], capture_output=True, text=True, env=variables)
    print(checked.stdout)
    assert checked.returncode == 0, checked.stdout + checked.stderr

    assert len(list(folder.glob("sub-*"))) == 2
    (tmp_path / "walk.csv").write_bytes(walk_bytes(0, layout="clinic"))
    original = processing.read(tmp_path / "walk.csv", rate_hz=128)
    recording = study.recordings.order_by("pk").first()
    read_back = processing.read(*folder.rglob(f"*_run-{recording.pk}_*"))
    assert (read_back.rate_hz, read_back.by_site.keys()) == (128, original.by_site.keys())
    for site, sensor in original.by_site.items():
        np.testing.assert_allclose(read_back.by_site[site].acc_mps2, sensor.acc_mps2, atol=1e-9)
        np.testing.assert_allclose(read_back.by_site[site].gyr_radps, sensor.gyr_radps, atol=1e-9)
