"""When each movement leaves the floor and when it lands, in samples."""

import numpy as np

from processing._engine.feet.path import Path
from processing._engine.series import peak_between, smooth
from processing._recording import Floats

BLUR_STRIDES = 0.008
BRAKING = (0.8, 0.45)
"""Between these shares of its top speed the foot brakes evenly, and is still in the air."""
KNEE = 0.8
"""It has landed once it slows and sinks at less than this share of that braking."""
SINKING = 1.5
"""The weight of downward against forward velocity."""
PUSH_OFF_FADED = 0.7
"""The toes leave when the push-off's pitch rate has fallen to this share of its peak."""
LIFTING = (0.08, 0.7)
"""Between these shares of its top speed a foot leaves the floor, however weak its push-off."""


def landings(path: Path, rate_hz: float) -> Floats:
    """The bend in the foot's velocity, where the floor ends its braking and its fall.

    Heel, sole and forefoot landings all show it, whereas the pitch rate's zero crossing marks only a heel strike.
    """
    each, sigma = path.movements.segments, BLUR_STRIDES * path.movements.stride_s * rate_hz
    speed = smooth(path.speed_mps, sigma)
    top = each.spread(np.maximum(each.max(speed), 1e-9))
    fast, slow = (each.falls_through(speed / top, level) for level in BRAKING)
    braking = (BRAKING[0] - BRAKING[1]) / np.maximum(slow - fast, 1)
    approach = (speed + SINKING * smooth(path.velocity_mps[:, 2], sigma)) / top
    bend = -approach - KNEE * each.spread(braking) * (each.index - each.spread(slow))
    return peak_between(bend, each.argmax(np.where(each.after(np.floor(slow)), bend, -np.inf)), 0, 0)


def lift_offs(path: Path, pitch_radps: Floats, rate_hz: float) -> Floats:
    """The end of the push-off, when the foot stops rolling over its toes."""
    each, sigma = path.movements.segments, BLUR_STRIDES * path.movements.stride_s * rate_hz
    speed = each.relative(path.speed_mps)
    latest = each.first(speed >= LIFTING[1])
    pushing = each.before(latest)
    earliest = each.last((speed < LIFTING[0]) & pushing)
    push = each.relative(-smooth(pitch_radps, sigma) * pushing)
    return np.clip(each.falls_through(push, PUSH_OFF_FADED), earliest, latest)
