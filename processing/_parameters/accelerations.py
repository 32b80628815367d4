"""How strongly, how symmetrically and how regularly the trunk is accelerated."""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from processing._catalogue.words import AXES, ROTATIONS, TRUNK
from processing._engine.series import Indexes
from processing._parameters import harmonics
from processing._parameters.sheet import Sheet
from processing._parameters.strides import Strides
from processing._parameters.walking import Walking
from processing._recording import Floats

LAG_TOLERANCE_STEPS = 0.25
SHORTEST_OVERLAP_STEPS = 0.8


def intensity(walking: Walking, sheet: Sheet) -> None:
    """RMS, RMS ratio (Sekine 2013) and attenuation (Summa 2016), with the mean acceleration curves."""
    rms = {}
    for site, segment in walking.among(TRUNK).items():
        rms[site] = _rms(segment.acc_cycles)
        _add(sheet, f"{site}_rms", (*AXES, "total"), rms[site])
        _add(sheet, f"{site}_rmsr", AXES, rms[site][:3] / rms[site][3])
        gyr = segment.cycles(segment.gyr_radps())
        gyr -= gyr[..., :-1].mean(axis=2, keepdims=True)  # a curved path, or the gyroscope's bias
        _add(sheet, f"{site}_gyr_rms", (*ROTATIONS, "total"), np.degrees(_rms(gyr)))
        sheet.add_curves([f"{site}_acc_{axis}" for axis in AXES], segment.acc_cycles)
    if len(rms) == 2:
        _add(sheet, "attenuation", (*AXES, "total"), 100 * (1 - rms["sternum"] / rms["lumbar"]))


def harmonic_ratios(walking: Walking, sheet: Sheet) -> None:
    for site, segment in walking.among(TRUNK).items():
        amplitudes = np.abs(stride_harmonics(segment.acc_cycles, walking.strides))
        for axis, of_axis in zip(AXES, amplitudes, strict=True):
            sheet.per_stride[f"{site}_hr_{axis}"] = harmonics.harmonic_ratio(of_axis, sideways=axis == "ml")
            sheet.per_stride[f"{site}_ihr_{axis}"] = 100 * harmonics.energy_index(of_axis, sideways=axis == "ml")


def stride_harmonics(cycles: Floats, strides: Strides) -> harmonics.Coefficients:
    """NaN for a stride that was recorded with too few samples to hold them all."""
    series = harmonics.coefficients(cycles[..., :-1])
    series[:, harmonics.too_coarse(strides.time_s, strides.rate_hz)] = np.nan
    return series


def regularity(walking: Walking, sheet: Sheet) -> None:
    """Unbiased autocorrelation of each walk's steady part, at one step and at one stride (Moe-Nilssen 2004)."""
    strides = walking.strides
    for site, segment in walking.among(TRUNK).items():
        values = np.full((2, 3, strides.walk_count), np.nan)
        usable = np.flatnonzero(strides.steady & segment.intact)
        for walk in np.unique(strides.walk[usable]):
            members = usable[strides.walk[usable] == walk]
            bounds = np.rint(np.array([strides.start[members], strides.end[members]]) * strides.rate_hz).astype(np.intp)
            values[..., walk] = _regularity(segment.acc_mps2, *bounds.clip(0, strides.samples))
        for name, of_lag in zip(("step", "stride"), values, strict=True):
            sheet.per_walk.update(zip((f"{site}_{name}_regularity_{axis}" for axis in AXES), of_lag, strict=True))


def _regularity(acc_mps2: Floats, starts: Indexes, ends: Indexes) -> Floats:
    """(step and stride, axes). Samples between the strides are left out of the sums and of the counts."""
    first, size = starts.min(), ends.max() - starts.min()
    inside = np.cumsum(np.bincount(starts - first, minlength=size + 1) - np.bincount(ends - first))[:size] > 0
    acc = acc_mps2[:, first : first + size]
    rows = np.vstack([acc - (acc @ inside / inside.sum())[:, None], inside]) * inside
    step = (ends - starts).mean() / 2
    length = next_fast_len(int(size + 3 * step), real=True)
    spectrum = rfft(rows, length)
    sums = irfft(spectrum.real**2 + spectrum.imag**2, length)
    result = np.full((2, 3), np.nan)
    for row, steps in enumerate((1, 2)):
        lags = np.arange(round((steps - LAG_TOLERANCE_STEPS) * step), round((steps + LAG_TOLERANCE_STEPS) * step) + 1)
        if sums[3, round(steps * step)] >= SHORTEST_OVERLAP_STEPS * step:
            correlation = (sums[:3, lags] / sums[3, lags]) / (sums[:3, :1] / sums[3, 0])
            correlation[1] *= (-1) ** steps  # sideways, a step mirrors the one before
            result[row] = correlation.max(axis=1)
    return result


def _rms(cycles: Floats) -> Floats:
    """Of each axis, then of all three."""
    stride = cycles[..., :-1]
    power = np.einsum("csp,csp->cs", stride, stride) / stride.shape[-1]
    return np.sqrt(np.vstack([power, power.sum(axis=0)]))


def _add(sheet: Sheet, prefix: str, names: tuple[str, ...], rows: Floats) -> None:
    sheet.per_stride.update({f"{prefix}_{name}": row for name, row in zip(names, rows, strict=True)})
