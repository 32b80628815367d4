"""A table's time column, in whatever unit or notation, as a `Clock`."""

import re
from datetime import datetime, timedelta

import numpy as np

from processing._readers.names import started_at_from_name
from processing._readers.numbers import beside_number, decimal_mark, parse_numbers
from processing._readers.streams import Clock
from processing._readers.table import Table
from processing._recording import Floats

_DAY_S = 86_400.0
_UNITS = {
    1.0: "s sec secs second seconds sek sekunden",
    1e-3: "ms msec millis millisecond milliseconds millisekunden",
    1e-6: "us µs μs usec micros microsecond microseconds mikrosekunden",
    1e-9: "ns nanos nanosecond nanoseconds",
    60.0: "min minutes minuten",
}
SECONDS_PER = {word: seconds for seconds, words in _UNITS.items() for word in words.split()}
_EPOCH_S = (9e8, 4.2e9)
_TIME_OF_DAY = r"(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.,:](\d+))?"
_HAS_DATE = re.compile(r"\d[-./]\d+[-./]\d")
_STEP_S = (4e-4, 0.25)
"""The steps that a sensor takes. They span less than a factor of 1000, so a step names its unit."""


def is_clock_text(cell: str) -> bool:
    return re.search(_TIME_OF_DAY, cell) is not None


def clock_in(table: Table, first_row: int, column: int, values: Floats, unit: str = "") -> Clock:
    """The clock in a column whose numbers are `values`. `unit` is any text that may name the unit."""
    first = next((cell for row in range(first_row, len(table.head)) if (cell := table.cell(row, column))), "")
    if is_clock_text(first):
        return _from_text(table.texts(first_row, column)[: len(values)], first)
    if (typed := beside_number(first)).lower() in SECONDS_PER:
        cells = [cell.removesuffix(typed) for cell in table.texts(first_row, column)[: len(values)]]
        values, unit = parse_numbers(cells, decimal=decimal_mark(cells)), typed.lower()
    words = re.findall(r"[a-zµμ]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unit).lower())
    return clock_of(values, next((SECONDS_PER[word] for word in reversed(words) if word in SECONDS_PER), None))


def clock_of(values: Floats, seconds_per_unit: float | None = None) -> Clock:
    """The size of a time since 1970 tells its unit; failing that and a stated unit, the size of the steps does."""
    known = values[np.isfinite(values)]
    if len(known) < 2 or 2 * len(known) < len(values):
        return Clock()
    start = float(np.sort(known[:5])[len(known[:5]) // 2])
    for unit in (1.0, 1e-3, 1e-6, 1e-9):
        if _EPOCH_S[0] < start * unit < _EPOCH_S[1] and _could_be_epoch(known, unit, seconds_per_unit):
            return Clock(values * unit, epoch_s=start * unit)
    if seconds_per_unit:
        return Clock(values * seconds_per_unit)
    step = _mean_step(known)
    if step == 0:
        return Clock(rounded_away=True)
    if (known == np.rint(known)).all() and np.median(np.abs(np.diff(known))) == 1 and step < 1.5:
        return Clock(counter=values)
    for unit in (1.0, 1e-3, 1e-6, 1e-9, _DAY_S):
        if _STEP_S[0] <= step * unit < _STEP_S[1]:
            is_serial_date = unit == _DAY_S and 30_000 < start < 80_000
            started_at = datetime(1899, 12, 30) + timedelta(days=start) if is_serial_date else None
            return Clock((values - np.floor(start) * (unit == _DAY_S)) * unit, started_at=started_at)
    return Clock()


def _could_be_epoch(known: Floats, unit: float, stated: float | None) -> bool:
    """A device that has run for half an hour also counts some 1.7e9, but in microseconds."""
    return unit == stated or _mean_step(known) * unit < _STEP_S[1]


def _mean_step(known: Floats) -> float:
    """Over stretches that are long enough to bridge rounding and short enough for most to miss a gap."""
    lag = max(1, len(known) // 4)
    while lag > 8 and (known[lag // 8 :] != known[: -(lag // 8)]).mean() > 0.95:
        lag //= 8
    return float(np.median(np.abs(known[lag:] - known[:-lag]))) / lag


def _from_text(cells: list[str], first: str) -> Clock:
    """Only the time of day counts, so the order of day and month does not matter."""
    import polars as pl

    texts = pl.Series(cells, dtype=pl.String)
    parts = texts.str.extract_groups(_TIME_OF_DAY).struct.unnest()
    high, middle, low = (parts[name].cast(pl.Float64, strict=False).to_numpy() for name in "123")
    fraction = ("0." + parts["4"]).cast(pl.Float64, strict=False).fill_null(0).to_numpy()
    if np.isfinite(low).any():
        wrap = _DAY_S / 2 if re.search(r"[ap]\.?m\b", first, re.IGNORECASE) else _DAY_S
        times_s = (3600 * high + 60 * middle + np.nan_to_num(low) + fraction) % wrap
    elif _HAS_DATE.search(first):
        times_s, wrap = 3600 * high + 60 * middle, _DAY_S
    else:
        times_s, wrap = 60 * high + middle + fraction, 3600.0
    return Clock(times_s, wrap=wrap, started_at=started_at_from_name(first))
