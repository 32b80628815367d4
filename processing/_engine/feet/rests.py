"""When the foot rests on the floor, and when it moves."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.signal import find_peaks

from processing._engine.feet.segments import Segments, norm
from processing._engine.gait import Motion
from processing._engine.series import Indexes, integrate, smooth
from processing._recording import Floats

FIRST_GUESS_STRIDE_S = 1.0
STRIDE_LIMITS_S = (0.4, 4.0)
BLUR_STRIDES = 0.03
TURNING_MPS2 = 3.0
"""What turning by one radian a stride counts for, as an acceleration. It gives both signals about equal weight."""
STILL_MPS2 = 0.5
"""The unrest of a standing foot. Changes below it are not movements."""
CONTRAST = 2.5
"""A movement stands out from the rests on either side by at least this factor."""
STIRRING = 0.01
"""A rest ends when the unrest has risen by this share of its next peak."""
GLIDING = 0.5
"""A calm moment at more than this share of the speed around it is the middle of a swing, not a rest."""


@dataclass(frozen=True, eq=False)
class Movements:
    """Movement i lasts from sample `leaves[i]` to sample `arrives[i]`; in between, the foot rests.

    `cut` says whether the first began before the recording, and whether the last outlasts it.
    """

    leaves: Indexes
    arrives: Indexes
    cut: tuple[bool, bool]
    stride_s: float
    unrest_mps2: Floats

    @cached_property
    def segments(self) -> Segments:
        """Each movement with the rest after it."""
        return Segments(np.concatenate([[0], self.leaves[1:]]), len(self.unrest_mps2))


def find_movements(motion: Motion, rate_hz: float) -> Movements | None:
    """None if the foot never moves. A first pass finds the stride time, which scales the second.

    Rests are valleys of unrest, not spans under a threshold: a toe-walker's foot never lies flat or still, and a slow
    swing is calmer than a fast walker's stance.
    """
    acc, gyr = norm(motion.world_acc_mps2), norm(motion.world_gyr_radps)
    drifting_mps = integrate(motion.world_acc_mps2[:, :2], rate_hz)
    rough = _between_valleys(acc, gyr, FIRST_GUESS_STRIDE_S, rate_hz)
    if rough is None:
        return None
    stride_s = _stride_s(_without_glides(rough, drifting_mps), rate_hz)
    movements = _between_valleys(acc, gyr, stride_s, rate_hz)
    return movements and _without_glides(movements, drifting_mps)


def _stride_s(movements: Movements, rate_hz: float) -> float:
    """The usual time from one vigorous movement to the next, so that fidgeting does not count."""
    vigour = movements.segments.max(movements.unrest_mps2)
    arrivals = movements.arrives[vigour > 0.3 * np.sum(vigour**2) / np.sum(vigour)]
    if len(arrivals) < 3:
        return movements.stride_s
    return float(np.clip(np.median(np.diff(arrivals)) / rate_hz, *STRIDE_LIMITS_S))


def _between_valleys(acc_mps2: Floats, gyr_radps: Floats, stride_s: float, rate_hz: float) -> Movements | None:
    unrest = smooth(acc_mps2 + TURNING_MPS2 * stride_s * gyr_radps, BLUR_STRIDES * stride_s * rate_hz)
    # Stillness is assumed beyond both ends, so that a movement cut by the recording stands out too.
    level = np.log(np.concatenate([[0], unrest, [0]]) + STILL_MPS2)
    window = max(5, round(4 * stride_s * rate_hz))
    # Only a frozen sensor gives a flat peak.
    peaks, _ = find_peaks(level, prominence=np.log(CONTRAST), wlen=window, plateau_size=(1, 2))
    if not len(peaks) or len(unrest) < 4:
        return None
    peaks = np.unique(np.clip(peaks - 1, 1, len(unrest) - 1))
    valleys = Segments(np.concatenate([[0], peaks]), len(unrest))
    lowest = -valleys.max(-unrest)
    above, margin = unrest - valleys.spread(lowest), STIRRING * unrest[peaks]
    leaves = valleys.last(above <= valleys.spread(np.append(margin, 0)))[:-1]
    arrives = valleys.first(above <= valleys.spread(np.append(0, margin)))[1:]
    calm = np.median(lowest[1:-1]) if len(peaks) > 1 else lowest.min()
    opens, closes = lowest[[0, -1]] > CONTRAST * (calm + STILL_MPS2)
    if opens:
        leaves[0] = 0
    if closes:
        arrives[-1] = len(unrest) - 1
    return Movements(leaves, arrives, (bool(opens), bool(closes)), stride_s, unrest)


def _without_glides(movements: Movements, drifting_mps: Floats) -> Movements:
    """A foot that swings at a steady speed without turning feels nothing. It gains speed before and loses it after."""
    leaves, arrives, each = movements.leaves, movements.arrives, movements.segments
    gain = drifting_mps[arrives] - drifting_mps[leaves]
    top = each.max(norm(drifting_mps - each.spread(drifting_mps[leaves])) * each.between(leaves, arrives))
    handed_on = -np.sum(gain[:-1] * gain[1:], axis=1)
    fast = handed_on > (GLIDING * np.maximum(top[:-1], top[1:])) ** 2
    # Seen from two glides, the rest between them looks fast too, but it is the calmer one.
    unrest = movements.unrest_mps2
    rests = ~fast | (unrest[arrives[:-1]] < (unrest[leaves[:-1]] + unrest[arrives[1:]]) / 2)
    return replace(movements, leaves=leaves[np.append(True, rests)], arrives=arrives[np.append(rests, True)])
