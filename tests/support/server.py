"""Real Midline processes for tests and benchmarks."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import requests

from midline.embedded import postgres
from midline.embedded.process import orphans_stop
from midline.folder import DataFolder

MIDLINE = [sys.executable, "-m", "midline"]


def environment(**variables):
    """This process's environment, with `variables` as its only settings for Midline."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("MIDLINE_", "DJANGO_"))}
    return {**kept, **{name: str(value) for name, value in variables.items()}}


def midline(*arguments, check=True, **variables):
    command = [*MIDLINE, *map(str, arguments)]
    result = subprocess.run(command, env=environment(**variables), capture_output=True, text=True, timeout=300)
    assert not (check and result.returncode), result.stderr
    return result


def wait_for(condition, timeout_s=120):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Still waiting after {timeout_s} s"
        time.sleep(0.05)
    return value


def readings(processes, read):
    """`read(process)` of each that still runs. A database process ends with its connection, at any moment."""
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            yield read(process)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Client:
    """REST and /healthz of a running site. `accounts` is the content of demo-accounts.json."""

    def __init__(self, url, accounts, certificate=True):
        self.url, self.accounts, self.certificate = url, accounts, certificate

    def request(self, method, path, **options):
        return requests.request(method, self.url + path, timeout=120, verify=self.certificate, **options)

    def session(self, role):
        """Signed in, as a browser would be."""
        session, account = requests.Session(), self.accounts[role]
        form = session.get(self.url, timeout=120, verify=self.certificate)
        fields = {"login": account["email"], "password": account["password"]}
        fields["csrfmiddlewaretoken"] = session.cookies["csrftoken"]
        answer = session.post(form.url, fields, headers={"Origin": self.url}, timeout=120, verify=self.certificate)
        assert answer.ok and answer.url != form.url, f"The {role} could not sign in"
        return session

    def api(self, role, method, path, **options):
        """`path` follows /api/v1/."""
        headers = {"Authorization": f"Token {self.accounts[role]['token']}"}
        return self.request(method, f"/api/v1/{path}", headers=headers, **options)

    def health(self):
        try:
            return self.request("GET", "/healthz").json()
        except requests.ConnectionError:
            return {"status": "unreachable"}

    def wait_healthy(self):
        wait_for(lambda: self.health()["status"] == "ok")


class Server(Client):
    """`midline serve` on a free port. `variables` are added to its environment."""

    def __init__(self, data_dir, *, demo=True, command=MIDLINE, **variables):
        super().__init__("", {})
        self.folder = DataFolder(Path(data_dir).resolve())
        self.demo, self.command, self.variables = demo, command, variables
        self.process, self.output = None, ""

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *exception):
        self.stop()
        orphans_stop(self.folder)

    def start(self):
        port = self.url.rpartition(":")[2] or "0"
        arguments = ["serve", "--port", port, "--data-dir", self.folder.path, *["--demo"] * self.demo]
        self.process = subprocess.Popen(
            [*self.command, *arguments], env=environment(**self.variables), stdout=subprocess.PIPE, text=True, cwd="/"
        )
        self.output = ""
        while "Ctrl-C" not in self.output:
            line = self.process.stdout.readline()
            assert line, f"midline serve ended:\n{self.output}"
            self.output += line
        self.url = re.search(r"running at (\S+)", self.output)[1]
        self.accounts = json.loads(self.folder.demo_accounts.read_text()) if self.demo else {}
        return self

    def stop(self, how=signal.SIGINT):
        if self.process and self.process.returncode is None:
            self.process.send_signal(how)
            self.output += self.process.communicate(timeout=90)[0]

    def sql(self, statement, parameters=None):
        host = str(postgres.socket_folder(self.folder))
        with psycopg.connect(host=host, port=5432, user=postgres.ROLE, dbname=postgres.DATABASE) as connection:
            cursor = connection.execute(statement, parameters)
            return cursor.fetchall() if cursor.description else None

    def shell(self, code):
        """Runs Python on the server's database and files, and returns what it prints. Takes seconds to start."""
        variables = {"MIDLINE_DATA_DIR": self.folder.path, "MIDLINE_URL": self.url, "MIDLINE_DEMO": self.demo}
        variables["PYTHONPATH"] = Path(__file__).parents[2]
        return midline("manage", "shell", "--no-imports", "-c", code, **variables | self.variables).stdout

    def wait_idle(self, timeout_s=300):
        open_jobs = """SELECT 1 FROM studies_job j JOIN studies_study s ON s.id = j.study_id
            WHERE j.state IN ('owed', 'running') AND s.state = 'open' LIMIT 1"""
        wait_for(lambda: not self.sql(open_jobs), timeout_s)

    def child(self, name):
        """The process of the "database", "broker", "worker" or "web"."""
        note = next(self.folder.path.glob(f"processes/*/{name}"))
        return psutil.Process(json.loads(note.read_text())[0])

    def request_cpu_s(self):
        """The CPU time so far of each process that serves requests."""
        processes = (*self.child("web").children(), *self.child("database").children())
        seen = readings(processes, lambda one: (one.pid, " ".join(one.cmdline()), one.cpu_times()))
        return {pid: sum(times[:2]) for pid, command, times in seen if "autovacuum" not in command}

    def request_cpu_s_since(self, before):
        return sum(used - before.get(pid, 0) for pid, used in self.request_cpu_s().items())

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def log(self, name):
        return (self.folder.logs / f"{name}.log").read_text()
