"""When a plate was loaded, by which foot, and which way that foot was walking."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, sosfiltfilt

from processing._lab_cycles import bridged, sampled
from processing._lab_recording import LabPass, Plate
from processing._recording import Floats
from processing._runs import runs
from processing._sites import Side

CONTACT_N = 20.0
CUTOFF_HZ = 30.0
_NOISE_BW = 15.0
_SHORTEST_S = 0.05
_EVENT_WITHIN_S = 0.1
_CLEAR_BW = 1.0


@dataclass(frozen=True, eq=False)
class PlateContact:
    """`force_bw` is (samples, 3), in the plate's axes and % body weight. `cut` marks one that the recording cuts."""

    plate: Plate
    start_s: float
    end_s: float
    force_bw: Floats
    pressure_m: Floats | None
    cut: bool

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s


def zeroed(plate: Plate) -> Floats:
    """The force without the plate's offset, which is read where nobody stands on it. What was not measured is 0."""
    force = np.nan_to_num(np.column_stack([bridged(axis, round(0.02 * plate.rate_hz)) for axis in plate.force.T]))
    low, high = np.percentile(force[:, 2], 1), force[:, 2].max()
    unloaded = force[:, 2] < low + 0.08 * (high - low)
    if abs(low) < 0.2 * high and (np.diff(runs(unloaded)) >= 0.1 * plate.rate_hz).any():
        return force - np.median(force[unloaded], axis=0)
    return force


def find_contacts(plate: Plate, force_bw: Floats, threshold_bw: float) -> list[PlateContact]:
    """Contacts are timed on the raw force, because the filter would spread the heel's impact backwards."""
    smooth = force_bw
    if plate.rate_hz > 2.5 * CUTOFF_HZ and len(force_bw) > 20:
        smooth = sosfiltfilt(butter(2, CUTOFF_HZ, fs=plate.rate_hz, output="sos"), force_bw, axis=0)
    return [
        PlateContact(
            plate=plate,
            start_s=float(first / plate.rate_hz),
            end_s=float((stop - 1) / plate.rate_hz),
            force_bw=smooth[first:stop],
            pressure_m=None if plate.pressure_m is None else plate.pressure_m[first:stop],
            cut=bool(first == 0 or stop == len(force_bw)),
        )
        for first, stop in runs(force_bw[:, 2] > threshold_bw)
        if stop - first > max(3, _SHORTEST_S * plate.rate_hz) and smooth[first:stop, 2].max() > _NOISE_BW
    ]


def foot_at(lab_pass: LabPass, side: Side, time_s: float) -> Floats:
    """The places on the floor (markers, 2) of those of a foot's markers that were seen."""
    if side not in lab_pass.feet_m:
        return np.empty((0, 2))
    markers = lab_pass.feet_m[side][min(round(time_s * lab_pass.rate_hz), lab_pass.frames - 1), :, :2]
    return markers[np.isfinite(markers).all(axis=1)]


def stated_side(contact: PlateContact, lab_pass: LabPass) -> Side | None:
    """By the table's header, else by the foot that stays nearest to the centre of pressure, else by the events."""
    if contact.plate.side or contact.pressure_m is None:
        return contact.plate.side
    shares = np.array([0.2, 0.35, 0.5, 0.65, 0.8])
    places = contact.pressure_m[(shares * len(contact.pressure_m)).astype(int)]
    distances: dict[Side, float] = {}
    for side in lab_pass.feet_m:
        feet = [foot_at(lab_pass, side, contact.start_s + share * contact.duration_s) for share in shares]
        if all(len(foot) for foot in feet):
            distances[side] = float(np.linalg.norm([foot.mean(axis=0) for foot in feet] - places, axis=1).mean())
    nearest = min(distances, key=distances.__getitem__, default=None)
    if nearest and distances[nearest] < (0.3 if len(distances) == 2 else 0.12):
        return nearest
    return next((side for time, side in lab_pass.strikes_s if abs(time - contact.start_s) < _EVENT_WITHIN_S), None)


def side_by_force(contact: PlateContact, forward: Floats) -> Side | None:
    """In single support the ground pushes a walker towards the other leg."""
    third = len(contact.force_bw) // 3
    leftward = contact.force_bw[third : 2 * third, :2].mean(axis=0) @ (-forward[1], forward[0])
    return "right" if leftward > _CLEAR_BW else "left" if leftward < -_CLEAR_BW else None


def forward_of(contact: PlateContact, lab_pass: LabPass) -> Floats:
    """The walking direction: where the pelvis goes, else the axis along which braking turns into propulsion.

    A table's forward force is taken as it is, unless it clearly propels first and brakes afterwards.
    """
    if lab_pass.pelvis_m is not None:
        travel = _travel(lab_pass.pelvis_m, lab_pass.rate_hz, contact)
        if travel is not None:
            return travel
    early, late = (half[:, :2].mean(axis=0) for half in np.array_split(contact.force_bw, 2))
    if contact.plate.side:
        return np.array([-1.0 if early[0] > _CLEAR_BW and late[0] < -_CLEAR_BW else 1.0, 0.0])
    axis = np.abs(late - early).argmax()
    return np.eye(2)[axis] * np.copysign(1, (late - early)[axis])


def _travel(pelvis_m: Floats, rate_hz: float, contact: PlateContact) -> Floats | None:
    """Over about a stride around the contact, so that the sideways sway cancels. None on a treadmill."""
    margin = contact.duration_s / 3
    start_s, end_s = max(contact.start_s - margin, 0), min(contact.end_s + margin, (len(pelvis_m) - 1) / rate_hz)
    path = np.column_stack([sampled(axis, rate_hz, start_s, end_s, 20) for axis in pelvis_m[:, :2].T])
    path = path[np.isfinite(path).all(axis=1)]
    distance = np.linalg.norm(path[-1] - path[0]) if len(path) else 0
    return (path[-1] - path[0]) / distance if distance > 0.2 else None
