"""Streams onto one even clock that starts at the first sample of any of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from processing._errors import InputError
from processing._findings import Finding
from processing._readers import limits
from processing._readers.questions import listed
from processing._readers.streams import Clock, Context, Stream
from processing._readers.timeline import Timeline
from processing._recording import GRAVITY_MPS2, Floats, Sensor, Span
from processing._runs import runs
from processing._text import Text

LONG_GAP_S = 0.1
"""A straight line bridges up to this. A longer gap could hide a heel strike."""
RESTING_RADPS, RESTING_G = 0.1, 0.1
"""How far a sensor at rest can read from no rotation and from gravity."""

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Grid:
    """`offsets_s` holds when each clock's first row was sampled, and `rates_hz` how fast it ran."""

    rate_hz: float
    samples: int
    timelines: Mapping[Clock, Timeline]
    offsets_s: Mapping[Clock, float]
    rates_hz: Mapping[Clock, float]


def grid_for(streams: Sequence[Stream], timelines: Mapping[Clock, Timeline], rate_hz: float, context: Context) -> Grid:
    """At the highest rate among `streams`, which are those that matter. `rate_hz` is for clocks that tell none."""
    rates_hz = {clock: timeline.rate_hz or rate_hz for clock, timeline in timelines.items()}
    leading = list(dict.fromkeys(stream.clock for stream in streams))
    fastest = max(rates_hz[clock] for clock in leading)
    lead = next(clock for clock in leading if rates_hz[clock] > 0.99 * fastest)
    lengths_s = {clock: float(timelines[clock].positions[-1]) / rates_hz[clock] for clock in timelines}
    limits.check_duration(max(lengths_s.values()))
    starts_s = {clock: _start_s(clock, lead, timelines, rates_hz[clock]) for clock in timelines}
    if len(leading) > 1:
        _check_together(streams, timelines, starts_s, lengths_s, context)
    first_s = min(starts_s[clock] for clock in leading)
    # Stay on the leading clock's own samples, so that its values are not interpolated.
    first_s = -round(-first_s * rates_hz[lead]) / rates_hz[lead]
    duration_s = max(starts_s[clock] + lengths_s[clock] for clock in leading) - first_s
    limits.check_duration(duration_s)
    offsets_s = {clock: start_s - first_s for clock, start_s in starts_s.items()}
    return Grid(rates_hz[lead], round(duration_s * rates_hz[lead]) + 1, timelines, offsets_s, rates_hz)


def _start_s(clock: Clock, lead: Clock, timelines: Mapping[Clock, Timeline], rate_hz: float) -> float:
    own, leading = timelines[clock], timelines[lead]
    if own.basis != leading.basis:
        return 0.0
    offset = own.origin - leading.origin
    if clock.wrap:
        offset = (offset + clock.wrap / 2) % clock.wrap - clock.wrap / 2
    return offset / rate_hz if own.basis == "counter" else offset


def _check_together(
    streams: Sequence[Stream],
    timelines: Mapping[Clock, Timeline],
    starts_s: Mapping[Clock, float],
    lengths_s: Mapping[Clock, float],
    context: Context,
) -> None:
    clocks = {stream.clock for stream in streams}
    names = listed(stream.file for stream in streams)
    bases = {timelines[clock].basis for clock in clocks}
    shortest_s = min(lengths_s[clock] for clock in clocks)
    shared_s = min(starts_s[clock] + lengths_s[clock] for clock in clocks) - max(starts_s[clock] for clock in clocks)
    if shared_s < shortest_s / 2:
        text = Text(
            "The sensors in {names} did not record at the same time, or their clocks were not synchronised; "
            "give the files of one test.",
            names=names,
        )
        raise InputError(text)
    if len({stream.file for stream in streams}) > 1 and ("rows" in bases or len(bases) > 1):
        if max(lengths_s[clock] for clock in clocks) - shortest_s > 1e-3:
            text = Text(
                "{names} differ in length and share no clock to align them by; export them with a time column.",
                names=names,
            )
            raise InputError(text)
        text = Text("The files share no clock and are taken to start together. Export them with a time column.")
        context.note(Finding("alignment_assumed", "warning", text))


def sensor_on(grid: Grid, streams: Mapping[str, Stream], site: str | None) -> tuple[Sensor, list[Span]]:
    """One sensor from its streams by kind, and its long gaps."""
    acc, gyr = streams["acc"], streams["gyr"]
    acc_mps2, acc_filled = _resample(acc, grid)
    gyr_radps, gyr_filled = _resample(gyr, grid)
    if (frozen := _frozen(acc_mps2, gyr_radps, grid.rate_hz)) is not None:
        acc_mps2, gyr_radps = (_rest_in_long_gaps(values, frozen, grid.rate_hz) for values in (acc_mps2, gyr_radps))
    masks = [mask for mask in (acc_filled, gyr_filled, frozen) if mask is not None and mask.any()]
    filled = np.logical_or.reduce(masks) if masks else None
    sensor = Sensor(
        label=acc.label,
        site=site,
        acc_mps2=acc_mps2,
        gyr_radps=gyr_radps,
        mag_ut=_resample(streams["mag"], grid, bridge_all=True)[0] if "mag" in streams else None,
        filled=filled,
        acc_limit_mps2=acc.limit,
        gyr_limit_radps=gyr.limit,
        recorded_hz=min(grid.rates_hz[acc.clock], grid.rates_hz[gyr.clock]),
    )
    if filled is None:
        return sensor, []
    return sensor, [(start, end) for start, end in (_long(filled, grid.rate_hz) / grid.rate_hz).tolist()]


def _frozen(acc_mps2: Floats, gyr_radps: Floats, rate_hz: float) -> Mask | None:
    """A reading that a stalled sensor repeats for long. One that could be a body at rest is left as it is."""
    same = acc_mps2[1:, 0] == acc_mps2[:-1, 0]
    if np.count_nonzero(same) <= LONG_GAP_S * rate_hz:
        return None
    for signal in (*acc_mps2.T[1:], *gyr_radps.T):
        same &= signal[1:] == signal[:-1]
    frozen = np.zeros(len(acc_mps2), dtype=bool)
    for first, last in _long(same, rate_hz).tolist():
        off_gravity = abs(np.linalg.norm(acc_mps2[first]) / GRAVITY_MPS2 - 1)
        frozen[first + 1 : last + 1] = np.linalg.norm(gyr_radps[first]) > RESTING_RADPS or off_gravity > RESTING_G
    return frozen if frozen.any() else None


def _long(filled: Mask, rate_hz: float) -> NDArray[np.intp]:
    if np.count_nonzero(filled) <= LONG_GAP_S * rate_hz:
        return np.empty((0, 2), dtype=np.intp)
    spans = runs(filled)
    return spans[spans[:, 1] - spans[:, 0] > LONG_GAP_S * rate_hz]


def _resample(stream: Stream, grid: Grid, *, bridge_all: bool = False) -> tuple[Floats, Mask | None]:
    """The values on the grid, and which of them stand in for missing ones."""
    timeline = grid.timelines[stream.clock]
    values = stream.values if timeline.rows is None else stream.values[timeline.rows]
    step = grid.rate_hz / grid.rates_hz[stream.clock]
    offset = grid.offsets_s[stream.clock] * grid.rate_hz
    if timeline.even and step == 1 and abs(offset - round(offset)) < 0.05:
        offset = round(offset)
        if offset == 0 and len(values) == grid.samples == timeline.positions[-1] + 1:
            out, filled = _mend(values)
            return (out if bridge_all or filled is None else _rest_in_long_gaps(out, filled, grid.rate_hz)), filled
    positions = offset + step * timeline.positions
    samples = np.arange(grid.samples, dtype=float)
    out, filled = np.empty((grid.samples, 3)), np.zeros(grid.samples, dtype=bool)
    for axis in range(3):
        known = np.isfinite(values[:, axis])
        if not known.any():
            out[:, axis], filled[:] = 0.0, True
            continue
        at = positions[known]
        out[:, axis] = np.interp(samples, at, values[known, axis])
        filled |= _unsampled(samples, at, step * (1.5 if timeline.even else 2.5))
    return (out if bridge_all else _rest_in_long_gaps(out, filled, grid.rate_hz)), filled


def _mend(values: Floats) -> tuple[Floats, Mask | None]:
    """Rows that already lie on the grid, with their empty cells interpolated in place."""
    out = values if values.flags.writeable else values.copy()
    missing = np.isnan(out.T)
    if not missing.any():
        return out, None
    for signal, holes in zip(out.T, missing, strict=True):
        if (rims := (holes[1:] != holes[:-1]).nonzero()[0]).size:
            rims += holes[rims]
            places = holes.nonzero()[0]
            signal[places] = np.interp(places, rims, signal[rims])
    return out, missing[0] | missing[1] | missing[2]


def _unsampled(samples: Floats, known: Floats, widest: float) -> Mask:
    """Grid points that lie in a hole between known samples, or well beyond their ends."""
    after = np.searchsorted(known, samples)
    edges = np.concatenate(([-np.inf], known, [np.inf]))
    before, beyond = samples - edges[after], edges[after + 1] - samples
    reach = np.where(np.isinf(before + beyond), widest / 2, widest / 4)
    return (before + beyond > widest) & (np.minimum(before, beyond) > reach)


def _rest_in_long_gaps(values: Floats, filled: Mask, rate_hz: float) -> Floats:
    """A line from one mid-swing value to another would look like a turn; the sensor's usual reading does not."""
    gaps = _long(filled, rate_hz)
    if len(gaps) and not filled.all():
        usual = np.median(values[~filled], axis=0)
        for start, end in gaps:
            values[start:end] = usual
    return values
