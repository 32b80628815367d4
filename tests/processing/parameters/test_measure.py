"""What holds for all parameters together."""

import json
from dataclasses import replace

import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from processing._catalogue import gait as catalogue
from processing._engine.gait import Gait
from processing._result import Turn
from processing._trial import Trial
from tests.support.trunk import Part, scene, wave

KEYS = {entry.key for entry in catalogue.PARAMETERS}
STANDARD_KEYS = {entry.key for entry in catalogue.PARAMETERS if set(entry.sensors) <= {"sternum", "lumbar"}}
MOVING = {
    "sternum": Part(roll=wave(k0=4, k1=3, k2=1), pitch=wave(k0=6, k2=2), yaw=wave(k0=-3, k1=4, k2=1)),
    "lumbar": Part(
        roll=wave(k1=-2, k2=0.5), pitch=wave(k1=1, k2=1), yaw=wave(k1=-5), mounting=Rotation.from_rotvec([0.1, 0.2, 0])
    ),
    "thoracic": Part(roll=wave(k0=2), yaw=wave(k1=1)),
    "head": Part(pitch=wave(k2=1)),
}


def everything():
    return scene(left_step=0.45, stance=(0.6, 0.65), **MOVING).with_gait(turns=(Turn(15, 16, 180),))


def test_the_engine_and_the_catalogue_agree_on_keys_and_levels():
    measured = everything().measure(trial=Trial(walkway_m=9.6))
    assert set(measured.parameters) == KEYS
    assert set(measured.curves) == {curve.key for curve in catalogue.CURVES}
    per_stride = {key for stride in measured.strides for key in stride.parameters}
    assert per_stride == {entry.key for entry in catalogue.PARAMETERS if entry.level == "stride"}
    assert set(measured.walks[0].parameters) == {
        entry.key for entry in catalogue.PARAMETERS if entry.level != "recording"
    }


def test_the_mirror_image_of_a_walk_gives_what_the_catalogue_says():
    original, other = everything(), {"left": "right", "right": "left"}
    sensors = tuple(
        replace(sensor, acc_mps2=sensor.acc_mps2 * [1, -1, 1], gyr_radps=sensor.gyr_radps * [-1, 1, -1])
        for sensor in original.recording.sensors
    )
    image = replace(original, recording=replace(original.recording, sensors=sensors)).with_gait(
        forward={site: forward * [1, -1, 1] for site, forward in original.gait.forward.items()},
        **{
            name: tuple(replace(event, side=other[event.side]) for event in getattr(original.gait, name))
            for name in ("initial_contacts", "final_contacts", "strides")
        },
    )
    before, after = (each.measure(trial=Trial(walkway_m=9.6)).parameters for each in (original, image))
    expected = {entry.key: entry.mirror_sign * before[entry.mirror or entry.key] for entry in catalogue.PARAMETERS}
    assert after == approx(expected, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_mounting_changes_nothing_but_the_standing_inclination(seed):
    mountings = Rotation.random(len(MOVING), rng=seed)
    remounted = {
        site: replace(part, mounting=turn) for (site, part), turn in zip(MOVING.items(), mountings, strict=True)
    }
    before, after = (
        {key: value for key, value in scene(**parts).measure().parameters.items() if "_standing_" not in key}
        for parts in (MOVING, remounted)
    )
    assert after == approx(before, rel=0.005, abs=0.02)


def both():
    return scene(lumbar=Part(), sternum=Part())


def with_strides(**changes):
    return both().with_gait(strides=tuple(replace(stride, **changes) for stride in both().gait.strides))


def with_gap(span):
    return replace(both(), recording=replace(both().recording, gaps=(("sternum", span),)))


@pytest.mark.parametrize(
    ("make", "key", "reason"),
    [
        (scene, "attenuation_ml", "sternum"),
        (lambda: scene(sternum=Part()), "com_symmetry_energy", "lower back"),
        (lambda: scene(left_foot=Part()).with_gait(turns=(Turn(15, 16, 180),)), "turn_peak_rate", "lower back"),
        (lambda: replace(both(), gait=Gait()), "cadence", "No walking"),
        (lambda: replace(both(), gait=Gait(standing=(0, 4))), "lumbar_sway_rms_ap", "No walking"),
        (lambda: both().with_gait(forward=scene().gait.forward), "sternum_rms_vt", "worn"),
        (lambda: both().with_gait(final_contacts=()), "double_support", "each foot"),
        (lambda: with_strides(steady=False), "lumbar_rms_vt", "steady"),
        (lambda: with_strides(steady=False, walk=None).with_gait(walks=()), "cadence", "steady"),
        (lambda: with_strides(side=None), "left_step_time", "each foot"),
        (lambda: with_strides(parameters={}), "speed", "height"),
        (lambda: with_gap((5, 15)), "relative_roll_mean", "lost samples"),
        (lambda: scene(rate_hz=30), "lumbar_hr_vt", "sampling rate"),
        (lambda: scene(strides=1), "lumbar_stride_regularity_vt", "too few"),
        (scene, "turn_duration", "no turn"),
        (scene, "walkway_speed", "protocol"),
    ],
)
def test_each_value_is_finite_or_missing_with_a_reason(make, key, reason):
    measured = make().measure()
    assert reason in str(measured.missing[key])
    assert sorted([*measured.parameters, *measured.missing]) == sorted(STANDARD_KEYS)
    parts = [part.parameters for part in (measured, *measured.walks, *measured.strides)]
    json.dumps([parts, [vars(curve) for curve in measured.curves.values()]], allow_nan=False)


def test_a_gap_costs_only_that_sensors_strides():
    measured = with_gap((6.1, 6.4)).measure()
    first, second = (stride.parameters for stride in measured.strides[:2])
    assert "lumbar_rms_vt" in first and "sternum_rms_vt" in second
    assert not any(key.startswith(("sternum", "relative", "attenuation")) for key in first)
    assert (measured.curves["lumbar_roll"].count, measured.curves["relative_roll"].count) == (8, 7)
