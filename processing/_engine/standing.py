"""The quiet standing that angles are counted from."""

from collections.abc import Sequence

import numpy as np

from processing._engine.gait import Motion
from processing._engine.series import Mask, moving_mean, thinned
from processing._recording import GRAVITY_MPS2, Floats, Sensor, Span
from processing._runs import runs

SHORTEST_S, AMPLE_S, LONGEST_S = 1.0, 2.0, 30.0
JUST_BEFORE_S = 15.0
MOST_GYR_RADPS = np.radians(10)
MOST_ACC_MPS2 = 0.35
MOST_LEANING_RADPS = np.radians(3)
MOST_SHIFT_RAD = np.radians(3)
UPRIGHT_RAD = np.radians(35)
"""From the walking posture. Beyond it the wearer lies or bends over, or the sensor is not worn yet."""
_WORKING_RATE_HZ = 25


def find_standing(
    sensors: Sequence[tuple[Sensor, Motion, Floats | None]], rate_hz: float, walks: Sequence[Span], gaps: Sequence[Span]
) -> Span | None:
    """Each sensor comes with the direction that is up for it in walking, if that is known.

    The protocol's standing is the first ample one shortly before the first walk. Failing that, it is the longest
    before that walk, or else an ample one between later walks. After the last walk the test is over.
    """
    every = max(1, int(rate_hz / _WORKING_RATE_HZ))
    rate_hz /= every
    postures = [moving_mean(thinned(sensor.acc_mps2, every), rate_hz) for sensor, _, _ in sensors]
    still = np.all(
        [
            _still(motion, posture, up, every, rate_hz)
            for (_, motion, up), posture in zip(sensors, postures, strict=True)
        ],
        axis=0,
    )
    for start, end in gaps:
        still[int(start * rate_hz) : int(end * rate_hz) + 1] = False
    stretches = [(first, stop) for first, stop in runs(still).tolist() if stop - first >= SHORTEST_S * rate_hz]
    spans = [(first / rate_hz, (first + _held(postures, first, stop) - 1) / rate_hz) for first, stop in stretches]
    return _choose([(start, end) for start, end in spans if end - start >= SHORTEST_S], walks)


def _still(motion: Motion, posture: Floats, up: Floats | None, every: int, rate_hz: float) -> Mask:
    gyr, acc = thinned(motion.world_gyr_radps, every), thinned(motion.world_acc_mps2, every)
    acc = acc - moving_mean(acc, rate_hz)
    turning, shaking = (moving_mean(np.einsum("ij,ij->i", series, series), 0.5 * rate_hz) for series in (gyr, acc))
    leaning = np.hypot(*moving_mean(gyr[:, :2], rate_hz).T)
    upright = up is None or posture @ up > GRAVITY_MPS2 * np.cos(UPRIGHT_RAD)
    return (turning < MOST_GYR_RADPS**2) & (shaking < MOST_ACC_MPS2**2) & (leaning < MOST_LEANING_RADPS) & upright


def _held(postures: Sequence[Floats], first: int, stop: int) -> int:
    """For how many samples the first posture is kept. A lean can be taken up too slowly to show as movement."""
    shifts = [np.linalg.norm(posture[first:stop] - posture[first], axis=1) for posture in postures]
    return int(np.argmax(np.append(np.max(shifts, axis=0) > GRAVITY_MPS2 * MOST_SHIFT_RAD, True)))


def _choose(spans: list[Span], walks: Sequence[Span]) -> Span | None:
    first_s, last_s = (walks[0][0], walks[-1][0]) if walks else (np.inf, np.inf)
    ample = [(start, end) for start, end in spans if end - start >= AMPLE_S]
    before = [(start, end) for start, end in spans if start < first_s]
    choices = (
        [(start, end) for start, end in ample if start < first_s < end + JUST_BEFORE_S]
        or sorted(before, key=lambda span: span[0] - span[1])
        or [(start, end) for start, end in ample if start < last_s]
    )
    if not choices:
        return None
    start, end = choices[0]
    return max(start, min(end, first_s) - LONGEST_S), min(end, first_s) if start < first_s - SHORTEST_S else end
