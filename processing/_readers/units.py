"""Units: as a header spells them, and as physics shows them where it does not."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from processing._errors import InputError
from processing._findings import Finding
from processing._readers import refusals
from processing._readers.streams import Context, Kind, Stream
from processing._recording import GRAVITY_MPS2, Floats
from processing._text import Text

G = GRAVITY_MPS2
DEG = math.pi / 180

_SPELLED: dict[Kind, dict[str, float]] = {
    "acc": {
        **dict.fromkeys(("ms2", "mss", "mps2", "mpss", "msec2", "mpers2"), 1.0),
        **{"g": G, "gs": G, "mg": G / 1000, "mms2": 1e-3, "cms2": 1e-2, "fts2": 0.3048},
    },
    "gyr": {
        **dict.fromkeys(("rads", "radps", "radsec", "rads1", "radpers", "rad"), 1.0),
        **dict.fromkeys(("degs", "dps", "degps", "degsec", "degs1", "degpers", "degreess", "deg", "grads"), DEG),
        "mdps": DEG / 1000,
    },
    "mag": {"ut": 1.0, "microtesla": 1.0, "nt": 1e-3, "mt": 1e3, "t": 1e6, "gauss": 100.0, "g": 100.0, "mgauss": 0.1},
}
_SIGNS = str.maketrans({"²": "2", "µ": "u", "μ": "u", "°": "deg", "º": "deg"})
_BEYOND_ANY_SENSOR: dict[Kind, float] = {"acc": 5000.0, "gyr": 200.0, "mag": 1e6}
_GRAVITY_READS = ((1.0, 0.5, 2.0), (G, 0.8, 1.5), (G / 1000, 0.8, 1.5))
"""Each unit that acceleration comes in, and between which multiples of g a worn sensor then reads on average."""


@lru_cache(maxsize=256)
def unit_of(kind: Kind, spelling: str) -> float | None:
    """The factor to SI, if the spelling is a unit of this quantity."""
    return _SPELLED[kind].get(re.sub(r"[^a-z0-9]", "", spelling.lower().translate(_SIGNS)))


def steady_level(acc: Floats) -> float:
    """The size of what is left of acceleration when movement is averaged out: gravity, or next to nothing.

    Averages of 64 rows are long enough to cancel most of a step and too short for the sensor to turn over.
    """
    rows = min(64, len(acc))
    blocks = acc[: len(acc) // rows * rows].reshape(-1, rows, 3)[:: 1 + len(acc) // 4096]
    levels = _norms(np.einsum("brc->bc", blocks) / rows)
    if not (levels := levels[(levels > 0) & (levels < math.inf)]).size:
        levels = _norms(acc)[:: 1 + len(acc) // 4096]
        levels = np.append(levels[(levels > 0) & (levels < math.inf)], 0.0)
    return float(np.sort(levels)[len(levels) // 2])


def to_si(streams: Sequence[Stream], context: Context) -> list[Stream]:
    """The streams in SI units. A sensor whose acceleration lacks gravity is left out, or refused if all do."""
    unusable: dict[str, InputError] = {}
    for stream in streams:
        if stream.kind == "acc":
            try:
                stream.unit = _acceleration_unit(stream, context)
            except InputError as refusal:
                unusable[stream.label] = refusal
    kept = [stream for stream in streams if stream.label not in unusable]
    if unusable and not any(stream.kind == "acc" for stream in kept):
        raise next(iter(unusable.values()))
    for label in unusable:
        text = Text("The sensor “{label}” does not show gravity and is left out. Check its settings.", label=label)
        context.note(Finding("sensor_faulty", "warning", text))
    for file in dict.fromkeys(stream.file for stream in kept):
        _settle_rotation_unit([stream for stream in kept if stream.file == file], context)
    for stream in kept:
        _scale(stream)
    return kept


def _acceleration_unit(stream: Stream, context: Context) -> float:
    level = steady_level(stream.values)
    if level == 0:
        return stream.unit or 1.0
    if stream.unit is not None and 0.5 < level * abs(stream.unit) / G < 2:
        return stream.unit
    if stream.unit is None:
        for unit, low, high in _GRAVITY_READS:
            if low < level * unit / G < high and (unit == 1 or _never_fades(stream.values, level)):
                if unit != 1:
                    text = Text("The file names no unit for acceleration; its values show {unit}.", unit=_name(unit))
                    context.note(Finding("units_inferred", "info", text))
                return unit
    if level * abs(stream.unit or 1) < G:
        raise refusals.no_gravity(stream.file)
    raise InputError(
        Text(
            "The acceleration in {name} is far too large for its unit; "
            "export calibrated values in m/s² or g, and check the decimal mark.",
            name=stream.file,
        )
    )


def _name(unit: float) -> str:
    return "g" if unit == G else "mg"


def _never_fades(acc: Floats, level: float) -> bool:
    """Gravity-free walking in m/s² can also average about 1, but it points another way from moment to moment."""
    known = acc[np.isfinite(acc).all(axis=1)]
    rows = min(len(known), 512)
    means = known[: len(known) // rows * rows].reshape(-1, rows, 3).mean(axis=1)
    return bool(np.median(_norms(means)) > 0.7 * level and np.quantile(_norms(known), 0.25) > 0.6 * level)


def _settle_rotation_unit(streams: Sequence[Stream], context: Context) -> None:
    """Read as rad/s, values in deg/s are faster than a limb can turn, or far too fast for the acceleration beside them.

    In walking, angular velocity in rad/s varies by 0.1 to 1 times as much as acceleration in m/s².
    """
    unsettled = [stream for stream in streams if stream.kind == "gyr" and stream.unit is None]
    accelerations = {stream.label: stream for stream in streams if stream.kind == "acc"}
    in_degrees = any(_shows_degrees(stream, accelerations.get(stream.label)) for stream in unsettled)
    for stream in unsettled:
        stream.unit = DEG if in_degrees else 1.0
    if in_degrees:
        text = Text("The file names no unit for angular velocity; its values show deg/s.")
        context.note(Finding("units_inferred", "info", text))


def _shows_degrees(gyr: Stream, acc: Stream | None) -> bool:
    if _largest(gyr.values) < 3 or (peak := _peak(gyr.values)) < 6:
        return False
    return peak > 35 or (acc is not None and peak > 4 * _peak(acc.values) * abs(acc.unit or 1))


def _largest(values: Floats) -> float:
    return float(max(np.fmax.reduce(values, axis=None), -np.fmin.reduce(values, axis=None)))


def _peak(values: Floats) -> float:
    """How far the signal strays from its mean, leaving out the wildest hundredth."""
    sample = values[:: 1 + len(values) // 400]
    sample = sample[np.isfinite(_norms(sample))]
    if not len(sample):
        return 0.0
    return float(np.sort(_norms(sample - np.sort(sample, axis=0)[len(sample) // 2]))[int(0.99 * (len(sample) - 1))])


def _norms(values: Floats) -> Floats:
    return np.sqrt(np.einsum("rc,rc->r", values, values))


def _scale(stream: Stream) -> None:
    """Values that no sensor can give, such as a fill value of -99999, count as missing."""
    if stream.unit not in (None, 1):
        stream.values = stream.values * stream.unit
        stream.limit = stream.limit and abs(stream.limit * stream.unit)
    if _largest(stream.values) > (most := _BEYOND_ANY_SENSOR[stream.kind]):
        stream.values = np.where(np.abs(stream.values) > most, np.nan, stream.values)
