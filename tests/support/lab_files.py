"""Forces and leg sensors whose answers are known."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from processing._recording import GRAVITY_MPS2, Sensor
from processing._simulator import Protocol, simulate

MASS_KG = 30
WEIGHT_N = MASS_KG * GRAVITY_MPS2
STANCE_S = 0.62


def treadmill_forces(strides=12, push=(20, 10), rate_hz=500):
    """In % body weight. A stride lasts a second; the forward force is one period of a sine of each leg's `push`."""
    time = np.arange((strides + 1) * rate_hz) / rate_hz
    columns = {"time_s": time}
    for side, first_s, peak in zip(("left", "right"), (0.2, 0.7), push, strict=True):
        share = (time - first_s) % 1 / STANCE_S
        down = (share < 1) & (time >= first_s) & (time < first_s + strides)
        columns[f"{side}_grf_ap"] = down * -peak * np.sin(2 * np.pi * share)
        columns[f"{side}_grf_vertical"] = down * 105 * np.clip(np.minimum(share, 1 - share) / 0.2, 0, 1) ** 0.6
    return columns


def in_newtons(columns):
    return {name: values if name == "time_s" else values * WEIGHT_N / 100 for name, values in columns.items()}


def table_bytes(columns):
    rows = (
        ",".join("" if np.isnan(value) else f"{value:.4f}" for value in row)
        for row in zip(*columns.values(), strict=True)
    )
    return "\n".join([",".join(columns), *rows]).encode()


@cache
def walk_with_legs(seed=0):
    """A simulated straight walk, with rigid thighs and shanks added in any mounting. Gives the true angles too."""
    simulation = simulate(protocol=Protocol(passes=1, walkway_m=14), seed=seed)
    recording, random = simulation.recording, np.random.default_rng(seed)
    time = np.arange(recording.samples) / recording.rate_hz
    sensors, truth = list(recording.sensors), {}
    for side in ("left", "right"):
        contacts = np.array([contact.t for contact in simulation.truth.initial_contacts if contact.side == side])
        phase = np.interp(time, contacts, np.arange(len(contacts)))
        moving = gaussian_filter1d(((phase > 0.3) & (phase < len(contacts) - 1.3)).astype(float), 15)
        thigh = moving * (-8 - 20 * np.cos(2 * np.pi * (phase + 0.07)))
        knee = moving * (5 + 55 * np.exp(6 * (np.cos(2 * np.pi * (phase - 0.73)) - 1)))
        truth[f"{side}_knee_flexion"] = knee
        truth[f"{side}_hip_flexion"] = simulation.truth.angles_deg["lumbar_pitch"] - thigh
        for segment, pitch in (("thigh", thigh), ("shank", thigh + knee)):
            sensors.append(_swinging(f"{side}_{segment}", np.radians(pitch), recording.rate_hz, random))
    return replace(recording, sensors=tuple(sensors)), truth


def _swinging(site, pitch_rad, rate_hz, random):
    mounting, left = Rotation.random(rng=random), np.array([0, 1, 0])
    acc = Rotation.from_rotvec(np.outer(-pitch_rad, left)).apply([0, 0, GRAVITY_MPS2])
    gyr = np.outer(np.gradient(pitch_rad) * rate_hz, left)
    noisy = (mounting.apply(signal) + random.normal(0, 0.01, acc.shape) for signal in (acc, gyr))
    return Sensor(site, site, *noisy)
