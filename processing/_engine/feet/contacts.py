"""When each movement leaves the floor and lands."""

import numpy as np

from processing._engine.feet.path import Path
from processing._engine.feet.rests import norm
from processing._engine.series import at, peak_between, smooth
from processing._recording import Floats

BLUR_STRIDES = 0.008
BRAKING = (0.8, 0.45)
"""The foot brakes evenly between these shares of its top speed, in the air."""
KNEE = 0.6
"""It has landed when it brakes at less than this share of that rate."""
SINKING = 1.0
PUSH_OFF_FADED = 0.7
"""The toes leave when the push-off's pitch rate has fallen to this share of its peak."""
AIRBORNE = 0.7
"""At this share of its top speed, a foot has left the floor however it pushed off."""
ROLLING = 0.08


def landings(path: Path, rate_hz: float) -> Floats:
    moves, sigma = path.moves, BLUR_STRIDES * path.rests.stride_s * rate_hz
    speed = smooth(norm(path.velocity_mps[:, :2]), sigma)
    top = moves.max(speed)
    share = speed / moves.spread(np.maximum(top, 1e-9))
    fast, slow = (moves.last(share >= level) for level in BRAKING)
    begins, ends = (_crossing(share, index, level) for index, level in zip((fast, slow), BRAKING, strict=True))
    braking = top * (BRAKING[0] - BRAKING[1]) / np.maximum(ends - begins, 1)
    sinking = smooth(path.velocity_mps[:, 2], sigma)
    bend = -(speed + SINKING * sinking + KNEE * moves.spread(braking) * (moves.index - moves.spread(slow)))
    return peak_between(bend, moves.argmax(np.where(moves.after(slow), bend, -np.inf)), 0, 0)


def lift_offs(path: Path, pitch_radps: Floats, rate_hz: float) -> Floats:
    moves, sigma = path.moves, BLUR_STRIDES * path.rests.stride_s * rate_hz
    speed = norm(path.velocity_mps[:, :2])
    share = speed / moves.spread(np.maximum(moves.max(speed), 1e-9))
    latest = moves.first(share >= AIRBORNE)
    earliest = moves.last((share < ROLLING) & moves.before(latest))
    push = -smooth(pitch_radps, sigma) * moves.before(latest)
    push /= moves.spread(np.maximum(moves.max(push), 1e-9))
    faded = _crossing(push, moves.last(push >= PUSH_OFF_FADED), PUSH_OFF_FADED)
    return np.clip(faded, earliest, latest)


def _crossing(values: Floats, before: Floats, level: float) -> Floats:
    here, following = values[before], values[np.minimum(before + 1, len(values) - 1)]
    return before + np.clip((here - level) / np.maximum(here - following, 1e-9), 0, 1)
