"""Whose heading to believe. All parts of a body turn together, so the sensors bear each other out."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing._engine import foot_events
from processing._engine.series import at, overlaps
from processing._engine.steps import Steps
from processing._engine.trunk_signals import TrunkSignals
from processing._engine.turns import U_TURN_DEG
from processing._findings import Finding
from processing._recording import Floats, Recording
from processing._sites import FOOT_SITES, SITES, TRUNK_SITES
from processing._text import Text

REACH_CONTACTS = 12
LEAST_FOLLOWED = 0.5
"""Of the widest turn that another sensor shows."""


@dataclass(frozen=True, eq=False)
class Bearing:
    """`astray` are the trunk sensors that did not turn with the rest of the body."""

    heading_deg: Floats
    astray: tuple[str, ...] = ()

    @property
    def findings(self) -> list[Finding]:
        return [_astray_finding(site) for site in self.astray]


def take_bearing(steps: Steps, spine: Mapping[str, TrunkSignals], recording: Recording) -> Bearing:
    """From the lower back, else the sternum, else the feet. One that lost samples may have lost a turn with them."""
    headings = {site: np.degrees(spine[site].heading_rad) for site in TRUNK_SITES if site in spine}
    contact_s = steps.initial.t
    if not len(contact_s):
        return Bearing(np.zeros(recording.samples))
    broken = {site for site in recording.by_site if _lost_samples(recording, site, contact_s)}
    widest = {site: _widest_deg(heading, contact_s, recording.rate_hz) for site, heading in headings.items()}
    if steps.feet and not any(widest[site] > U_TURN_DEG[0] for site in headings.keys() - broken):
        feet = {side: foot for side, foot in steps.feet.items() if f"{side}_foot" not in broken} or steps.feet
        headings["feet"] = foot_events.foot_heading_deg(feet, np.arange(recording.samples) / recording.rate_hz)
        widest["feet"] = _widest_deg(headings["feet"], contact_s, recording.rate_hz)
        broken |= {"feet"} if broken.issuperset(set(FOOT_SITES) & recording.by_site.keys()) else set()
    most = max(widest.values(), default=0)
    astray = tuple(
        site
        for site in headings
        if site not in broken and most > U_TURN_DEG[0] and widest[site] < LEAST_FOLLOWED * most
    )
    ranked = sorted(headings, key=lambda site: (site in astray, site in broken))
    heading_deg = headings[ranked[0]] if ranked else np.zeros(recording.samples)
    return Bearing(heading_deg, tuple(site for site in astray if site in spine))


def _lost_samples(recording: Recording, site: str, contact_s: Floats) -> bool:
    gaps = recording.gaps_at(site)
    return bool(gaps) and bool(overlaps(contact_s[:1], contact_s[-1:], gaps)[0])


def _widest_deg(heading_deg: Floats, contact_s: Floats, rate_hz: float) -> float:
    """Between contacts, so that a sensor's handling before or after the walking does not count."""
    course = at(heading_deg, contact_s * rate_hz)
    reach = min(REACH_CONTACTS, len(course) - 1)
    return float(np.abs(course[reach:] - course[: len(course) - reach]).max())


def _astray_finding(site: str) -> Finding:
    text = Text(
        "The sensor at this site did not turn with the rest of the body, so its angles and accelerations are left "
        "out: {site}. Check that it is worn and that its gyroscope works.",
        site=SITES[site],
    )
    return Finding("turns_missed", "warning", text, site)
