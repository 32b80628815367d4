"""Two web servers and a worker that share no folder, over an external database, broker and S3, behind nginx."""

import hashlib
import json
from contextlib import ExitStack

import psycopg
import pytest
import requests

from tests.support import services
from tests.support.server import MIDLINE, Client, free_port, midline, wait_for
from tests.support.site import FAULTS, outcome, short_walk, upload

# A backlog of bulk work, queued before any worker runs.
SET_UP = """
import json
from django.core.files.base import ContentFile
from django.core.management import call_command
call_command("upgrade")
from studies.demo import demo_load
from studies.access import Access
from studies.models import Membership
from tests.support.factories import make_session
from tests.support.site import short_walk
from tests.support.uploads import upload
accounts = demo_load()
pi = Membership.objects.get(study__slug="simulated", role="pi")
visit = make_session(pi.study.participants.get(code="TD1"))
for number in range(6):
    file = ContentFile(short_walk() + b"\\r\\n", name="walk.csv")
    upload(Access(user=pi.user, study=pi.study, role="pi"), visit, file, bulk=True)
print(json.dumps(accounts))
"""


@pytest.fixture(scope="module")
def bucket():
    with services.s3() as settings:
        yield settings


@pytest.fixture(scope="module", params=[services.redis, services.rabbitmq])
def cluster(request, postgres_folder, bucket, tmp_path_factory):
    """Yields the site, the settings of its machines, and a way to start one more."""
    port, plain_port, *web_ports = (free_port() for _ in range(4))
    with ExitStack() as stack:
        settings = FAULTS | bucket | services.empty_database(postgres_folder)
        settings |= stack.enter_context(request.param(tmp_path_factory.mktemp("broker")))
        settings |= {"MIDLINE_URL": f"https://localhost:{port}", "MIDLINE_SECRET_KEY": hashlib.sha512().hexdigest()}
        settings |= {"MIDLINE_DEMO": True, "MIDLINE_WORKERS": 1, "MIDLINE_WEB_PROCESSES": 1}

        def start(*command):
            own = {"MIDLINE_DATA_DIR": tmp_path_factory.mktemp("machine")}
            stack.enter_context(services.process(*MIDLINE, "manage", *command, **settings, **own))

        set_up = midline("manage", "shell", "-c", SET_UP, MIDLINE_DATA_DIR=tmp_path_factory.mktemp("first"), **settings)
        for web_port in web_ports:
            start("web", "--bind", f"127.0.0.1:{web_port}")
        for web_port in web_ports:
            wait_for(lambda url=f"http://127.0.0.1:{web_port}": Client(url, {}).health().get("broker") == "ok")
        proxy = tmp_path_factory.mktemp("nginx")
        certificate = stack.enter_context(
            services.nginx(proxy, port=port, plain_port=plain_port, upstream_ports=web_ports)
        )
        site = Client(settings["MIDLINE_URL"], json.loads(set_up.stdout.splitlines()[-1]), str(certificate))
        site.settings, site.start, site.plain_port, site.proxy = settings, start, plain_port, proxy
        yield site


def test_an_upload_goes_ahead_of_bulk_work_on_another_machine(cluster):
    content = short_walk()
    recording = upload(cluster, content=content)
    assert cluster.health() == {"status": "down", "database": "ok", "broker": "ok", "workers": "down"}
    cluster.start("worker")
    assert outcome(cluster, recording)["parameters"]["cadence"] > 60
    cluster.wait_healthy()

    with psycopg.connect(cluster.settings["MIDLINE_DATABASE_URL"], autocommit=True) as database:
        wait_for(lambda: database.execute("SELECT count(*) FROM studies_job WHERE state = 'done'").fetchone() == (7,))
        assert database.execute("SELECT recording_id FROM studies_job ORDER BY finished_at").fetchone() == (recording,)
        (file,) = database.execute(
            "SELECT id FROM studies_recordingfile WHERE recording_id = %s", [recording]
        ).fetchone()

    session = cluster.session("clinician")
    for _web_server in range(2):
        url = f"{cluster.url}/studies/simulated/recordings/{recording}/files/{file}/"
        download = session.get(url, verify=cluster.certificate, allow_redirects=False)
        assert download.content == content and download.headers["Content-Disposition"].startswith("attachment")


def test_nginx_provides_tls_and_logs_no_paths(cluster):
    plain = requests.get(f"http://localhost:{cluster.plain_port}/a", allow_redirects=False, timeout=60)
    assert plain.headers["Location"] == f"{cluster.url}/a"
    assert all(cookie.secure for cookie in cluster.session("pi").cookies)
    page = cluster.request("GET", "/secret-link/")
    assert "max-age" in page.headers["Strict-Transport-Security"]
    assert cluster.request("GET", "/metrics").status_code == 404
    log = (cluster.proxy / "midline.log").read_text()
    assert " 404 " in log and "secret-link" not in log
