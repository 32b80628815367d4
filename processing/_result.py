"""What an analysis returns. Times are seconds from the first sample."""

from dataclasses import asdict, dataclass, field
from typing import Any

from processing._findings import Finding, Quality, quality_of
from processing._recording import Floats
from processing._settings import Settings
from processing._sites import Side
from processing._text import Text

METHOD_VERSION = "1"
"""Raised by every change that moves a result, so that old and new values are never compared."""


@dataclass(frozen=True)
class Contact:
    t: float
    side: Side | None


@dataclass(frozen=True)
class Turn:
    """`angle_deg` is positive to the left."""

    start: float
    end: float
    angle_deg: float


@dataclass(frozen=True)
class Walk:
    """A straight part. An excluded walk stays out of the recording's means."""

    start: float
    end: float
    excluded: bool = False
    parameters: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Stride:
    """From one initial contact to the same foot's next. `walk` is None in a turn; only steady strides enter means."""

    start: float
    end: float
    side: Side | None
    walk: int | None
    steady: bool
    parameters: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Curve:
    """Mean and SD over `count` cycles, at 101 points from 0 to 100 %."""

    mean: list[float]
    sd: list[float] | None
    count: int


@dataclass(frozen=True, eq=False)
class Result:
    """Every value is finite. One that could not be had is absent, and `missing` says why.

    `sources` names what the values rest on: "events" is "feet", "lumbar", "sternum" or "plates"; "distance" is
    "feet", "lumbar" or "walkway". `angles` and `signals` are series on the recording's clock, for files and plots.
    """

    settings: Settings
    method_version: str = METHOD_VERSION
    findings: tuple[Finding, ...] = ()
    initial_contacts: tuple[Contact, ...] = ()
    final_contacts: tuple[Contact, ...] = ()
    turns: tuple[Turn, ...] = ()
    walks: tuple[Walk, ...] = ()
    strides: tuple[Stride, ...] = ()
    parameters: dict[str, float] = field(default_factory=dict)
    missing: dict[str, Text] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    curves: dict[str, Curve] = field(default_factory=dict)
    angles: dict[str, Floats] = field(default_factory=dict, repr=False)
    signals: dict[str, Floats] = field(default_factory=dict, repr=False)

    @property
    def quality(self) -> Quality:
        return quality_of(self.findings)

    def to_dict(self) -> dict[str, Any]:
        """The document that `midline analyze --json` prints."""
        return {
            "method_version": self.method_version,
            "settings": asdict(self.settings),
            "quality": self.quality,
            "findings": [finding.to_dict() for finding in self.findings],
            "sources": self.sources,
            "initial_contacts": [vars(contact) for contact in self.initial_contacts],
            "final_contacts": [vars(contact) for contact in self.final_contacts],
            "turns": [vars(turn) for turn in self.turns],
            "walks": [vars(walk) for walk in self.walks],
            "strides": [vars(stride) for stride in self.strides],
            "parameters": self.parameters,
            "missing": {key: str(reason) for key, reason in self.missing.items()},
            "curves": {key: vars(curve) for key, curve in self.curves.items()},
        }
