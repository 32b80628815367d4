"""A reviewer's corrections, laid over what was detected. Each finds its target by time."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from processing._engine.contacts import Contacts
from processing._engine.series import at, moving_mean
from processing._findings import Finding
from processing._recording import Floats
from processing._result import Stride, Turn, Walk
from processing._text import Text
from processing._trial import Correction

REACH_STEPS = 0.4
"""How far a contact may lie from where the reviewer saw it, for instance under another method version."""


class Review:
    """Applies corrections in the order in which they were made, and remembers those that found no target."""

    def __init__(self, corrections: Iterable[Correction], duration_s: float, step_s: float) -> None:
        self._duration_s, self._step_s = duration_s, step_s
        self._corrections = list(corrections)
        self._applied: set[int] = set()

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(
            Finding(
                "correction_unmatched",
                "warning",
                Text(
                    "The correction at {t:.2f} s fits nothing that was found there, so it was not applied. Review it.",
                    t=correction.t,
                ),
            )
            for index, correction in enumerate(self._corrections)
            if index not in self._applied
        )

    def contacts(self, contacts: Contacts) -> Contacts:
        for index, correction in self._of_kind("add_contact", "move_contact", "remove_contact"):
            if (corrected := self._contact_changed(contacts, correction)) is not None:
                contacts = corrected
                self._applied.add(index)
        return contacts

    def turns(self, turns: Sequence[Turn], heading_deg: Floats, rate_hz: float) -> list[Turn]:
        """An added or moved turn takes the place of any that it overlaps."""
        turns = list(turns)
        for index, correction in self._of_kind("add_turn", "move_turn", "remove_turn"):
            others = [turn for turn in turns if not turn.start <= correction.t <= turn.end]
            if correction.kind != "add_turn" and len(others) == len(turns):
                continue
            if correction.kind != "remove_turn":
                added = self._turn(correction, heading_deg, rate_hz)
                if added is None:
                    continue
                others = turns if correction.kind == "add_turn" else others
                others = [*(turn for turn in others if turn.end <= added.start or turn.start >= added.end), added]
            turns = sorted(others, key=lambda turn: turn.start)
            self._applied.add(index)
        return turns

    def walks(self, walks: Sequence[Walk]) -> tuple[Walk, ...]:
        walks = list(walks)
        for index, correction in self._of_kind("exclude_walk"):
            for row, walk in enumerate(walks):
                if walk.start <= correction.t <= walk.end:
                    walks[row] = replace(walk, excluded=True)
                    self._applied.add(index)
        return tuple(walks)

    def strides(self, strides: Sequence[Stride]) -> tuple[Stride, ...]:
        """Left and right strides overlap; without a side, the one whose middle is nearest is meant."""
        strides = list(strides)
        for index, correction in self._of_kind("exclude_stride"):
            fitting = [
                (abs((stride.start + stride.end) / 2 - correction.t), row)
                for row, stride in enumerate(strides)
                if stride.start <= correction.t <= stride.end and correction.side in (None, stride.side)
            ]
            if fitting:
                row = min(fitting)[1]
                strides[row] = replace(strides[row], steady=False)
                self._applied.add(index)
        return tuple(strides)

    def _of_kind(self, *kinds: str) -> list[tuple[int, Correction]]:
        return [(index, correction) for index, correction in enumerate(self._corrections) if correction.kind in kinds]

    def _contact_changed(self, contacts: Contacts, correction: Correction) -> Contacts | None:
        """A contact that is added where one is found now replaces it, so that it never counts twice."""
        distance = np.abs(contacts.t - correction.t)
        reach_s = REACH_STEPS * self._step_s * (0.5 if correction.kind == "add_contact" else 1)
        target = int(distance.argmin()) if (distance <= reach_s).any() else None
        if target is None and correction.kind != "add_contact":
            return None
        others = contacts.only(np.arange(len(contacts)) != target)
        if correction.kind == "remove_contact":
            return others
        t = correction.t if correction.kind == "add_contact" else correction.start
        if t is None or not 0 <= t <= self._duration_s:
            return None
        if correction.side:
            left = correction.side == "left"
        elif target is not None:
            left = bool(contacts.left[target])
        else:
            left = not (len(contacts) and contacts.left[distance.argmin()])
        return Contacts.of(np.append(others.t, t), np.append(others.left, left))

    def _turn(self, correction: Correction, heading_deg: Floats, rate_hz: float) -> Turn | None:
        start, end = correction.start, correction.end
        if start is None or end is None or not 0 <= start < min(end, self._duration_s):
            return None
        end = min(end, self._duration_s)
        course = moving_mean(heading_deg, 2 * self._step_s * rate_hz)
        before, after = at(course, np.array([start - self._step_s, end + self._step_s]) * rate_hz)
        return Turn(start, end, float(after - before))
