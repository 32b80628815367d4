from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from processing._parameters.rotations import bending_flexion_twist, roll_pitch_yaw
from processing._settings import Settings
from tests.support.trunk import Part, scene, wave


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("angle", ["roll", "pitch", "yaw"])
def test_a_lean_or_twist_taken_up_after_standing_reads_true_in_any_mounting(angle, seed):
    lower, upper = Rotation.random(2, rng=seed)
    sternum = Part(mounting=upper, **{angle: wave(k0=10, k1=3)})
    found = scene(lumbar=Part(mounting=lower), sternum=sternum).measure().parameters
    for segment in ("sternum", "relative"):
        values = [found[f"{segment}_{angle}_{name}"] for name in ("mean", "min", "max", "range")]
        assert values == approx([10, 7, 13, 6], abs=0.3)
    assert found[f"lumbar_{angle}_mean"] == approx(0, abs=0.3)


@pytest.mark.parametrize("orientation", ["ekf", "madgwick", "complementary"])
def test_the_other_filters_hold_a_lean_too(orientation):
    leaning = scene(
        lumbar=Part(pitch=wave(k0=10), mounting=Rotation.from_euler("y", 90, degrees=True)), strides=4, rate_hz=64
    )
    assert leaning.measure(Settings(orientation=orientation)).parameters["lumbar_pitch_mean"] == approx(10, abs=1)


def test_relative_angles_are_in_the_lower_segments_axes():
    # The reversed product would show the sternum's roll partly as yaw.
    lumbar, sternum = Part(pitch=wave(k0=30)), Part(pitch=wave(k0=30), roll=wave(k0=20))
    found = scene(lumbar=lumbar, sternum=sternum).measure().parameters
    assert [found[f"relative_{name}_mean"] for name in ("roll", "pitch", "yaw")] == approx([20, 0, 0], abs=0.3)


def test_twist_does_not_drift_over_six_minutes():
    sternum = Part(yaw=wave(k1=5), gyr_drift_dps=0.5)  # about 90° in all
    measured = scene(lumbar=Part(gyr_drift_dps=-0.3), sternum=sternum, strides=360, rate_hz=50).measure()
    for key in ("relative_yaw_mean", "sternum_yaw_mean", "lumbar_yaw_mean"):
        assert max(abs(stride.parameters[key]) for stride in measured.strides) < 1.5
    assert measured.parameters["relative_yaw_range"] == approx(10, abs=0.2)


def test_a_large_drift_is_removed_even_if_few_strides_are_steady():
    whole = scene(lumbar=Part(), sternum=Part(yaw=lambda theta: 7 * theta / (2 * np.pi)), strides=50, rate_hz=50)
    strides = tuple(replace(stride, steady=index in (1, 2, 3, 70)) for index, stride in enumerate(whole.gait.strides))
    measured = whole.with_gait(strides=strides, standing=None).measure()
    assert np.abs(measured.angles["relative_yaw"][6 * 50 :]).max() < 1
    assert measured.parameters["sternum_gyr_rms_yaw"] < 0.1


def test_without_standing_the_result_says_what_angles_are_counted_from():
    leaning = scene(lumbar=Part(pitch=wave(k0=10, k2=2)))
    assert (leaning.measure().sources, leaning.measure().findings) == ({"posture": "standing"}, ())
    measured = leaning.with_gait(standing=None).measure()
    assert measured.sources == {"posture": "walking"}
    assert [finding.code for finding in measured.findings] == ["angles_from_walking"]
    assert [measured.parameters[f"lumbar_pitch_{name}"] for name in ("mean", "range")] == approx([0, 4], abs=0.1)
    assert "stand still" in str(measured.missing["lumbar_standing_pitch"])


def test_tilt_and_twist_between_any_two_spine_sensors():
    found = scene(thoracic=Part(pitch=wave(k0=5)), head=Part(pitch=wave(k0=20))).measure().parameters
    assert found["head_thoracic_flexion_mean"] == approx(15, abs=0.3)


def test_tilt_twist_recovers_any_tilt_and_twist():
    rng = np.random.default_rng(0)
    bending, flexion, twist = truth = rng.uniform(-1.2, 1.2, (3, 200))
    rotation = Rotation.from_rotvec(np.c_[bending, flexion, 0 * twist]) * Rotation.from_rotvec(
        np.outer(twist, [0, 0, 1])
    )
    for sign in (1, -1):
        assert bending_flexion_twist(sign * rotation.as_quat(scalar_first=True)) == approx(truth)


def test_euler_angles_agree_with_scipy():
    rotation = Rotation.random(200, rng=0)
    assert approx(rotation.as_euler("xyz")) == roll_pitch_yaw(rotation.as_quat(scalar_first=True)).T


def test_standing_inclination_is_reported_apart():
    x_down = Rotation.from_euler("y", 90, degrees=True)
    for axis, key in (("x", "roll"), ("y", "pitch")):
        found = scene(lumbar=Part(mounting=Rotation.from_euler(axis, 12, degrees=True) * x_down)).measure().parameters
        assert (found[f"lumbar_standing_{key}"], found["lumbar_standing_inclination"]) == approx((12, 12))
        assert found[f"lumbar_{key}_mean"] == approx(0, abs=0.3)


def test_standing_sway():
    still = scene()
    (sensor,) = still.recording.sensors
    theta = 2 * np.pi * np.arange(len(sensor.acc_mps2)) / 128
    sway = np.c_[0.1 * np.sin(theta), 0.04 * np.sin(theta / 2), 0 * theta]
    swaying = replace(still.recording, sensors=(replace(sensor, acc_mps2=sensor.acc_mps2 + sway),))
    found = replace(still, recording=swaying).measure().parameters
    assert (found["lumbar_sway_rms_ap"], found["lumbar_sway_rms_ml"]) == approx((0.0707, 0.0283), rel=0.005)
    assert found["lumbar_sway_area"] == approx(np.pi * 5.991 * 0.1 * 0.04 / 2, rel=0.005)
    assert found["standing_duration"] == 4
