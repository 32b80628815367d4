"""`midline serve`: a whole installation on one machine."""

import argparse
import errno
import http.client
import json
import os
import shutil
import signal
import socket
import sys
import time
from contextlib import ExitStack, closing
from types import FrameType

from django.conf import settings
from django.db import connection

from midline import environment, installation
from midline.embedded import postgres, valkey
from midline.embedded.process import Child, orphans_stop
from midline.errors import CommandError
from midline.folder import DataFolder, private_file, private_folder
from midline.upgrade import upgrade

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_RESTART_PAUSE_S = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="load two example studies and an account for each role")
    parser.add_argument("--port", type=int, default=8000, help="on 127.0.0.1 (default: 8000; 0 takes any free one)")
    installation.add_data_dir_argument(parser)


def run(args: argparse.Namespace) -> None:
    folder = installation.folder_choose(args.data_dir)
    for number in _STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup keeps its word
            signal.signal(number, _interrupt)
    try:
        with ExitStack() as stack:
            stack.enter_context(folder.locked())
            orphans_stop(folder)
            shutil.rmtree(folder.incoming)
            os.environ["TMPDIR"] = str(private_folder(folder.incoming))
            _supervise(_start(stack, folder, port=args.port, demo=args.demo))
    except KeyboardInterrupt:
        print("Midline has stopped.")


def _interrupt(number: int, frame: FrameType | None) -> None:
    for stop_signal in _STOP_SIGNALS:
        signal.signal(stop_signal, signal.SIG_IGN)  # a second Ctrl-C must not cut the clean-up short
    raise KeyboardInterrupt


def _start(stack: ExitStack, folder: DataFolder, *, port: int, demo: bool) -> list[Child]:
    listener = stack.enter_context(_bind(port))
    port = listener.getsockname()[1]
    os.environ["MIDLINE_URL"] = environment.text("URL", f"http://127.0.0.1:{port}")
    os.environ["MIDLINE_DEMO"] = str(demo)
    print(f"Starting Midline with the data in {folder.path}", flush=True)

    children = []
    if not environment.text("DATABASE_URL"):
        children.append(stack.enter_context(postgres.running(folder)))
    if not environment.text("BROKER_URL"):
        children.append(stack.enter_context(valkey.running(folder)))
    installation.django_connect()
    with closing(connection):
        upgrade(folder)
        manage = [sys.executable, "-P", "-m", "midline", "manage"]
        # A worker has nothing to save, and its jobs stay owed, so stopping does not wait for it.
        worker = stack.enter_context(Child("worker", folder, [*manage, "worker"], signal.SIGKILL))
        welcome = _demo_accounts(folder) if demo else _first_account(folder)

    listener.listen()
    command = [*manage, "web", "--bind", f"fd://{listener.fileno()}"]
    web = stack.enter_context(Child("web", folder, command, options={"pass_fds": [listener.fileno()]}))
    web.wait_until(lambda: _web_answers(port))
    worker.wait_until(lambda: _web_answers(port, healthy=True), timeout_s=30, insist=False)
    print(f"\nMidline is running at {settings.SITE_URL}\n{welcome}", flush=True)
    print(f"Logs are in {folder.logs}. Press Ctrl-C to stop.", flush=True)
    return [*children, worker, web]


def _bind(port: int) -> socket.socket:
    """Takes the port before the slow steps. It refuses connections until there is something to serve."""
    listener = socket.socket()
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        listener.close()
        reason = "is already in use" if getattr(error, "errno", None) == errno.EADDRINUSE else "cannot be used"
        raise CommandError(f"Port {port} {reason}. Choose another with --port (or `make run PORT=8001`).") from error
    return listener


def _web_answers(port: int, *, healthy: bool = False) -> bool:
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=5)) as client:
        try:
            client.request("GET", "/healthz")
            return client.getresponse().status == 200 or not healthy
        except (OSError, http.client.HTTPException):
            return False


def _demo_accounts(folder: DataFolder) -> str:
    from studies.demo import demo_load

    known = json.loads(folder.demo_accounts.read_text()) if folder.demo_accounts.exists() else None
    accounts = demo_load(known)
    with private_file(folder.demo_accounts) as file:
        file.write(json.dumps(accounts, indent=2).encode())
    rows = "".join(f"  {role:<14}{one['email']:<32}{one['password']}\n" for role, one in accounts.items())
    return f"\nSign in with a demo account:\n{rows}Their REST tokens are in {folder.demo_accounts}\n"


def _first_account(folder: DataFolder) -> str:
    from studies.demo import demo_accounts_disable
    from studies.services.accounts import first_account_path

    demo_accounts_disable()
    folder.demo_accounts.unlink(missing_ok=True)
    path = first_account_path()
    return f"\nCreate the first account with this link. It works once:\n  {settings.SITE_URL}{path}\n" if path else ""


def _supervise(children: list[Child]) -> None:
    started = dict.fromkeys((child.name for child in children), 0.0)
    while True:
        time.sleep(0.5)
        for child in children:
            try:
                child.trim_log()
                if not child.running and time.monotonic() > started[child.name] + _RESTART_PAUSE_S:
                    started[child.name] = time.monotonic()
                    child.start()
                    print(f"The {child.name} process had stopped and was started again; see {child.log}", flush=True)
            except OSError:  # as on a full disk: keep the others running, and try again
                continue
