import json
import subprocess
import sys

import pytest

from midline.cli import main
from processing._simulator import Protocol, simulate, to_bytes


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    """The clinic's layout, which has no time column."""
    path = tmp_path_factory.mktemp("cli") / "20240131-093000_Walk.csv"
    path.write_bytes(to_bytes(simulate(protocol=Protocol(passes=2)).recording, ".csv", "clinic"))
    return str(path)


def test_analyze_prints_json_and_writes_angles(walk, tmp_path, capsys):
    angles = tmp_path / "angles.csv"
    assert main(["analyze", walk, "--json", "--rate", "128", "--height", "1,3", "--angles", str(angles)]) == 0
    result = json.loads(capsys.readouterr().out)
    assert len(result["walks"]) == 2
    assert {finding["code"] for finding in result["findings"]} == {"simulated", "rate_entered"}
    header, _, second = angles.read_text().splitlines()[:3]
    assert {"time_s", "sternum_roll", "lumbar_pitch", "relative_yaw"} <= set(header.split(","))
    assert float(second.split(",")[0]) == 1 / 128


def test_analyze_prints_a_summary_with_units(walk, capsys):
    assert main(["analyze", walk, "--rate", "128", "--place", "Sternum=unused"]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Quality: ")
    assert "steps/min" in printed


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ([], "--rate HZ"),
        (["--rate", "fast"], "--rate takes a number"),
        (["--rate", "nan"], "--rate takes a number"),
        (["--rate", "1e9"], "between 1 and 10,000 Hz"),
        (["--rate", "128", "--height", "130"], "body height"),
        (["--rate", "128", "--place", "Sternum"], "LABEL=SITE"),
        (["--rate", "128", "--place", "Sternm=lumbar"], "No sensor is labelled “Sternm”; the labels are "),
        (["--rate", "128", "--preset", "best"], "no preset"),
        (["--rate", "128", "--angles", "/no/such/folder/a.csv"], "Cannot write"),
        (["missing\nfile.csv"], "no file"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(walk, options, reason, capsys):
    assert main(["analyze", walk, *options]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert reason in printed.err


def test_inspect_loads_neither_django_nor_scipy(walk):
    script = "import sys; from midline.cli import main; main(); assert not {'django', 'scipy'} & set(sys.modules)"
    command = [sys.executable, "-c", script, "inspect", walk, "--rate", "128", "--json"]
    seen = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert (seen["format"], seen["started_at"]) == ("clinic-table", "2024-01-31T09:30:00")
    assert [sensor["site"] for sensor in seen["sensors"]] == ["sternum", "lumbar", "left_foot", "right_foot"]
