"""When the walker stood, walked, turned and stepped."""

from collections.abc import Mapping, Sequence

import numpy as np

from processing._engine import distance, foot_events
from processing._engine.contacts import Contacts
from processing._engine.corrections import Review
from processing._engine.gait import Gait, Motion
from processing._engine.series import Mask
from processing._engine.standing import find_standing
from processing._engine.steps import TRUNK_SITES, Steps, find_steps
from processing._engine.strides import StrideTable, pair_strides, steady_strides
from processing._engine.trunk_signals import TrunkSignals, trunk_signals
from processing._engine.turns import find_turns
from processing._engine.walks import containing, real_walks, straight_parts, walked_turns
from processing._findings import Finding
from processing._recording import Floats, Recording, Span
from processing._result import Stride, Turn, Walk
from processing._settings import Settings
from processing._text import Text
from processing._trial import Trial

SPINE_SITES = (*TRUNK_SITES, "thoracic", "head")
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
    contacts = review.contacts(steps.initial)
    heading_deg = _heading_deg(steps, recording)
    found_turns = find_turns(heading_deg, recording.rate_hz, steps.step_s)
    turns = review.turns(found_turns, heading_deg, recording.rate_hz)

    table = pair_strides(contacts, steps.step_s, gaps, recording.duration_s)
    foot_lengths = distance.from_feet(table, steps.feet)
    parts = straight_parts(contacts, turns, steps.step_s)
    steady = steady_strides(table, containing(parts, table.start, table.end), steps.trunk, foot_lengths)
    spans = real_walks(parts, turns, table, steady)
    source, lengths = _lengths(foot_lengths, table, contacts, spans, turns, steps, trial, settings)
    walks = review.walks([Walk(*span) for span in spans])
    strides = review.strides(_strides(table, spans, steady, lengths))
    idle_turns = set(found_turns).difference(walked_turns(turns, spans, contacts))

    spine = _spine(steps, recording, motions)
    findings = [foot_events.unsound_finding(side) for side in unsound if steps.source]
    if not walks:
        heard = feet or motions.keys() & TRUNK_SITES
        text = _NO_STRAIGHT_WALK if strides else _NO_STEPS if heard else _NO_SENSOR
        findings.append(Finding("no_walking", "error", text))
    return Gait(
        initial_contacts=contacts.as_tuple(),
        final_contacts=steps.final.as_tuple(),
        turns=tuple(turn for turn in turns if turn not in idle_turns),
        walks=walks,
        strides=strides,
        standing=_standing(recording, motions, spine, spans, gaps),
        forward={site: trunk.forward for site, trunk in spine.items()},
        sources={name: site for name, site in (("events", steps.source), ("distance", source)) if site},
        findings=(*findings, *review.findings),
        signals=_trunk_plots(steps, motions)
        | {f"{side}_foot_pitch_rate": np.degrees(foot.pitch_radps) for side, foot in feet.items()}
        | ({"heading": heading_deg} if steps.source else {}),
    )


def _gaps(recording: Recording, unused: set[str]) -> list[Span]:
    labels = {sensor.label for site, sensor in recording.by_site.items() if site not in unused}
    return [span for label, span in recording.gaps if label in labels]


def _heading_deg(steps: Steps, recording: Recording) -> Floats:
    if steps.trunk:
        return np.degrees(steps.trunk.heading_rad)
    time_s = np.arange(recording.samples) / recording.rate_hz
    return foot_events.foot_heading_deg(steps.feet, time_s) if steps.feet else np.zeros_like(time_s)


def _lengths(
    foot_lengths: Floats,
    table: StrideTable,
    contacts: Contacts,
    walks: Sequence[Span],
    turns: Sequence[Turn],
    steps: Steps,
    trial: Trial,
    settings: Settings,
) -> tuple[str | None, Floats]:
    """All strides take one source, so that their mean has one meaning."""
    if not len(table):
        return None, foot_lengths
    if settings.distance == "auto" and np.isfinite(foot_lengths).mean() > 0.5:
        return "feet", foot_lengths
    leg_m = distance.sensor_height_m(trial)
    if settings.distance != "walkway" and leg_m and steps.trunk and steps.trunk.site == "lumbar":
        return "lumbar", distance.from_lumbar(table, contacts, steps.trunk, leg_m)
    if trial.walkway_m and walks:
        speeds = distance.walkway_speeds(walks, turns, contacts.t, trial.walkway_m)
        return "walkway", distance.from_walkway(table, walks, speeds)
    return None, np.full(len(table), np.nan)


def _strides(table: StrideTable, walks: Sequence[Span], steady: Mask, lengths: Floats) -> list[Stride]:
    columns = (table.start, table.end, table.left, containing(walks, table.start, table.end), steady, lengths)
    return [
        Stride(
            start=start,
            end=end,
            side="left" if left else "right",
            walk=walk if walk >= 0 else None,
            steady=is_steady,
            parameters={"stride_length": length, "speed": length / (end - start)} if length > 0 else {},
        )
        for start, end, left, walk, is_steady, length in zip(*(column.tolist() for column in columns), strict=True)
    ]


def _spine(steps: Steps, recording: Recording, motions: Mapping[str, Motion]) -> dict[str, TrunkSignals]:
    """The sensors along the spine that move with the walk."""
    if not steps.source:
        return {}
    trunks = (
        steps.trunk
        if steps.trunk and steps.trunk.site == site
        else trunk_signals(site, recording.by_site[site], motions[site], recording.rate_hz, steps.step_s)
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


def _trunk_plots(steps: Steps, motions: Mapping[str, Motion]) -> dict[str, Floats]:
    """Without walking there is no forward, but a reviewer can still be shown that nothing bounced."""
    if steps.trunk:
        return {"trunk_acc_vt": steps.trunk.vt_mps2, "trunk_acc_ap": steps.trunk.ap_mps2}
    site = next((site for site in TRUNK_SITES if site in motions), None)
    return {"trunk_acc_vt": motions[site].world_acc_mps2[:, 2]} if site else {}
