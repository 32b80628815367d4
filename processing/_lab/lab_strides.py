"""The strides of one pass through a laboratory, on the pass's own clock."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.signal import find_peaks

from processing._lab_cycles import bridged, sampled
from processing._lab_recording import LabPass
from processing._propulsion.stances import Stance
from processing._recording import Floats
from processing._sites import SIDES, Side

SAME_CONTACT_S = 0.15
_STRIDE_S = (0.5, 3.5)
_MISSED_CONTACT = 1.5
_LEAST_STANCE_SHARE = 0.45
_TREADMILL_MPS = 0.1


@dataclass(frozen=True)
class LabStride:
    """`end_s` is None for a stance on a plate after which that foot's next contact was not recorded."""

    side: Side
    start_s: float
    end_s: float | None
    stance: Stance | None

    @property
    def last_s(self) -> float:
        return self.end_s or (self.stance.end_s if self.stance else self.start_s)


def find_strikes(lab_pass: LabPass, stances: Sequence[Stance], side: Side) -> list[float]:
    """The plates time a contact best, then the laboratory's events, then the markers."""
    on_plates = np.array([stance.start_s for stance in stances if stance.side == side])
    others = np.array([time for time, own in lab_pass.strikes_s if own == side])
    if not len(others):
        others = _foremost(lab_pass, side)
        delays = (on_plates[:, None] - others).ravel()
        near = delays[np.abs(delays) < SAME_CONTACT_S]
        others = others + (np.median(near) if len(near) else 0)
    apart = (np.abs(others[:, None] - on_plates) > SAME_CONTACT_S).all(axis=1)
    return sorted([*on_plates.tolist(), *others[apart].tolist()])


def find_strides(lab_pass: LabPass, stances: Sequence[Stance]) -> list[LabStride]:
    strides = []
    for side in SIDES:
        strikes = find_strikes(lab_pass, stances, side)
        on_plates = {stance.start_s: stance for stance in stances if stance.side == side}
        longest = min(_MISSED_CONTACT * np.median(np.diff(strikes)), _STRIDE_S[1]) if len(strikes) > 1 else 0
        for start, end in pairwise([*strikes, np.inf]):
            stance = on_plates.get(start)
            whole = _STRIDE_S[0] <= end - start <= longest
            if stance and not _LEAST_STANCE_SHARE < (stance.end_s - start) / (end - start) < 1:
                whole = False
            if whole or stance:
                strides.append(LabStride(side, start, end if whole else None, stance))
    return sorted(strides, key=lambda stride: stride.start_s)


def pace(lab_pass: LabPass, stride: LabStride) -> dict[str, float]:
    """Speed is the pelvis's over the floor, which a treadmill does not have."""
    values: dict[str, float] = {}
    end_s = stride.last_s
    if stride.end_s:
        values = {"stride_time": end_s - stride.start_s, "cadence": 120 / (end_s - stride.start_s)}
    if lab_pass.pelvis_m is not None:
        path = np.array([sampled(axis, lab_pass.rate_hz, stride.start_s, end_s) for axis in lab_pass.pelvis_m.T[:2]])
        seen = np.flatnonzero(np.isfinite(path[0]))
        if len(seen) > 50:
            seconds = (seen[-1] - seen[0]) / 100 * (end_s - stride.start_s)
            if (speed := float(np.linalg.norm(path[:, seen[-1]] - path[:, seen[0]]) / seconds)) > _TREADMILL_MPS:
                values |= {"speed": speed, "lab_speed": speed}
                if stride.end_s:
                    values["stride_length"] = speed * values["stride_time"]
    return values


def _foremost(lab_pass: LabPass, side: Side) -> Floats:
    """When the foot is furthest ahead of the pelvis (Zeni 2008). A foot goes forward faster than it goes back."""
    if lab_pass.pelvis_m is None or side not in lab_pass.feet_m:
        return np.empty(0)
    markers = lab_pass.feet_m[side][:, :, :2]
    offset = markers[:, np.isfinite(markers[:, :, 0]).sum(axis=0).argmax()] - lab_pass.pelvis_m[:, :2]
    seen = offset[np.isfinite(offset).all(axis=1)]
    if len(seen) < _STRIDE_S[0] * lab_pass.rate_hz:
        return np.empty(0)
    ahead = bridged(offset @ np.linalg.eigh(np.cov(seen.T))[1][:, -1], round(0.1 * lab_pass.rate_hz))
    ahead *= -np.sign(np.nanmedian(np.diff(ahead)))
    known = np.where(np.isfinite(ahead), ahead, np.nanmin(ahead))
    peaks = find_peaks(known, height=np.nanpercentile(ahead, 70), distance=max(_STRIDE_S[0] * lab_pass.rate_hz, 1))[0]
    return peaks[np.isfinite(ahead[peaks - 1] + ahead[peaks + 1])] / lab_pass.rate_hz
