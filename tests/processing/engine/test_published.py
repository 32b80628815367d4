import numpy as np
import pytest

from processing import analyze
from processing._simulator import Walker
from tests.support.walking import timing_errors_s, walked


@pytest.mark.parametrize("walker", [Walker(), Walker(gait="crouch", speed_mps=0.5)], ids=["typical", "slow crouch"])
@pytest.mark.parametrize(("preset", "late_steps"), [("guzman-2024", 0.0), ("guzman-2024-displacement", 0.12)])
def test_both_methods_set_their_own_thresholds(preset, late_steps, walker):
    """The peak of forward acceleration is the contact; the lowest point follows it, in double support."""
    simulation = walked(walker)
    result, truth = analyze(simulation.recording, preset=preset, walkway_m=5), simulation.truth
    assert (result.sources["events"], result.sources["distance"]) == ("lumbar", "walkway")
    errors = timing_errors_s(result.initial_contacts, truth.initial_contacts) / truth.parameters["step_time"]
    assert np.median(errors) == pytest.approx(late_steps, abs=0.05)
    assert result.parameters["cadence"] == pytest.approx(truth.parameters["cadence"], rel=0.02)


def test_the_preset_has_none_of_the_published_errors():
    result = analyze(walked().recording, preset="guzman-2024", walkway_m=5)
    values = result.parameters
    assert values["lumbar_hr_vt"] > 1.5
    assert values["cadence"] * values["step_time"] == pytest.approx(60, rel=0.01)
    assert [walk.parameters["speed"] * (walk.end - walk.start) for walk in result.walks] == pytest.approx([5, 5, 5])
