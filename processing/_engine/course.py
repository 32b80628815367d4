"""The course of the test: contacts and heading laid out as turns, walks and strides."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing._engine import distance, foot_events
from processing._engine.contacts import Contacts
from processing._engine.corrections import Review
from processing._engine.series import Mask
from processing._engine.steps import Steps
from processing._engine.strides import StrideTable, pair_strides, steady_strides
from processing._engine.turns import find_turns
from processing._engine.walks import containing, real_walks, straight_parts, walked_turns, without_errands
from processing._findings import Finding
from processing._recording import Floats, Recording, Span
from processing._result import Stride, Turn
from processing._settings import Settings
from processing._trial import Trial


@dataclass(frozen=True, eq=False)
class Course:
    """`turns` leaves out those that are no part of the test; `all_turns` has them too."""

    contacts: Contacts
    turns: list[Turn]
    all_turns: list[Turn]
    walks: list[Span]
    table: StrideTable
    steady: Mask
    foot_lengths_m: Floats
    findings: list[Finding]

    def strides(self, lengths_m: Floats) -> list[Stride]:
        table = self.table
        walks = containing(self.walks, table.start, table.end)
        columns = (table.start, table.end, table.left, walks, self.steady, lengths_m)
        return [
            Stride(
                start=start,
                end=end,
                side="left" if left else "right",
                walk=walk if walk >= 0 else None,
                steady=steady,
                parameters={"stride_length": length, "speed": length / (end - start)} if length > 0 else {},
            )
            for start, end, left, walk, steady, length in zip(*(column.tolist() for column in columns), strict=True)
        ]


def lay_out(recording: Recording, steps: Steps, heading_deg: Floats, gaps: Sequence[Span], review: Review) -> Course:
    """Contacts and turns are corrected first, so that walks and strides follow from the reviewer's version."""
    contacts = review.contacts(steps.initial)
    found = find_turns(heading_deg, recording.rate_hz, steps.step_s)
    turns = review.turns(found, heading_deg, recording.rate_hz)
    table = pair_strides(contacts, steps.step_s, gaps, recording.duration_s)
    foot_lengths_m, findings = _foot_lengths(table, steps)
    parts = straight_parts(contacts, turns, steps.step_s)
    steady = steady_strides(table, containing(parts, table.start, table.end), steps.trunk, foot_lengths_m)
    walks = without_errands(real_walks(parts, turns, table, steady))
    steady &= containing(walks, table.start, table.end) >= 0
    idle = set(found).difference(walked_turns(turns, walks, contacts))
    walked = [turn for turn in turns if turn not in idle]
    return Course(contacts, walked, turns, walks, table, steady, foot_lengths_m, findings)


def stride_lengths(course: Course, steps: Steps, trial: Trial, settings: Settings) -> tuple[str | None, Floats]:
    """The source and the lengths, NaN where unknown. All take one source, so that their mean has one meaning."""
    table, leg_m = course.table, distance.sensor_height_m(trial)
    if len(table):
        if settings.distance == "auto" and np.isfinite(course.foot_lengths_m).mean() > 0.5:
            return "feet", course.foot_lengths_m
        if settings.distance != "walkway" and leg_m and steps.trunk and steps.trunk.site == "lumbar":
            return "lumbar", distance.from_lumbar(table, course.contacts, steps.trunk, leg_m, steps.late_s)
        if trial.walkway_m and course.walks:
            speeds = distance.walkway_speeds(course.walks, course.all_turns, course.contacts.t, trial.walkway_m)
            return "walkway", distance.from_walkway(table, course.walks, speeds)
    return None, np.full(len(table), np.nan)


def doubts(source: str | None, lengths_m: Floats, course: Course, steps: Steps, trial: Trial) -> list[Finding]:
    """What speaks against the lengths. Those from the walkway are only as right as the protocol fits the recording."""
    if source == "lumbar" and distance.too_brisk(steps.step_s, trial):
        return [distance.TOO_BRISK]
    if source != "walkway":
        return []
    sensed_m = course.foot_lengths_m
    if np.isnan(sensed_m).all() and steps.trunk:
        leg_m = distance.sensor_height_m(trial) or distance.MIDDLING_SENSOR_HEIGHT_M
        sensed_m = distance.from_lumbar(course.table, course.contacts, steps.trunk, leg_m, steps.late_s)
    return distance.walkway_misfit(lengths_m[course.steady], sensed_m[course.steady], trial)


def _foot_lengths(table: StrideTable, steps: Steps) -> tuple[Floats, list[Finding]]:
    lengths = distance.from_feet(table, steps.feet)
    if short := distance.short_foot(table, lengths):
        others = {side: foot for side, foot in steps.feet.items() if side != short}
        return distance.from_feet(table, others), [foot_events.short_finding(short)]
    return lengths, []
