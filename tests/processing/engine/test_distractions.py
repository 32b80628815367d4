"""What else happens in a recording must not change the walk's values."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from processing import analyze
from processing._engine.walks import without_errands
from processing._simulator import Protocol
from tests.support.walking import FEET, LUMBAR, changed, codes, walked, wearing

TRUNK = ("sternum", "lumbar")


def handled_first(recording, seconds, seed):
    """The sensors are waved about, and then lie as they do at the start of the walk."""
    rng, rate_hz = np.random.default_rng(seed), recording.rate_hz
    t = np.arange(0, seconds, 1 / rate_hz)

    def waving(amplitude):
        hertz, phase = rng.uniform(0.2, 3, (12, 3, 1)), rng.uniform(0, 2 * np.pi, (12, 3, 1))
        return amplitude * (np.sin(2 * np.pi * hertz * t + phase).sum(axis=0) * np.sin(np.pi * t / seconds) ** 2).T

    def change(acc, gyr):
        pose = Rotation.from_rotvec(waving(0.1))
        rates = np.vstack([(pose[:-1].inv() * pose[1:]).as_rotvec() * rate_hz, np.zeros(3)])
        return np.vstack([pose.inv().apply(acc[:100].mean(axis=0) + waving(1.2)), acc]), np.vstack([rates, gyr])

    return changed(recording, recording.by_site, change)


@pytest.mark.parametrize("seed", range(3))
def test_long_handling_does_not_outweigh_a_short_walk(seed):
    recording = wearing(walked(protocol=Protocol(passes=2)).recording, LUMBAR)
    alone, found = analyze(recording), analyze(handled_first(recording, 30, seed))
    assert len(found.walks) == 2
    for key in ("cadence", "lumbar_rms_ap", "lumbar_rms_ml", "lumbar_rms_vt"):
        assert found.parameters[key] == pytest.approx(alone.parameters[key], rel=0.03)


def test_a_short_walk_long_before_or_after_a_series_is_no_part_of_it():
    series = [(40.0, 45.0), (47.0, 52.0), (54.0, 59.0)]
    assert without_errands([(2.0, 4.0), *series, (90.0, 92.0)]) == series
    assert len(without_errands([(2.0, 7.0), *series, (61.0, 63.0)])) == 5
    assert len(without_errands([(2.0, 4.0), *series[:2]])) == 3


@pytest.mark.parametrize("witness", [("sternum",), FEET])
def test_turns_are_taken_from_another_sensor_when_the_lumbar_gyroscope_misses_them(witness):
    simulation = walked()
    recording = changed(wearing(simulation.recording, LUMBAR + witness), LUMBAR, lambda acc, gyr: (acc, 0.1 * gyr))
    result = analyze(recording)
    assert "turns_missed" in codes(result)
    assert len(result.turns) == len(simulation.truth.turns)
    assert "lumbar_rms_ml" not in result.parameters


def test_a_turn_that_the_sternum_lost_does_not_become_a_twist():
    simulation = walked(protocol=Protocol(passes=4))
    recording, turn = wearing(simulation.recording, TRUNK), simulation.truth.turns[1]
    lost = slice(round(turn.start * 128), round(turn.end * 128))

    def resting(acc, gyr):
        acc[lost], gyr[lost] = acc.mean(axis=0), 0
        return acc, gyr

    gaps = ((recording.by_site["sternum"].label, (turn.start, turn.end)),)
    whole, broken = analyze(recording), analyze(replace(changed(recording, ("sternum",), resting), gaps=gaps))
    for key in ("relative_yaw_mean", "relative_yaw_range", "relative_roll_range"):
        assert broken.parameters[key] == pytest.approx(whole.parameters[key], abs=2)
