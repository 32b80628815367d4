import json
import subprocess
import sys

import pytest

from midline.cli import main
from processing import analyze, read


@pytest.mark.parametrize(
    ("name", "options"),
    [("a.csv", []), ("a.csv.gz", ["--rate", "100"]), ("a.xlsx", []), ("a.csv", ["--layout", "clinic", "--rate", "60"])],
)
def test_every_file_reads_back_as_simulated_and_matches_its_truth(tmp_path, name, options):
    path, truth_path = tmp_path / name, tmp_path / "truth.json"
    assert main(["simulate", str(path), "--passes", "2", "--truth", str(truth_path), *options]) == 0
    recording, truth = read(path, assumed_rate_hz=128), json.loads(truth_path.read_text())
    result = analyze(recording, height_m=truth["height_m"])
    assert set(recording.by_site) == {"sternum", "lumbar", "left_foot", "right_foot"}
    assert "simulated" in [finding.code for finding in result.findings]
    assert result.parameters["cadence"] == pytest.approx(truth["parameters"]["cadence"], rel=0.03)


@pytest.mark.parametrize(
    "options",
    [
        ["--duration", "2", "--standing", "10"],
        ["--standing", "0", "--passes", "1", "--walkway", "2", "--height", "2.2", "--speed", "2.5"],
        ["--duration", "9", "--height", "0.8", "--speed", "0.2", "--rate", "50", "--gait", "asymmetric"],
        ["--passes", "1", "--sites", "lumbar", "lumbar", "--magnetometer", "--mounting", "random"],
        ["--child", "TD1", "--timepoint", "follow_up"],
    ],
)
def test_the_ends_of_the_ranges_give_readable_files(tmp_path, options):
    assert main(["simulate", str(tmp_path / "a.csv"), "--truth", str(tmp_path / "a.json"), *options]) == 0
    assert read(tmp_path / "a.csv").duration_s >= 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.h5"], ".csv or .csv.gz"),
        (["a.csv", "--child", "CP1", "--speed", "1"], "demo child"),
        (["a.csv", "--timepoint", "post"], "needs --child"),
        (["a.csv", "--height", "0.8", "--speed", "2.5"], "would run"),
        (["a.csv", "--speed", "nan"], "--speed must be from 0.2 to 2.5"),
        (["a.csv", "--walkway", "50", "--passes", "50", "--speed", "0.2"], "longer than an hour"),
        (["missing/a.csv", "--passes", "1"], "No such file"),
        (["real.csv"], "already exists"),
        (["a.csv", "--truth", "real.csv"], "already exists"),
    ],
)
def test_a_refusal_names_its_cause_and_touches_no_file(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "real.csv").write_text("a child's walk")
    assert main(["simulate", *arguments]) == 2
    (sentence,) = capsys.readouterr().err.splitlines()
    assert cause in sentence
    assert [path.read_text() for path in tmp_path.iterdir()] == ["a child's walk"]


def test_it_does_not_load_django(tmp_path):
    script = "import sys; from midline.cli import main; sys.exit(main(sys.argv[1:]) or 'django' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, "simulate", tmp_path / "a.csv", "--passes", "1"], check=True)
