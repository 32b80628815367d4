"""From the signals to the parameters, with the engine's own events and forward direction."""

import pytest
from pytest import approx

from processing import analyze, read
from processing._simulator import Kit, Protocol, Walker, simulate
from tests.support.trunk_accuracy import (
    GAITS,
    optical_rmse_deg,
    optical_walk,
    simulated_child,
    truth_over_steady_strides,
    worst_errors,
)

LIMITS = {"rms_pct": 3, "attenuation_points": 2, "harmonic_ratio_pct": 10, "roll_pitch_deg": 1, "yaw_deg": 2}


@pytest.mark.parametrize("speed_mps", [0.6, 1.2])
@pytest.mark.parametrize("gait", GAITS)
def test_simulated_children(gait, speed_mps):
    child = simulated_child(gait, speed_mps, seed=100 + GAITS.index(gait) + (speed_mps > 1))
    result = analyze(child.recording)
    errors = worst_errors(result, truth_over_steady_strides(child, result))
    assert {family: error for family, error in errors.items() if error > LIMITS[family]} == {}


def test_a_lean_taken_up_on_setting_off():
    found = analyze(simulate(Walker(lean_deg=(10, 0), chest_lean_deg=(0, 10))).recording).parameters
    assert [found[key] for key in ("lumbar_roll_mean", "sternum_roll_mean", "sternum_pitch_mean")] == approx(
        [10] * 3, abs=1
    )


def test_six_minutes_of_turning_one_way_leave_no_twist():
    child = simulate(
        protocol=Protocol(duration_s=360, walkway_m=20, turns="l"), kit=Kit(rate_hz=64, sites=("sternum", "lumbar"))
    )
    error = analyze(child.recording).angles["relative_yaw"] - child.truth.angles_deg["relative_yaw"]
    assert abs(error[: 360 * 64].reshape(12, -1).mean(axis=1)).max() < 1


def test_the_pelvis_follows_optical_motion_capture():
    rmse = optical_rmse_deg(analyze(read(optical_walk())))
    assert rmse["pitch"] < 1 and rmse["yaw"] < 2
    assert rmse["roll"] < 2.3  # the sensor and the markers disagree in step with the hips; see docs/methods.md


@pytest.mark.parametrize("preset", ["guzman-2024", "guzman-2024-displacement"])
def test_the_published_steps_without_their_errors(preset):
    child = simulate(Walker(lean_deg=(10, 0)), Protocol(passes=2))
    found = analyze(child.recording, walkway_m=5, preset=preset).parameters
    assert found["lumbar_hr_vt"] > 2
    assert found["sternum_roll_mean"] == approx(10, abs=1)
    assert found["cadence"] * found["step_time"] == approx(60, rel=0.01)
