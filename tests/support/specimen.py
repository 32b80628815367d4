"""Small backups that every later version must open, each beside the exports that it gave.

`python -m tests.support.specimen` makes the one for this version. Never change or remove that of a released version.
"""

import json
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.support.server import Server, midline
from tests.support.site import FAULTS, exports, outcome, upload

SPECIMENS = Path(__file__).parents[1] / "platform_/operations/backups"


def expected_path(specimen):
    return specimen.with_suffix(".json")


def make():
    specimen = SPECIMENS / f"{version('midline')}.zip"
    SPECIMENS.mkdir(exist_ok=True)
    specimen.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as folder, Server(folder, **FAULTS) as site:
        assert outcome(site, upload(site))["status"] == "done"
        tables = {name: text for name, text in exports(site).items() if name != "curves"}
        expected_path(specimen).write_text(json.dumps(tables, indent=1) + "\n")
        site.stop()
        # The demo's passwords and tokens were random, and go with the folder.
        print(midline("backup", specimen, "--data-dir", folder).stdout, end="")


if __name__ == "__main__":
    make()
