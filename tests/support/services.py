"""The servers that a hospital would provide, each a real one on loopback. They yield Midline's settings for them."""

import os
import signal
import socket
import subprocess
import sys
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

import boto3
import psycopg

from midline.embedded import postgres, valkey
from tests.support.browser import program
from tests.support.server import environment, free_port, wait_for


@contextmanager
def process(*command, port=None, **variables):
    """Runs it, with all that it starts, for the length of the block."""
    started = subprocess.Popen([*map(str, command)], env=environment(**variables), start_new_session=True, cwd="/")

    def listening():
        assert started.poll() is None, f"{command} ended"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    try:
        if port:
            wait_for(listening)
        yield started
    finally:
        with suppress(ProcessLookupError):
            os.killpg(started.pid, signal.SIGKILL)
        started.wait()


def empty_database(postgres_folder):
    name, host = f"external_{uuid.uuid4().hex}", str(postgres.socket_folder(postgres_folder))
    with psycopg.connect(host=host, port=5432, user=postgres.ROLE, dbname="postgres", autocommit=True) as connection:
        # An owner without special rights, as a hosted database would give us.
        connection.execute(f"CREATE ROLE {name} LOGIN")
        connection.execute(f"CREATE DATABASE {name} OWNER {name}")
    return {"MIDLINE_DATABASE_URL": f"postgresql://{name}@{quote(host, safe='')}/{name}"}


@contextmanager
def redis(folder):
    port = free_port()
    options = ["--bind", "127.0.0.1", "--port", port, "--requirepass", "broker-secret", "--save", "", "--dir", folder]
    with process(valkey.program(), *options, port=port):
        yield {"MIDLINE_BROKER_URL": f"redis://:broker-secret@127.0.0.1:{port}/0"}


@contextmanager
def rabbitmq(folder):
    server, names_port, port = program("rabbitmq-server"), free_port(), free_port()
    variables = {
        "HOME": folder,
        "ERL_EPMD_PORT": names_port,
        "RABBITMQ_NODENAME": "midline@localhost",
        "RABBITMQ_NODE_IP_ADDRESS": "127.0.0.1",
        "RABBITMQ_NODE_PORT": port,
        "RABBITMQ_DIST_PORT": free_port(),
        "RABBITMQ_MNESIA_BASE": folder / "mnesia",
        "RABBITMQ_LOG_BASE": folder / "log",
        "RABBITMQ_ENABLED_PLUGINS_FILE": folder / "plugins",
        "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "+S 1:1 -start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
    }
    with (
        process(program("epmd"), "-address", "127.0.0.1", "-port", names_port, port=names_port),
        process(server, port=port, **variables),
    ):
        yield {"MIDLINE_BROKER_URL": f"amqp://guest:guest@127.0.0.1:{port}//"}


@contextmanager
def s3():
    port = free_port()
    url, keys = f"http://127.0.0.1:{port}", {"aws_access_key_id": "dummy", "aws_secret_access_key": "dummy"}
    with process(sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", port, port=port):
        boto3.client("s3", endpoint_url=url, region_name="us-east-1", **keys).create_bucket(Bucket="midline")
        settings = {"BUCKET": "midline", "ENDPOINT_URL": url, "REGION": "us-east-1"}
        settings |= {"ACCESS_KEY": "dummy", "SECRET_KEY": "dummy"}
        yield {f"MIDLINE_S3_{name}": value for name, value in settings.items()}


@contextmanager
def nginx(folder, *, port, plain_port, upstream_ports):
    """Runs deploy/nginx.conf with only its addresses and paths changed. Yields the certificate to trust."""
    certificate = folder / "certificate.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    command = [program("openssl"), *request.split(), "-keyout", folder / "key.pem", "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    site = (Path(__file__).parents[2] / "deploy/nginx.conf").read_text()
    for theirs, ours in {
        "server 127.0.0.1:8000;": " ".join(f"server 127.0.0.1:{one};" for one in upstream_ports),
        "listen 80;": f"listen 127.0.0.1:{plain_port};",
        "listen 443 ": f"listen 127.0.0.1:{port} ",
        "https://midline.example.org": f"https://localhost:{port}",
        "midline.example.org": "localhost",
        "/etc/ssl/midline": str(folder),
        "/var/log/nginx": str(folder),
    }.items():
        assert theirs in site
        site = site.replace(theirs, ours)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    spools = " ".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}} http {{ {spools}\n{site} }}"
    )
    with process(program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf", port=port):
        yield certificate
