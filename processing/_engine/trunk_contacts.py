"""Foot contacts from one trunk sensor."""

import numpy as np
from scipy.signal import find_peaks

from processing._engine.series import at, band, integrate, peak_between, smooth
from processing._engine.trunk_signals import TrunkSignals
from processing._result import Contact


def trunk_contacts(trunk: TrunkSignals) -> tuple[list[Contact], list[Contact]]:
    step = trunk.step
    load = band(trunk.vt_mps2, 0.16 * step, step)
    peaks = find_peaks(load, height=0.15, distance=max(1, 0.55 * step))[0]
    landings = peak_between(np.gradient(smooth(trunk.vt_mps2, 0.03 * step)), peaks, 0.35 * step, 0)
    sway = at(band(integrate(trunk.ml_mps2, trunk.rate_hz), 0.2 * step, 1.2 * step), landings)
    initial = [Contact(float(t / trunk.rate_hz), "left" if s > 0 else "right") for t, s in zip(landings, sway)]
    return initial, [Contact(c.t + 0.22 * trunk.step_s, "left" if c.side == "right" else "right") for c in initial]
