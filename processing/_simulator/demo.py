"""The twelve invented children of the demo study."""

import zlib
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from processing._simulator.legs import Leg, legs_for
from processing._simulator.scenario import GaitName, SideName, Walker
from processing._simulator.simulation import Simulation, simulate

Timepoint = Literal["pre", "post", "follow_up"]


@dataclass(frozen=True)
class DemoChild:
    """`response` is the share of the trunk's impairment that therapy really removes: 0 for no effect."""

    code: str
    age_years: float
    sex: Literal["female", "male"]
    height_m: float
    mass_kg: float
    speed_mps: float
    gait: GaitName = "typical"
    gmfcs: int | None = None
    affected_side: SideName | None = None
    response: float = 0.0

    @property
    def cohort(self) -> Literal["CP", "TD"]:
        return "CP" if self.gmfcs else "TD"


DEMO_CHILDREN = {
    child.code: child
    for child in (
        DemoChild("CP1", 7.3, "female", 1.21, 22.5, 0.92, "toe_walking", 2, None, response=1.0),
        DemoChild("CP2", 9.6, "male", 1.35, 29.0, 1.02, "drop_foot", 1, "right", response=0.0),
        DemoChild("CP3", 11.4, "male", 1.43, 36.5, 0.84, "crouch", 2, None, response=0.8),
        DemoChild("CP4", 8.1, "female", 1.26, 25.0, 0.80, "asymmetric", 2, "left", response=0.9),
        DemoChild("CP5", 6.5, "male", 1.17, 20.5, 1.00, "toe_walking", 1, "right", response=0.0),
        DemoChild("CP6", 10.7, "female", 1.40, 33.0, 1.08, "drop_foot", 1, "left", response=0.35),
        DemoChild("TD1", 7.5, "female", 1.25, 24.0, 1.14),
        DemoChild("TD2", 9.4, "male", 1.37, 31.0, 1.22),
        DemoChild("TD3", 11.2, "male", 1.47, 38.5, 1.27),
        DemoChild("TD4", 8.3, "female", 1.30, 27.0, 1.12),
        DemoChild("TD5", 6.7, "male", 1.20, 22.0, 1.10),
        DemoChild("TD6", 10.5, "female", 1.42, 34.5, 1.20),
    )
}
"""CPn is matched with TDn by age and sex."""

_EFFECT_LEFT: dict[Timepoint, float] = {"pre": 0.0, "post": 1.0, "follow_up": 0.7}


def _legs(child: DemoChild) -> tuple[Leg, Leg]:
    """The named gaits limp markedly. Children who walk unaided have a milder limp."""
    left, right = legs_for(child.gait, child.affected_side)
    shift = 0.35 * (left.time_share - right.time_share)
    return replace(left, time_share=left.time_share - shift), replace(right, time_share=right.time_share + shift)


def _usual_walk(child: DemoChild) -> Walker:
    rng = np.random.default_rng(zlib.crc32(child.code.encode()))
    severity = child.gmfcs or 0
    towards_sound_side = -1 if child.affected_side == "right" else 1
    return Walker(
        height_m=child.height_m,
        speed_mps=child.speed_mps,
        gait=child.gait,
        affected_side=child.affected_side,
        legs=_legs(child),
        variability=0.025 + 0.008 * severity,
        damping=rng.normal(1, 0.1),
        sway=rng.normal(1, 0.15),
        chest_lean_deg=(rng.normal(2.2 * severity * towards_sound_side, 0.7), rng.normal(2 + 2.5 * severity, 1)),
    )


def demo_visit(code: str, timepoint: Timepoint, seed: int = 0) -> tuple[DemoChild, Simulation]:
    """One child's test. Every child walks a little differently from day to day; only some change with therapy."""
    child = DEMO_CHILDREN[code]
    rng = np.random.default_rng([seed, zlib.crc32(f"{code} {timepoint}".encode())])
    usual, effect = _usual_walk(child), child.response * _EFFECT_LEFT[timepoint]
    roll_deg, pitch_deg = np.array(usual.chest_lean_deg) * (1 - 0.75 * effect) + rng.normal(0, [0.5, 0.9])
    today = replace(
        usual,
        speed_mps=usual.speed_mps * (1 + 0.14 * effect) * rng.normal(1, 0.03),
        variability=usual.variability * (1 - 0.3 * effect),
        damping=usual.damping * (1 + 0.45 * effect) * rng.normal(1, 0.04),
        sway=usual.sway * (1 - 0.5 * effect) * rng.normal(1, 0.08),
        chest_lean_deg=(roll_deg, pitch_deg),
    )
    return child, simulate(today, seed=int(rng.integers(2**32)))
