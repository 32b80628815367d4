"""When the foot rests on the floor."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks

from processing._engine.feet.segments import Segments
from processing._engine.gait import Motion
from processing._engine.series import Indexes, smooth
from processing._recording import Floats

FIRST_GUESS_STRIDE_S = 1.0
STRIDE_LIMITS_S = (0.4, 4.0)
BLUR_STRIDES = 0.03
TURNING_MPS2 = 3.0
"""What turning by one radian a stride counts for, as an acceleration. It gives both sensors about equal weight."""
STILL_MPS2 = 0.5
"""The unrest of a standing foot. Changes below it are not movements."""
CONTRAST = 2.5
"""A movement stands out from the rests on either side by at least this factor."""
STIRRING = 0.01
"""A rest ends when the unrest has risen by this share of the way to its next peak."""


@dataclass(frozen=True, eq=False)
class Rests:
    """Movement i lasts from sample `leaves[i]` to sample `arrives[i]`, and the foot rests in between movements.

    The first movement may have begun before the recording, and the last may outlast it.
    """

    leaves: Indexes
    arrives: Indexes
    stride_s: float
    unrest: Floats


def find_rests(motion: Motion, rate_hz: float) -> Rests | None:
    """None if the foot never moves. A first pass finds the stride time, which scales the second.

    Rests are valleys of unrest, not spans under a threshold: a toe-walker's foot never lies flat or still, and a slow
    swing is calmer than a fast walker's stance.
    """
    acc, gyr = (norm(vectors) for vectors in (motion.world_acc_mps2, motion.world_gyr_radps))
    stride_s = FIRST_GUESS_STRIDE_S
    _, peaks = _movements(acc, gyr, stride_s, rate_hz)
    if len(peaks) > 2:
        stride_s = float(np.clip(np.median(np.diff(peaks)) / rate_hz, *STRIDE_LIMITS_S))
    unrest, peaks = _movements(acc, gyr, stride_s, rate_hz)
    if not len(peaks):
        return None
    valleys = Segments(np.concatenate([[0], peaks]), len(unrest))
    lowest = -valleys.max(-unrest)
    above = unrest - valleys.spread(lowest)
    margin = STIRRING * unrest[peaks]
    leaves = valleys.last(above <= valleys.spread(np.append(margin, 0)))[:-1]
    arrives = valleys.first(above <= valleys.spread(np.insert(margin, 0, 0)))[1:]
    return Rests(leaves, arrives, stride_s, unrest)


def norm(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def _movements(acc_mps2: Floats, gyr_radps: Floats, stride_s: float, rate_hz: float) -> tuple[Floats, Indexes]:
    unrest = smooth(acc_mps2 + TURNING_MPS2 * stride_s * gyr_radps, BLUR_STRIDES * stride_s * rate_hz)
    # Stillness is assumed beyond both ends, so that a movement cut by the recording stands out too.
    level = np.log(np.concatenate([[0], unrest, [0]]) + STILL_MPS2)
    peaks, _ = find_peaks(level, prominence=np.log(CONTRAST), wlen=max(3, round(4 * stride_s * rate_hz)))
    return unrest, np.clip(peaks - 1, 1, len(unrest) - 1)
