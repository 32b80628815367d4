"""When the walker stood, walked, turned and stepped."""

from collections.abc import Mapping, Sequence

import numpy as np

from processing._engine import foot_events
from processing._engine.bearing import take_bearing
from processing._engine.corrections import Review
from processing._engine.course import Course, doubts, lay_out, stride_lengths
from processing._engine.feet import FootTrack
from processing._engine.focus import around
from processing._engine.gait import Gait, Motion
from processing._engine.standing import find_standing
from processing._engine.steps import Steps, find_steps
from processing._engine.trunk_signals import TrunkSignals, trunk_signals
from processing._findings import Finding
from processing._recording import Floats, Recording, Span
from processing._result import Walk
from processing._settings import Settings
from processing._sites import SITES, SPINE_SITES, TRUNK_SITES, Side
from processing._text import Text
from processing._trial import Trial

SHORTEST_RECORDING_S = 1.0

_NO_STEPS = Text(
    "No walking was found in this recording. Check that it is the right file and that the sensors were worn, or "
    "repeat the test."
)
_NO_STRAIGHT_WALK = Text(
    "Steps were found, but no straight walk of even strides. Repeat the test with at least six steps in a line."
)
_NO_SENSOR = Text(
    "Walking can only be found with a working sensor on the lower back, the sternum or a foot, and there is none. "
    "Check where the sensors were placed, or repeat the test."
)


def detect(recording: Recording, motions: Mapping[str, Motion], trial: Trial, settings: Settings) -> Gait:
    if recording.duration_s < SHORTEST_RECORDING_S:
        return Gait(findings=(Finding("no_walking", "error", _NO_STEPS),))
    feet = foot_events.tracked_feet(recording, motions)
    steps = find_steps(recording, motions, feet, settings)
    unsound = [side for side in feet if side not in steps.feet]
    gaps = _gaps(recording, unused={f"{side}_foot" for side in unsound})
    review = Review(trial.corrections, recording.duration_s, steps.step_s)
    spine = _spine(steps, recording, motions)
    bearing = take_bearing(steps, spine, recording)
    spine = {site: trunk for site, trunk in spine.items() if site not in bearing.astray}
    course = lay_out(recording, steps, bearing.heading_deg, gaps, review)
    source, lengths_m = stride_lengths(course, steps, trial, settings)
    walks = review.walks([Walk(*span) for span in course.walks])
    strides = review.strides(course.strides(lengths_m))
    return Gait(
        initial_contacts=course.contacts.as_tuple(),
        final_contacts=steps.final.as_tuple(),
        turns=tuple(course.turns),
        walks=walks,
        strides=strides,
        standing=_standing(recording, motions, spine, course.walks, gaps),
        forward={site: trunk.forward for site, trunk in spine.items()},
        sources={name: site for name, site in (("events", steps.source), ("distance", source)) if site},
        findings=(
            *(foot_events.unsound_finding(side) for side in unsound if steps.source),
            *bearing.findings,
            *(_forward_assumed(site) for site, trunk in spine.items() if trunk.forward_assumed and walks),
            *course.findings,
            *doubts(source, lengths_m, course, steps, trial),
            *([] if walks else [_no_walking(course, has_sensor=bool(feet or motions.keys() & TRUNK_SITES))]),
            *review.findings,
        ),
        signals=_plots(steps, motions, feet, bearing.heading_deg),
    )


def _no_walking(course: Course, *, has_sensor: bool) -> Finding:
    text = _NO_STRAIGHT_WALK if len(course.table) else _NO_STEPS if has_sensor else _NO_SENSOR
    return Finding("no_walking", "error", text)


def _gaps(recording: Recording, unused: set[str]) -> list[Span]:
    labels = {sensor.label for site, sensor in recording.by_site.items() if site not in unused}
    return [span for label, span in recording.gaps if label in labels]


def _forward_assumed(site: str) -> Finding:
    text = Text(
        "The walk does not show which side of this sensor faces forward: {site}. The likelier side was taken, so "
        "the signs of its roll and pitch may be reversed. A walk with a start and a turn settles it.",
        site=SITES[site],
    )
    return Finding("forward_assumed", "info", text, site)


def _spine(steps: Steps, recording: Recording, motions: Mapping[str, Motion]) -> dict[str, TrunkSignals]:
    """The sensors along the spine that move with the walk."""
    if not steps.source:
        return {}
    during = around(steps.initial.t, steps.step_s, recording)
    trunks = (
        steps.trunk
        if steps.trunk and steps.trunk.site == site
        else trunk_signals(site, recording.by_site[site], motions[site], recording.rate_hz, steps.step_s, during)
        for site in SPINE_SITES
        if site in motions
    )
    return {trunk.site: trunk for trunk in trunks if trunk.bounces}


def _standing(
    recording: Recording,
    motions: Mapping[str, Motion],
    spine: Mapping[str, TrunkSignals],
    walks: Sequence[Span],
    gaps: Sequence[Span],
) -> Span | None:
    """The trunk must be still; the head may look about. Without a trunk sensor, all others must be still."""
    sites = [site for site in TRUNK_SITES if site in motions] or list(motions)
    sensors = [(recording.by_site[site], motions[site], spine[site].up if site in spine else None) for site in sites]
    return find_standing(sensors, recording.rate_hz, walks, gaps) if sensors else None


def _plots(
    steps: Steps, motions: Mapping[str, Motion], feet: Mapping[Side, FootTrack], heading_deg: Floats
) -> dict[str, Floats]:
    """Without walking there is no forward, but a reviewer can still be shown that nothing bounced."""
    plots = {f"{side}_foot_pitch_rate": np.degrees(foot.pitch_radps) for side, foot in feet.items()}
    if steps.trunk:
        plots |= {"trunk_acc_vt": steps.trunk.vt_mps2, "trunk_acc_ap": steps.trunk.ap_mps2}
    elif site := next((site for site in TRUNK_SITES if site in motions), None):
        plots["trunk_acc_vt"] = motions[site].world_acc_mps2[:, 2]
    return plots | ({"heading": heading_deg} if steps.source else {})
