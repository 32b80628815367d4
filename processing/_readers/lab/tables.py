"""A table of forces, angles or moments over time, as a pass through the laboratory."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from processing._errors import InputError, NeedsInput
from processing._lab_recording import LabPass, Plate
from processing._readers.lab.headers import Column, column_of
from processing._readers.limits import MAX_RATE_HZ, check_duration, check_unpacked_size
from processing._readers.questions import rate_question
from processing._readers.table import Table
from processing._recording import Floats
from processing._sites import SIDES, Side
from processing._text import Text

_MIN_RATE_HZ = 20
_LARGEST_NM_KG = 6


def find_header(table: Table) -> tuple[int, dict[int, Column]] | None:
    """The first row that names two forces, or an angle or moment, with what its columns hold."""
    for row, cells in enumerate(table.head[:30]):
        columns = {index: column for index, cell in enumerate(cells) if (column := column_of(cell))}
        kinds = [column.kind for column in columns.values()]
        if kinds.count("force") >= 2 or "angle" in kinds or "moment" in kinds:
            return row, columns
    return None


def read_table(table: Table, row: int, columns: Mapping[int, Column], rate_hz: float | None) -> LabPass:
    _check_names(list(columns.values()))
    values = table.numbers(table.first_numbers(row), list(columns))
    values = np.where(np.abs(values) < 1e15, values, np.nan)
    clock = next((index for index, column in enumerate(columns.values()) if column.kind == "time"), None)
    if clock is not None:
        values, rate_hz = _on_even_clock(values, clock, list(columns.values())[clock])
    elif rate_hz is None:
        question = rate_question()
        raise NeedsInput(question.text, (question,), tuple(tuple(cells) for cells in table.head[: row + 6]))
    if not _MIN_RATE_HZ <= rate_hz <= MAX_RATE_HZ:
        raise InputError(
            Text(
                "The table has {rate:.3g} rows a second, and Midline reads 20 to 10,000. Check its times.", rate=rate_hz
            )
        )
    check_duration(len(values) / rate_hz)
    series = {column: own for column, own in zip(columns.values(), values.T, strict=True) if np.isfinite(own).any()}
    return LabPass(
        rate_hz=rate_hz,
        frames=len(values),
        plates=tuple(plate for side in SIDES if (plate := _plate(series, side, rate_hz))),
        angles_deg={
            column.name: np.degrees(own) if "rad" in column.units else own
            for column, own in series.items()
            if column.kind == "angle"
        },
        moments_nm_kg={column.name: _moment(column, own) for column, own in series.items() if column.kind == "moment"},
    )


def _check_names(columns: list[Column]) -> None:
    if any(column.kind == "force" and column.side is None for column in columns):
        raise InputError(
            Text(
                "The table does not say which leg each force belongs to. Name the columns left_grf_ap, "
                "left_grf_vertical, right_grf_ap and right_grf_vertical, or upload the C3D file."
            )
        )
    names = [(column.name, column.side) for column in columns if column.kind != "time"]
    if len(set(names)) < len(names):
        raise InputError(Text("Two columns of the table hold the same force, angle or moment. Keep one of them."))


def _on_even_clock(values: Floats, clock: int, column: Column) -> tuple[Floats, float]:
    """Rows that the table skips become gaps. Without a unit, steps of a half or more are milliseconds."""
    values = values[np.isfinite(values[:, clock])]
    time = values[:, clock] - values[:1, clock]
    steps = np.diff(time)
    if len(time) < 10 or (steps < 0).any() or not time[-1]:
        raise InputError(Text("The table's times must rise from row to row. Export one trial per file."))
    usual = float(np.median(steps[steps > 0]))
    in_ms = "ms" in column.units or (not column.units and usual >= 0.5)
    check_duration(time[-1] / (1000 if in_ms else 1))
    skips = steps > 2.5 * usual if (steps == 0).any() else steps > 1.6 * usual
    step = steps[~skips].mean()
    rows = np.concatenate([[0], np.cumsum(np.where(skips, np.rint(steps / step), 1))])
    check_unpacked_size(8 * rows[-1] * values.shape[1], name=column.name)
    even = np.full((int(rows[-1]) + 1, values.shape[1]), np.nan)
    even[rows.astype(int)] = values
    return even, round(float((1000 if in_ms else 1) * rows[-1] / time[-1]), 3)


def _plate(series: Mapping[Column, Floats], side: Side, rate_hz: float) -> Plate | None:
    """Of x, y and z, the axis that bears the weight is vertical, and the one that swings most is forward."""
    columns = [column for column in series if column.kind == "force" and column.side == side]
    if not columns:
        return None
    forces = {column.name: series[column] * (1000 if "kn" in column.units else 1) for column in columns}
    unnamed = sorted(forces.keys() & set("xyz"), key=lambda axis: np.nanstd(forces[axis]))
    for name in ("vertical", "ap"):
        if name not in forces and unnamed:
            forces[name] = forces[unnamed.pop()]
    if "vertical" not in forces or "ap" not in forces:
        raise InputError(Text("Each leg needs its forward and its vertical force, and the table lacks one of them."))
    vertical = forces["vertical"] * np.sign(np.nanmean(forces["vertical"]))
    force = np.column_stack([forces["ap"], np.zeros_like(vertical), vertical])
    units = frozenset().union(*(column.units for column in columns))
    unit: Literal["n", "bw"] | None = "bw" if units & {"bw", "pctbw"} else "n" if units & {"n", "kn"} else None
    if "kg" in units:
        raise InputError(Text("Give the forces in newtons or in % body weight, not per kilogram."))
    if unit != "n" and 0.5 < np.nanmax(vertical) < 3:
        force, unit = 100 * force, "bw"
    return Plate(label=side, rate_hz=rate_hz, force=force, unit=unit, side=side)


def _moment(column: Column, values: Floats) -> Floats:
    values = values / 1000 if "nmm" in column.units else values
    if np.nanpercentile(np.abs(values), 99) > _LARGEST_NM_KG:
        raise InputError(Text("The table's joint moments are too large for Nm/kg. Divide them by the body mass."))
    return values
