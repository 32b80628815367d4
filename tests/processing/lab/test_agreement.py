import math

import numpy as np
import pytest
from pytest import approx

from processing import InputError, analyze, read
from processing._agreement import statistics
from processing._agreement.alignment import align
from processing._agreement.report import agreement_report, verdict
from processing._agreement.statistics import Box, cmc, cycle_agreement
from processing._lab_cycles import curve_of
from processing._lab_recording import LabPass
from tests.support.lab_files import walk_with_legs
from tests.support.lab_sets import seven_sensor_walk

FIRST = np.array([[2, 13, 24, 11, 0], [0, 10, 20, 10, 0]], dtype=float)
SECOND = np.array([[4, 22, 15, 3], [0, 20, 10, 0]], dtype=float)
DAY = np.array([[0, 10, 20, 10], [2, 12, 18, 8]], dtype=float)
SINE = np.sin(2 * np.pi * np.arange(100) / 100)


def near(value):
    return approx(value, abs=1e-6)


def test_one_cycle():
    found = cycle_agreement(FIRST)
    assert (found["offset"], found["range_difference"], found["rmse"], found["r"]) == near((2, 4, 2.449490, 0.994192))
    assert found["cmc_square"] == near(1 - 3 / 73.333333)
    assert (cmc(found["cmc_square"]), cmc(found["shape_cmc_square"])) == near((0.979332, 0.993053))


def test_cycles_of_unequal_length_are_pooled():
    shapes = [statistics.without_offset(cycle) for cycle in (FIRST, SECOND)]
    squares = [statistics.inter_protocol_square(cycles) for cycles in ([SECOND], [FIRST, SECOND], shapes)]
    assert [cmc(square) for square in squares] == near([0.956040, 0.967360, 0.994466])


def test_within_and_between_days():
    one, two = [curve_of(DAY)], [curve_of(DAY), curve_of(DAY + 5)]
    squares = (statistics.within_day_square(one), statistics.within_day_square(two), statistics.between_day_square(two))
    assert [cmc(square) for square in squares] == approx([0.978945, 0.978945, 0.901208], abs=1e-5)
    assert math.isnan(statistics.within_day_square([curve_of(DAY[:1])]))


def test_an_offset_larger_than_the_movement_has_no_cmc():
    large, small = (cycle_agreement(np.array([size * SINE + 5, size * SINE])) for size in (30, 3))
    assert cmc(large["cmc_square"]) == near(0.986276)
    assert (cmc(small["cmc_square"]), small["cmc_square"]) == (None, near(-0.156977))
    assert (large["shape_cmc_square"], small["shape_cmc_square"]) == near((1, 1))
    assert math.isnan(cycle_agreement(np.ones((2, 5)))["cmc_square"])


def test_a_smaller_range():
    found = cycle_agreement(np.array([24 * SINE, 30 * SINE]))
    assert (found["r"], found["range_difference"], found["rmse"]) == near((1, -12, 4.242641))
    assert cmc(found["cmc_square"]) == near(0.987791)


def test_variability_of_the_range():
    assert statistics.range_cv_pct(np.array([58, 60, 62])) == near(3.333333)


@pytest.mark.parametrize("seed", range(20))
def test_what_holds_for_any_cycle(seed):
    random = np.random.default_rng(seed)
    frames = random.integers(5, 120)
    cycle = random.normal(size=(2, 2)) @ random.normal(size=(2, frames)) + random.normal(size=(2, 1))
    found = cycle_agreement(cycle)
    identity = 1 - (2 * frames - 1) / frames * found["rmse"] ** 2 / (2 * cycle.var(axis=1).sum() + found["offset"] ** 2)
    assert found["cmc_square"] == approx(identity)
    assert found["cmc_square"] <= max(found["r"], 0) + 1 / (2 * frames) + 1e-12
    assert (cmc(found["shape_cmc_square"]) or 0) >= (cmc(found["cmc_square"]) or 0)


def test_bands_whiskers_and_verdicts():
    assert [statistics.band_of(value) for value in (0.95, 0.85, 0.75, 0.65, 0.649)] == [
        name for name, _ in statistics.BANDS
    ]
    assert statistics.box_of(np.array([1, 2, 3, 4, 100, np.nan])) == Box(3, 1, 4)
    assert [verdict(Box(0.96, low, 1), 5, sagittal=True) for low in (0.95, 0.9, 0.7)] == [
        "interchangeable",
        "usable",
        "different",
    ]
    assert verdict(Box(0.9, 0.85, 1), 5, sagittal=False) == "interchangeable"
    assert verdict(Box(1, 1, 1), 2, sagittal=True) is None


def test_strides_that_are_all_alike_cannot_be_told_apart():
    periodic = np.tile(SINE, 10)
    assert align([(periodic, periodic[230:480])], 100).ambiguous


@pytest.fixture(scope="module")
def walk():
    recording, truth = walk_with_legs()
    return analyze(recording), recording.rate_hz, truth


def optical(truth, rate_hz, start_s, end_s, offset=0):
    time = np.arange(start_s, end_s, 1 / 60)
    angles = {key: np.interp(time * rate_hz, np.arange(len(own)), own) + offset for key, own in truth.items()}
    return LabPass(rate_hz=60, frames=len(time), angles_deg=angles)


@pytest.mark.parametrize("start_s", [-1.5, 2.345])
def test_a_known_lag_and_offset_are_found_across_rates_and_gaps(walk, start_s):
    result, rate_hz, truth = walk
    reference = optical(truth, rate_hz, start_s, 12, offset=7)
    reference.angles_deg["left_knee_flexion"][400:430] = np.nan
    report = agreement_report(result, rate_hz, [reference], None)
    assert report["alignments"][0]["lag_s"] == approx(start_s, abs=0.01)
    assert not report["notes"]
    for angle in report["angles"]:
        assert angle["boxes"]["offset"]["median"] == approx(-7, abs=1.5)
        assert angle["boxes"]["shape_cmc"]["median"] > max(0.99, angle["boxes"]["cmc"]["median"])


def test_what_cannot_be_compared_says_why(walk):
    result, rate_hz, truth = walk
    noise = LabPass(100, 500, angles_deg={"left_knee_flexion": np.random.default_rng(0).normal(0, 20, 500)})
    for reference, lag_s, words in (
        (LabPass(100, 500), None, "no angle"),
        (noise, None, "do not move alike"),
        (optical(truth, rate_hz, 0, 2), None, "do not move alike"),
        (optical(truth, rate_hz, 0, 9), 500, "no whole stride"),
    ):
        with pytest.raises(InputError, match=words):
            agreement_report(result, rate_hz, [reference], lag_s)


def test_the_real_walk_agrees_for_legs_and_pelvis():
    recording = read(seven_sensor_walk())
    passes = read(seven_sensor_walk("reference_angles.csv.gz")).lab.passes
    report = agreement_report(analyze(recording), recording.rate_hz, passes, None)
    angles = {angle["key"]: angle for angle in report["angles"]}
    assert report["alignments"][0]["lag_s"] == approx(0.015, abs=0.015)
    assert all(angle["boxes"]["shape_cmc"]["median"] > 0.95 for key, angle in angles.items() if "flexion" in key)
    assert angles["left_ankle_dorsiflexion"]["boxes"]["offset"]["median"] == approx(-7.7, abs=2)
    assert angles["lumbar_yaw"]["boxes"]["r"]["median"] > 0.8
    assert "offset" not in angles["lumbar_yaw"]["boxes"]
