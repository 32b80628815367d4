import os
import re
import socket
import stat

import psutil
import pytest

from midline.embedded.process import gone
from tests.support.server import Server, midline, readings
from tests.support.site import FAULTS, STUDY, outcome, upload


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture(scope="module")
def site(migrated, tmp_path_factory):
    """Below a private folder, on a path with spaces that is too long for a socket."""
    home = tmp_path_factory.mktemp("home")
    home.chmod(0o700)
    with Server(migrated(home / ("Ganglabor für Kinder " * 6).strip()), **FAULTS) as running:
        yield running


def test_it_prints_the_address_and_the_accounts(site):
    assert set(site.accounts) == {"pi", "clinician", "statistician"}
    assert all(one["email"] in site.output and one["password"] in site.output for one in site.accounts.values())
    assert site.health() == dict.fromkeys(("status", "database", "broker", "workers"), "ok")


def test_nothing_is_open_to_other_users(site):
    folder = site.folder
    outcome(site, upload(site))
    assert {mode(path) for path in (folder.path.parent, folder.path, folder.sockets, folder.cluster)} == {0o700}
    stored = [path for path in folder.files.rglob("*") if path.is_file()]
    assert stored and {mode(path) for path in (folder.demo_accounts, folder.path / "secret-key", *stored)} == {0o600}
    assert site.child("database").uids().effective != 0


def test_only_the_web_server_has_a_port(site):
    sockets = [
        one for own in readings(site.descendants(), lambda process: process.net_connections("inet")) for one in own
    ]
    addresses = {f"http://{one.laddr.ip}:{one.laddr.port}" for one in sockets if one.status == psutil.CONN_LISTEN}
    assert addresses == {site.url}


def test_metrics_add_up_the_web_processes(site):
    for _ in range(10):
        site.request("HEAD", "/nowhere/")
    text = site.request("GET", "/metrics").text
    assert 'midline_http_requests_total{method="HEAD",route="unknown",status="404"} 10.0' in text
    assert 'midline_up{part="workers"} 1.0' in text


def test_a_second_server_cannot_open_the_folder(site):
    second = midline("serve", "--port", 0, "--data-dir", site.folder.path, check=False)
    assert second.returncode == 2 and "Another Midline is using" in second.stderr
    assert site.health()["status"] == "ok"


def test_a_taken_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        result = midline("serve", "--port", port, "--data-dir", tmp_path, check=False)
    assert result.returncode == 2 and result.stderr.startswith(f"midline: Port {port} is already in use.")


def test_ctrl_c_stops_all_and_a_start_without_demo_keeps_the_data_but_not_the_accounts(site):
    recording, accounts, processes = upload(site), site.accounts, site.descendants()
    site.stop()
    assert site.process.returncode == 0
    assert all(gone(process) for process in processes)
    assert not os.path.lexists(site.folder.annex)

    site.demo = False
    site.start()
    site.wait_idle()
    assert site.sql("SELECT status FROM studies_recording WHERE id = %s", [recording]) == [("done",)]
    link = re.search(rf"first account.*\n\s*{site.url}(\S+)", site.output)[1]
    assert 'type="password"' in site.request("GET", link).text
    assert not site.folder.demo_accounts.exists()
    site.accounts = accounts
    assert site.api("pi", "GET", f"{STUDY}/participants/").status_code == 401
    with pytest.raises(AssertionError, match="could not sign in"):
        site.session("pi")
