"""Everything that a parameter may be computed from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from processing._engine.gait import Gait, Motion
from processing._parameters.heading import drift_rad
from processing._parameters.segment import Segment
from processing._parameters.strides import Strides
from processing._recording import Floats, Recording
from processing._settings import Settings
from processing._sites import SPINE_SITES
from processing._trial import Trial


@dataclass(frozen=True, eq=False)
class Walking:
    """`segments` holds the sensors along the spine whose forward direction is known. The first leads the heading."""

    recording: Recording
    motions: Mapping[str, Motion]
    gait: Gait
    trial: Trial
    settings: Settings
    strides: Strides
    segments: dict[str, Segment]

    @classmethod
    def of(
        cls, recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial, settings: Settings
    ) -> Self:
        strides = Strides(gait, recording.rate_hz, recording.samples)
        segments = {
            site: Segment(site, recording, motions[site], gait, strides, settings)
            for site in SPINE_SITES
            if site in motions and site in gait.forward and gait.strides
        }
        return cls(recording, motions, gait, trial, settings, strides, segments)

    def among(self, sites: Iterable[str]) -> dict[str, Segment]:
        return {site: self.segments[site] for site in sites if site in self.segments}

    @cached_property
    def drift_rad(self) -> dict[str, Floats | float]:
        """How far each sensor's world is turned against the leading sensor's."""
        lead = next(iter(self.segments.values()))
        return {
            site: 0.0
            if segment is lead
            else drift_rad(
                segment.heading_rad - lead.heading_rad, self.strides, self.gait.standing, lead.gaps + segment.gaps
            )
            for site, segment in self.segments.items()
        }
