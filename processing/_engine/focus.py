"""Steps from a trunk sensor, with up, forward and the step time learnt from the walking alone.

A first pass learns them from the whole recording. Handling and jumping can outweigh a short walk in that, so where
they are lively enough to matter, a second pass looks only at the walking that the first one found.
"""

from dataclasses import replace

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.gait import Motion
from processing._engine.likeness import walking_contacts
from processing._engine.series import Mask, overlaps
from processing._engine.trunk_contacts import initial_contacts
from processing._engine.trunk_signals import TrunkSignals, trunk_signals
from processing._recording import Floats, Recording, Sensor

MOST_ELSEWHERE = 0.2
"""The share of the power of acceleration or of rolling that may lie outside the walking."""
MARGIN_STEPS = 2.5
"""Setting off and stopping show which way is forward, so they count as walking here."""
SURE_SHARE, SURE_IN_WINDOWS = 0.5, 0.85
"""Of the best likeness. Windows are held to more, because each finds the rhythm that suits it."""
WINDOW_S = 8.0
FEWEST_IN_A_WINDOW = 8
"""Contacts. Among many windows, a few steps would be alike by chance."""


def trunk_steps(site: str, recording: Recording, motion: Motion, step_s: float | None) -> tuple[TrunkSignals, Contacts]:
    """`step_s` is found from the signals unless it is given."""
    sensor, rate_hz = recording.by_site[site], recording.rate_hz

    def attempt(during: Mask | None) -> tuple[TrunkSignals, Contacts, Floats]:
        trunk = trunk_signals(site, sensor, motion, rate_hz, step_s, during)
        contacts = outside_gaps(initial_contacts(trunk), recording, site)
        steps, likeness = walking_contacts(trunk, contacts)
        return trunk, contacts.only(steps), _surest(contacts.t, likeness, SURE_SHARE)

    trunk, contacts, sure_s = attempt(None)
    if not len(sure_s) and trunk.bounces and recording.duration_s > 1.5 * WINDOW_S:
        sure_s = _searched(site, sensor, motion, rate_hz, step_s)
    if not len(sure_s):
        return trunk, contacts
    during = around(sure_s, trunk.step_s, recording)
    if len(contacts) and not _lively_elsewhere(trunk, during):
        return trunk, contacts
    focused, found, _ = attempt(during)
    return (focused, found) if len(found) else (trunk, contacts)


def around(contact_s: Floats, step_s: float, recording: Recording) -> Mask:
    """The samples near these contacts."""
    bounds = (contact_s + MARGIN_STEPS * step_s * np.array([[-1], [1]])) * recording.rate_hz
    opens, closes = (
        np.bincount(row, minlength=recording.samples + 1) for row in bounds.clip(0, recording.samples).astype(np.intp)
    )
    return np.cumsum(opens - closes)[:-1] > 0


def outside_gaps(contacts: Contacts, recording: Recording, site: str) -> Contacts:
    return contacts.only(~overlaps(contacts.t, contacts.t, recording.gaps_at(site)))


def _surest(contact_s: Floats, likeness: Floats, share: float) -> Floats:
    """Handling and shuffling about can run on into a walk, and be a little regular too."""
    return contact_s[likeness > share * likeness.max(initial=0)]


def _lively_elsewhere(trunk: TrunkSignals, during: Mask) -> bool:
    powers = (trunk.vt_mps2**2 + trunk.ap_mps2**2 + trunk.ml_mps2**2, trunk.roll_radps**2)
    return any(power[~during].sum() > MOST_ELSEWHERE * power.sum() for power in powers)


def _searched(site: str, sensor: Sensor, motion: Motion, rate_hz: float, step_s: float | None) -> Floats:
    """The contacts that convince within overlapping windows, each taken as a recording of its own."""
    width, found = round(WINDOW_S * rate_hz), [np.empty((2, 0))]
    for first in range(0, len(motion.quat) - width // 2, width // 2):
        part = slice(first, first + width)
        moved = Motion(motion.quat[part], motion.world_acc_mps2[part], motion.world_gyr_radps[part])
        trunk = trunk_signals(site, replace(sensor, acc_mps2=sensor.acc_mps2[part]), moved, rate_hz, step_s)
        contacts = initial_contacts(trunk)
        _, likeness = walking_contacts(trunk, contacts)
        if np.count_nonzero(likeness) >= FEWEST_IN_A_WINDOW:
            found.append(np.array([contacts.t + first / rate_hz, likeness]))
    contact_s, likeness = np.hstack(found)
    return _surest(contact_s, likeness, SURE_IN_WINDOWS)
