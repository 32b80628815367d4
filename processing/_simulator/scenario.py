"""Who walks, what they are asked to do, and what they wear."""

from dataclasses import dataclass
from typing import Literal

from processing._simulator.legs import Leg

GaitName = Literal["typical", "toe_walking", "crouch", "drop_foot", "asymmetric"]
SideName = Literal["left", "right"]
SITES = ("sternum", "lumbar", "left_foot", "right_foot")


@dataclass(frozen=True)
class Walker:
    """A body and its way of walking.

    `affected_side` is the side of a drop foot or an asymmetry (left if not given); toe-walking and crouch affect
    both legs unless it is given. `legs` (left, right) replaces the gait's own curves. `variability` is the
    coefficient of variation of step time and length. `damping` and `sway` scale how much of the pelvis's jolting the
    spine absorbs and how far the chest rolls over the standing leg. The leans are (roll, pitch), taken up on setting
    off: `lean_deg` by chest and pelvis together, `chest_lean_deg` by the chest on top of that.
    """

    height_m: float = 1.3
    speed_mps: float = 1.1
    gait: GaitName = "typical"
    affected_side: SideName | None = None
    legs: tuple[Leg, Leg] | None = None
    variability: float = 0.025
    damping: float = 1.0
    sway: float = 1.0
    lean_deg: tuple[float, float] = (0.0, 0.0)
    chest_lean_deg: tuple[float, float] = (0.0, 0.0)

    @property
    def sensor_height_m(self) -> float:
        return 0.58 * self.height_m

    @property
    def froude(self) -> float:
        """Speed over sqrt(g × leg length); about 0.43 at anyone's own pace."""
        return float(self.speed_mps / (9.81 * 0.53 * self.height_m) ** 0.5)


@dataclass(frozen=True)
class Protocol:
    """The clinic's test by default. `passes` counts straight walks.

    With `duration_s` the walker goes back and forth for that long instead, and the recording is cut there. `turns`
    is a pattern of "l" and "r" that repeats; without it each side is drawn by chance. `turn_steps` sets a turn's
    pace. Each of `pauses` is (walk, seconds): a halt halfway along that walk, counted from 0. `hops` on both feet
    follow the last walk.
    """

    passes: int = 6
    walkway_m: float = 5.0
    duration_s: float | None = None
    standing_s: float = 3.0
    closing_s: float = 2.0
    turns: str = ""
    turn_steps: int = 4
    pauses: tuple[tuple[int, float], ...] = ()
    hops: int = 0


@dataclass(frozen=True)
class Kit:
    """The sensors and their faults. Noise, bias and misalignment are standard deviations per axis.

    `mounting` "opal" is the clinic's; "random" turns every sensor any way. `wobble` is the share of a sensor's
    motion that passes through springy skin.
    """

    rate_hz: float = 128.0
    sites: tuple[str, ...] = SITES
    mounting: Literal["opal", "random"] = "opal"
    magnetometer: bool = False
    acc_noise_mps2: float = 0.015
    gyr_noise_radps: float = 0.003
    acc_bias_mps2: float = 0.02
    gyr_bias_radps: float = 0.005
    misalignment_deg: float = 3.0
    wobble: float = 0.1


IDEAL_KIT = Kit(acc_noise_mps2=0, gyr_noise_radps=0, acc_bias_mps2=0, gyr_bias_radps=0, misalignment_deg=0, wobble=0)
