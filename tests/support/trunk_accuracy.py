"""The trunk parameters' errors against the simulator's truth and against optical motion capture."""

import json
import re

import numpy as np
import polars as pl

from processing._simulator import Kit, Walker, simulate
from tests.support.reference import reference_path

GAITS = ("typical", "toe_walking", "crouch", "drop_foot", "asymmetric")
FAMILIES = {
    "rms_pct": "(sternum|lumbar)_rms_.*",
    "attenuation_points": "attenuation_.*",
    "harmonic_ratio_pct": ".*_hr_.*",
    "roll_pitch_deg": ".*_(roll|pitch)_.*",
    "yaw_deg": ".*_yaw_.*",
}


def simulated_child(gait, speed_mps, seed):
    """With noise, bias, misalignment and wobble. Odd seeds lean forward by 10° and wear the sensors any way up."""
    walker = Walker(gait=gait, speed_mps=speed_mps, chest_lean_deg=(0, 10 * (seed % 2)))
    return simulate(walker, kit=Kit(mounting="random" if seed % 2 else "opal"), seed=seed)


def truth_over_steady_strides(simulation, result):
    """The true values of the very strides that the engine averaged."""
    walks = [
        pl.DataFrame([simulation.truth.over(stride.start, stride.end) for stride in strides]).mean()
        for walk in range(len(result.walks))
        if (strides := [stride for stride in result.strides if stride.steady and stride.walk == walk])
    ]
    return pl.concat(walks).mean().row(0, named=True)


def worst_errors(result, truth):
    """Of each family, the recording-level parameter that is furthest from the truth."""
    return {
        family: max(
            abs(result.parameters[key] - value) * (100 / value if family.endswith("_pct") else 1)
            for key, value in truth.items()
            if re.fullmatch(pattern, key)
        )
        for family, pattern in FAMILIES.items()
    }


def optical_walk():
    return reference_path("unsw_lower_limb", "s02_walk1", "imu.csv.gz")


def optical_rmse_deg(result):
    """Roll and pitch over the whole trial, less the opening 10 s' mean; yaw over the walks, less each one's mean."""
    folder = optical_walk().parent
    reference = pl.read_csv(folder / "reference_angles.csv.gz")
    time_s = reference["time_s"].to_numpy()

    def error(ours, theirs):
        return result.angles[f"lumbar_{ours}"] - reference[f"pelvis_{theirs}_deg"].to_numpy()

    errors = {"roll": error("roll", "obliquity"), "pitch": error("pitch", "tilt")}
    errors = {name: series - series[time_s < 10].mean() for name, series in errors.items()}
    walks = json.loads((folder / "reference.json").read_text())["walks"]
    yaws = [error("yaw", "heading")[(time_s >= walk["start"]) & (time_s <= walk["end"])] for walk in walks]
    errors["yaw"] = np.concatenate([yaw - yaw.mean() for yaw in yaws])
    return {name: float(np.sqrt(np.mean(series**2))) for name, series in errors.items()}
