"""Is this recording good? `screen` runs before events are detected, `judge` after.

An error means "repeat the test" and a warning "check". No check assumes how a sensor was turned, unless the
recording's format fixes that.
"""

from collections.abc import Mapping

import numpy as np

from processing._engine.gait import Gait, Motion
from processing._findings import Finding
from processing._quality import presence, protocol, signals, swaps, wear
from processing._quality.screening import Screening
from processing._recording import Recording
from processing._trial import Trial

__all__ = ["judge", "screen"]


def screen(recording: Recording, trial: Trial) -> Recording:
    """The recording with its findings. Unusable sensors lose their site, and swapped ones get the right one."""
    screening = Screening(recording)
    signals.check_rate(screening)
    signals.check_lost(screening)
    signals.check_noise(screening)
    presence.check_copies(screening)
    presence.check_moving_as_one(screening)
    presence.check_worn(screening)
    signals.check_gyroscopes(screening)
    signals.check_axes(screening)
    swaps.check_swaps(screening)
    wear.check_upside_down(screening)
    presence.check_missing(screening, trial)
    return screening.result()


def judge(recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial) -> tuple[Finding, ...]:
    """What shows only once the walks are known. Without any, the engine's `no_walking` says it all."""
    if not gait.walks:
        return ()
    in_walk = np.zeros(recording.samples, dtype=bool)
    for walk in gait.walks:
        in_walk[round(walk.start * recording.rate_hz) : round(walk.end * recording.rate_hz)] = not walk.excluded
    return (
        *wear.slipping(recording, in_walk),
        *signals.clipping(recording, in_walk),
        *signals.filtered_axes(recording, in_walk),
        *protocol.standing(recording, gait, trial),
        *protocol.amount(gait, trial),
    )
