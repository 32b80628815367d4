"""The contacts, from the best sensors that saw them."""

from collections.abc import Mapping
from dataclasses import dataclass

from processing._engine import foot_events, published
from processing._engine.contacts import Contacts
from processing._engine.feet import FootTrack
from processing._engine.focus import around, outside_gaps, trunk_steps
from processing._engine.gait import Motion
from processing._engine.rhythm import USUAL_STEP_S
from processing._engine.trunk_contacts import final_contacts
from processing._engine.trunk_signals import TrunkSignals, trunk_signals
from processing._recording import Recording
from processing._settings import Settings
from processing._sites import TRUNK_SITES, Side


@dataclass(frozen=True, eq=False)
class Steps:
    """`source` gave the contacts. `trunk` is the best trunk sensor that shows walking, and `feet` the sound feet.

    `late_s` is how long after the true contact the method marks a step.
    """

    source: str | None
    initial: Contacts
    final: Contacts
    step_s: float
    trunk: TrunkSignals | None
    feet: Mapping[Side, FootTrack]
    late_s: float = 0.0


def find_steps(
    recording: Recording, motions: Mapping[str, Motion], feet: Mapping[Side, FootTrack], settings: Settings
) -> Steps:
    """From both feet; else from the lower back, the sternum, or one foot, in that order."""
    usable = {side: foot for side, foot in feet.items() if foot.usable}
    known_s = foot_events.foot_step_s(usable) if len(usable) == 2 else None
    trunk, initial = _from_trunk(recording, motions, known_s)
    feet = foot_events.sound_feet(feet, initial, trunk.step_s if trunk else USUAL_STEP_S)
    if feet and not (trunk and (len(feet) < 2 or settings.events != "auto")):
        step_s = foot_events.foot_step_s(feet)
        initial, final = foot_events.foot_contacts(feet)
        trunk = trunk or _moving_trunk(recording, motions, initial, step_s)
        return Steps("feet", initial, final, step_s, trunk, feet)
    if trunk is None:
        return Steps(None, initial, initial, USUAL_STEP_S, None, {})
    if settings.events in published.METHODS:
        method, late_steps = published.METHODS[settings.events]
        initial = outside_gaps(method(trunk, recording.by_site[trunk.site]), recording, trunk.site)
        return Steps(trunk.site, initial, Contacts.none(), trunk.step_s, trunk, feet, late_steps * trunk.step_s)
    # The spine delays and blurs the braking that marks a final contact, so the sternum gives none.
    final = final_contacts(trunk, initial) if trunk.site == "lumbar" else Contacts.none()
    return Steps(trunk.site, initial, final, trunk.step_s, trunk, feet)


def _from_trunk(
    recording: Recording, motions: Mapping[str, Motion], step_s: float | None
) -> tuple[TrunkSignals | None, Contacts]:
    for site in TRUNK_SITES:
        if site in motions:
            trunk, contacts = trunk_steps(site, recording, motions[site], step_s)
            if len(contacts):
                return trunk, contacts
    return None, Contacts.none()


def _moving_trunk(
    recording: Recording, motions: Mapping[str, Motion], contacts: Contacts, step_s: float
) -> TrunkSignals | None:
    """When the feet walk, a trunk that bounces is worn, even if its own steps are too irregular to convince."""
    during = around(contacts.t, step_s, recording)
    trunks = (
        trunk_signals(site, recording.by_site[site], motions[site], recording.rate_hz, step_s, during)
        for site in TRUNK_SITES
        if site in motions
    )
    return next((trunk for trunk in trunks if trunk.bounces), None)
