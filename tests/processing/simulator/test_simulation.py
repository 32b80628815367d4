"""The simulator's signals must agree with its own truth, by physics that uses none of the engine."""

import ast
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import processing._simulator
from processing._recording import GRAVITY_MPS2
from processing._simulator import DEMO_CHILDREN, IDEAL_KIT, Kit, Protocol, Walker, demo_visit, simulate
from tests.support.feet_accuracy import SPEEDS_MPS, simulated_walk
from tests.support.trunk_accuracy import GAITS

SHORT = Protocol(passes=2, turns="r")


@pytest.fixture(scope="module")
def ideal():
    return simulate(Walker(lean_deg=(0, 4), chest_lean_deg=(3, 6)), SHORT, replace(IDEAL_KIT, rate_hz=256))


def dead_reckoning(simulation, site):
    """The segment's orientation from the gyroscope alone, and its acceleration in the room without gravity."""
    sensor, mounting = simulation.recording.by_site[site], simulation.truth.mountings[site]
    steps = Rotation.from_rotvec((sensor.gyr_radps[1:] + sensor.gyr_radps[:-1]) / 2 / simulation.recording.rate_hz)
    levelling, _ = Rotation.align_vectors([0, 0, 1], mounting.apply(sensor.acc_mps2[0]))
    matrices = [(levelling * mounting if "foot" in site else mounting).as_matrix()]
    for step in steps.as_matrix():
        matrices.append(matrices[-1] @ step)
    rotation = Rotation.from_matrix(matrices)
    return rotation * mounting.inv(), rotation.apply(sensor.acc_mps2) - [0, 0, GRAVITY_MPS2]


@pytest.mark.parametrize("site", ["lumbar", "sternum"])
def test_the_trunks_signals_integrate_to_the_true_angles_and_accelerations(ideal, site):
    rotation, acc = dead_reckoning(ideal, site)
    roll, pitch, yaw = rotation.as_euler("xyz", degrees=True).T
    first_walk = slice(round(ideal.truth.turns[0].start * 256))
    assert roll == pytest.approx(ideal.truth.angles_deg[f"{site}_roll"], abs=0.1)
    assert pitch == pytest.approx(ideal.truth.angles_deg[f"{site}_pitch"], abs=0.1)
    assert yaw[first_walk] == pytest.approx(ideal.truth.angles_deg[f"{site}_yaw"][first_walk], abs=0.1)
    assert abs(yaw[-1]) == pytest.approx(180, abs=0.5)
    assert acc[first_walk] == pytest.approx(ideal.truth.acc_mps2[site][first_walk], abs=0.02)


def test_a_foot_travels_its_true_stride_and_keeps_up_with_the_pelvis(ideal):
    stride = next(stride for stride in ideal.truth.strides if stride.steady and stride.side == "left")
    foot_m, pelvis_m = (
        np.cumsum(np.cumsum(dead_reckoning(ideal, site)[1], axis=0), axis=0)[:, :2] / 256**2
        for site in ("left_foot", "lumbar")
    )
    start, end = (round((moment + 0.25) * 256) for moment in (stride.start, stride.end))
    assert np.linalg.norm(foot_m[end] - foot_m[start]) == pytest.approx(stride.length_m, rel=0.02)
    assert np.linalg.norm(pelvis_m[end] - pelvis_m[start]) == pytest.approx(stride.length_m, rel=0.06)


def test_leans_are_taken_up_after_standing(ideal):
    assert ideal.truth.angles_deg["sternum_pitch"][: 2 * 256] == pytest.approx(0, abs=1e-6)
    means = [ideal.truth.parameters[f"{key}_mean"] for key in ("lumbar_pitch", "sternum_pitch", "relative_roll")]
    assert means == pytest.approx([4, 10, 3], abs=0.6)


@pytest.mark.parametrize("speed_mps", SPEEDS_MPS)
@pytest.mark.parametrize("gait", GAITS)
def test_every_gait_keeps_its_speed_and_one_foot_on_the_floor(gait, speed_mps):
    truth = simulated_walk(gait, speed_mps).truth
    assert truth.parameters["speed"] == pytest.approx(speed_mps, rel=0.06)
    events_s = [(off.t, on.t) for off, on in zip(truth.final_contacts, truth.initial_contacts, strict=True)]
    assert (np.diff(np.ravel(events_s)) > 0).all()


def test_the_seed_fixes_the_walk_whichever_sensors_watch():
    four, one = (simulate(protocol=SHORT, kit=kit, seed=3) for kit in (Kit(), Kit(sites=("lumbar",))))
    assert np.array_equal(four.recording.by_site["lumbar"].acc_mps2, one.recording.sensors[0].acc_mps2)
    assert simulate(protocol=SHORT, seed=4).truth.initial_contacts != four.truth.initial_contacts


def test_a_standing_sensor_shows_the_kits_noise_and_bias():
    kit = Kit(sites=("lumbar",), gyr_noise_radps=0.01, gyr_bias_radps=0.05)
    standing = simulate(protocol=SHORT, kit=kit).recording.sensors[0].gyr_radps[:256]
    assert standing.std(axis=0) == pytest.approx(0.01, rel=0.2)
    assert 0.01 < np.linalg.norm(standing.mean(axis=0)) < 0.25


@pytest.mark.parametrize("code", DEMO_CHILDREN)
def test_the_demo_children_lie_in_the_published_ranges(code):
    truth = demo_visit(code, "pre")[1].truth
    values = truth.parameters
    assert (len(truth.walks), len(truth.turns)) == (6, 5)
    assert 0.4 < values["step_time"] < 0.67
    assert all(0.5 < values[f"{site}_rms_{axis}"] < 2.6 for site in truth.acc_mps2 for axis in ("ap", "ml", "vt"))
    assert 0 < values["attenuation_ap"] < 60
    assert -10 < values["attenuation_ml"] < 65
    assert -10 < values["attenuation_vt"] < 20
    assert min(values[f"lumbar_hr_{axis}"] for axis in ("ap", "ml", "vt")) > 1


def test_therapy_changes_only_the_children_who_respond():
    def change(code):
        pre, post = (demo_visit(code, timepoint)[1].truth.parameters for timepoint in ("pre", "post"))
        return post["attenuation_ml"] - pre["attenuation_ml"]

    assert change("CP1") > 12 > 2 * abs(change("CP2"))


def test_it_imports_nothing_of_the_engine():
    sources = Path(processing._simulator.__file__).parent.glob("*.py")
    nodes = [node for path in sources for node in ast.walk(ast.parse(path.read_text()))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert {name.split(".")[1] for name in modules if name.startswith("processing")} == {"_simulator", "_recording"}
