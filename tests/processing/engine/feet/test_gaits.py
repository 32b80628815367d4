"""Contacts and lengths against known answers, for every way of walking."""

import numpy as np
import polars as pl
import pytest

from processing._simulator import Kit, Leg, Protocol, Walker, simulate
from tests.support.feet_accuracy import (
    SPEEDS_MPS,
    errors_against,
    force_plate_errors,
    simulated_walk,
    summary,
    tracks_of,
)
from tests.support.gait_accuracy import FEET
from tests.support.reference import reference_path
from tests.support.trunk_accuracy import GAITS

FROUDE = {"very_slow": 0.172, "slow": 0.29, "free": 0.429, "fast": 0.56, "very_fast": 0.694}


def assert_follows(simulation):
    recording, truth = simulation.recording, simulation.truth
    errors = summary(errors_against(truth, tracks_of(recording.sensors, recording.rate_hz)))
    stride_ms = 1000 * truth.parameters["stride_time"]
    assert (errors["missed"], errors["false"]) == (0, 0)
    assert errors["initial_ms_mae"] < 0.025 * stride_ms
    assert errors["final_ms_mae"] < 0.03 * stride_ms
    assert errors["length_pct_mae"] < 1.5


def leg_of(angles, toe_off_pct, resting_deg=0):
    """The foot's pitch is the sum of the joint angles above it, less the pelvis's nearly constant tilt."""
    pitch_deg = (angles["hip_flexion"] - angles["knee_flexion"] + angles["ankle_dorsiflexion"]).to_numpy()
    return Leg.from_curve(pitch_deg - pitch_deg[len(pitch_deg) // 4] + resting_deg, toe_off_pct)


@pytest.mark.parametrize("speed_mps", SPEEDS_MPS)
@pytest.mark.parametrize("gait", GAITS)
def test_finds_every_step_and_no_hop(gait, speed_mps):
    assert_follows(simulated_walk(gait, speed_mps))


@pytest.mark.parametrize("rate_hz", [50, 60, 400])
def test_at_any_rate(rate_hz):
    assert_follows(simulate(protocol=Protocol(passes=2), kit=Kit(rate_hz=rate_hz, sites=FEET)))


@pytest.mark.parametrize(("height_m", "speed_mps"), [(0.9, 0.9), (2.0, 0.3), (2.0, 1.6)])
def test_at_any_size(height_m, speed_mps):
    assert_follows(simulate(Walker(height_m, speed_mps), Protocol(passes=2), Kit(sites=FEET)))


@pytest.mark.parametrize("speed", FROUDE)
def test_with_the_curves_of_typical_children(speed):
    norms = pl.read_csv(reference_path("children_norms", "norms.csv.gz")).filter(speed=speed)
    angles = norms.pivot("variable", index="pct", values="mean").sort("pct")
    leg = leg_of(angles, angles.filter(pl.col("pct") > 40, pl.col("grf_vertical") < 3)["pct"][0])
    walker = Walker(speed_mps=FROUDE[speed] / Walker(speed_mps=1).froude, legs=(leg, leg))
    assert_follows(simulate(walker, Protocol(passes=2), Kit(sites=FEET)))


@pytest.mark.parametrize(("subject", "resting_deg"), [("cp_a", 0), ("cp_a", -15), ("cp_b", 0)])
def test_with_the_curves_of_children_with_cerebral_palsy(subject, resting_deg):
    cycles = pl.read_csv(reference_path("cp_kinetics", "cycles.csv.gz")).filter(subject=subject, cycle=1)
    legs = tuple(leg_of(cycles.filter(side=side), 62, resting_deg) for side in "LR")
    assert_follows(simulate(Walker(speed_mps=0.9, legs=legs), Protocol(passes=2), Kit(sites=FEET)))


def test_agrees_with_force_plates_under_real_children():
    errors = force_plate_errors()
    assert errors["contacts"] >= 30
    assert errors["initial_ms_mae"] < 14
    assert errors["final_ms_mae"] < 10


def test_turns_and_pitch_have_their_signs_in_any_mounting():
    simulation = simulate(protocol=Protocol(passes=3, turns="lr"), kit=Kit(sites=FEET, mounting="random"), seed=5)
    for foot in tracks_of(simulation.recording.sensors, 128).values():
        for turn in simulation.truth.turns:
            assert np.diff(np.interp([turn.start - 1, turn.end + 1], foot.rests_s, foot.heading_deg)) == pytest.approx(
                turn.angle_deg, abs=10
            )
        mid_swing = np.rint(128 * (foot.final_s + foot.initial_s) / 2).astype(int)
        assert (foot.pitch_radps[mid_swing] > 0).all()
