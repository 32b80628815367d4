import numpy as np
import pytest

from processing import Settings, analyze
from processing._simulator import Protocol, Walker
from tests.support.walking import FEET, LUMBAR, changed, codes, walked, wearing


@pytest.mark.parametrize(
    ("sites", "arguments", "source", "tolerance"),
    [
        (LUMBAR + FEET, {"height_m": 1.3, "walkway_m": 5}, "feet", 0.02),
        (LUMBAR + FEET[:1], {}, "feet", 0.03),
        (FEET[1:], {}, "feet", 0.02),
        (LUMBAR + FEET, {"height_m": 1.3, "settings": Settings(distance="lumbar")}, "lumbar", 0.06),
        (LUMBAR, {"height_m": 1.3, "walkway_m": 5}, "lumbar", 0.06),
        (LUMBAR, {"sensor_height_m": 0.75}, "lumbar", 0.06),
        (LUMBAR, {"walkway_m": 5}, "walkway", 0.2),
        (("sternum",), {"height_m": 1.3, "walkway_m": 5}, "walkway", 0.2),
    ],
)
def test_the_best_source_is_used_and_named(sites, arguments, source, tolerance):
    simulation = walked()
    result = analyze(wearing(simulation.recording, sites), **arguments)
    assert result.sources["distance"] == source
    for key in ("speed", "stride_length"):
        assert result.parameters[key] == pytest.approx(simulation.truth.parameters[key], rel=tolerance)
    assert all("speed" in stride.parameters for stride in result.strides if stride.steady)


def test_without_a_source_speed_is_missing():
    result = analyze(wearing(walked().recording, LUMBAR))
    assert "distance" not in result.sources
    assert "height" in str(result.missing["speed"])


@pytest.mark.parametrize(("height_m", "speed_mps"), [(1.0, 0.9), (1.8, 1.3)])
def test_the_pendulum_scales_with_the_body(height_m, speed_mps):
    simulation = walked(Walker(height_m=height_m, speed_mps=speed_mps))
    result = analyze(wearing(simulation.recording, LUMBAR), height_m=height_m)
    assert result.parameters["speed"] == pytest.approx(speed_mps, rel=0.06)


def test_walkway_speed_is_length_over_time_without_the_pauses():
    recording = wearing(walked(protocol=Protocol(passes=3, walkway_m=8, pauses=((1, 4.0),))).recording, LUMBAR)
    first, paused, _ = analyze(recording, walkway_m=8).walks
    assert first.parameters["speed"] == pytest.approx(8 / (first.end - first.start))
    assert paused.parameters["speed"] == pytest.approx(first.parameters["speed"], rel=0.15)


def test_a_foot_that_measures_too_little_does_not_lower_the_speed():
    simulation = walked()
    result = analyze(changed(simulation.recording, FEET[:1], lambda acc, gyr: (acc.clip(-19, 19), np.clip(gyr, -3, 3))))
    assert {"foot_distance_short", "foot_unusable"} & set(codes(result))
    assert result.parameters["speed"] == pytest.approx(simulation.truth.parameters["speed"], rel=0.03)


@pytest.mark.parametrize("sites", [LUMBAR, ("sternum",), FEET])
@pytest.mark.parametrize(("walkway_m", "doubted"), [(2, True), (4, False), (5, False), (6, False), (14, True)])
def test_a_walkway_that_the_steps_do_not_fit_is_doubted(sites, walkway_m, doubted):
    result = analyze(wearing(walked().recording, sites), walkway_m=walkway_m, settings=Settings(distance="walkway"))
    assert ("walkway_misfit" in codes(result)) == doubted


@pytest.mark.parametrize(("speed_mps", "doubted"), [(1.2, False), (2.2, True)])
def test_steps_too_quick_for_the_pendulum_are_doubted_unless_the_feet_measure_them(speed_mps, doubted):
    recording = walked(Walker(speed_mps=speed_mps), Protocol(passes=2, walkway_m=10)).recording
    assert ("speed_out_of_range" in codes(analyze(wearing(recording, LUMBAR), height_m=1.3))) == doubted
    assert "speed_out_of_range" not in codes(analyze(recording, height_m=1.3))
