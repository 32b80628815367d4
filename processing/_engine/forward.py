"""Which way is forward, found from the walk itself.

Level vectors are complex numbers here, in axes that turn with the sensor. Each of three cues gives a direction as a
complex number whose size is its weight, one over its variance, so that combining them is adding them.
"""

import numpy as np

from processing._engine.series import Complexes, band, integrate, slope, smooth, thinned
from processing._recording import Floats

_STRAIGHT_RAD_PER_STEP = 0.1
_SURE_DEG, _UNSURE_DEG = 4.0, 35.0
_CLEAR_VAULTING = 0.15
"""The correlation of sinking with level acceleration. The lower back gives 0.1 to 0.6."""
_ONE_START = 0.055
"""What is left of the squared acceleration of one start to unit speed after the band-pass. A U-turn is about three."""
_FEWEST_CHANGES = 0.5


def forward_angle(level_mps2: Complexes, vertical_mps2: Floats, heading_rad: Floats, step: float) -> tuple[float, bool]:
    """The direction of travel in those axes, and whether the walk tells it from its opposite.

    `step` is the number of samples in a step.
    """
    straight = np.abs(slope(smooth(heading_rad, step))) * step < _STRAIGHT_RAD_PER_STEP
    weight = np.where(straight, 1.05, 0.05)
    vaulting = _from_vaulting(level_mps2 * weight, vertical_mps2, step)
    travel = _from_travel(level_mps2, vertical_mps2, heading_rad, step)
    axis = _from_symmetry(level_mps2, weight, step)
    # Vaulting tells front from back more surely than it tells the angle.
    ahead = 4 * vaulting + travel
    rough = sum(cue for cue in (vaulting, travel) if (cue * ahead.conjugate()).real >= 0)
    # In a strong limp the mirror line can lie across the path; it counts as far as the other cues bear it out.
    agreement = np.cos(np.angle(axis) - np.angle(rough))
    angle = np.angle(rough + axis * (np.sign(agreement) if abs(axis) > _SURE_DEG**-2 else agreement**3))
    return float(angle), bool((ahead * np.exp(-1j * angle)).real > _UNSURE_DEG**-2)


def _cue(angle_rad: float, sd_deg: float) -> complex:
    return np.exp(1j * angle_rad) / sd_deg**2


def _from_vaulting(level_mps2: Complexes, vertical_mps2: Floats, step: float) -> complex:
    """The body slows down while it rises over the standing leg. A limp bends it, and the spine blurs it."""
    rising = band(integrate(vertical_mps2, 1), 0.2 * step, 0.3 * step)
    push = -rising @ level_mps2
    clarity = float(abs(push) / np.sqrt((rising @ rising) * np.vdot(level_mps2, level_mps2).real + 1e-24))
    return _cue(float(np.angle(push)), 30 * max(1.0, _CLEAR_VAULTING / (clarity + 1e-6)))


def _from_symmetry(level_mps2: Complexes, weight: Floats, step: float) -> complex:
    """The line about which each step mirrors the last. Exact for an even gait, and blind to front and back."""
    lag = round(step)
    level = band(level_mps2, 0.05 * step, step)
    mirrored = (level[:-lag] * level[lag:]) @ weight[lag:]
    evenness = abs(mirrored) / (np.abs(level) ** 2 @ weight + 1e-12)
    return _cue(float(np.angle(mirrored)) / 2, 1.5 + 150 * max(0.0, 0.85 - evenness) ** 2)


def _from_travel(level_mps2: Complexes, vertical_mps2: Floats, heading_rad: Floats, step: float) -> complex:
    """The body's velocity changes along its path when it sets off, stops and turns. A limp does not bend this.

    Slow acceleration is fitted as the change of a forward velocity that grows with the bounce. The sensor's own
    offset turns with the walker too, so it is fitted alongside: as it is, and as the orientation filter leaves it.
    """
    every = max(1, round(step / 4))
    pace = np.maximum(smooth(band(vertical_mps2, 0.15 * step, step) ** 2, 0.6 * step)[::every], 0) ** 0.25
    if len(pace) < 16:
        return 0j
    facing = np.exp(1j * heading_rad)
    acc, facing = (thinned(series, every) for series in (level_mps2 * facing, facing))
    step /= every
    velocity = pace * np.exp(1j * smooth(heading_rad[::every], 0.5 * step))
    terms = np.column_stack([acc, slope(velocity), facing, facing - smooth(facing, 5 * step)])
    terms = band(terms, 1.5 * step, 3 * step)
    rest = terms[:, :2] - terms[:, 2:] @ np.linalg.lstsq(terms[:, 2:], terms[:, :2])[0]
    acc, model = rest.T
    fit = np.vdot(model, acc)
    changes = np.vdot(model, model).real * step / (_ONE_START * (pace**2 @ pace**2 / (pace @ pace + 1e-12)) + 1e-12)
    if changes < _FEWEST_CHANGES or not abs(fit):
        return 0j
    sideways = (acc * np.conj(model * fit)).imag / abs(fit) ** 2
    scatter_deg = np.degrees(np.sqrt(sideways @ sideways * 4 * step))
    return _cue(np.angle(fit), np.hypot(scatter_deg, np.hypot(2, 20 / changes)))
