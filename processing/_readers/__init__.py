"""Files in, one `Recording` out."""

import gzip
import os
import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from processing._errors import InputError, NeedsInput, Question
from processing._findings import Finding
from processing._readers.limits import MAX_DURATION_S, MAX_FILE_BYTES, MAX_FILES, MAX_UNPACKED_BYTES
from processing._readers.names import started_at_from_name
from processing._recording import Floats, Recording, Sensor
from processing._sites import SITES
from processing._text import Text

__all__ = ["MAX_DURATION_S", "MAX_FILES", "MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "read", "started_at_from_name"]

_CHANNEL = re.compile(r"(?:s\d+_)?(.+)_(acc|gyr|mag)_?([xyz012])", re.IGNORECASE)


def read(
    *paths: str | os.PathLike[str],
    rate_hz: float | None = None,
    assumed_rate_hz: float | None = None,
    placement: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
) -> Recording:
    """Read the files of one test."""
    path = Path(paths[0])
    try:
        format_name, table = _load(path)
    except (OSError, ValueError, KeyError, IndexError):
        raise InputError(Text("{name} is not a recording that Midline can read.", name=path.name)) from None
    time = table.get("time_s")
    rate = (len(time) - 1) / (time[-1] - time[0]) if time is not None else assumed_rate_hz or rate_hz
    if not rate:
        text = Text("The file does not say how many samples it holds per second.")
        raise NeedsInput(text, (Question("rate_hz", "", text, "128"),))
    channels: dict[str, dict[str, list[Floats]]] = {}
    for header, values in table.items():
        if (match := _CHANNEL.fullmatch(header)) and (known := np.flatnonzero(np.isfinite(values))).size:
            filled = np.interp(np.arange(len(values)), known, values[known])
            channels.setdefault(match[1], {}).setdefault(match[2].lower(), []).append(filled)
    sites = {site.replace("_", ""): site for site in SITES}
    sensors = []
    for label, kinds in channels.items():
        site = (placement or {}).get(label) or sites.get(re.sub(r"[\W_]", "", label.lower()))
        signals = {kind: np.column_stack(axes) for kind, axes in kinds.items()}
        sensors.append(
            Sensor(label, site if site in SITES else None, signals["acc"], signals["gyr"], signals.get("mag"))
        )
    if not sensors:
        raise InputError(Text("{name} is not a recording that Midline can read.", name=path.name))
    findings = (Finding("simulated", "info", Text("This recording is simulated.")),) if "simulated" in table else ()
    return Recording(format_name, float(rate), tuple(sensors), (), started_at_from_name(path.name), findings)


def _load(path: Path) -> tuple[str, dict[str, Floats]]:
    data = path.read_bytes()
    if data.startswith(b"\x89HDF"):
        import h5py

        table = {}
        with h5py.File(path) as file:
            for group in file["Sensors"].values():
                label = group["Configuration"].attrs["Label 0"].decode()
                table["time_s"] = (group["Time"][:] - group["Time"][0]) / 1e6
                for kind, name in (("acc", "Accelerometer"), ("gyr", "Gyroscope"), ("mag", "Magnetometer")):
                    table |= {f"{label}_{kind}{axis}": values for axis, values in enumerate(group[name][:].T)}
        return "apdm-h5", table
    if data.startswith(b"PK"):
        from python_calamine import CalamineWorkbook

        rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    else:
        text = (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode()
        rows = [line.split(",") for line in text.splitlines()]
    values = np.array([[cell if cell != "" else "nan" for cell in row] for row in rows[1:]], dtype=float)
    return "plain-table" if "time_s" in rows[0] else "clinic-table", dict(zip(map(str, rows[0]), values.T, strict=True))
