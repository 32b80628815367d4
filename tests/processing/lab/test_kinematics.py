import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from processing import Settings, analyze, read
from processing._analysis import analyze_trial
from processing._catalogue import CURVES, PARAMETERS
from processing._engine import quaternions
from processing._engine.gait import Motion
from processing._kinematics.joints import cardan_deg, clinical_deg, smoothed
from processing._kinematics.segments import Swing, segment_quat
from processing._trial import Trial
from tests.support.lab_files import walk_with_legs
from tests.support.lab_sets import leg_rmse_deg, seven_sensor_walk
from tests.support.uploads import walk_bytes

RELATIVE = np.array([0.962318, 0.095352, 0.253917, 0.019437])


def codes(result):
    return {finding.code for finding in result.findings}


def relabelled(recording, *pairs):
    sites = {a: b for pair in pairs for a, b in (pair, pair[::-1])}
    return replace(recording, sensors=tuple(replace(s, site=sites.get(s.site, s.site)) for s in recording.sensors))


@pytest.mark.parametrize("seed", range(5))
def test_cardan_angles_for_any_mounting(seed):
    segments = []
    for index, pose in enumerate((Rotation.identity(), Rotation.from_quat(RELATIVE, scalar_first=True))):
        mounting = Rotation.random(rng=2 * seed + index)
        left, up = mounting.inv().apply(np.eye(3)[1:])
        quat = (pose * mounting).as_quat(scalar_first=True)[None]
        segments.append(segment_quat(Motion(quat, None, None), Swing(left, False), up))
    relative = quaternions.multiply(quaternions.inverse(segments[0]), segments[1])
    assert cardan_deg(relative)[:, 0] == approx([30, 10, 5], abs=1e-3)


def test_a_wrong_heading_leaks_flexion_into_the_other_planes():
    quat = Rotation.from_euler("ZYZ", [10, 60, -10], degrees=True).as_quat(scalar_first=True)
    assert cardan_deg(quat) == approx([59.62, -8.65, -4.96], abs=0.005)


def test_clinical_signs():
    assert clinical_deg(RELATIVE[None], "knee", "right")[:, 0] == approx([30, 10, 5], abs=1e-3)
    assert clinical_deg(RELATIVE[None], "hip", "left")[:, 0] == approx([-30, -10, -5], abs=1e-3)


@pytest.mark.parametrize("rate_hz", [50, 128, 400])
def test_smoothing_keeps_the_range_of_a_quick_knee(rate_hz):
    knee = 60 * np.exp(3 * (np.cos(2 * np.pi * np.arange(4 * rate_hz) / rate_hz / 0.8) - 1))
    assert np.ptp(smoothed(knee, rate_hz)) == approx(np.ptp(knee), abs=0.7)


@pytest.mark.parametrize("seed", [0, 1])
def test_known_angles_are_recovered(seed):
    recording, truth = walk_with_legs(seed)
    result = analyze(recording)
    for key, angle in truth.items():
        assert np.sqrt(np.mean((result.angles[key] - angle) ** 2)) < 1.5, key
    assert result.parameters["left_knee_flexion_range"] == approx(55, abs=2)
    assert result.parameters["right_knee_flexion_cmc"] > 0.98
    assert result.parameters["left_knee_adduction_range"] < 3
    assert result.parameters.keys() <= PARAMETERS.keys() and result.curves.keys() <= CURVES.keys()
    assert (result.sources["leg_angles"], "legs_relative_to_standing" in codes(result)) == ("standing", True)


def test_measured_standing_angles_are_added_and_change_what_compares():
    recording = walk_with_legs()[0]
    plain = analyze(recording)
    crouched = analyze_trial(recording, Trial(standing_angles_deg={"left_knee_flexion": 25}), Settings())
    assert crouched.parameters["left_knee_flexion_min"] == approx(plain.parameters["left_knee_flexion_min"] + 25)
    assert crouched.parameters["right_knee_flexion_min"] == plain.parameters["right_knee_flexion_min"]
    assert crouched.sources["leg_angles"] != plain.sources["leg_angles"]


def test_each_angle_needs_both_of_its_segments():
    recording = walk_with_legs()[0]
    result = analyze(replace(recording, sensors=tuple(s for s in recording.sensors if s.site != "left_thigh")))
    assert {key for key in result.angles if key.startswith("left") and "flexion" in key} == {"left_ankle_dorsiflexion"}
    assert "left thigh" in str(result.missing["left_knee_flexion_range"])


def test_strides_in_which_a_leg_sensor_was_silent_are_left_out():
    recording = walk_with_legs()[0]
    whole, gapped = analyze(recording), analyze(replace(recording, gaps=(("left_thigh", (8.0, 9.0)),)))
    assert gapped.curves["left_knee_flexion"].count < whole.curves["left_knee_flexion"].count


def test_the_real_walk_is_within_the_limits_in_any_mounting():
    recording = read(seven_sensor_walk())
    turns = Rotation.random(len(recording.sensors), rng=3)
    remounted = tuple(
        replace(sensor, acc_mps2=turn.apply(sensor.acc_mps2.copy()), gyr_radps=turn.apply(sensor.gyr_radps.copy()))
        for sensor, turn in zip(recording.sensors, turns, strict=True)
    )
    other_filter = Settings(orientation="complementary")
    for variant, settings in ((recording, None), (replace(recording, sensors=remounted), other_filter)):
        for key, rmse in leg_rmse_deg(analyze(variant, settings=settings)).items():
            assert rmse < (6 if "ankle" in key else 5), key


@pytest.mark.parametrize(
    "pairs",
    [
        [("left_thigh", "left_shank")],
        [("left_shank", "right_shank")],
        [("left_thigh", "right_thigh")],
        [("left_thigh", "right_thigh"), ("left_shank", "right_shank")],
    ],
)
def test_exchanged_sensors_give_a_warning_and_no_wrong_angle(pairs):
    result = analyze(relabelled(read(seven_sensor_walk()), *pairs))
    assert "leg_sensor_misplaced" in codes(result)
    assert "left_knee_flexion" not in result.angles


def test_without_standing_there_are_no_angles():
    recording = read(seven_sensor_walk())
    cut = tuple(replace(s, acc_mps2=s.acc_mps2[1200:2000], gyr_radps=s.gyr_radps[1200:2000]) for s in recording.sensors)
    result = analyze(replace(recording, sensors=cut))
    assert "legs_not_calibrated" in codes(result) and "left_knee_flexion" not in result.angles
    assert "stand still" in str(result.missing["left_knee_flexion_range"])


def test_a_trunk_recording_loads_none_of_this(tmp_path):
    (tmp_path / "walk.csv").write_bytes(walk_bytes(passes=1))
    script = """
import sys, processing
processing.analyze(processing.read(sys.argv[1]))
print([name for name in sys.modules if name.startswith(("processing._kinematics", "processing._propulsion"))])
"""
    assert (
        subprocess.run(
            [sys.executable, "-c", script, tmp_path / "walk.csv"], capture_output=True, text=True, check=True
        ).stdout
        == "[]\n"
    )
