"""Turns, from the heading over time."""

from collections.abc import Iterator

import numpy as np

from processing._engine.series import moving_mean, slope, smooth
from processing._recording import Floats
from processing._result import Turn
from processing._runs import runs

SMALLEST_TURN_DEG = 45.0
TURNING_DEG_PER_STEP = 4.0
HESITATION_STEPS = 4.0
U_TURN_DEG = (120.0, 225.0)
SLACKENED = 0.3
"""Of the peak rate."""
EDGE_DEG = 10.0
TAIL_SHARE, TAIL_STEPS = 0.15, (0.2, 0.75)
"""A turn eases in and out. It has begun this share of its time before it shows as `EDGE_DEG`, within these limits."""


def find_turns(heading_deg: Floats, rate_hz: float, step_s: float) -> list[Turn]:
    """Every change of direction by 45° or more.

    The mean over one stride cancels the trunk's own twisting, whatever its size, and leaves the walker's course.
    A turn is a stretch in which the course keeps changing to one side. Its speed counts per step, not per second, so
    that the 20 s turn of a slow walker is found like the half-second spin of a child.
    """
    step = step_s * rate_hz
    detail = smooth(heading_deg, 0.25 * step)
    course = moving_mean(detail, 2 * step)
    turns: list[Turn] = []
    found = [(*stretch, sign) for sign in (1, -1) for stretch in _stretches(sign * course, step)]
    for first, last, sign in sorted(found):
        angle = float(course[last] - course[first])
        if sign * angle >= SMALLEST_TURN_DEG:
            start, end = _edges(sign * (detail[first : last + 1] - course[first]), abs(angle))
            tail = min(max(TAIL_SHARE * (end - start), TAIL_STEPS[0] * step), TAIL_STEPS[1] * step)
            start_s = max((first + start - tail) / rate_hz, turns[-1].end if turns else 0.0)
            end_s = min(first + end + tail, len(course) - 1) / rate_hz
            if start_s < end_s:
                turns.append(Turn(float(start_s), float(end_s), angle))
    return turns


def _stretches(course: Floats, step: float) -> list[tuple[int, int]]:
    """The first and last sample of each rise of the course. A hesitation does not end a U-turn that is half done."""
    stretches: list[tuple[int, int]] = []
    for first, last in _rises(course, slope(course) * step):
        if course[last] - course[first] < 2 * EDGE_DEG:
            continue
        if stretches:
            start, end = stretches[-1]
            half_done = course[end] - course[start] < 160 and course[last] - course[start] < U_TURN_DEG[1]
            if half_done and first - end < HESITATION_STEPS * step and course[first] > course[end] - EDGE_DEG:
                stretches[-1] = (start, last)
                continue
        stretches.append((first, last))
    return stretches


def _rises(course: Floats, deg_per_step: Floats) -> Iterator[tuple[int, int]]:
    """On an oval path the course never quite settles, so a rise of more than one U-turn is cut where it slackens."""
    for first, stop in runs(deg_per_step > TURNING_DEG_PER_STEP).tolist():
        rate, start = deg_per_step[first:stop], first
        for low, high in runs(rate < SLACKENED * rate.max()).tolist():
            cut = first + low + int(rate[low:high].argmin())
            if min(course[cut] - course[start], course[stop - 1] - course[cut]) > U_TURN_DEG[0]:
                yield start, cut
                start = cut
        yield start, stop - 1


def _edges(turned_deg: Floats, angle_deg: float) -> tuple[int, int]:
    """Where the heading leaves the old direction for good, and where it first reaches the new one."""
    middle = int(np.argmax(turned_deg >= angle_deg / 2))
    before = np.flatnonzero(turned_deg[:middle] < EDGE_DEG)
    after = np.flatnonzero(turned_deg[middle:] > angle_deg - EDGE_DEG)
    return int(before[-1]) if len(before) else 0, middle + int(after[0]) if len(after) else len(turned_deg) - 1
