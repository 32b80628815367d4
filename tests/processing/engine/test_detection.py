import numpy as np
import pytest

from processing import Settings, analyze
from processing._engine.detection import detect
from processing._engine.orientation import track
from processing._trial import Trial
from tests.support.walking import FEET, LUMBAR, changed, codes, walked, wearing


def detected(recording, settings=Settings()):  # noqa: B008 (frozen)
    """Without the quality check in front, which catches many of these faults first."""
    motions = {site: track(sensor, recording.rate_hz, settings) for site, sensor in recording.by_site.items()}
    return detect(recording, motions, Trial(height_m=1.3), settings)


def frozen_from(sample):
    def change(acc, gyr):
        acc[sample:], gyr[sample:] = acc[0], 0
        return acc, gyr

    return change


@pytest.mark.parametrize(
    ("sites", "events", "source"),
    [
        (LUMBAR + FEET, "auto", "feet"),
        (LUMBAR + FEET, "trunk", "lumbar"),
        (("sternum", "lumbar", "left_foot"), "auto", "lumbar"),
        (("sternum", "left_foot"), "auto", "sternum"),
        (FEET, "trunk", "feet"),
    ],
)
def test_contacts_come_from_the_best_sensors(sites, events, source):
    assert detected(wearing(walked().recording, sites), Settings(events=events)).sources["events"] == source


@pytest.mark.parametrize("sample", [0, 1200])
def test_one_failing_foot_falls_back_to_the_trunk_and_the_other_foot(sample):
    simulation = walked()
    gait = detected(changed(simulation.recording, ["left_foot"], frozen_from(sample)))
    assert gait.sources == {"events": "lumbar", "distance": "feet"}
    assert [(finding.code, finding.site) for finding in gait.findings] == [("foot_unusable", "left_foot")]
    assert len(gait.initial_contacts) == len(simulation.truth.initial_contacts)
    speeds = [stride.parameters["speed"] for stride in gait.strides if stride.steady and stride.side == "left"]
    assert np.mean(speeds) == pytest.approx(simulation.truth.parameters["speed"], rel=0.03)


def test_two_feet_that_fail_together_fall_back_to_the_trunk():
    gait = detected(changed(walked().recording, FEET, frozen_from(1200)))
    assert gait.sources == {"events": "lumbar", "distance": "lumbar"}
    assert len(gait.walks) == 3


def test_a_lumbar_sensor_that_is_not_worn_gives_way_to_the_sternum():
    gait = detected(changed(wearing(walked().recording, ["lumbar", "sternum"]), LUMBAR, frozen_from(0)))
    assert gait.sources == {"events": "sternum"}
    assert list(gait.forward) == ["sternum"]


def test_results_do_not_depend_on_how_the_sensors_are_turned():
    recording = walked().recording
    turned = changed(recording, recording.by_site, lambda acc, gyr: (np.roll(acc, 1, axis=1), np.roll(gyr, 1, axis=1)))
    first, second = analyze(recording), analyze(turned)
    for key in ("cadence", "speed", "lumbar_rms_ml", "sternum_hr_ap", "attenuation_ml", "turn_duration"):
        assert second.parameters[key] == pytest.approx(first.parameters[key], rel=0.005)
    assert "no_walking" not in codes(second)
