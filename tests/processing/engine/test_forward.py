import numpy as np
import pytest

from processing import Settings
from processing._engine.orientation import track
from processing._engine.trunk_signals import trunk_signals
from processing._simulator import Protocol, Walker
from tests.support.walking import cut, walked


def signals_and_error_deg(simulation, recording, site):
    sensor = recording.by_site[site]
    trunk = trunk_signals(site, sensor, track(sensor, recording.rate_hz, Settings()), recording.rate_hz)
    x, y, _ = simulation.truth.mountings[site].apply(trunk.forward)
    return trunk, abs(np.degrees(np.arctan2(y, x)))


@pytest.mark.parametrize("site", ["lumbar", "sternum"])
@pytest.mark.parametrize("gait", ["typical", "crouch", "drop_foot", "asymmetric"])
def test_forward_and_step_time_are_found_for_any_mounting(gait, site):
    simulation = walked(Walker(gait=gait), Protocol(), seed=3)
    trunk, error_deg = signals_and_error_deg(simulation, simulation.recording, site)
    assert error_deg < 3
    assert trunk.step_s == pytest.approx(simulation.truth.parameters["step_time"], rel=0.04)


@pytest.mark.parametrize("start_s", [6, 7.3, 9])
def test_front_is_told_from_back_without_a_start_stop_or_turn(start_s):
    simulation = walked(protocol=Protocol(passes=1, walkway_m=15))
    assert signals_and_error_deg(simulation, cut(simulation.recording, start_s, start_s + 4), "lumbar")[1] < 5
