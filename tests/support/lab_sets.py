"""The reference sets with leg angles, forces and moments, in the shapes that the engine takes."""

from functools import cache

import numpy as np
import polars as pl

from processing import analyze, read
from processing._engine.series import integrate
from processing._estimation.examples import leg_values
from processing._estimation.task import Example
from processing._lab_cycles import sampled
from processing._propulsion.mechanics import stance_mechanics
from processing._sites import SIDES
from tests.support.reference import reference_path

CHILDREN_C3D = ("HC002D06", "HC030A05", "HC044A15")
SAGITTAL = ("hip_flexion", "knee_flexion", "ankle_dorsiflexion")
PARTS = {"whole": np.r_[0:2503], "walking": np.r_[1150:2050], "straight": np.r_[1195:1409, 1698:1985]}
"""Samples of the seven-sensor walk: all, from the first step to the last with the turn, and its two marked walks."""
SIDE_OF = {"L": "left", "R": "right"}


def child_c3d(name="HC002D06"):
    return reference_path("children_kinetics", "c3d", f"{name}.c3d")


def seven_sensor_walk(name="imu.csv.gz"):
    return reference_path("unsw_lower_limb", "s02_walk1", name)


@cache
def table(*parts):
    return pl.read_csv(reference_path(*parts), infer_schema_length=None)


@cache
def cycle_examples(name):
    """One example for each cycle of a set's cycles.csv.gz, with its side as a trait where it has one."""
    cycles, info = table(name, "cycles.csv.gz"), table(name, "cycles_info.csv")
    keys = [key for key in ("subject", "side", "cycle", "condition") if key in cycles.columns]
    speeds = {row[:-1]: row[-1] for row in info.select(*keys, "speed_m_s").rows()}
    examples = []
    for key, rows in cycles.group_by(keys, maintain_order=True):
        values = {
            f"{column[2:]}_moment" if column.startswith("m_") else column: rows[column].to_numpy()
            for column in rows.columns
            if column not in keys and not rows[column].null_count()
        }
        values |= {"speed": np.array([speeds[key]])} if speeds[key] else {}
        examples.append(Example(key[0], values, {"side": SIDE_OF[key[1]]} if "side" in keys else {}))
    return examples


def peak_differences_bw(name):
    """Midline's four force peaks of a child's C3D file, minus those of the set's own curves in the method's windows."""
    parameters, differences = analyze(read(child_c3d(name))).parameters, []
    for example in cycle_examples("children_kinetics"):
        if example.person == name[:6]:
            stance = example.values["grf_ap"][: np.flatnonzero(example.values["grf_vertical"][:80])[-1] + 1]
            share, side = np.linspace(0, 1, len(stance)), example.traits["side"]
            differences.append(parameters[f"{side}_peak_braking"] - stance[(share >= 0.1) & (share <= 0.5)].min())
            differences.append(parameters[f"{side}_peak_propulsion"] - stance[share >= 0.4].max())
    return differences


def leg_rmse_deg(result, part="walking"):
    """Over a part of the seven-sensor walk, with the standing offset removed."""
    reference = table("unsw_lower_limb", "s02_walk1", "reference_angles.csv.gz")
    standing, walking = slice(200, 900), PARTS[part]
    errors = {}
    for key in (f"{side}_{angle}" for angle in (*SAGITTAL, "hip_adduction") for side in SIDES):
        difference = result.angles[key][: len(reference)] - reference[f"{key}_deg"].to_numpy()
        errors[key] = float(np.sqrt(np.mean((difference[walking] - difference[standing].mean()) ** 2)))
    return errors


@cache
def virtual_imu_examples():
    """The children's files last two seconds, too short for the engine, so the plates' events cut their cycles."""
    examples = []
    for row in table("children_kinetics", "cycles_info.csv").iter_rows(named=True):
        signals = table("children_kinetics", "virtual_imu", f"{row['subject']}.csv.gz").fill_null(strategy="forward")
        signals, leg = signals.fill_null(strategy="backward"), row["side"].lower()
        start, off, end = row["contact_s"], row["foot_off_s"], row["next_contact_s"]
        columns = ("pelvis_acc_x", "pelvis_acc_z", "pelvis_gyr_y", f"{leg}_shank_gyr_y")
        forward, up, pitch_rate, shank = (sampled(signals[name].to_numpy(), 100, start, end) for name in columns)
        level = (forward + 1j * up) * np.exp(-1j * integrate(pitch_rate - pitch_rate.mean(), 100 / (end - start)))
        level *= 1j * np.exp(-1j * np.angle(level.mean()))
        values = stance_mechanics(level.real, level.imag, shank, end - start, off - start)
        values["force_ap"] = sampled(signals[f"{leg}_grf_ap"].to_numpy(), 100, start, off)
        examples.append(Example(row["subject"], values))
    return examples


@cache
def stroke_examples():
    """Each walk through the whole engine. The reference is one impulse for both legs, so their inputs are averaged."""
    examples = []
    for row in table("stroke_propulsion", "trials.csv").iter_rows(named=True):
        path = reference_path("stroke_propulsion", "imu", f"{row['subject']}_{row['condition']}.csv.gz")
        document = analyze(read(path), height_m=row["height_m"]).to_dict()
        left, right = (leg_values(document["curves"], document["parameters"], side) for side in SIDES)
        values = {name: (left[name] + right[name]) / 2 for name in left.keys() & right.keys()}
        values["height"] = np.array([row["height_m"]])
        values["propulsion_impulse_ns_kg"] = np.array([row["propulsion_impulse_ns_kg"]])
        examples.append(Example(row["subject"], values))
    return examples
