"""The sensors in an APDM Opal file, of version 5 or of versions 2 to 4."""

import io
from collections.abc import Iterator
from typing import Any

import h5py
import numpy as np

_NEW = {"time": "Time", "acc": "Accelerometer", "gyr": "Gyroscope", "mag": "Magnetometer"}
_OLD = {key: name if key == "time" else f"Calibrated/{name}s" for key, name in _NEW.items()}


class Refusal(Exception):
    """Its argument is the reason: "link", "size", "duration", "results" or "other"."""


def parse(data: bytes, *, max_bytes: int, max_duration_s: float, max_samples: int) -> list[dict[str, Any]] | str:
    """The sensors with their first `max_samples`, or the reason for a refusal. Sizes are checked before any is read."""
    with h5py.File(io.BytesIO(data), "r") as file:
        try:
            sensors = list(_sensors(file))
            _check(sensors, max_bytes, max_duration_s)
        except Refusal as refusal:
            return str(refusal)

        for sensor in sensors:
            sensor["signals"] = {key: _signal(dataset, max_samples) for key, dataset in sensor["signals"].items()}
        return sensors


def _sensors(file: h5py.File) -> Iterator[dict[str, Any]]:
    if (groups := _member(file, "Sensors")) is not None:
        for serial in groups:
            group = _member(groups, serial)
            settings = _member(group, "Configuration")
            attributes = {} if settings is None else settings.attrs
            label = _text(attributes.get("Label 0", "")) or _text(attributes.get("Label 1", ""))
            yield _sensor(group, _NEW, serial, label, attributes)
    elif "CaseIdList" in file.attrs:
        serials, labels = (np.atleast_1d(file.attrs.get(key, [])) for key in ("CaseIdList", "MonitorLabelList"))
        for index, serial in enumerate(map(_text, serials)):
            if (group := _member(file, serial)) is not None:
                yield _sensor(group, _OLD, serial, _text(labels[index]) if index < len(labels) else "", group.attrs)
    else:
        raise Refusal("results" if {"Measures", "Events"} & set(file) else "other")


def _sensor(group: h5py.Group, names: dict[str, str], serial: str, label: str, attributes: Any) -> dict[str, Any]:
    datasets = {key: _member(group, name) for key, name in names.items()}
    return {
        "serial": serial,
        "label": label,
        "rate_hz": _number(attributes.get("Sample Rate", attributes.get("SampleRate", ""))),
        "utc_offset_h": _number(attributes.get("Timezone Offset", "")),
        "signals": {key: dataset for key, dataset in datasets.items() if dataset is not None and dataset.size},
    }


def _member(group: h5py.Group, path: str) -> Any:
    """Follows only what lies in this file: links, external storage and virtual datasets can all name another."""
    for name in path.split("/"):
        link = group.get(name, getlink=True)
        if link is None:
            return None
        if not isinstance(link, h5py.HardLink):
            raise Refusal("link")
        group = group[name]
    if isinstance(group, h5py.Dataset) and (group.external or group.is_virtual):
        raise Refusal("link")
    return group


def _check(sensors: list[dict[str, Any]], max_bytes: int, max_duration_s: float) -> None:
    datasets = [(sensor["rate_hz"], dataset) for sensor in sensors for dataset in sensor["signals"].values()]
    if any(dataset.dtype.kind not in "fiu" for _, dataset in datasets):
        raise Refusal("other")
    if any(rate_hz and dataset.shape[_is_lying(dataset)] > rate_hz * max_duration_s for rate_hz, dataset in datasets):
        raise Refusal("duration")
    if sum(8 * max(dataset.size, np.prod(dataset.chunks or 0, dtype=float)) for _, dataset in datasets) > max_bytes:
        raise Refusal("size")


def _is_lying(dataset: h5py.Dataset) -> bool:
    """With a row for each axis, as MATLAB writes it."""
    return dataset.ndim == 2 and dataset.shape[0] in (1, 3) and dataset.shape[1] > 3


def _signal(dataset: h5py.Dataset, max_samples: int) -> dict[str, Any]:
    values = dataset[:, :max_samples].T if _is_lying(dataset) else dataset[:max_samples]
    return {
        "values": np.ascontiguousarray(values, dtype=float).reshape(len(values), -1).data.cast("B"),
        "samples": len(values),
        "unit": _text(dataset.attrs.get("Units", "")),
        "limit": _number(dataset.attrs.get("Upper Limit", "")),
    }


def _text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        value = value.flat[0] if value.size else ""
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    return str(value).split("\0")[0].strip().encode(errors="replace").decode()


def _number(value: Any) -> float | None:
    try:
        number = float(_text(value).replace(",", "."))
    except ValueError:
        return None
    return number if np.isfinite(number) else None
