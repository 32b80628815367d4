"""Whatever happens to the processes, every recording ends with exactly one result or one clear failure."""

import json
import os
import shutil
import signal
import subprocess

import pytest
import redis
from celery import Celery

from midline.embedded import valkey
from midline.embedded.process import gone
from tests.support.server import Server, wait_for
from tests.support.site import FAULTS, STUDY, outcome, send, short_walk, upload


@pytest.fixture(scope="module")
def disk(tmp_path_factory):
    """A small file system of its own, where we may mount one."""
    folder = tmp_path_factory.mktemp("disk")
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=300m", "tmpfs", folder], capture_output=True)
    yield folder
    if folder.is_mount():
        subprocess.run(["umount", "--lazy", folder], check=True)


@pytest.fixture(scope="module")
def site(migrated, disk, tmp_path_factory):
    gate = tmp_path_factory.mktemp("gate")
    limits = {"MIDLINE_JOB_SECONDS": 12, "MIDLINE_JOB_MEMORY_MB": 800}
    with Server(migrated(disk / "data"), FAULTS_GATE=gate, **FAULTS, **limits) as running:
        yield running


class Gate:
    """Holds analyses halfway."""

    def __init__(self, site):
        self.site, self.folder = site, site.variables["FAULTS_GATE"]
        for path in self.folder.iterdir():
            path.unlink()

    def hold(self, count=1):
        recordings = [upload(self.site, "held.csv") for _ in range(count)]
        wait_for(lambda: len(self.pids()) == count)
        return recordings

    def pids(self):
        return [int(path.name) for path in self.folder.iterdir()]

    def open(self):
        (self.folder / "open").touch()


@pytest.fixture
def gate(site):
    site.wait_healthy()
    gate = Gate(site)
    yield gate
    gate.open()


def assert_analysed_once(site, *recordings):
    for recording in recordings:
        assert outcome(site, recording)["status"] == "done"
    site.wait_idle()
    for recording in recordings:
        assert site.sql("SELECT count(*) FROM studies_analysis WHERE recording_id = %s", [recording]) == [(1,)]


def test_files_that_crash_hang_or_eat_memory_fail_alone(site):
    hang, crash, hungry, good = (upload(site, f"{name}.csv") for name in ("hang", "crash", "hungry", "good"))
    for recording, cause in {crash: "unexpectedly", hungry: "limit of 800 MB", hang: "limit of 12 s"}.items():
        state = outcome(site, recording)
        assert state["status"] == "failed" and cause in state["message"]
    assert_analysed_once(site, good, upload(site))
    # It hung for two leases and more, so only the heartbeat kept it from being taken again. The second claim failed it.
    assert site.sql("SELECT attempts FROM studies_job WHERE recording_id = %s", [hang]) == [(2,)]
    wait_for(lambda: not list(site.folder.incoming.glob("job-*")))


def test_a_worker_killed_in_mid_analysis(site, gate):
    recordings = gate.hold(2)
    os.killpg(site.child("worker").pid, signal.SIGKILL)
    gate.open()
    assert_analysed_once(site, *recordings)


def test_a_worker_that_comes_back_from_the_dead_writes_nothing(site, gate):
    (recording,) = gate.hold()
    earlier = len(site.log("worker"))
    frozen = next(process for process in site.descendants() if process.pid in gate.pids())
    for process in (frozen.parent(), frozen):
        process.suspend()
    gate.open()
    assert outcome(site, recording)["status"] == "done"
    for process in (frozen, frozen.parent()):
        process.resume()
    wait_for(lambda: "lost its lease" in site.log("worker")[earlier:])
    assert_analysed_once(site, recording)


def test_an_emptied_broker(site, gate):
    recordings = [*gate.hold(2), upload(site), upload(site)]
    with redis.Redis(unix_socket_path=str(valkey.socket_path(site.folder))) as broker:
        assert broker.llen("uploads") >= 2
        broker.flushall()
    gate.open()
    assert_analysed_once(site, *recordings)


def test_uploads_are_taken_while_the_broker_is_dead(site, gate):
    recordings = gate.hold()
    site.process.send_signal(signal.SIGSTOP)  # or it would start the broker again at once
    try:
        site.child("broker").kill()
        recordings.append(upload(site))
        assert site.request("GET", "/healthz").status_code == 503
        assert site.health()["broker"] == "down"
    finally:
        site.process.send_signal(signal.SIGCONT)
    gate.open()
    assert_analysed_once(site, *recordings)


def test_postgresql_killed_in_mid_analysis(site, gate):
    recordings = gate.hold()
    site.process.send_signal(signal.SIGSTOP)
    try:
        site.child("database").kill()
        wait_for(lambda: site.health()["database"] == "down")
        wait_for(lambda: site.api("clinician", "GET", f"{STUDY}/recordings/").status_code == 503)
        refusal = send(site)
        assert (refusal.status_code, refusal.json()["code"]) == (503, "unavailable")
        gate.open()
    finally:
        site.process.send_signal(signal.SIGCONT)
    site.wait_healthy()
    assert_analysed_once(site, *recordings, upload(site))


def test_a_task_delivered_again_while_it_runs_and_after(site, gate):
    (recording,) = gate.hold()
    ((job,),) = site.sql("SELECT id FROM studies_job WHERE recording_id = %s", [recording])
    with (
        Celery(broker=valkey.url(site.folder), set_as_current=False) as sender,
        redis.Redis(unix_socket_path=str(valkey.socket_path(site.folder))) as broker,
    ):
        for _ in range(2):
            sender.send_task("studies.tasks.job_run", [job], queue="uploads")
            wait_for(lambda: not broker.llen("uploads"))
            gate.open()
            assert_analysed_once(site, recording)
    assert site.sql("SELECT attempts FROM studies_job WHERE id = %s", [job]) == [(1,)]


def test_serve_killed_and_started_over_its_orphans(site, gate):
    recordings, accounts = [*gate.hold(2), upload(site)], site.accounts
    orphans = site.descendants()
    site.stop(signal.SIGKILL)
    assert not gone(site.child("database"))
    site.start()  # on the same port, which an orphan still holds
    assert all(gone(orphan) for orphan in orphans)
    gate.open()
    assert site.accounts == accounts
    assert_analysed_once(site, *recordings)


def test_the_logs_of_all_this_are_json_without_data_or_secrets(site):
    outcome(site, upload(site, "Erika Mustermann.csv", b"Erika,Mustermann\n1,2\n"))
    site.request("GET", "/no/page/of/Erika?code=CP1")
    logs = "".join(site.log(name) for name in ("web", "worker", "database", "broker"))
    secrets = [account[key] for account in site.accounts.values() for key in ("email", "password", "token")]
    assert not [word for word in ("Erika", "CP1", *secrets) if word in logs]
    assert any(entry.get("status") == 202 for entry in map(json.loads, site.log("web").splitlines()))


def test_a_full_disk(site, gate, disk):
    if not disk.is_mount():
        pytest.xfail("a small disk takes the right to mount one")
    recordings, content = gate.hold(), short_walk()
    with (disk / "ballast").open("wb") as ballast:
        os.posix_fallocate(ballast.fileno(), 0, shutil.disk_usage(disk).free)
    try:
        gate.open()
        refusal = send(site, content=content)
        assert refusal.status_code == 507 and "disk is full" in refusal.json()["detail"]
        wait_for(lambda: site.sql("SELECT 1 FROM studies_job WHERE state = 'owed'"))  # put off, not failed
    finally:
        (disk / "ballast").unlink()
    site.wait_healthy()
    assert_analysed_once(site, *recordings, upload(site, content=content))
    stored = sum(path.is_file() for path in site.folder.files.rglob("*"))
    assert site.sql("SELECT count(*) FROM studies_recordingfile") == [(stored,)]
