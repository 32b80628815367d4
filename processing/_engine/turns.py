"""Turns, from the heading over time."""

import numpy as np

from processing._engine.series import moving_mean, runs, smooth
from processing._recording import Floats
from processing._result import Turn

SMALLEST_TURN_DEG = 45.0
TURNING_DEG_PER_STEP = 4.0
HESITATION_STEPS = 3.0
EDGE_DEG = 10.0


def find_turns(heading_deg: Floats, rate_hz: float, step_s: float) -> list[Turn]:
    """Every change of direction by 45° or more.

    The mean over one stride cancels the trunk's own twisting, whatever its size, and leaves the walker's course.
    A turn is a stretch in which the course keeps changing to one side. Its speed counts per step, not per second, so
    that the 20 s turn of a slow walker is found like the half-second spin of a child.
    """
    step = step_s * rate_hz
    course = smooth(moving_mean(heading_deg, 2 * step), 0.25 * step)
    deg_per_step = np.gradient(course) * step
    detail = smooth(heading_deg, 0.25 * step)
    turns = []
    for sign in (1, -1):
        for first, last in _stretches(sign * course, sign * deg_per_step, step):
            angle = course[last] - course[first]
            if sign * angle >= SMALLEST_TURN_DEG:
                start, end = _edges(sign * (detail[first : last + 1] - course[first]), abs(angle))
                turns.append(Turn((first + start) / rate_hz, (first + end) / rate_hz, float(angle)))
    return sorted(turns, key=lambda turn: turn.start)


def _stretches(course: Floats, deg_per_step: Floats, step: float) -> list[tuple[int, int]]:
    """The first and last sample of each rise of the course. A short hesitation does not end one."""
    stretches: list[tuple[int, int]] = []
    for first, stop in runs(deg_per_step > TURNING_DEG_PER_STEP).tolist():
        last = stop - 1
        if course[last] - course[first] < 2 * EDGE_DEG:
            continue
        if stretches:
            start, end = stretches[-1]
            unfinished = course[last] - course[start] < 225
            if unfinished and first - end < HESITATION_STEPS * step and course[first] > course[end] - EDGE_DEG:
                stretches[-1] = (start, last)
                continue
        stretches.append((first, last))
    return stretches


def _edges(turned_deg: Floats, angle_deg: float) -> tuple[int, int]:
    """Where the heading leaves the old direction for good, and where it first reaches the new one."""
    middle = int(np.argmax(turned_deg >= angle_deg / 2))
    before = np.flatnonzero(turned_deg[:middle] < EDGE_DEG)
    after = np.flatnonzero(turned_deg[middle:] > angle_deg - EDGE_DEG)
    return int(before[-1]) if len(before) else 0, middle + int(after[0]) if len(after) else len(turned_deg) - 1
