"""The foot's path: acceleration integrated from rest to rest."""

from dataclasses import dataclass, replace

import numpy as np

from processing._engine.feet.rests import Rests, norm
from processing._engine.feet.segments import Segments
from processing._engine.gait import Motion
from processing._engine.series import integrate
from processing._recording import Floats

GLIDING = 0.5
"""A calm moment at more than this share of the speed around it is the middle of a swing, not a rest."""


@dataclass(frozen=True, eq=False)
class Path:
    """`moves` has one stretch for each movement, with the rest after it. `drift_mps` is what each failed to close by."""

    rests: Rests
    moves: Segments
    velocity_mps: Floats
    position_m: Floats
    drift_mps: Floats


def follow(motion: Motion, rests: Rests, rate_hz: float) -> Path:
    """Zero-velocity updates: whatever velocity is left at a rest is error, and is taken out of the movement before it."""
    acc = motion.world_acc_mps2
    drifting = integrate(acc, rate_hz)
    rests = _without_glides(rests, drifting)
    leaves, arrives = rests.leaves, rests.arrives
    moves = _moves(rests)
    drift = drifting[arrives] - drifting[leaves]
    share = np.clip((moves.index - moves.spread(leaves)) / moves.spread(np.maximum(arrives - leaves, 1)), 0, 1)
    moving = moves.after(leaves) & moves.before(arrives)
    if leaves[0] == 0:
        share[: arrives[0]] = 1
    if arrives[-1] == len(share) - 1:
        share[leaves[-1] :] = 0
    velocity = (drifting - moves.spread(drifting[leaves]) - share[:, None] * moves.spread(drift)) * moving[:, None]
    return Path(rests, moves, velocity, integrate(velocity, rate_hz), norm(drift))


def _moves(rests: Rests) -> Segments:
    return Segments(np.concatenate([[0], rests.leaves[1:]]), len(rests.unrest))


def _without_glides(rests: Rests, drifting_mps: Floats) -> Rests:
    """A foot that swings at a steady speed without turning feels nothing. It gains speed before and loses it after."""
    moves = _moves(rests)
    level = drifting_mps[:, :2]
    gain = level[rests.arrives] - level[rests.leaves]
    top = moves.max(norm(level - moves.spread(level[rests.leaves])) * moves.before(rests.arrives))
    carried = -np.einsum("ij,ij->i", gain[:-1], gain[1:])
    real = carried <= (GLIDING * np.maximum(top[:-1], top[1:])) ** 2
    return replace(rests, leaves=rests.leaves[np.append(True, real)], arrives=rests.arrives[np.append(real, True)])
