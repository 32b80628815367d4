"""A rigid foot that rolls over its heel and forefoot, and swings from print to print."""

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d
from scipy.special import betainc

from processing._recording import Floats
from processing._simulator.plan import Plan
from processing._simulator.pose import Pose, about_vertical, ease, hop_height_m
from processing._simulator.scenario import Walker

# In body heights, from the heel.
_FOREFOOT = 0.115
_INSTEP = (0.07, 0.04)
_CLEARANCE = 0.015
_IMPACT_S = 0.005


def _cycles(plan: Plan, foot: int, time_s: Floats) -> Floats:
    """The count of the foot's initial contacts, rising smoothly between them and held while the walker stands."""
    leg, rows = plan.legs[foot], plan.steps_of(foot)
    rest, toe_off = leg.rest_pct / 100, leg.toe_off_pct / 100
    stance_s = 1.25 * plan.step_s
    knots = [(plan.toe_off_s[rows[0]] - stance_s * (1 - rest / toe_off), rest)]
    for count, row in enumerate(rows):
        contact_s = plan.contact_s[row]
        knots += [(plan.toe_off_s[row], count + toe_off), (contact_s, count + 1)]
        next_off_s = plan.toe_off_s[rows[count + 1]] if count + 1 < len(rows) else np.inf
        if next_off_s - contact_s > 2 * stance_s:
            knots.append((contact_s + stance_s * rest / toe_off, count + 1 + rest))
            knots.append((min(next_off_s, contact_s + 1e6) - stance_s * (1 - rest / toe_off), count + 1 + rest))
    knot_s, counts = np.array([(knots[0][0] - 1, rest), *knots]).T
    return PchipInterpolator(knot_s, counts)(np.clip(time_s, knot_s[0], knot_s[-1]))


def foot_pose(walker: Walker, plan: Plan, foot: int, time_s: Floats, rng: np.random.Generator) -> Pose:
    """The instep of the left (0) or the right foot (1)."""
    leg, rows, size_m = plan.legs[foot], plan.steps_of(foot), walker.height_m
    rest, toe_off = leg.rest_pct / 100, leg.toe_off_pct / 100
    cycles = _cycles(plan, foot, time_s)
    # Each swing owns the time from the rest before it to the rest after it.
    swing = np.clip(np.floor(cycles - rest).astype(int), 0, len(rows) - 1)
    phase = cycles - swing
    airborne = np.clip((phase - toe_off) / (1 - toe_off), 0, 1)

    prints = np.column_stack([plan.heel_m, plan.foot_heading_rad])[[foot, *rows]]
    prints[:, 2] += (1 - 2 * foot) * np.radians(6 + 60 * walker.variability * rng.normal(size=len(prints)))
    travel = np.diff(prints, axis=0)
    x_m, y_m, yaw = (prints[swing] + travel[swing] * betainc(2.3, 2.3, airborne)[:, None]).T

    curve = leg.pitch_rad()
    reach = np.hypot(travel[:, 0], travel[:, 1]) / (0.82 * size_m)
    pitch = curve(rest) + np.clip(reach**0.8, 0.25, 1.25)[swing] * (curve(phase) - curve(rest))
    roll = (1 - 2 * foot) * np.radians(8) * reach[swing] * np.sin(np.pi * airborne) ** 2

    # The point that stays on the floor: the heel from a heel strike until the foot is flat, else the forefoot.
    on_heel = ease(airborne) * (1 - ease((phase - 1.08) / (rest - 0.08))) * (curve(0) > 0)
    pivot_m = _FOREFOOT * size_m * (1 - on_heel)
    ahead_m, above_m = _INSTEP[0] * size_m - pivot_m, _INSTEP[1] * size_m
    # The foot is still sinking when it lands, which gives the impact.
    lift_m = _CLEARANCE * size_m * np.sqrt(np.maximum(reach, 0.2))[swing] * 6.75 * airborne**2 * (1 - airborne)
    lift_m += hop_height_m(time_s, plan.hops_s, knees_bend=False)
    instep_m = np.column_stack(
        [
            pivot_m + ahead_m * np.cos(pitch) - above_m * np.sin(pitch),
            -above_m * np.sin(roll),
            lift_m + ahead_m * np.sin(pitch) + above_m * np.cos(pitch),
        ]
    )
    position_m = about_vertical(instep_m, yaw) + np.column_stack([x_m, y_m, np.zeros_like(x_m)])
    position_m = gaussian_filter1d(position_m, _IMPACT_S / (time_s[1] - time_s[0]), axis=0, mode="nearest")
    return Pose(position_m, np.column_stack([roll, -pitch, yaw]))
