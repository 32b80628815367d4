"""Walks: the straight parts between turns."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from processing._engine.contacts import LONGEST_STEP, Contacts
from processing._engine.likeness import FEWEST_CONTACTS
from processing._engine.series import Indexes, Mask, median, overlaps
from processing._engine.strides import StrideTable
from processing._engine.turns import U_TURN_DEG
from processing._recording import Floats, Span
from processing._result import Turn

SWING_STEPS = 0.75
LONGEST_PAUSE_S = 15.0
"""After a longer halt, the walking that follows is a new piece of the test."""
FEWEST_OF_A_SERIES = 3
ERRAND_SHARE = 0.6
"""Of the usual walk's time."""
STEPS_OF_WALKING = 8
"""So many steps are walking even if no straight walk holds them."""


def straight_parts(contacts: Contacts, turns: Sequence[Turn], step_s: float) -> list[Span]:
    """Each runs from the end of a turn or the first lift of a foot, to the next turn or the last contact.

    A short pause stays inside its walk, so that one length of the walkway is one walk. Stray steps belong to none.
    """
    bouts = contacts.bouts(step_s)
    t = contacts.t[np.bincount(bouts)[bouts] * contacts.steps_apart >= FEWEST_CONTACTS]
    t = t[~overlaps(t, t, [(turn.start, turn.end) for turn in turns])]
    if not len(t):
        return []
    turn_starts, turn_ends = [*(turn.start for turn in turns), np.inf], [-np.inf, *(turn.end for turn in turns)]
    turns_before = np.searchsorted(turn_starts, t)
    breaks = np.flatnonzero((np.diff(turns_before) > 0) | (np.diff(t) > LONGEST_PAUSE_S)) + 1
    wait_s = contacts.longest_wait_s(step_s)
    parts = []
    for first, stop in zip([0, *breaks], [*breaks, len(t)], strict=True):
        start, end = float(t[first]), float(t[stop - 1])
        turned, turning = turn_ends[turns_before[first]], turn_starts[turns_before[first]]
        start = turned if start - turned < wait_s else max(start - SWING_STEPS * step_s, 0.0)
        parts.append((start, turning if turning - end < wait_s else end))
    return parts


def containing(spans: Sequence[Span], start: Floats, end: Floats) -> Indexes:
    """The index of the span that holds each interval, or -1."""
    starts, ends = np.reshape([*spans, (np.inf, -np.inf)], (-1, 2)).T
    index = np.searchsorted(starts, start, side="right") - 1
    return np.where(end <= ends[index], index, -1)


def real_walks(parts: Sequence[Span], turns: Sequence[Turn], strides: StrideTable, steady: Mask) -> list[Span]:
    """Those with a steady stride. Between two turns any stride will do, so that a short length still counts."""
    part = containing(parts, strides.start, strides.end)
    with_steady, with_any = set(part[steady].tolist()), set(part.tolist())
    starts, ends = {turn.start for turn in turns}, {turn.end for turn in turns}
    return [
        (start, end)
        for index, (start, end) in enumerate(parts)
        if index in with_steady or (index in with_any and start in ends and end in starts)
    ]


def without_errands(walks: Sequence[Span]) -> list[Span]:
    """Walking to the start, or back to the chair, is a short walk on its own, long before or after a series."""
    start, end = np.reshape(walks, (-1, 2)).T
    near = start[1:] - end[:-1] <= LONGEST_PAUSE_S
    series = np.flatnonzero(near)
    if len(series) + 1 < FEWEST_OF_A_SERIES:
        return list(walks)
    index = np.arange(len(walks))
    outside = (index < series[0]) | (index > series[-1] + 1)
    errand = outside & (end - start < ERRAND_SHARE * median((end - start)[~outside]))
    return list(compress(walks, ~errand))


def walked_turns(turns: Sequence[Turn], walks: Sequence[Span], contacts: Contacts) -> list[Turn]:
    """The turns that walking leads into and out of, U-turns at the end of a length, and circles.

    Turning to face the walkway before the first walk, or the examiner once stopped, is no turn of the test. Nor is
    turning round after a single way out and back: only in a series does a turn belong to every length.
    """
    start, end = np.reshape([(turn.start, turn.end) for turn in turns], (-1, 2)).T

    def walking(since: Floats, until: Floats) -> Mask:
        steps = (np.searchsorted(contacts.t, until) - np.searchsorted(contacts.t, since)) * contacts.steps_apart
        return (steps >= STEPS_OF_WALKING) | overlaps(since, until, walks)

    linking = walking(start - LONGEST_PAUSE_S, start) & walking(end, end + LONGEST_PAUSE_S)
    angle = np.abs([turn.angle_deg for turn in turns])
    circling = (angle > U_TURN_DEG[1]) & walking(start, end)
    ends = {until for _, until in (walks if len(walks) >= FEWEST_OF_A_SERIES else walks[:-1])}
    later_starts = {since for since, _ in walks[1:]}
    adjoining = np.array([turn.start in ends or turn.end in later_starts for turn in turns], dtype=bool)
    return list(compress(turns, linking | circling | (adjoining & (angle > U_TURN_DEG[0]) & (angle <= U_TURN_DEG[1]))))


def moving_time_s(walks: Sequence[Span], contact_s: Floats, step_s: float) -> Floats:
    """Each walk's duration, in which a pause counts as one step."""
    waits = np.diff(contact_s)
    paused = np.flatnonzero(waits > (LONGEST_STEP + 0.5) * step_s)
    walk = containing(walks, contact_s[paused], contact_s[paused + 1])
    lost = np.bincount(walk + 1, waits[paused] - step_s, len(walks) + 1)[1:]
    return np.array([end - start for start, end in walks]) - lost
