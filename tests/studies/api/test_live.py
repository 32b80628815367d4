"""Against the demo server: the documentation's examples, and requests generated from the schema."""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

import pytest

GUIDE = Path(__file__).parents[3] / "docs" / "api.md"
INTERPRETERS = {"python": [sys.executable, "-"]} | ({"r": ["Rscript", "-"]} if shutil.which("Rscript") else {})
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
_OWN_STUDY = """
import json
from studies.services.imports import results_import
from studies.services.snapshots import snapshot_create
from studies.services.tokens import token_create
from tests.support.factories import *
from tests.support.uploads import upload, walk_file
pi = make_access(study=make_study(slug="fuzzed"))
child, control = make_child(pi.study, "CP01"), make_child(pi.study, cohort="TD")
rows = {"participants": child, "matches": make_match(child, control), "therapy-blocks": make_block(child)}
rows["sessions"] = make_session(child)
rows["recordings"] = upload(pi, rows["sessions"], walk_file(passes=2))
rows["analyses"] = results_import(by=pi, session=make_session(control), walks={1: {"speed": 1}}, method="A").current
rows["snapshots"] = snapshot_create(by=pi, name="First")
print(json.dumps([token_create(user=pi.user, name="Fuzz"), {name: row.pk for name, row in rows.items()}]))
"""


@pytest.mark.parametrize("language", INTERPRETERS)
def test_the_example_finds_the_dashboards_difference_in_change(server, language):
    """With both visits of every child, the model's interaction is the difference of the mean changes."""
    code = re.search(f"```{language}\n(.*?)```", GUIDE.read_text(), re.DOTALL)[1]
    variables = os.environ | {"MIDLINE_URL": server.url, "MIDLINE_TOKEN": server.accounts["statistician"]["token"]}
    ran = subprocess.run(INTERPRETERS[language], input=code, capture_output=True, text=True, env=variables)
    assert ran.returncode == 0, ran.stderr
    rows = server.api("statistician", "GET", "studies/simulated/changes/?parameter=attenuation_ml").json()["results"]
    cases, controls = ([row["change"] for row in rows if row["cohort"] == cohort] for cohort in ("CP", "TD"))
    assert float(ran.stdout.split()[-1]) == pytest.approx(statistics.mean(cases) - statistics.mean(controls), abs=1e-3)


def test_generated_requests_meet_no_server_error_and_no_departure_from_the_schema(server, tmp_path):
    token, rows = json.loads(server.shell(_OWN_STUDY))
    server.wait_idle()
    fuzz(server.url, token, rows, tmp_path, "--phases=examples,fuzzing", "--max-examples=6", "--seed=1")


def fuzz(url, token, rows, folder, *options):
    """Addresses name real rows, or nearly every request would end in a 404."""
    lines = ["[parameters]", '"path.slug" = "fuzzed"']
    for name, pk in rows.items():
        value = json.dumps(str(pk) if name == "participants" else pk)
        lines += ["[[operations]]", f'include-path-regex = "/{name}/"', f'parameters = {{ "path.id" = {value} }}']
    (folder / "schemathesis.toml").write_text("\n".join(lines))
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{url}/api/v1/schema/", f"--checks={CHECKS}"]
    command += [f"--header=Authorization: Token {token}", "--mode=all", "--request-timeout=120", *options]
    ran = subprocess.run([*command, "--suppress-health-check=all"], cwd=folder, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout[-8000:]
    return ran.stdout
