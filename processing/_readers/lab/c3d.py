"""A C3D file as a pass through the laboratory. Angles and moments are read under Plug-in Gait's names and signs."""

import re
from dataclasses import replace

import numpy as np

from processing._errors import InputError
from processing._lab_recording import LabPass, Plate
from processing._readers.lab.c3d_file import C3dFile
from processing._readers.lab.c3d_plates import read_plates
from processing._readers.limits import check_duration
from processing._recording import Floats
from processing._sites import SIDES, Side
from processing._text import Text

_METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254}
_LEG_ANGLES = {
    "hipangles": ("hip_flexion", "hip_adduction", "hip_rotation"),
    "kneeangles": ("knee_flexion", "knee_adduction", "knee_rotation"),
    "ankleangles": ("ankle_dorsiflexion", "ankle_inversion", "ankle_rotation"),
}
_TRUNK_ANGLES = {"pelvisangles": "lumbar", "thoraxangles": "sternum"}
_MOMENTS = {
    "hipmoment": ("hip_extensor", "hip_abductor"),
    "kneemoment": ("knee_extensor", "knee_abductor"),
    "anklemoment": ("ankle_plantarflexor",),
}
_FOOT = "hee|heel|cal|fcc|toe|met[125]?|mt[125]|fm[125]|foot(lat|med)"
_PELVIS = "[lr](asis?|psis?|ias|ips|iliac)|v?sac(r|ral|rum)?"
_MAX_MARKERS = 6
_LARGEST_NM_KG = 6.0


class _Points:
    """Points by label, without the subject's prefix, letter case or punctuation."""

    def __init__(self, c3d: C3dFile) -> None:
        self._c3d = c3d
        self._names = [re.sub(r"[\W_]", "", label.rpartition(":")[2].lower()) for label in c3d.labels]

    def all(self, pattern: str) -> list[Floats]:
        indexes = [index for index, name in enumerate(self._names) if re.fullmatch(pattern, name)]
        points = (self._c3d.point(index) for index in indexes[:_MAX_MARKERS])
        return [point for point in points if np.isfinite(point).any()]

    def output(self, side: Side, name: str) -> Floats | None:
        """A model's output. Some pipelines add a letter to its name."""
        return next(iter(self.all(f"{side[0]}{name}") or self.all(f"{side[0]}{name}[a-z]")), None)


def read_c3d(data: bytes) -> LabPass:
    with np.errstate(all="ignore"):  # damaged numbers become NaN, and are dealt with as gaps
        return _read(C3dFile(data))


def _read(c3d: C3dFile) -> LabPass:
    check_duration(c3d.frames / c3d.rate_hz)
    if len({label.rpartition(":")[0] for label in c3d.labels if re.search(":[LR](HEE|TOE|KneeAngles)$", label)}) > 1:
        raise InputError(Text("This C3D file holds more than one person. Export the child's data alone."))
    points = _Points(c3d)
    metres = _METRES.get(c3d.parameters.text("POINT:UNITS").lower(), 0.001)
    plates = read_plates(c3d, metres)
    mass = c3d.parameters.number("PROCESSING:BODYMASS", c3d.parameters.number("SUBJECT:WEIGHT"))
    mass_kg = round(mass, 2) if 3 <= mass <= 300 else None
    feet = {
        side: np.stack(found, axis=1) * metres
        for side in SIDES
        if (found := points.all(f"({side[0]}|{side})({_FOOT})"))
    }
    pelvis = points.all(_PELVIS)
    pelvis = [
        marker for marker in pelvis if np.isfinite(marker).sum() > 0.8 * np.isfinite(pelvis).sum(axis=(1, 2)).max()
    ]
    upright = _upright(c3d, plates)
    return LabPass(
        rate_hz=c3d.rate_hz,
        frames=c3d.frames,
        plates=tuple(_turned(plate, upright) for plate in plates),
        angles_deg=_angles(points, c3d.parameters.text("POINT:ANGLE_UNITS")),
        moments_nm_kg=_moments(points, mass_kg),
        feet_m={side: markers @ upright for side, markers in feet.items()},
        pelvis_m=np.mean(pelvis, axis=0) * metres @ upright if pelvis else None,
        strikes_s=_events(c3d, "(foot|heel)strike|initialcontact|hs|ic"),
        foot_offs_s=_events(c3d, "(foot|toe)off|to|fo"),
        mass_kg=mass_kg,
    )


def _upright(c3d: C3dFile, plates: tuple[Plate, ...]) -> Floats:
    """The rotation, applied from the right, after which z is up: the way the plates push, else the screen's."""
    push = sum((np.nansum(plate.force, axis=0) for plate in plates), np.zeros(3))
    if push.any():
        axis = int(np.abs(push).argmax())
        sign = np.sign(push[axis])
    else:
        screen = c3d.parameters.text("POINT:Y_SCREEN").upper()
        axis, sign = {"X": 0, "Y": 1}.get(screen[-1:], 2), 1.0
    up, forward = sign * np.eye(3)[axis], np.eye(3)[(axis + 1) % 3]
    return np.column_stack([forward, np.cross(up, forward), up])


def _turned(plate: Plate, upright: Floats) -> Plate:
    corners, pressure = (None if xyz is None else (xyz @ upright)[:, :2] for xyz in (plate.corners_m, plate.pressure_m))
    return replace(plate, force=plate.force @ upright, corners_m=corners, pressure_m=pressure)


def _angles(points: _Points, unit: str) -> dict[str, Floats]:
    """Plug-in Gait gives the trunk's angles once for each side, with the signs of that side."""
    angles: dict[str, Floats] = {}
    for side, mirror in zip(SIDES, (1, -1), strict=True):
        for name, keys in _LEG_ANGLES.items():
            if (xyz := points.output(side, name)) is not None:
                angles |= {f"{side}_{key}": values for key, values in zip(keys, xyz.T, strict=True)}
        for name, site in _TRUNK_ANGLES.items():
            if f"{site}_pitch" not in angles and (xyz := points.output(side, name)) is not None:
                pitch, roll, yaw = (xyz * (1, mirror, -mirror)).T
                angles |= {f"{site}_pitch": pitch, f"{site}_roll": roll, f"{site}_yaw": yaw}
    scale = np.degrees(1) if unit.lower().startswith("rad") else 1
    return {key: values * scale for key, values in angles.items() if np.nanmax(values) > np.nanmin(values)}


def _moments(points: _Points, mass_kg: float | None) -> dict[str, Floats]:
    """Files say "Nmm" whether or not they divide by mass, so the size of the moments decides their unit.

    Plug-in Gait's Nmm/kg, Nm/kg and Nmm lie far apart. Nm overlaps with a pass that missed the plates, and is not read.
    """
    moments: dict[str, Floats] = {}
    for side in SIDES:
        for name, keys in _MOMENTS.items():
            if (xyz := points.output(side, name)) is not None:
                moments |= {f"{side}_{key}_moment": values for key, values in zip(keys, xyz.T, strict=False)}
    largest = max((np.nanpercentile(np.abs(values), 99) for values in moments.values()), default=0)
    for divisor in (1, 1000, 1000 * (mass_kg or 0)):
        if largest < _LARGEST_NM_KG * divisor:
            return {key: values / divisor for key, values in moments.items()}
    return {}


def _events(c3d: C3dFile, pattern: str) -> tuple[tuple[float, Side], ...]:
    """Vicon names the side in the event's context; others put its letter before the label, as in "LHS"."""
    labels, contexts = c3d.parameters.texts("EVENT:LABELS"), c3d.parameters.texts("EVENT:CONTEXTS")
    clock = c3d.parameters.array("EVENT:TIMES")
    times = 60 * clock[: len(clock) // 2 * 2 : 2] + clock[1::2] - c3d.first_s
    events = set()
    for label, context, time in zip(labels, contexts + [""] * len(labels), times, strict=False):
        name = re.sub(r"[\W_]|general", "", (context + label).lower())
        for side in SIDES:
            if re.fullmatch(f"({side}|{side[0]})+({pattern})", name) and 0 <= time <= c3d.frames / c3d.rate_hz:
                events.add((round(float(time), 4), side))
    return tuple(sorted(events))
