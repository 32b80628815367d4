"""Walking repeats itself. Handling, jumping and noise do not, or not in the same way."""

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.series import Mask, at, median, moving_mean, overlaps
from processing._engine.trunk_signals import TrunkSignals
from processing._recording import GRAVITY_MPS2, Floats
from processing._runs import runs

FEWEST_CONTACTS = 4
LEAST_LIKENESS, BY_CHANCE = 0.25, 0.55
"""The correlation of a step with the same foot's next. Walking gives 0.7 to 0.95, and noise about 0.1, but a few steps
can be alike by chance: that allowance is divided by the root of their number."""
LEAST_ALTERNATION = 0.25
NEARBY_STEPS = 5
MOST_TILT_RAD = np.radians(45)
FREE_FALL_G = 0.85
SHORTEST_FLIGHT_S, LONG_FLIGHT_S = 0.1, 0.18
JUMP_VIGOUR = 1.7
_POINTS = 8


def walking_contacts(trunk: TrunkSignals, contacts: Contacts) -> tuple[Mask, Floats]:
    """Which contacts are steps, and how alike the steps around each are. Without a convincing bout, none is a step.

    A bout convinces if its steps repeat, and if sideways each is more like the next but one than like the next, which
    hops are not. Once the wearer is known to walk, short and ragged bouts count too, if upright and not jumping.
    Their likeness is given as 0.
    """
    if len(contacts) < FEWEST_CONTACTS:
        return np.zeros(len(contacts), dtype=bool), np.zeros(len(contacts))
    on_foot = (at(trunk.tilt_rad, contacts.t * trunk.rate_hz) < MOST_TILT_RAD) & ~_jumping(trunk, contacts)
    steps = shapes(trunk.outline, trunk.rate_hz, contacts.t[:-1], contacts.t[1:], _POINTS)
    sideways = steps[:, -_POINTS:]
    alike = correlation(steps[:-2], steps[2:])
    alternating = correlation(sideways[:-2], sideways[2:]) - correlation(sideways[:-2], sideways[1:-1])
    bouts = contacts.bouts(trunk.step_s)
    inside = (bouts[:-3] == bouts[3:]) & on_foot[:-3] & on_foot[3:]
    nearby = np.pad(moving_mean(alike * inside, NEARBY_STEPS), (1, 2), mode="edge")
    count, repeats, alternates = (np.bincount(bouts[3:], values * inside) for values in (1.0, alike, alternating))
    chance = BY_CHANCE * np.sqrt(count)
    convincing = (repeats > LEAST_LIKENESS * count + chance) & (alternates > LEAST_ALTERNATION * count + chance / 2)
    return on_foot & convincing.any(), nearby * (on_foot & convincing[bouts])


def _jumping(trunk: TrunkSignals, contacts: Contacts) -> Mask:
    """Near a long flight, or near a short one while far livelier than usual: some children always bounce."""
    falling = runs(moving_mean(trunk.vt_mps2, SHORTEST_FLIGHT_S * trunk.rate_hz) < -FREE_FALL_G * GRAVITY_MPS2)
    if not len(falling):
        return np.zeros(len(contacts), dtype=bool)
    flights = falling / trunk.rate_hz
    long_flights = flights[flights[:, 1] - flights[:, 0] > LONG_FLIGHT_S - SHORTEST_FLIGHT_S]
    reach_s = max(trunk.step_s, 2 * LONG_FLIGHT_S)
    around = contacts.t - reach_s, contacts.t + reach_s
    power = at(moving_mean(trunk.vt_mps2**2, 2 * trunk.step), contacts.t * trunk.rate_hz)
    lively = power > JUMP_VIGOUR**2 * median(power)
    return overlaps(*around, long_flights) | (overlaps(*around, flights) & lively)


def shapes(channels: Floats, rate_hz: float, start_s: Floats, end_s: Floats, points: int) -> Floats:
    """One row for each span: every channel at `points` even moments, less its mean."""
    grid = (start_s[:, None] + (end_s - start_s)[:, None] * np.arange(points) / points) * rate_hz
    values = np.stack([at(channel, grid) for channel in channels], axis=1)
    return (values - values.mean(axis=2, keepdims=True)).reshape(len(grid), len(channels) * points)


def correlation(first: Floats, second: Floats) -> Floats:
    """Row by row, about zero."""
    sizes = (first**2).sum(axis=-1) * (second**2).sum(axis=-1)
    return (first * second).sum(axis=-1) / np.sqrt(sizes + 1e-24)
