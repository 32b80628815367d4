"""The analysis, but a file's name can make it crash, hang, eat memory, or wait until the test lets it go."""

import ctypes
import os
import signal
import time
from pathlib import Path

from studies import analysis_job
from studies.analysis_job import fail, finish, prepare

__all__ = ["compute", "fail", "finish", "prepare"]


def compute(inputs, report_progress):
    name = inputs.files[0].name
    if name == "crash.csv":
        os.kill(os.getpid(), signal.SIGSEGV)
    if name == "hang.csv":
        ctypes.PyDLL(None).sleep(120)  # holds the interpreter's lock, as a stuck parser would
    if name == "hungry.csv":
        ballast = [b"x" * 2**24 for _ in range(64)]
        time.sleep(len(ballast))
    if name == "held.csv":
        gate = Path(os.environ["FAULTS_GATE"])
        (gate / str(os.getpid())).touch()
        while not (gate / "open").exists():
            time.sleep(0.05)
    return analysis_job.compute(inputs, report_progress)
