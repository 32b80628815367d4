"""The pelvis, vaulting over each leg in turn, and the chest that the spine carries on it.

Waves are sums of amplitude × cos(k θ + phase) over harmonics k of the stride, with θ = 0 at left initial contact.
Their shapes are those of adults' lower backs at their own pace: forward acceleration peaks at initial contact and
drops sharply after it, the pelvis is lowest in double support, and it accelerates towards the swinging side.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import uniform_filter1d

from processing._recording import Floats
from processing._simulator.plan import Plan, heading_rad
from processing._simulator.pose import Pose, about_vertical, ease, hop_height_m, wander
from processing._simulator.scenario import Walker

Wave = dict[int, tuple[float, float]]
"""Amplitude and phase in degrees, by harmonic."""

_FORWARD_MPS2: Wave = {2: (1.6, 70), 4: (0.7, 40), 6: (0.8, 0), 8: (0.45, -25), 10: (0.25, -20), 12: (0.1, -40)}
_LEFTWARD_MPS2: Wave = {1: (0.7, 75), 3: (0.3, -100), 5: (0.7, 140), 7: (0.4, 10), 9: (0.2, -30), 11: (0.15, -40)}
_UPWARD_MPS2: Wave = {4: (0.3, 0), 6: (0.8, -10), 8: (0.65, -95), 10: (0.35, -145), 12: (0.1, -180)}
_PELVIS_DEG: tuple[Wave, Wave, Wave] = (
    {1: (2.6, -115), 3: (1.4, 180), 5: (0.2, 125)},
    {2: (1.0, 60), 4: (0.3, 20), 6: (0.2, -170)},
    {1: (4.0, 140), 3: (0.2, -90), 5: (0.15, -140)},
)
_CHEST_YAW_DEG: Wave = {1: (3.0, 10)}
_CHEST_ROLL_DEG: Wave = {1: (0.7, 90)}
_SPINE = 0.2
_OWN_PACE = 0.43
# By gait: how much the spine absorbs, how far the chest rolls, and how hard the feet land.
_MANNER = {
    "typical": (1.0, 1.0, 1.0),
    "toe_walking": (0.7, 2.6, 1.15),
    "crouch": (0.6, 4.2, 0.8),
    "drop_foot": (0.85, 1.8, 1.0),
    "asymmetric": (0.65, 3.4, 1.0),
}


def _wave(wave: Wave, theta: Floats, gains: dict[int, float] | None = None) -> Floats:
    total = np.zeros_like(theta)
    for k, (amplitude, phase_deg) in wave.items():
        total += amplitude * (gains[k] if gains else 1) * np.cos(k * theta + np.radians(phase_deg))
    return total


def _blur(values: Floats, width_s: float, time_s: Floats) -> Floats:
    """Three moving averages: nearly a Gaussian, but it ends, so that standing stays quiet."""
    size = 2 * round(width_s / (time_s[1] - time_s[0]) / 2) + 1
    for _ in range(3):
        values = uniform_filter1d(values, size, axis=0, mode="nearest")
    return values


def _vault_m(walker: Walker, plan: Plan, stride_radps: float) -> float:
    """Half the rise and fall of an inverted pendulum whose chord is 0.8 steps (Zijlstra and Hof 2003).

    Knees give way before the feet would leave the floor, so the acceleration levels off at 0.6 g.
    """
    leg_m = walker.sensor_height_m
    step_m = plan.step_m * (plan.legs[0].length_share + plan.legs[1].length_share) / 2
    half_rise_m = (leg_m - np.sqrt(leg_m**2 - (0.4 * step_m) ** 2)) / 2
    limit_m = 0.6 * 9.81 / (2 * stride_radps) ** 2
    return float(half_rise_m / (1 + (half_rise_m / limit_m) ** 4) ** 0.25)


def _jolts_m(walker: Walker, plan: Plan, theta: Floats, damping: float) -> Floats:
    """Forward, leftward and upward displacement about the walking line, as felt above a spine with this damping."""
    stride_radps = 2 * np.pi / (plan.step_s * (plan.legs[0].time_share + plan.legs[1].time_share))
    pace, hardness = walker.froude / _OWN_PACE, _MANNER[walker.gait][2]
    # Nobody is quite symmetric; a weak leg adds to it.
    limp = 0.1 + 0.25 * abs(plan.legs[1].push - plan.legs[0].push)
    limp *= 1 if plan.legs[1].push >= plan.legs[0].push else -1
    forward = _FORWARD_MPS2 | {1: (1.2 * limp, 30), 3: (1.5 * limp, -60)}
    leftward = _LEFTWARD_MPS2 | {2: (1.2 * limp, 20), 4: (limp, 100)}
    upward = _UPWARD_MPS2 | {1: (1.5 * limp, 120), 3: (2 * limp, 0)}
    columns = []
    for wave, scale, absorbed in ((forward, pace**0.8, 0.5), (leftward, pace**0.6, 0.7), (upward, pace**1.2, 0.2)):
        gains = {
            k: -scale * (hardness if k > 3 else 1) * (1 - damping * absorbed * k / (k + 1.2)) / (k * stride_radps) ** 2
            for k in wave
        }
        columns.append(_wave(wave, theta, gains))
    columns[2] -= _vault_m(walker, plan, stride_radps) * np.cos(2 * theta - np.radians(40))
    return np.column_stack(columns)


def trunk_poses(walker: Walker, plan: Plan, time_s: Floats, rng: np.random.Generator) -> tuple[Pose, Pose]:
    """The lower back and the sternum."""
    theta = CubicSpline(plan.contact_s, np.pi * np.arange(len(plan.contact_s)))(time_s)
    vigour = _blur(np.interp(time_s, plan.contact_s, plan.vigour), 0.5 * plan.step_s, time_s)[:, None]
    heading = heading_rad(plan.turns, time_s)
    pace, stride_hz = walker.froude / _OWN_PACE, 0.5 / plan.step_s
    damping = min(walker.damping * _MANNER[walker.gait][0], 1.4)
    sway = walker.sway * _MANNER[walker.gait][1]

    between_feet_m = (plan.path_m + np.vstack([plan.path_m[:1], plan.path_m[:-1]])) / 2
    line_m = np.column_stack([np.interp(time_s, plan.contact_s, column) for column in between_feet_m.T])
    height_m = walker.sensor_height_m + hop_height_m(time_s, plan.hops_s, knees_bend=True)
    line_m = np.column_stack([_blur(line_m, 0.5 * plan.step_s, time_s), height_m])

    unsteady_m = 10 * walker.variability * pace * wander(rng, time_s, (1.5 * stride_hz, 9 * stride_hz), integrals=2)
    postural_m = 0.02 * wander(rng, time_s, (0.25, 1.2), integrals=2) * [1, 0.7, 0]
    jolts_m = _jolts_m(walker, plan, theta, 0)
    pelvis_m = line_m + about_vertical(vigour * (jolts_m + unsteady_m) + postural_m, heading)

    setting_off = ease((time_s - plan.contact_s[np.argmax(plan.vigour > 0) - 1]) / (2 * plan.step_s))[:, None]
    lean = setting_off * np.radians([*walker.lean_deg, 0])
    restless_deg = 20 * walker.variability
    pelvis_deg = pace**0.6 * np.column_stack([_wave(wave, theta) for wave in _PELVIS_DEG])
    pelvis = lean + vigour * np.radians(pelvis_deg + restless_deg * wander(rng, time_s, (0.1, 1.5 * stride_hz)))

    # The spine absorbs a level jolt by tipping against it, and a vertical one by shortening.
    spine_m = _SPINE * walker.height_m
    absorbed_m = vigour * (_jolts_m(walker, plan, theta, damping) - jolts_m - 0.3 * damping * unsteady_m)
    chest_deg = np.column_stack([sway * _wave(_CHEST_ROLL_DEG, theta), 0 * theta, _wave(_CHEST_YAW_DEG, theta)])
    chest = lean + setting_off * np.radians([*walker.chest_lean_deg, 0])
    chest += vigour * np.radians(chest_deg + restless_deg * wander(rng, time_s, (0.1, stride_hz)))
    chest[:, 0] -= absorbed_m[:, 1] / spine_m
    chest[:, 1] += absorbed_m[:, 0] / spine_m
    roll, pitch = chest[:, 0], chest[:, 1]
    spine = np.column_stack([np.sin(pitch) * np.cos(roll), -np.sin(roll), np.cos(pitch) * np.cos(roll)])
    chest_m = pelvis_m + about_vertical(spine * (spine_m + absorbed_m[:, 2:]), heading)

    pelvis[:, 2] += heading
    chest[:, 2] += heading
    return Pose(pelvis_m, pelvis), Pose(chest_m, chest)
