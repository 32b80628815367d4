"""APDM Opal .h5, of version 5 and of versions 2 to 4."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np

from processing._errors import InputError
from processing._readers import isolated, limits, refusals
from processing._readers.formats.base import Format
from processing._readers.sources import Source
from processing._readers.streams import Clock, Kind, Stream
from processing._readers.times import clock_of
from processing._readers.units import unit_of
from processing._text import Text

FORMAT = Format("apdm-h5", claims=lambda *_: False, read=lambda *_: [], opal_axes=True, usual_hz=128)
"""It is no table, so `read` below takes the file itself."""

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_KINDS: tuple[Kind, ...] = ("acc", "gyr", "mag")


def is_hdf5(source: Source) -> bool:
    return source.magic.startswith(_SIGNATURE) or source.magic[512:].startswith(_SIGNATURE)


def read(source: Source, max_samples: int) -> list[Stream]:
    # Zeros shrink a thousandfold, so only the limit itself bounds what a small file may need.
    sensors = isolated.parse(
        "opal",
        source.data,
        name=source.name,
        memory_bytes=2**27 + min(3000 * source.size, 3 * limits.MAX_UNPACKED_BYTES),
        max_bytes=limits.MAX_UNPACKED_BYTES,
        max_duration_s=limits.MAX_DURATION_S + 1,
        max_samples=max_samples,
    )
    if isinstance(sensors, str):
        raise _refusal(sensors, source.name)
    labels = [sensor["label"] for sensor in sensors]
    streams = []
    for sensor in sensors:
        label = sensor["label"] if labels.count(sensor["label"]) == 1 else f"{sensor['label']} {sensor['serial']}"
        streams += _streams(sensor, label.strip() or sensor["serial"], source.name)
    if not streams:
        raise refusals.no_imu(source.name)
    return streams


def _streams(sensor: dict[str, Any], label: str, name: str) -> list[Stream]:
    signals = sensor["signals"]
    arrays = {key: np.frombuffer(signal["values"]).reshape(signal["samples"], -1) for key, signal in signals.items()}
    clock = clock_of(arrays["time"][:, 0], 1e-6) if "time" in arrays else Clock()
    clock.stated_hz = sensor["rate_hz"]
    if clock.epoch_s and sensor["utc_offset_h"] is not None and abs(sensor["utc_offset_h"]) < 24:
        clock.started_at = datetime(1970, 1, 1) + timedelta(seconds=clock.epoch_s, hours=sensor["utc_offset_h"])
    shape = (len(next(iter(arrays.values()), ())), 3)
    if any(arrays[kind].shape != shape for kind in ("acc", "gyr") if kind in arrays):
        raise refusals.damaged(name)
    return [
        Stream(
            label,
            kind,
            arrays[kind],
            unit_of(kind, signals[kind]["unit"]) or 1.0,
            clock,
            file=name,
            aliases=(sensor["serial"], sensor["label"]),
            limit=signals[kind]["limit"],
        )
        for kind in _KINDS
        if kind in arrays and arrays[kind].shape == shape
    ]


def _refusal(reason: str, name: str) -> InputError:
    linked = Text("{name} links to data in another file, which Midline never opens; export it as one file.", name=name)
    return {
        "link": InputError(linked),
        "size": limits.too_much_unpacked(name),
        "duration": limits.too_long(),
        "results": refusals.mobility_lab_results(name),
        "other": refusals.unknown(name),
    }[reason]
