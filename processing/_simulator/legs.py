"""How one leg moves over the gait cycle."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.ndimage import gaussian_filter1d

_TABLE_POINTS = 400


@dataclass(frozen=True)
class Leg:
    """The foot's pitch against the floor (toes up positive) at `percent` of the cycle, from initial contact.

    The curve is that of a step at the walker's own pace; shorter steps flatten it. `rest_pct` is where the foot is
    stillest. `time_share` and `length_share` scale the step that this foot ends, `push` the trunk's rise and fall
    over this leg.
    """

    percent: tuple[float, ...]
    pitch_deg: tuple[float, ...]
    toe_off_pct: float = 60.0
    rest_pct: float = 25.0
    time_share: float = 1.0
    length_share: float = 1.0
    push: float = 1.0

    @classmethod
    def from_curve(cls, pitch_deg: ArrayLike, toe_off_pct: float) -> Self:
        """A leg from a measured cycle, evenly sampled from 0 to 100 %. A gap between its ends is spread over it."""
        pitch = np.asarray(pitch_deg, dtype=float)
        percent = np.linspace(0, 100, len(pitch))
        pitch = pitch - (pitch[-1] - pitch[0]) * percent / 100
        single_support = (percent >= 15) & (percent <= 40)
        rest_pct = percent[single_support][np.argmin(np.abs(np.gradient(pitch))[single_support])]
        return cls(tuple(percent[:-1]), tuple(pitch[:-1]), toe_off_pct, float(rest_pct))

    def pitch_rad(self) -> CubicSpline:
        """Pitch as a smooth, periodic function of the cycle, which runs from 0 to 1."""
        knots = np.concatenate([np.asarray(self.percent) / 100 + shift for shift in (-1, 0, 1)])
        cycle = np.linspace(0, 1, _TABLE_POINTS + 1)
        table = PchipInterpolator(knots, np.radians(np.tile(self.pitch_deg, 3)))(cycle[:-1])
        table = gaussian_filter1d(table, 0.008 * _TABLE_POINTS, mode="wrap")
        return CubicSpline(cycle, np.append(table, table[0]), bc_type="periodic")


def _leg(pitch_by_percent: dict[float, float]) -> Leg:
    return Leg(tuple(pitch_by_percent), tuple(pitch_by_percent.values()))


# Heel strike, flat foot, heel rise, push-off, and a swing that ends toes up.
TYPICAL = _leg({0: 20, 4: 8, 9: 1, 14: 0, 34: -1, 44: -6, 52: -21, 58: -46, 63.5: -63, 74: -38, 85: -1, 97: 22})
# The forefoot lands first and the heel sinks without reaching the floor.
TOE_WALKING = _leg({0: -20, 5: -15, 12: -12, 30: -13, 42: -19, 52: -34, 58: -54, 63.5: -67, 75: -48, 87: -24, 96: -17})
# Bent knees: the foot lands flat, the heel leaves early, and the push-off is weak.
CROUCH = _leg({0: 2, 5: 0, 12: 0, 28: -1, 42: -8, 52: -22, 58: -40, 64: -53, 76: -35, 88: -7, 96: 4})
# The toes hang in swing and touch first; the heel drops after them.
DROP_FOOT = _leg({0: -11, 4: -5, 9: -0.5, 14: 0, 34: -1, 44: -5, 52: -17, 58: -38, 65: -58, 77: -43, 89: -16, 96: -9})
# A stiff, weak leg that swings slowly, lands flat and is left as soon as possible.
PARETIC = replace(
    _leg({0: 4, 5: 1, 12: 0, 36: -0.5, 46: -4, 53: -12, 58: -24, 64: -34, 76: -22, 88: -3, 96: 6}),
    time_share=1.2,
    length_share=1.12,
    push=0.6,
)


def legs_for(gait: str, affected_side: str | None) -> tuple[Leg, Leg]:
    """The left and the right leg of a named gait."""
    affected = {
        "typical": TYPICAL,
        "toe_walking": TOE_WALKING,
        "crouch": replace(CROUCH, length_share=0.88, time_share=0.88),
        "drop_foot": replace(DROP_FOOT, time_share=1.06, push=0.85),
        "asymmetric": PARETIC,
    }[gait]
    if affected_side is None and gait in ("toe_walking", "crouch"):
        return affected, affected
    sound = replace(TYPICAL, time_share=2 - affected.time_share, length_share=2 - affected.length_share)
    return (sound, affected) if affected_side == "right" else (affected, sound)
