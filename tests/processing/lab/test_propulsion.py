from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from processing import Settings, analyze, read
from processing._analysis import analyze_trial
from processing._catalogue import CURVES, PARAMETERS
from processing._lab_recording import LabRecording
from processing._propulsion.metrics import propulsion_share, stance_metrics
from processing._trial import Trial
from tests.support import lab_sets
from tests.support.lab_files import MASS_KG, STANCE_S, in_newtons, table_bytes, treadmill_forces
from tests.support.reference import reference_path


def through(*corners):
    return np.interp(np.arange(1, 101), *zip(*corners, strict=True))


def messages(result, code):
    return " ".join(finding.message for finding in result.findings if finding.code == code)


def counts(result):
    return result.parameters["left_stance_count"], result.parameters["right_stance_count"]


@pytest.fixture
def analysed(tmp_path):
    def analysed(columns, **trial):
        (tmp_path / "forces.csv").write_bytes(table_bytes(columns))
        return analyze_trial(read(tmp_path / "forces.csv"), Trial(**{"mass_kg": MASS_KG} | trial), Settings())

    return analysed


def test_every_metric_of_two_triangles():
    metrics = stance_metrics(through((1, 2), (3, 0), (23, -20), (83, 25), (98, 0), (100, -1)), stance_s=0.6)
    onset = 23 + 60 * 20 / 45
    braking, propulsion = -20 * (onset - 3) / 200, 25 * (98 - onset) / 200
    assert metrics == approx(
        {
            **{"peak_braking": -20, "peak_braking_timing": 23, "peak_propulsion": 25, "peak_propulsion_timing": 83},
            **{"braking_onset": 3, "propulsion_onset": onset, "propulsion_end": 98, "peak_to_peak_time": 60},
            **{"braking_time": onset - 3, "propulsion_time": 98 - onset},
            **{"braking_impulse": braking, "braking_impulse_ns_kg": braking / 100 * 9.80665 * 0.6},
            **{"propulsion_impulse": propulsion, "propulsion_impulse_ns_kg": propulsion / 100 * 9.80665 * 0.6},
        }
    )


def test_without_crossings_the_phases_reach_the_ends_and_the_heel_impact_is_no_peak():
    metrics = stance_metrics(through((1, -1), (5, -30), (10, -5), (20, -10), (80, 10), (100, 1)), 1)
    assert (metrics["braking_onset"], metrics["propulsion_end"], metrics["peak_braking"]) == (1, 100, -10)


def test_no_braking():
    metrics = stance_metrics(through((1, 5), (20, 1), (80, 11), (100, 1)), 1)
    assert (metrics["braking_time"], metrics["braking_impulse"], metrics["propulsion_onset"]) == (0, 0, 20)
    assert "braking_onset" not in metrics
    assert metrics["propulsion_impulse"] == approx(4.8)


def test_no_propulsion_phase_has_no_timings():
    metrics = stance_metrics(through((1, 0), (20, -10), (100, -1)), 1)
    assert not {"propulsion_onset", "braking_time", "propulsion_time", "peak_to_peak_time"} & metrics.keys()
    assert (metrics["propulsion_impulse"], metrics["braking_impulse"]) == approx((0, -5.35))
    assert (propulsion_share(1, 3), propulsion_share(0, 0)) == (0.25, None)


def test_a_treadmill_table(analysed):
    result = analysed(in_newtons(treadmill_forces()), affected_side="right")
    values = result.parameters
    assert counts(result) == (12, 12) and result.quality == "good"
    assert (values["left_peak_braking"], values["right_peak_propulsion"]) == approx((-20, 10), abs=0.05)
    assert values["left_propulsion_impulse_ns_kg"] == approx(0.2 * 9.80665 * STANCE_S / np.pi, rel=0.02)
    assert (values["propulsion_share"], values["cadence"]) == approx((1 / 3, 120), rel=0.005)
    assert sum("left_peak_braking" in stride.parameters for stride in result.strides) == 12
    assert values.keys() <= PARAMETERS.keys() and result.curves.keys() <= CURVES.keys()


def test_units_signs_offsets_and_blanks_do_not_matter(analysed):
    plain = treadmill_forces()
    newtons = in_newtons(plain)
    axes = {
        "left_grf_ap": "L Fy (N)",
        "left_grf_vertical": "L Fz (N)",
        "right_grf_ap": "R Fy (N)",
        "right_grf_vertical": "R Fz (N)",
    }
    for variant in (
        plain,
        {"Time (ms)": plain["time_s"] * 1000, **{new: -newtons[old] + 9 for old, new in axes.items()}},
        {name: own if name == "time_s" else own / 100 for name, own in plain.items()},
        {name: np.where((own == 0) & (name != "time_s"), np.nan, own) for name, own in plain.items()},
    ):
        assert analysed(variant).parameters["left_peak_propulsion"] == approx(20, abs=0.1)


def test_without_a_mass_newtons_give_timings_and_shares_alone(analysed):
    result = analysed(in_newtons(treadmill_forces()), mass_kg=None)
    assert "left_peak_braking" not in result.parameters and "left_force_ap" not in result.curves
    assert "mass" in str(result.missing["left_peak_braking"]) and messages(result, "mass_missing")
    assert result.parameters["left_propulsion_share"] == approx(2 / 3, abs=0.005)


def test_a_wrong_mass_is_noticed(analysed):
    assert analysed(in_newtons(treadmill_forces()), mass_kg=MASS_KG * 0.65).quality == "repeat"


def test_partial_double_and_cut_contacts_are_rejected(analysed):
    columns = in_newtons(treadmill_forces())
    time, vertical = columns["time_s"], columns["left_grf_vertical"]
    vertical[(time > 2.55) & (time < 3)] = 0  # the forefoot was beyond the plate
    vertical[(time > 4) & (time < 5)] *= 0.5  # half of the foot was beside it
    vertical[(time > 6.7) & (time < 7.3)] = 280  # the other foot bridged two stances
    result = analysed({name: own[time > 0.4] for name, own in columns.items()})
    assert counts(result) == (7, 12)
    assert all(
        words in messages(result, "contact_rejected") for words in ("part of the foot", "both feet", "starts or ends")
    )
    assert result.parameters["left_peak_propulsion"] == approx(20, abs=0.05)
    assert "7 left and 12 right" in messages(result, "few_stances")


def test_plates_that_nobody_stepped_on_give_no_values(analysed):
    columns = {name: own if name == "time_s" else own * 0 + 1.5 for name, own in treadmill_forces(2).items()}
    result = analysed(columns)
    assert not result.parameters and messages(result, "no_stance")


@pytest.mark.parametrize("name", lab_sets.CHILDREN_C3D)
def test_real_children_agree_with_the_published_curves(name):
    assert np.abs(lab_sets.peak_differences_bw(name)).max() < 0.5
    result = analyze(read(lab_sets.child_c3d(name)))
    for example in lab_sets.cycle_examples("children_kinetics"):
        if example.person == name[:6]:
            side = example.traits["side"]
            for key in (key for key in example.values if key.endswith("_moment")):
                assert np.abs(result.curves[f"{side}_{key}"].mean - example.values[key]).mean() < 0.04, key
            assert result.curves[f"{side}_knee_flexion"].mean == approx(example.values["knee_flexion"], abs=4)
            assert result.parameters["lab_speed"] == approx(example.values["speed"][0], abs=0.04)


@pytest.mark.parametrize(("name", "stances"), [("PiG_Motion3_FF", (2, 1)), ("Gait", (1, 1)), ("S01_0002_Gait", (1, 1))])
def test_three_systems_brake_first_and_then_propel(name, stances):
    result = analyze(read(reference_path("c3d_samples", f"{name}.c3d")), mass_kg=72)
    assert counts(result) == stances
    assert 1 < result.parameters["lab_speed"] < 1.8
    for side in ("left", "right"):
        assert (
            -30
            < result.parameters[f"{side}_peak_braking"]
            < -10
            < 15
            < result.parameters[f"{side}_peak_propulsion"]
            < 32
        )


def with_pass(recording, **changes):
    return analyze(replace(recording, lab=LabRecording((replace(recording.lab.passes[0], **changes),))))


def test_a_foot_over_the_edge_loses_its_forces_and_its_moments():
    recording = read(lab_sets.child_c3d())
    first, second = recording.lab.passes[0].plates
    result = with_pass(recording, plates=(replace(first, corners_m=first.corners_m + np.array([0.28, 0])), second))
    assert counts(result) == (0, 1) and "part of the foot" in messages(result, "contact_rejected")
    assert "left_knee_extensor_moment" not in result.curves and "right_knee_extensor_moment" in result.curves
    assert "left_propulsion_share" in result.missing


@pytest.mark.parametrize("name", lab_sets.CHILDREN_C3D)
def test_without_markers_and_events_the_force_tells_side_and_direction(name):
    recording = read(lab_sets.child_c3d(name))
    bare = with_pass(recording, feet_m={}, pelvis_m=None, strikes_s=(), foot_offs_s=())
    assert messages(bare, "side_assumed")
    for key in ("left_peak_propulsion", "right_peak_braking"):
        assert bare.parameters[key] == approx(analyze(recording).parameters[key], abs=0.5)


def test_several_files_are_the_walks_of_one_recording():
    paths = [lab_sets.child_c3d(name) for name in lab_sets.CHILDREN_C3D[1:]]
    result = analyze(read(*paths))
    assert (len(result.walks), counts(result)) == (2, (2, 2))
    assert messages(result, "mass_differs")
