import numpy as np
import pytest

from processing import analyze
from processing._engine.turns import find_turns
from processing._simulator import Protocol
from tests.support.walking import FEET, LUMBAR, cut, walked, wearing

RATE_HZ, STEP_S = 100.0, 0.5
TIME_S = np.arange(6000) / RATE_HZ


def turns_of(*changes, twist_deg=8.0):
    """Each change is (start, duration, angle), on top of the pelvis's own twisting."""
    heading = twist_deg * np.sin(np.pi * TIME_S / STEP_S)
    for start, duration, angle in changes:
        heading += angle * (1 - np.cos(np.pi * np.clip((TIME_S - start) / duration, 0, 1))) / 2
    return find_turns(heading, RATE_HZ, STEP_S)


@pytest.mark.parametrize("duration_s", [0.6, 2, 6])
@pytest.mark.parametrize("angle_deg", [180, -180, 90, -360])
def test_a_turn_has_its_angle_and_its_bounds(duration_s, angle_deg):
    (turn,) = turns_of((10, duration_s, angle_deg))
    assert turn.angle_deg == pytest.approx(angle_deg, abs=10)
    assert (turn.start, turn.end) == pytest.approx((10, 10 + duration_s), abs=0.3 + 0.2 * duration_s)


def test_twisting_and_drifting_are_no_turns():
    assert turns_of((5, 3, 30), (15, 40, -70), twist_deg=25) == []


def test_a_hesitation_does_not_split_a_turn():
    (turn,) = turns_of((10, 1, 90), (12.5, 1, 90))
    assert turn.angle_deg == pytest.approx(180, abs=5)


def test_the_two_ends_of_an_oval_are_two_turns():
    turns = turns_of((10, 1.5, 165), (8, 9, 40), (13.5, 1.5, 165))
    assert [turn.angle_deg for turn in turns] == pytest.approx([180, 180], abs=15)


@pytest.mark.parametrize("sites", [LUMBAR, ("sternum",), FEET, FEET[:1]], ids="+".join)
@pytest.mark.parametrize("turn_steps", [2, 10])
def test_any_sensor_finds_the_turns_and_their_sides(sites, turn_steps):
    simulation = walked(protocol=Protocol(passes=4, turns="llr", turn_steps=turn_steps))
    result = analyze(wearing(simulation.recording, sites))
    assert [turn.angle_deg for turn in result.turns] == pytest.approx([180, 180, -180], abs=15)
    assert len(result.walks) == 4
    for turn in result.turns:
        assert {stride.walk for stride in result.strides if stride.start < turn.end and stride.end > turn.start} == {
            None
        }


def test_turning_round_after_one_way_out_and_back_ends_the_walk_but_is_not_counted():
    simulation = walked()
    last = simulation.truth.turns[-1]
    result = analyze(wearing(cut(simulation.recording, 0, last.end + 0.3), LUMBAR))
    assert (len(result.turns), len(result.walks)) == (1, 2)
    assert result.walks[-1].end == pytest.approx(last.start, abs=0.3)
