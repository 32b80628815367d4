"""Child processes that can be restarted, and that are found again if their parent is killed."""

import json
import os
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import psutil

from midline.errors import CommandError
from midline.folder import DataFolder, private_folder

_PATIENCE_S = 15
_LARGEST_LOG = 20 * 2**20


@dataclass
class Child:
    """It has a session of its own, so Ctrl-C reaches only the parent, which stops its children in order."""

    name: str
    folder: DataFolder
    command: Sequence[str | Path]
    stop_signal: signal.Signals = signal.SIGTERM
    options: dict[str, Any] = field(default_factory=dict)
    process: "subprocess.Popen[bytes] | None" = None

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    @property
    def log(self) -> Path:
        return self.folder.logs / f"{self.name}.log"

    @property
    def running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def start(self) -> None:
        self.stop()
        output = os.open(self.log, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
        try:
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **{"cwd": "/", **self.options},
            )
        finally:
            os.close(output)
        note = [self.process.pid, _started(psutil.Process(self.process.pid)), self.stop_signal]
        (private_folder(_notes(self.folder)) / self.name).write_text(json.dumps(note))

    def wait_until(self, ready: Callable[[], bool], *, timeout_s: float = 300, insist: bool = True) -> None:
        deadline = time.monotonic() + timeout_s
        while not ready():
            late = time.monotonic() > deadline
            if not self.running or (late and insist):
                last_words = " ".join(self.log.read_text(errors="replace").splitlines()[-1:])
                raise CommandError(f"The {self.name} process did not start; see {self.log}. {last_words}")
            if late:
                return
            time.sleep(0.05)

    def trim_log(self) -> None:
        """Keeps one older part. The file is emptied in place, since the process has it open."""
        if self.log.exists() and self.log.stat().st_size > _LARGEST_LOG:
            shutil.copy(self.log, self.log.with_suffix(".log.1"))
            os.truncate(self.log, 0)

    def stop(self) -> None:
        if self.process:
            if self.running:
                _end(psutil.Process(self.process.pid), self.stop_signal)
            else:
                _kill_group(self.process.pid)
            self.process.wait()
            self.process = None
            (_notes(self.folder) / self.name).unlink(missing_ok=True)


def orphans_stop(folder: DataFolder) -> None:
    """Ends what a killed server has left running, the newest first. Hold the folder's lock."""
    for path in sorted(_notes(folder).glob("*"), key=lambda path: path.stat().st_mtime_ns, reverse=True):
        with suppress(ValueError, psutil.Error):
            pid, started, stop_signal = json.loads(path.read_text())
            process = psutil.Process(pid)
            if abs(_started(process) - started) < 0.05:  # or else the number has passed to a stranger
                _end(process, stop_signal)
        path.unlink()


def gone(process: psutil.Process) -> bool:
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def _end(process: psutil.Process, stop_signal: int) -> None:
    with suppress(psutil.NoSuchProcess):
        process.send_signal(stop_signal)
    deadline = time.monotonic() + _PATIENCE_S
    while not gone(process) and time.monotonic() < deadline:
        time.sleep(0.02)
    _kill_group(process.pid)


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def _started(process: psutil.Process) -> float:
    """Seconds since boot, which setting the clock does not change."""
    return process.create_time() - psutil.boot_time()


def _notes(folder: DataFolder) -> Path:
    """Copying the data folder copies these notes, so they are filed under the path that they belong to."""
    return folder.path / "processes" / folder.annex.name
