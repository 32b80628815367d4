import numpy as np
import pytest
from pytest import approx

from processing._settings import PRESETS, Settings
from tests.support.trunk import Part, scene, wave

VERTICAL = wave(k2=2, k4=0.5, k1=0.4, k3=0.3)


def test_rms_its_ratio_and_attenuation():
    lumbar = Part(ap=wave(k2=2), ml=wave(k1=1), vt=wave(k2=2))
    sternum = Part(ap=wave(k2=1), ml=wave(k1=1.5), vt=wave(k2=2), yaw=wave(k1=3))
    found = scene(lumbar=lumbar, sternum=sternum).measure().parameters
    expected = {
        "lumbar_rms_ap": 2 / 2**0.5,
        "lumbar_rms_ml": 1 / 2**0.5,
        "lumbar_rms_total": 3 / 2**0.5,
        "lumbar_rmsr_ml": 1 / 3,
        "attenuation_ap": 50,
        "attenuation_ml": -50,
        "attenuation_total": 100 * (1 - 7.25**0.5 / 3),
        "sternum_gyr_rms_yaw": 3 * 2 * np.pi / 2**0.5,
    }
    assert {key: found[key] for key in expected} == approx(expected, rel=0.005)


@pytest.mark.parametrize(("rate_hz", "stride_s"), [(128, 1), (100, 0.837), (60, 1.291), (400, 2.5)])
def test_harmonic_ratios_whether_or_not_contacts_fall_on_samples(rate_hz, stride_s):
    part = Part(vt=VERTICAL, ml=wave(k1=1, k3=0.5, k2=0.25))
    found = scene(lumbar=part, rate_hz=rate_hz, stride_s=stride_s).measure().parameters
    assert found["lumbar_hr_vt"] == approx(3.571, rel=0.01)
    assert found["lumbar_hr_ml"] == approx(6, rel=0.02)
    assert found["lumbar_ihr_vt"] == approx(100 * 4.25 / 4.5, abs=0.1)


def test_regularity_tells_a_limp_from_an_uneven_rhythm():
    found = scene(lumbar=Part(vt=wave(k2=2, k1=1), ml=wave(k1=1)), strides=12).measure().parameters
    assert found["lumbar_step_regularity_vt"] == approx((4 - 1) / (4 + 1), abs=0.02)
    assert found["lumbar_stride_regularity_vt"] == approx(1, abs=0.01)
    assert found["lumbar_step_regularity_ml"] == approx(1, abs=0.01)


def test_the_centre_of_mass_is_judged_by_its_path_and_not_its_acceleration():
    ten_mm = 0.010 * (2 * np.pi) ** 2
    measured = scene(lumbar=Part(vt=wave(k1=-ten_mm, k2=-4 * ten_mm))).measure()
    for key in ("energy", "amplitude", "energy_curve", "amplitude_curve"):
        assert measured.parameters[f"com_symmetry_{key}"] == approx(0.5, abs=0.002)
    theta = np.linspace(0, 2 * np.pi, 101)
    assert measured.curves["com_displacement"].mean == approx(wave(k1=10, k2=10)(theta), abs=0.05)
    assert measured.curves["right_com_displacement"].mean == approx(wave(k1=-10, k2=10)(theta), abs=0.05)
    assert measured.parameters["com_excursion"] == approx(35.2, abs=0.1)


def test_curves_keep_the_feet_apart():
    curves = scene(lumbar=Part(ml=wave(k1=1))).measure().curves
    left, right = curves["lumbar_acc_ml"], curves["right_lumbar_acc_ml"]
    assert (left.count, right.count, len(left.mean)) == (8, 7, 101)
    assert (left.mean[25], right.mean[25]) == approx((1, -1), abs=0.02)
    assert max(left.sd) < 0.02


def test_a_lean_is_acceleration_only_in_the_standing_frame():
    leaning = scene(lumbar=Part(ap=wave(), vt=wave(), pitch=wave(k0=10)))
    assert leaning.measure().parameters["lumbar_rms_ap"] < 0.03
    assert leaning.measure(Settings(frame="standing")).parameters["lumbar_rms_ap"] == approx(1.703, abs=0.005)


def test_the_published_preset_smooths_over_six_samples_and_keeps_the_ratio_the_right_way_up():
    found = scene(lumbar=Part(vt=VERTICAL, ap=wave(k10=1))).measure(PRESETS["guzman-2024"]).parameters
    gain = np.sin(6 * np.pi * 10 / 128) / (6 * np.sin(np.pi * 10 / 128))
    assert found["lumbar_rms_ap"] == approx(gain / 2**0.5, rel=0.01)
    assert found["lumbar_hr_vt"] == approx(3.571, rel=0.02)
