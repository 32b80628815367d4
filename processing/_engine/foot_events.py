"""What the foot sensors add, and whether to believe them."""

from collections.abc import Mapping

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.feet import FootTrack, track_feet
from processing._engine.gait import Motion
from processing._engine.series import median
from processing._findings import Finding
from processing._recording import Floats, Recording
from processing._sites import SIDES, SITES, Side
from processing._text import Text

LEAST_SHARE = 0.8
"""Of the steps that the best other sensor saw. With fewer, a foot sensor failed for part of the test."""


def tracked_feet(recording: Recording, motions: Mapping[str, Motion]) -> dict[Side, FootTrack]:
    sensors = recording.by_site
    feet = {side: (sensors[site], motions[site]) for side in SIDES if (site := f"{side}_foot") in motions}
    return track_feet(feet, recording.rate_hz)


def sound_feet(feet: Mapping[Side, FootTrack], from_trunk: Contacts, step_s: float) -> dict[Side, FootTrack]:
    """The feet that were seen stepping for most of the time in which the other foot or the trunk was."""
    usable = {side: foot for side, foot in feet.items() if foot.usable}
    bouts = from_trunk.bouts(step_s)
    witnesses = [from_trunk.t[np.bincount(bouts)[bouts] >= 8], *(foot.initial_s for foot in usable.values())]
    return {
        side: foot
        for side, foot in usable.items()
        if all(_share_near(seen, foot.initial_s, foot.stride_s) >= LEAST_SHARE for seen in witnesses if len(seen))
    }


def foot_contacts(feet: Mapping[Side, FootTrack]) -> tuple[Contacts, Contacts]:
    """Initial and final contacts."""
    left = np.concatenate([np.full(len(foot.initial_s), side == "left") for side, foot in feet.items()])
    initial = Contacts.of(np.concatenate([foot.initial_s for foot in feet.values()]), left)
    final = Contacts.of(np.concatenate([foot.final_s for foot in feet.values()]), left)
    return initial, final.only(np.isfinite(final.t))


def foot_step_s(feet: Mapping[Side, FootTrack]) -> float:
    return float(median(np.concatenate([np.diff(foot.initial_s) for foot in feet.values()]))) / 2


def foot_heading_deg(feet: Mapping[Side, FootTrack], time_s: Floats) -> Floats:
    """The mean direction of the feet, each of which turns evenly from one rest to the next."""
    return np.mean([np.interp(time_s, foot.rests_s, foot.heading_deg) for foot in feet.values()], axis=0)


def unsound_finding(side: Side) -> Finding:
    site = f"{side}_foot"
    text = Text(
        "The sensor at this site missed steps, so the other sensors were used instead: {site}. Check that it is "
        "switched on and fixed firmly to the foot.",
        site=SITES[site],
    )
    return Finding("foot_unusable", "warning", text, site)


def short_finding(side: Side) -> Finding:
    site = f"{side}_foot"
    text = Text(
        "The sensor at this site measures much shorter strides than the other foot's, so only the other was used for "
        "distance: {site}. Check that it is fixed firmly to the foot.",
        site=SITES[site],
    )
    return Finding("foot_distance_short", "warning", text, site)


def _share_near(moments: Floats, contacts: Floats, reach_s: float) -> float:
    return float(np.mean(np.searchsorted(contacts, moments + reach_s) > np.searchsorted(contacts, moments - reach_s)))
