"""Runs the libraries that parse binary files in a process of their own, with a cap on memory and time.

A few bytes in a workbook or an HDF5 file can make them allocate gigabytes, loop or crash. The scripts beside this
file import nothing of ours, read the file from standard input and answer with plain values in `marshal` format.
"""

import marshal
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from processing._readers import limits, refusals

_TIMEOUT_S = 300


def parse(script: str, data: bytes, *, name: str, memory_bytes: int, **options: float) -> Any:
    """What the script's `parse` returns. The process may grow by `memory_bytes` once the library is loaded."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("child.py")), script]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "HDF5_PLUGIN_PRELOAD": "::", "RUST_BACKTRACE": "0"}
    request = marshal.dumps((data, memory_bytes, options))
    try:
        done = subprocess.run(command, input=request, capture_output=True, env=environment, timeout=_TIMEOUT_S)
    except subprocess.TimeoutExpired:
        raise refusals.damaged(name) from None
    if done.returncode == 1:
        raise RuntimeError(f"The {script} parser did not start: {done.stderr.decode(errors='replace')[-500:]}")
    if done.returncode:
        outcome, answer = "memory" if b"memory allocation" in done.stderr else "damaged", None
    else:
        outcome, answer = marshal.loads(done.stdout)
    if outcome == "memory":
        raise limits.too_much_unpacked(name)
    if outcome == "damaged":
        raise refusals.damaged(name)
    return answer
