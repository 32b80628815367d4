"""The foot's path: acceleration integrated from rest to rest."""

from dataclasses import dataclass

import numpy as np

from processing._engine.feet.rests import Movements
from processing._engine.feet.segments import norm
from processing._engine.gait import Motion
from processing._engine.series import Mask, integrate
from processing._recording import Floats

INSTEP_M = 0.05
"""About how high above the floor a foot sensor sits."""
TILT_ERROR_MPS2 = 0.1
"""What still leaks from gravity into a swing: half a degree of tilt."""
SHOCK_ERROR = 0.1
"""The share of a sample's departure from its neighbours that is error: an impact is too brief to be sampled."""
SHORTEST_REST_STRIDES = 0.08
MOST_DRIFT = 0.4
"""Of a movement's top speed. Real feet drift by about a tenth, the trunk and the thighs by more than all of it."""


@dataclass(frozen=True, eq=False)
class Path:
    """In world axes. Speed and position are level. `closes` marks the movements that needed little correction."""

    movements: Movements
    velocity_mps: Floats
    speed_mps: Floats
    position_m: Floats
    closes: Mask


def follow(motion: Motion, movements: Movements, rate_hz: float) -> Path:
    """Zero-velocity updates, with two departures from the usual linear correction.

    A resting foot still rolls a little, so it is the floor under the sensor that stands still, not the sensor. And the
    velocity left over at a rest is taken out where it most likely arose, which is mainly at the impact.
    """
    leaves, arrives, each = movements.leaves, movements.arrives, movements.segments
    gyr = motion.world_gyr_radps
    rolling = INSTEP_M * np.array([gyr[:, 1], -gyr[:, 0], np.zeros(len(gyr))]).T
    drifting = integrate(motion.world_acc_mps2, rate_hz) - rolling
    drifting -= integrate(each.spread(_leak_mps2(drifting, movements, rate_hz)), rate_hz)
    before, after = drifting[leaves], drifting[arrives]
    if movements.cut[0]:
        before[0] = after[0]
    if movements.cut[1]:
        after[-1] = before[-1]
    error = each.spread(before) + _share_of_error(motion.world_acc_mps2, movements)[:, None] * each.spread(
        after - before
    )
    velocity = (drifting - error) * each.between(leaves, arrives)[:, None] + rolling
    speed = norm(velocity[:, :2])
    closes = norm((after - before)[:, :2]) < MOST_DRIFT * each.max(speed)
    return Path(movements, velocity, speed, integrate(velocity[:, :2], rate_hz), closes)


def _leak_mps2(drifting_mps: Floats, movements: Movements, rate_hz: float) -> Floats:
    """What the foot seems to accelerate by in the rest before each movement: the error of its tilt, and any bias."""
    half = max(1, round(SHORTEST_REST_STRIDES * movements.stride_s * rate_hz / 2))
    ends = movements.leaves
    starts = np.maximum(np.append(0, movements.arrives[:-1]), ends - 4 * half)
    middles = (starts + ends) // 2
    starts = np.maximum(np.minimum(starts, middles - half), 0)
    ends = np.minimum(np.maximum(ends, middles + half), len(drifting_mps) - 1)
    leak = (drifting_mps[ends] - drifting_mps[starts]) * rate_hz / (ends - starts)[:, None]
    if movements.cut[0]:
        leak[0] = leak[1] if len(leak) > 1 else 0
    return leak


def _share_of_error(acc_mps2: Floats, movements: Movements) -> Floats:
    """Rises from 0 to 1 over each movement as the variance of the velocity grows."""
    leaves, arrives, each = movements.leaves, movements.arrives, movements.segments
    shock = np.concatenate([[0], norm(np.diff(acc_mps2, 2, axis=0)), [0]])
    # A tilt is the same error in every sample, so its variance grows with the square of their number.
    variance = np.cumsum((SHOCK_ERROR * shock) ** 2 + TILT_ERROR_MPS2**2 * each.spread(arrives - leaves))
    total = np.maximum(variance[arrives] - variance[leaves], 1e-9)
    return (variance - each.spread(variance[leaves])) / each.spread(total)
