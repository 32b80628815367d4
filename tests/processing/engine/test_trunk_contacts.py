import numpy as np
import pytest

from processing import analyze
from processing._simulator import Protocol, Walker
from tests.support.walking import LUMBAR, codes, one_sensor, timing_errors_s, walked, wearing


def worst_error_s(result, truth):
    """Of the contacts that end a full stride; those of starts, stops and turns are faint."""
    ends = {stride.end for stride in truth.strides if stride.steady}
    true = [contact for contact in truth.initial_contacts if contact.t in ends]
    return np.abs(timing_errors_s(result.initial_contacts, true)).max()


@pytest.mark.parametrize("speed_mps", [0.3, 1.1, 2.2])
@pytest.mark.parametrize("gait", ["typical", "toe_walking", "crouch", "drop_foot", "asymmetric"])
def test_the_lower_back_finds_each_step_and_its_side(gait, speed_mps):
    simulation = walked(Walker(gait=gait, speed_mps=speed_mps))
    result, truth = analyze(wearing(simulation.recording, LUMBAR)), simulation.truth
    assert worst_error_s(result, truth) < 0.06
    assert len(result.initial_contacts) <= len(truth.initial_contacts) + 1
    assert result.parameters["cadence"] == pytest.approx(truth.parameters["cadence"], rel=0.015)
    assert (len(result.walks), len(result.turns)) == (3, 2)


def test_final_contacts_come_from_the_lower_back():
    simulation = walked()
    result = analyze(wearing(simulation.recording, LUMBAR))
    errors = timing_errors_s(result.final_contacts, simulation.truth.final_contacts[1:])
    assert np.median(np.abs(errors)) < 0.03


def test_the_sternum_alone_gives_steps_and_turns_but_no_phases():
    simulation = walked()
    result = analyze(wearing(simulation.recording, ["sternum"]), height_m=1.3)
    assert result.sources["events"] == "sternum"
    assert worst_error_s(result, simulation.truth) < 0.06
    assert len(result.turns) == 2
    assert {"stance_phase", "speed"} <= result.missing.keys()


@pytest.mark.parametrize("forward_phase", np.radians([0, 60, 120]))
@pytest.mark.parametrize("sideways_phase", np.radians([0, 90]))
def test_a_gait_without_any_impact_is_still_walking(forward_phase, sideways_phase):
    angle = 2 * np.pi * np.arange(2000) / 100
    waves = [1.2 * np.sin(2 * angle + forward_phase), 0.8 * np.sin(angle + sideways_phase), 2 * np.sin(2 * angle)]
    noise = np.random.default_rng(0).normal(size=(2000, 6))
    result = analyze(one_sensor(np.column_stack(waves) + 0.02 * noise[:, :3], 0.003 * noise[:, 3:]))
    assert result.parameters["cadence"] == pytest.approx(120, abs=0.5)
    assert result.parameters["lumbar_rms_ml"] == pytest.approx(0.8 / np.sqrt(2), rel=0.03)


def test_hops_after_the_walk_are_no_steps():
    simulation = walked(protocol=Protocol(passes=2, hops=3))
    result = analyze(wearing(simulation.recording, LUMBAR))
    assert result.initial_contacts[-1].t == pytest.approx(simulation.truth.initial_contacts[-1].t, abs=0.06)
    assert "no_walking" not in codes(result)
