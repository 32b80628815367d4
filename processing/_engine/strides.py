"""Strides from contacts, and which of them are steady."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.likeness import correlation, shapes
from processing._engine.series import Indexes, Mask, at, median, overlaps
from processing._engine.trunk_signals import TrunkSignals
from processing._recording import Floats, Span

STRIDE_STEPS = (0.8, 4.5)
"""How short and how long a stride can be, in typical steps."""
UNDER_WAY_STEPS = 1.2
"""A contact this close to an end of the recording is no start or stop: the recording cut the walk."""
TIME_RATIO = 1.25
VIGOUR_RATIO = 1.6
SLACK_LENGTH, SLACK_VIGOUR = 0.93, 0.88
MOST_TILT_RAD = np.radians(20)
FEWEST_TO_COMPARE = 4


@dataclass(frozen=True, eq=False)
class StrideTable:
    """One row for each stride, by start. `first` is the index of its first contact.

    A `whole` stride holds the other foot's contact, if that foot was followed. One that is `under_way` has neither
    the step that sets off nor the one that stops, and keeps its distance from lost samples.
    """

    first: Indexes
    start: Floats
    end: Floats
    left: Mask
    whole: Mask
    under_way: Mask

    def __len__(self) -> int:
        return len(self.first)

    @property
    def time_s(self) -> Floats:
        return self.end - self.start


def pair_strides(contacts: Contacts, step_s: float, gaps: Sequence[Span], duration_s: float) -> StrideTable:
    """From each contact to the same foot's next, unless a pause or a gap in the signals lies between."""
    t, bouts = contacts.t, contacts.bouts(step_s)
    following = np.full(len(t), -1)
    for own in (np.flatnonzero(contacts.left), np.flatnonzero(~contacts.left)):
        following[own[:-1]] = own[1:]
    first = np.flatnonzero(following >= 0)
    last = following[first]
    steps = (t[last] - t[first]) / step_s
    kept = (bouts[first] == bouts[last]) & (last - first <= 2) & (steps > STRIDE_STEPS[0]) & (steps < STRIDE_STEPS[1])
    kept &= ~overlaps(t[first], t[last], gaps)
    first, last = first[kept], last[kept]
    margin_s = UNDER_WAY_STEPS * contacts.steps_apart * step_s
    sets_off = (np.diff(bouts, prepend=-1) > 0) & (t > margin_s)
    stops = (np.diff(bouts, append=len(t)) > 0) & (t < duration_s - margin_s)
    return StrideTable(
        first=first,
        start=t[first],
        end=t[last],
        left=contacts.left[first],
        whole=(last - first) * contacts.steps_apart == 2,
        under_way=~(sets_off[first] | stops[last] | overlaps(t[first] - step_s, t[last] + step_s, gaps)),
    )


def steady_strides(strides: StrideTable, walk: Indexes, trunk: TrunkSignals | None, foot_length_m: Floats) -> Mask:
    """Whole strides under way on a straight walk (`walk` ≥ 0) that are like the walk's others.

    The limits are wide: they keep out stumbles, jumps, halts and handling, and leave an uneven gait its variability.
    Only at the ends of a run are they narrow. `foot_length_m` is NaN where the feet did not measure it.
    """
    steady = strides.whole & strides.under_way & (walk >= 0)
    if not steady.any():
        return steady
    rows = np.flatnonzero(steady)
    if trunk:
        outlines = shapes(trunk.outline, trunk.rate_hz, strides.start[rows], strides.end[rows], 16)
        steady[rows] = repeated = _repeated(outlines, strides.left[rows])
        rows, outlines = rows[repeated], outlines[repeated]
    walk, start, end = walk[rows], strides.start[rows], strides.end[rows]
    length = _off_median(np.log(np.maximum(foot_length_m[rows], 1e-3)), walk)
    odd = np.abs(_off_median(np.log(end - start), walk, float(np.log(median(strides.time_s))))) > np.log(TIME_RATIO)
    odd |= np.abs(length) > np.log(VIGOUR_RATIO)
    slack = length < np.log(SLACK_LENGTH)
    if trunk:
        vigour = _off_median(np.log((outlines**2).sum(axis=1) + 1e-12) / 2, walk)
        tilt = _off_median(at(trunk.tilt_rad, (start + end) / 2 * trunk.rate_hz), walk)
        odd |= (np.abs(vigour) > np.log(VIGOUR_RATIO)) | (np.abs(tilt) > MOST_TILT_RAD)
        odd |= ~_alike(outlines, strides.left[rows])
        slack = np.where(np.isnan(length), vigour < np.log(SLACK_VIGOUR), slack)
    steady[rows] = ~(odd | _at_either_end(slack, start, end))
    return steady


def _off_median(values: Floats, walk: Indexes, overall: float | None = None) -> Floats:
    """Less the median of its own walk; in a very short walk, the overall one. What is unknown stays NaN."""
    known = np.isfinite(values)
    if not known.any():
        return values
    ordered = values[known][np.lexsort((values[known], walk[known]))]
    counts = np.bincount(walk[known], minlength=walk.max() + 1)
    own = ordered[np.minimum(np.cumsum(counts) - (counts + 1) // 2, len(ordered) - 1)]
    return values - np.where(counts >= FEWEST_TO_COMPARE, own, median(ordered) if overall is None else overall)[walk]


def _at_either_end(slack: Mask, start: Floats, end: Floats) -> Mask:
    """Of the slack strides, those among the first or last two of a run: still gathering speed, or losing it."""
    broken = start[1:] > end[:-1]
    first, last = slack & np.append(True, broken), slack & np.append(broken, True)
    return first | last | (slack & (np.append(False, first[:-1]) | np.append(last[1:], False)))


def _repeated(outlines: Floats, left: Mask) -> Mask:
    """Whether a stride resembles that foot's last or next. Shuffling about does not, and must not set the medians."""
    likeness = np.ones(len(outlines))
    for own in (left, ~left):
        if np.count_nonzero(own) > 2:
            pairs = correlation(outlines[own][:-1], outlines[own][1:])
            likeness[own] = np.maximum(np.append(pairs, -1), np.append(-1, pairs))
    return likeness > min(0.6, np.sort(likeness)[3 * len(likeness) // 4] - 0.3)


def _alike(outlines: Floats, left: Mask) -> Mask:
    """Whether the trunk moves roughly as in that foot's median stride. An irregular walker is given more room."""
    likeness = np.empty(len(outlines))
    for own in (left, ~left):
        if own.any():
            likeness[own] = correlation(outlines[own], median(outlines[own]))
    return likeness > min(0.6, float(median(likeness)) - 0.3)
