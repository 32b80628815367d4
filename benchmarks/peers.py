"""Other gait libraries, each installed on first use in an environment of its own under `.bench/`."""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from tests.support.gait_accuracy import TOOLS
from tests.support.reference import ROOT

HOME = Path(__file__).parents[1] / ".bench"
PACKAGES = {
    "mobgap": ("mobgap==1.2.0",),
    "skdh": ("scikit-digital-health==0.17.18",),
    "gaitmap": ("gaitmap==2.6.0", "gaitmap-mad==2.6.0"),
}
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


@cache
def peer_figures(peer: str, dataset: str, *, child: bool) -> dict[str, float]:
    """The scorer's summary of a peer's default pipeline, with `cpu_ms`. Empty, with a printed reason, if it fails."""
    python = _installed(peer.removesuffix("-impaired"))
    variant = ["--variant", "child"] if child else []
    output = python and _run(f"run {peer}", python, "-B", TOOLS / "peer_baselines.py", peer, ROOT / dataset, *variant)
    return json.loads(output.splitlines()[-1]) if output else {}


@cache
def _installed(peer: str) -> Path | None:
    folder, wanted = HOME / peer, " ".join(PACKAGES[peer])
    python, stamp = folder / "bin" / "python", folder / "installed.txt"
    if stamp.is_file() and stamp.read_text() == wanted and python.exists():
        return python
    print(f"Installing {wanted} in {folder} ...", flush=True)
    if _run(f"make an environment for {peer}", sys.executable, "-m", "venv", folder) is None:
        return None
    if _run(f"install {peer}", python, "-m", "pip", "install", *PACKAGES[peer]) is None:
        return None
    stamp.write_text(wanted)
    return python


def _run(purpose: str, *command: str | Path) -> str | None:
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | ONE_THREAD)
    if done.returncode:
        print(f"Could not {purpose}, so its figures are left out: {done.stderr.strip()[-300:]}", flush=True)
        return None
    return done.stdout
