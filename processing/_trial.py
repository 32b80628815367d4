"""What is known about a test besides its signals."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from processing._sites import Side

CorrectionKind = Literal[
    "exclude_walk",
    "exclude_stride",
    "add_contact",
    "move_contact",
    "remove_contact",
    "add_turn",
    "move_turn",
    "remove_turn",
]


@dataclass(frozen=True)
class Correction:
    """A reviewer's change to the detected events.

    It names its target by time, not by index, so that it carries over to another method version.
    `t` is a moment inside the walk, stride or turn, or the contact's own time. `start` is a moved contact's
    new time; `start` and `end` are the bounds of an added or moved turn. `side` belongs to contacts and strides.
    """

    kind: CorrectionKind
    t: float
    start: float | None = None
    end: float | None = None
    side: Side | None = None


@dataclass(frozen=True)
class Trial:
    """The walker, the protocol and the review. `passes` counts straight walks: three times back and forth is 6."""

    height_m: float | None = None
    sensor_height_m: float | None = None
    mass_kg: float | None = None
    affected_side: Side | None = None
    standing_angles_deg: Mapping[str, float] = field(default_factory=dict)
    test: Literal["walk", "six_minute"] = "walk"
    walkway_m: float | None = None
    passes: int | None = None
    expected_sites: tuple[str, ...] = ()
    corrections: tuple[Correction, ...] = ()
