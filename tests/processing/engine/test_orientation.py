from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from processing._engine import quaternions
from processing._engine.orientation import track
from processing._recording import GRAVITY_MPS2, Sensor
from processing._settings import Settings

FILTERS = ["vqf", "ekf", "madgwick", "complementary"]
FIELD_UT = np.array([0, 20, -44.0])


def turntable(rate_hz, mounting):
    """Rests for 2 s, then turns left by 90° while rocking by 5°."""

    def attitude(t):
        moved = np.sin(np.pi / 2 * np.clip((t - 2) / 3, 0, 1)) ** 2
        return Rotation.from_euler("xz", np.c_[5 * np.sin(np.pi * moved), 90 * moved], degrees=True) * mounting

    t = np.arange(6 * rate_hz) / rate_hz
    gyr = (attitude(t - 1e-4).inv() * attitude(t + 1e-4)).as_rotvec() / 2e-4
    acc, mag = (attitude(t).inv().apply(vector) for vector in ([0, 0, GRAVITY_MPS2], FIELD_UT))
    return Sensor("a", "lumbar", acc, gyr, mag), attitude(t)


def errors_deg(motion, truth, *, any_heading=True):
    error = Rotation.from_quat(motion.quat, scalar_first=True) * truth.inv()
    return np.degrees((error * error[0].inv() if any_heading else error).magnitude())


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize(("rate_hz", "tilt_deg"), [(60, 90), (128, 180)])
def test_every_filter_follows_a_known_motion_at_its_rate_despite_a_bias(name, rate_hz, tilt_deg):
    sensor, truth = turntable(rate_hz, Rotation.from_euler("y", tilt_deg, degrees=True))
    biased = replace(sensor, gyr_radps=sensor.gyr_radps + np.radians([3, -4, 1]))
    motion = track(biased, rate_hz, Settings(orientation=name))
    assert errors_deg(motion, truth).max() < 1.5
    assert np.abs(motion.world_acc_mps2).max() < 0.15
    assert np.degrees(motion.world_gyr_radps[:, 2].sum() / rate_hz) == approx(90, abs=0.5)


@pytest.mark.parametrize("name", FILTERS)
def test_the_magnetometer_gives_north_only_when_asked(name):
    sensor, truth = turntable(50, Rotation.random(rng=3))
    settings = Settings(orientation=name)
    assert errors_deg(track(sensor, 50, replace(settings, magnetometer=True)), truth, any_heading=False).max() < 2
    assert np.array_equal(track(sensor, 50, settings).quat, track(replace(sensor, mag_ut=None), 50, settings).quat)


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("samples", [2, 60])
def test_a_dead_sensor_stays_finite(name, samples):
    dead = Sensor("a", "lumbar", *np.zeros((3, samples, 3)))
    assert np.isfinite(track(dead, 50, Settings(orientation=name, magnetometer=True)).quat).all()


def test_quaternions_agree_with_scipy():
    first, second = Rotation.random(50, rng=0), Rotation.random(50, rng=1)
    vectors = np.random.default_rng(2).normal(size=(50, 3))
    product = quaternions.multiply(
        first.as_quat(scalar_first=True), quaternions.inverse(second.as_quat(scalar_first=True))
    )
    assert quaternions.rotate(product, vectors) == approx((first * second.inv()).apply(vectors))
    for up in (*vectors, -quaternions.UP):
        assert quaternions.rotate(quaternions.levelling(up), up) == approx([0, 0, np.linalg.norm(up)])
