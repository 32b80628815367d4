"""Why a contact is not one whole stance of one foot."""

from collections.abc import Sequence

import numpy as np

from processing._lab_recording import LabPass
from processing._propulsion.contacts import PlateContact, foot_at
from processing._recording import Floats
from processing._sites import Side
from processing._text import Text

CUT = Text("the recording starts or ends during it")
PARTIAL = Text("only part of the foot was on the plate")
BOTH_FEET = Text("both feet touched the plate")
NOT_A_STEP = Text("it is too long or too short for a step")
UNKNOWN_FOOT = Text("Midline cannot tell which foot it was")

_STANCE_S = (0.2, 3.0)
_LEAST_PEAK_BW = 70.0
_LEAST_HALF_BW = 45.0
_MARKER_OVERHANG_M = 0.03
_EDGE_M = 0.01
_EVENT_SLACK_S = 0.1
_USUAL_SHARE = (0.7, 1.45)


def fault_of(contact: PlateContact, side: Side | None, lab_pass: LabPass) -> Text | None:
    vertical = contact.force_bw[:, 2]
    if contact.cut:
        return CUT
    if vertical.max() < _LEAST_PEAK_BW or min(half.mean() for half in np.array_split(vertical, 2)) < _LEAST_HALF_BW:
        return PARTIAL
    if not _STANCE_S[0] <= contact.duration_s <= _STANCE_S[1]:
        return NOT_A_STEP
    return (_fault_by_place(contact, side, lab_pass) or _fault_by_events(contact, side, lab_pass)) if side else None


def fault_among(same_leg: Sequence[PlateContact]) -> list[Text | None]:
    """A foot half off the plate, or a second foot on it, shows in how much weight the plate bore in all."""
    loads = np.array([contact.force_bw[:, 2].mean() * contact.duration_s for contact in same_leg])
    shares = loads / np.median(loads) if len(loads) >= 3 else np.ones(len(loads))
    return [PARTIAL if share < _USUAL_SHARE[0] else BOTH_FEET if share > _USUAL_SHARE[1] else None for share in shares]


def _fault_by_place(contact: PlateContact, side: Side, lab_pass: LabPass) -> Text | None:
    corners, vertical = contact.plate.corners_m, contact.force_bw[:, 2]
    if corners is None or contact.pressure_m is None:
        return None
    other: Side = "left" if side == "right" else "right"
    for time_s in (contact.start_s, contact.end_s):
        if (_depth(foot_at(lab_pass, other, time_s), corners) > _EDGE_M).any():
            return BOTH_FEET
    foot = foot_at(lab_pass, side, contact.start_s + 0.35 * contact.duration_s)
    loaded = contact.pressure_m[vertical > vertical.max() / 2]
    if (_depth(foot, corners) < -_MARKER_OVERHANG_M).any() or (_depth(loaded, corners) < _EDGE_M).mean() > 0.05:
        return PARTIAL
    return None


def _fault_by_events(contact: PlateContact, side: Side, lab_pass: LabPass) -> Text | None:
    """The plate must be loaded for as long as the laboratory's events say that the foot is down."""
    middle = contact.start_s + contact.duration_s / 2
    strike = max((time for time, own in lab_pass.strikes_s if own == side and time < middle), default=-np.inf)
    off = min((time for time, own in lab_pass.foot_offs_s if own == side and time > middle), default=np.inf)
    for unloaded_s in (contact.start_s - strike, off - contact.end_s):
        if _EVENT_SLACK_S < unloaded_s < contact.duration_s:
            return PARTIAL
        if unloaded_s < -_EVENT_SLACK_S:
            return BOTH_FEET
    return None


def _depth(points: Floats, corners: Floats) -> Floats:
    """How far inside the plate each point lies; negative outside."""
    middle = corners.mean(axis=0)
    sides = np.array([corners[0] - corners[1], corners[0] - corners[3]])
    lengths = np.maximum(np.linalg.norm(sides, axis=1), 1e-9)
    return (lengths / 2 - np.abs((points - middle) @ sides.T) / lengths).min(axis=1)
