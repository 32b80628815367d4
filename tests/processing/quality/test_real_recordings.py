"""Real faults are found, and real clean recordings raise no alarm."""

from dataclasses import replace

import pytest

from processing._analysis import analyze
from processing._quality import screen
from processing._readers import read
from processing._trial import Trial
from tests.support.reference import reference_path


def findings(*parts):
    return {(finding.code, finding.site) for finding in analyze(read(reference_path(*parts))).findings}


def test_the_stanford_sheet_with_a_copied_foot_and_an_upside_down_sensor():
    assert findings("vendor-files", "opal-study-xlsx", "pt6_visit_19_tbc_walklr_1_trial_1.xlsx") >= {
        ("sensor_duplicated", "left_foot"),
        ("sensor_upside_down", "lumbar"),
        ("signal_filtered", "sternum"),
        ("no_standing", None),
    }


@pytest.mark.parametrize(
    ("name", "filtered", "upside_down"),
    [("pt6_v19_t1", True, True), ("pt5_v6_t1", True, False), ("pt6_v50_t1", False, False)],
)
def test_stanford_as_plain_tables(name, filtered, upside_down):
    seen = findings("stanford_opal", name, "imu.csv.gz")
    assert (("signal_filtered", "sternum") in seen) == filtered
    assert (("sensor_upside_down", "lumbar") in seen) == upside_down
    assert ("sensor_missing", "left_foot") in seen


def test_six_opals_that_lay_together():
    assert findings("vendor-files", "apdm-h5-v5", "apdm_sample.h5") == {
        ("sensor_duplicated", None),
        ("no_walking", None),
    }


def test_handling_around_a_real_walk_is_no_fault():
    assert not {code for code, _ in findings("vendor-files", "apdm-h5-v5", "20251009-143317_Walk.h5")} & {
        "clipping",
        "sensor_slipping",
    }


@pytest.mark.parametrize("index", range(0, 66, 6))
def test_clean_walks_are_good_and_swapping_their_feet_is_noticed(index):
    recording = read(sorted(reference_path("voisard_uturn").glob("*/imu.csv.gz"))[index])
    assert analyze(recording).quality == "good"
    lumbar, left, right = recording.sensors
    swapped = replace(recording, sensors=(lumbar, replace(left, site=right.site), replace(right, site=left.site)))
    assert [finding.code for finding in screen(swapped, Trial()).findings] == ["sensors_swapped"]
