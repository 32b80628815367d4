"""The quiet standing that angles are counted from."""

from collections.abc import Iterable

import numpy as np

from processing._engine.gait import Motion
from processing._engine.series import moving_mean, runs
from processing._recording import Span


def find_standing(motions: Iterable[Motion], rate_hz: float) -> Span | None:
    still = np.all(
        [moving_mean((m.world_gyr_radps**2).sum(axis=1), 0.5 * rate_hz) < 0.15**2 for m in motions], axis=0
    )
    return next(((a / rate_hz, b / rate_hz) for a, b in runs(still).tolist() if b - a > rate_hz), None)
