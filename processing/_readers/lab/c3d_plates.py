"""Force plates of a C3D file, from their channels to the force on the walker in laboratory axes."""

import numpy as np

from processing._errors import InputError
from processing._lab_recording import Plate
from processing._readers.lab.c3d_file import DAMAGED, C3dFile
from processing._recording import Floats
from processing._text import Text

_CHANNELS_OF_TYPE = {1: 6, 2: 6, 3: 8, 4: 6}
_MAX_PLATES = 32
_MOST_SAMPLES = 8_000_000
_METRES_PER_MOMENT_ARM = {"nmm": 0.001, "ncm": 0.01, "nm": 1.0}
_PRESSURE_NEEDS_N = 10.0


def read_plates(c3d: C3dFile, metres: float) -> tuple[Plate, ...]:
    """`metres` is the length of the file's unit. The plates come in the file's own laboratory axes."""
    used = c3d.parameters.number("FORCE_PLATFORM:USED", 0) if c3d.channels else 0
    if not 0 <= used <= min(_MAX_PLATES, c3d.channels / 6):
        raise InputError(DAMAGED)
    if used * c3d.frames * c3d.analog_rate_hz / c3d.rate_hz > _MOST_SAMPLES:
        raise InputError(
            Text("This C3D file holds more than the limit of 8 million force samples. Export a part of it.")
        )
    return tuple(_plate(c3d, number, metres) for number in range(int(used)))


def _plate(c3d: C3dFile, number: int, metres: float) -> Plate:
    kind = int(_entry(c3d, "TYPE", number, 1)[0])
    if kind not in _CHANNELS_OF_TYPE:
        raise InputError(
            Text(
                "Force plate {number} of this C3D file is of type {kind}, and Midline reads types 1 to 4. "
                "Export the forces as a table instead.",
                number=number + 1,
                kind=kind,
            )
        )
    indexes = _entry(c3d, "CHANNEL", number, c3d.parameters.width("FORCE_PLATFORM:CHANNEL"))
    if len(indexes) < _CHANNELS_OF_TYPE[kind]:
        raise InputError(DAMAGED)
    indexes = indexes[: _CHANNELS_OF_TYPE[kind]] - 1
    channels = np.column_stack([c3d.channel(int(index)) for index in indexes])
    if kind == 4:
        channels = channels @ _entry(c3d, "CAL_MATRIX", number, 36).reshape(6, 6)
    channels[~(np.abs(channels) < 1e9)] = np.nan
    corners = _entry(c3d, "CORNERS", number, 12).reshape(4, 3) * metres
    origin = _entry(c3d, "ORIGIN", number, 3) * metres
    if kind == 3:
        force, pressure = _from_four_sensors(channels, origin)
    elif kind == 1:
        force, pressure = channels[:, :3], channels[:, 3:5] * metres
    else:
        arm = _moment_arm(c3d, int(indexes[3]), metres)
        force, pressure = _from_moments(channels[:, :3], channels[:, 3:] * arm, origin)
    axes = _axes(corners)
    return Plate(
        label=str(number + 1),
        rate_hz=c3d.analog_rate_hz,
        force=force @ axes,
        corners_m=corners,
        pressure_m=pressure @ axes[:2] + corners.mean(axis=0),
    )


def _entry(c3d: C3dFile, name: str, number: int, size: int) -> Floats:
    values = c3d.parameters.array(f"FORCE_PLATFORM:{name}")[number * size : (number + 1) * size]
    if len(values) < size or not np.isfinite(values).all():
        raise InputError(DAMAGED)
    return values


def _moment_arm(c3d: C3dFile, channel: int, metres: float) -> float:
    unit = "".join(c3d.parameters.texts("ANALOG:UNITS")[channel : channel + 1])
    return _METRES_PER_MOMENT_ARM.get("".join(filter(str.isalpha, unit.lower())), metres)


def _from_moments(force: Floats, moment: Floats, origin: Floats) -> tuple[Floats, Floats]:
    """`origin` leads from the sensor to the middle of the surface; half of all writers store its opposite."""
    origin = -origin if origin[2] > 0 else origin
    at_surface = moment + np.cross(force, origin)
    load = np.where(np.abs(force[:, 2]) > _PRESSURE_NEEDS_N, force[:, 2], np.nan)
    return force, np.column_stack([-at_surface[:, 1] / load, at_surface[:, 0] / load])


def _from_four_sensors(channels: Floats, origin: Floats) -> tuple[Floats, Floats]:
    """Kistler's eight channels. `origin` holds the sensors' distances from the middle, and their depth."""
    x12, x34, y14, y23, z1, z2, z3, z4 = channels.T
    force = np.column_stack([x12 + x34, y14 + y23, z1 + z2 + z3 + z4])
    moment = np.column_stack([origin[1] * (z1 + z2 - z3 - z4), origin[0] * (z2 + z3 - z1 - z4), np.zeros_like(z1)])
    return _from_moments(force, moment, np.array([0, 0, origin[2]]))


def _axes(corners: Floats) -> Floats:
    """The plate's x, y and z as rows. Its corners are numbered from the quadrant +x +y, then −x +y."""
    x = corners[0] - corners[1]
    z = np.cross(x, corners[0] - corners[3])
    if not 1e-3 < np.linalg.norm(z) < 100:
        raise InputError(
            Text("This C3D file does not say where its force plates lie. Set their corners and export it again.")
        )
    axes = np.array([x, np.cross(z, x), z])
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)
