"""Walking repeats itself. Handling, jumping and noise do not, or not in the same way."""

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.series import Mask, at, moving_mean, overlaps, runs
from processing._engine.trunk_signals import TrunkSignals
from processing._recording import GRAVITY_MPS2, Floats

FEWEST_CONTACTS = 4
LEAST_LIKENESS = 0.55
"""The correlation of a step with the same foot's next. Walking gives 0.7 to 0.95, noise about 0.2."""
LEAST_MIRRORING = 0.3
MOST_TILT_RAD = np.radians(45)
FREE_FALL_G = 0.85


def walking_contacts(trunk: TrunkSignals, contacts: Contacts) -> Mask:
    """Which contacts are steps. In a recording without one convincing bout, none is.

    A bout convinces if its strides repeat and the body sways to the other side with each step, which it does not in
    hopping. Once the wearer is known to walk, short and ragged bouts count too, but nothing far from upright.
    """
    if len(contacts) < FEWEST_CONTACTS:
        return np.zeros(len(contacts), dtype=bool)
    upright = at(trunk.tilt_rad, contacts.t * trunk.rate_hz) < MOST_TILT_RAD
    steps = shapes(trunk.outline, trunk.rate_hz, contacts.t[:-1], contacts.t[1:], 8)
    sways = at(trunk.sway, _grid(contacts.t[:-1], contacts.t[1:], 8) * trunk.rate_hz)
    alike, mirrored = correlation(steps[:-2], steps[2:]), -correlation(sways[:-2], sways[1:-1])
    bouts = contacts.bouts(trunk.step_s)
    inside = (bouts[:-3] == bouts[3:]) & upright[3:]
    count, alike, mirrored = (
        np.bincount(bouts[3:], values * inside, bouts[-1] + 1) for values in (1.0, alike, mirrored)
    )
    # A few steps can be alike by chance, so a short bout must be more so.
    convincing = (alike > LEAST_LIKENESS * count + 0.3) & (mirrored > LEAST_MIRRORING * count)
    return upright & convincing.any() & ~_jumping(trunk, contacts)


def _jumping(trunk: TrunkSignals, contacts: Contacts) -> Mask:
    """Within a step of free fall. For someone who runs, flight is part of every step and is let pass."""
    falling = moving_mean(trunk.vt_mps2, 0.25 * trunk.quick) < -FREE_FALL_G * GRAVITY_MPS2
    near = overlaps(contacts.t - trunk.step_s, contacts.t + trunk.step_s, runs(falling) / trunk.rate_hz)
    return near & (near.mean() < 0.3)


def shapes(channels: Floats, rate_hz: float, start_s: Floats, end_s: Floats, points: int) -> Floats:
    """One row for each span: every channel at `points` even moments, less its mean."""
    grid = _grid(start_s, end_s, points) * rate_hz
    values = np.stack([at(channel, grid) for channel in channels], axis=1)
    return (values - values.mean(axis=2, keepdims=True)).reshape(len(grid), len(channels) * points)


def correlation(first: Floats, second: Floats) -> Floats:
    """Row by row, about zero."""
    sizes = (first**2).sum(axis=-1) * (second**2).sum(axis=-1)
    return (first * second).sum(axis=-1) / np.sqrt(sizes + 1e-24)


def _grid(start_s: Floats, end_s: Floats, points: int) -> Floats:
    return start_s[:, None] + (end_s - start_s)[:, None] * np.arange(points) / points
