"""The path of the centre of mass, estimated at the lower back, and its symmetry (Peila 2022)."""

import numpy as np

from processing._parameters import harmonics
from processing._parameters.accelerations import stride_harmonics
from processing._parameters.sheet import Sheet, known_mean
from processing._parameters.strides import POINTS
from processing._parameters.walking import Walking

_INDEXES = {"com_symmetry_energy": harmonics.energy_index, "com_symmetry_amplitude": harmonics.amplitude_index}


def symmetry(walking: Walking, sheet: Sheet) -> None:
    """Always from the level, unfiltered acceleration, whatever frame and smoothing the other parameters use."""
    if not (lumbar := walking.segments.get("lumbar")):
        return
    strides = walking.strides
    acceleration = stride_harmonics(lumbar.cycles(lumbar.level_acc_mps2), strides)
    forward, sideways, vertical = 1000 * harmonics.displacement(acceleration, strides.time_s)
    sheet.per_stride["com_symmetry_amplitude_ap"] = harmonics.amplitude_index(np.abs(forward))
    sheet.per_stride["com_symmetry_amplitude_ml"] = harmonics.amplitude_index(np.abs(sideways), sideways=True)
    sheet.add_curves(["com_displacement"], harmonics.curve(vertical, POINTS)[None])

    # The feet stay apart: a stride that starts on the other foot has its odd harmonics reversed.
    usable = strides.counted & np.isfinite(vertical[:, 0])
    feet = {side: usable & on_side for side, on_side in strides.on.items()}
    mean_paths = np.array([vertical[chosen].sum(axis=0) / chosen.sum() for chosen in feet.values()])
    sheet.overall["com_excursion"] = float(known_mean(np.ptp(harmonics.curve(mean_paths, POINTS), axis=1)))
    for key, index in _INDEXES.items():
        values = sheet.per_stride[key] = index(np.abs(vertical))
        sheet.add_sides(key, values)
        sheet.overall[f"{key}_curve"] = float(known_mean(index(np.abs(mean_paths))))
        for side, chosen in feet.items():
            if chosen.sum() > 1:
                sheet.overall[f"{side}_{key}_sd"] = float(values[chosen].std(ddof=1))
