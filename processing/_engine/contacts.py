"""Foot contacts as arrays, and the bouts that they fall into."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from processing._engine.series import Indexes, Mask
from processing._recording import Floats
from processing._result import Contact

LONGEST_STEP = 2.5
"""In typical steps. A longer wait for the next contact is a pause."""


@dataclass(frozen=True, eq=False)
class Contacts:
    """Times in seconds, in order, each with its side."""

    t: Floats
    left: Mask

    @classmethod
    def of(cls, t: Floats, left: Mask) -> Self:
        order = np.argsort(t, kind="stable")
        return cls(t[order], left[order])

    @classmethod
    def none(cls) -> Self:
        return cls(np.empty(0), np.empty(0, dtype=bool))

    def __len__(self) -> int:
        return len(self.t)

    def only(self, chosen: Mask | Indexes) -> Self:
        return type(self)(self.t[chosen], self.left[chosen])

    @property
    def steps_apart(self) -> int:
        """Steps from one contact to the next: 2 if only one foot was followed."""
        return 1 if self.left.any() and not self.left.all() else 2

    def longest_wait_s(self, step_s: float) -> float:
        return (LONGEST_STEP + self.steps_apart - 1) * step_s

    def bouts(self, step_s: float) -> Indexes:
        """For each contact, the number of pauses before it."""
        return np.cumsum(np.diff(self.t, prepend=self.t[:1]) > self.longest_wait_s(step_s))

    def as_tuple(self) -> tuple[Contact, ...]:
        return tuple(
            Contact(t, "left" if left else "right") for t, left in zip(self.t.tolist(), self.left.tolist(), strict=True)
        )
