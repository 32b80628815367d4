"""Installs Midline as a user would, far from the checkout and without the test tools, and runs its demo.

It builds a wheel, unless given something else for pip to install, such as git+file:///path/to/midline.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import requests

CHECKOUT = Path(__file__).resolve().parents[1]
sys.path.append(str(CHECKOUT))

from tests.support.server import Server  # noqa: E402


def install(folder: Path, source: str | None) -> Path:
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    pip = [str(folder / "venv/bin/pip"), "--quiet", "--quiet", "--disable-pip-version-check"]
    if source is None:
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
        source = str(next(folder.glob("midline-*.whl")))
    subprocess.run([*pip, "install", "--no-compile", "--constraint", CHECKOUT / "constraints.txt", source], check=True)
    return folder / "venv/bin/midline"


def check(server: Server) -> None:
    page = requests.get(server.url, headers={"Accept-Language": "de"}, timeout=60)
    page.raise_for_status()
    assets = re.findall(r'"(/static/[^"]+)"', page.text)
    assert 'name="password"' in page.text and assets, "The sign-in page is not whole."
    for path in (*assets, "/static/plotly/plotly.min.js"):
        requests.get(server.url + path, timeout=60).raise_for_status()
    server.wait_idle()
    assert server.sql("SELECT DISTINCT status FROM studies_recording") == [("done",)], server.log("worker")
    server.api("statistician", "GET", "studies/simulated/export/sessions.xlsx").raise_for_status()


with tempfile.TemporaryDirectory() as scratch:
    program = install(Path(scratch), sys.argv[1] if sys.argv[1:] else None)
    with Server(Path(scratch, "data"), command=[program], PYTHONPATH="") as running:
        check(running)
print("The installed Midline serves its pages, static files and exports, and analyses its demo.")
