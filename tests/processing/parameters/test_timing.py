from dataclasses import replace

import numpy as np
from pytest import approx

from processing._result import Stride, Turn, Walk
from processing._trial import Trial
from tests.support.trunk import Part, scene


def test_pace_and_phases_of_a_limp():
    found = scene(stride_s=0.8, left_step=0.55, stance=(0.58, 0.68)).measure().parameters
    expected = {
        "cadence": 150,
        "step_time": 0.4,
        "left_step_time": 0.44,
        "right_step_time": 0.36,
        "step_length": 0.6,
        "step_count": 17,
        "stride_count": 8,
        "left_stance_phase": 58,
        "right_swing_phase": 32,
        "left_single_support": 32,
        "right_single_support": 42,
        "double_support": 26,
        "left_stance_time": 0.464,
        "step_time_asymmetry": 100 * (1 - 0.45 / 0.55),
        "stance_time_asymmetry": -100 * (1 - 58 / 68),
        "step_time_cv": 0,
    }
    assert {key: found[key] for key in expected} == approx(expected, abs=1e-9)


def test_a_lost_lift_off_gives_no_phase_rather_than_a_wrong_one():
    whole = scene()
    finals = whole.gait.final_contacts
    measured = whole.with_gait(final_contacts=finals[:4] + finals[5:]).measure()
    assert "stance_phase" not in measured.strides[2].parameters
    assert "single_support" not in measured.strides[3].parameters
    assert measured.parameters["stance_phase"] == approx(60)


def two_walks(*, excluded=False, turns=()):
    """Four steady strides of 0.9 and 1.1 s, then two of 2 s, with an unsteady one and one in a turn."""
    rows = [(6, 0.9, 0, True), (7, 1.1, 0, True), (8.1, 0.9, 0, True), (9, 1.1, 0, True), (10.1, 3, 0, False)]
    rows += [(13.1, 0.7, None, False), (14, 2, 1, True), (16, 2, 1, True)]
    strides = tuple(Stride(t, t + time, "left", walk, steady, {"speed": 1}) for t, time, walk, steady in rows)
    return scene(strides=13).with_gait(strides=strides, walks=(Walk(6, 13.1), Walk(14, 18, excluded)), turns=turns)


def test_the_recording_is_the_mean_of_its_walks_and_a_walk_of_its_steady_strides():
    measured = two_walks().measure()
    assert [walk.parameters["stride_time"] for walk in measured.walks] == approx([1, 2])
    assert measured.parameters["stride_time"] == approx(1.5)
    assert measured.strides[5].parameters["stride_time"] == approx(0.7)
    assert measured.parameters["stride_time_cv"] == approx(100 * np.sqrt(4 * 0.1**2 / 4) / (8 / 6))


def test_an_excluded_walk_keeps_its_values_but_leaves_the_means():
    measured = two_walks(excluded=True).measure()
    assert measured.walks[1].parameters["stride_time"] == approx(2)
    assert measured.parameters["stride_time"] == approx(1)
    assert measured.curves["lumbar_pitch"].count == 4


def test_the_walkway_checks_the_speed():
    turned = two_walks(turns=(Turn(13.1, 14, 180),))
    measured = turned.measure(trial=Trial(walkway_m=5))
    assert [walk.parameters["walkway_speed"] for walk in measured.walks] == approx([5 / 7.1, 5 / 4])
    assert measured.findings == ()
    assert [finding.code for finding in turned.measure(trial=Trial(walkway_m=10)).findings] == ["walkway_speed_differs"]
    assert "stop" in str(two_walks().measure(trial=Trial(walkway_m=5)).missing["walkway_speed"])


def test_turn_duration_and_peak_rate():
    def turning(theta):
        """To the right by 180° from 8 to 10 s, at up to 180°/s."""
        share = np.clip((theta / (2 * np.pi) - 2) / 2, 0, 1)
        return -180 * (share - np.sin(2 * np.pi * share) / (2 * np.pi))

    found = scene(lumbar=replace(Part(), yaw=turning)).with_gait(turns=(Turn(8, 10, -180),)).measure().parameters
    assert (found["turn_count"], found["turn_duration"], found["turn_peak_rate"]) == approx((1, 2, 180), rel=0.015)
