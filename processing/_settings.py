"""The choices of method that a study makes once. Results compare only if these agree."""

from dataclasses import dataclass
from typing import Literal

Orientation = Literal["vqf", "ekf", "madgwick", "complementary"]


@dataclass(frozen=True)
class Settings:
    """`events` and `distance` on "auto" use the feet where they can, and the trunk otherwise.

    `frame` says how gravity is removed: by the tracked orientation, or by the standing mean.
    """

    orientation: Orientation = "vqf"
    magnetometer: bool = False
    frame: Literal["level", "standing"] = "level"
    smoothing: Literal["butterworth", "moving_average"] = "butterworth"
    events: Literal["auto", "trunk", "displacement", "wavelet"] = "auto"
    distance: Literal["auto", "lumbar", "walkway"] = "auto"


PRESETS: dict[str, Settings] = {
    "default": Settings(),
    "guzman-2024": Settings(
        orientation="complementary", frame="standing", smoothing="moving_average", events="wavelet", distance="walkway"
    ),
    "guzman-2024-displacement": Settings(
        orientation="complementary",
        frame="standing",
        smoothing="moving_average",
        events="displacement",
        distance="walkway",
    ),
}
