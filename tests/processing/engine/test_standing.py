import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from processing import Settings
from processing._engine.orientation import track
from processing._engine.standing import find_standing
from tests.support.walking import one_sensor

TIME_S = np.arange(3000) / 100


def standing(moving, walks, pitch_deg=0 * TIME_S, gaps=()):
    """The sensor shakes in the spans `moving`, and is still otherwise."""
    shaking = sum(((start <= TIME_S) & (end > TIME_S) for start, end in moving), 0 * TIME_S) * np.sin(12 * TIME_S)
    pitch = np.radians(pitch_deg)
    acc = Rotation.from_rotvec(np.outer(-pitch, [0, 1, 0])).apply([0, 0, 9.81]) + np.outer(shaking, [1, 0, 2])
    sensor = one_sensor(acc - [0, 0, 9.81], np.outer(np.gradient(pitch) * 100, [0, 1, 0])).sensors[0]
    return find_standing([(sensor, track(sensor, 100, Settings()), np.array([0, 0, 1.0]))], 100, walks, gaps)


def test_it_is_the_stillness_before_the_first_walk():
    assert standing([(0, 2), (6, 20)], [(6, 20)]) == pytest.approx((2, 6), abs=0.4)


@pytest.mark.parametrize(("seconds", "latest_s"), [(0.5, 3.1), (2, 3.3), (6, 5)])
def test_a_lean_taken_up_before_walking_is_not_part_of_it(seconds, latest_s):
    start, end = standing([(14, 30)], [(14, 30)], pitch_deg=10 * np.clip((TIME_S - 3) / seconds, 0, 1))
    assert start == 0
    assert 2.4 < end < latest_s


def test_a_sensor_that_lies_on_the_table_is_not_standing():
    lying = 90 * np.clip(6 - TIME_S, 0, 1)
    assert standing([(10, 30)], [(10, 30)], pitch_deg=lying) == pytest.approx((6.5, 10), abs=0.6)


def test_standing_between_walks_will_do_but_not_after_the_last():
    assert standing([(0, 10), (15, 30)], [(0, 10), (15, 30)]) == pytest.approx((10, 15), abs=0.4)
    assert standing([(0, 20)], [(0, 20)]) is None


def test_lost_samples_are_not_stillness():
    assert standing([(5, 30)], [(5, 30)], gaps=[(0, 4.5)]) is None
