"""The feet stage on its own, against the simulator's truth and against force plates."""

from collections import defaultdict
from functools import cache
from itertools import product

import numpy as np
import polars as pl

from processing._engine.feet import track_feet
from processing._engine.orientation import track
from processing._recording import Sensor
from processing._settings import Settings
from processing._simulator import Kit, Protocol, Walker, simulate
from tests.support.gait_accuracy import FEET
from tests.support.reference import reference_path
from tests.support.trunk_accuracy import GAITS

SPEEDS_MPS = (0.3, 1.0, 2.2)
MATCH_S = 0.15


def tracks_of(sensors, rate_hz):
    feet = {sensor.site.removesuffix("_foot"): (sensor, track(sensor, rate_hz, Settings())) for sensor in sensors}
    return track_feet(feet, rate_hz)


def errors_against(truth, tracks):
    """Lists of signed errors, and of the contacts that were missed or made up."""
    errors = defaultdict(list)
    for side, foot in tracks.items():
        initial_s, final_s = (
            np.array([contact.t for contact in contacts if contact.side == side])
            for contacts in (truth.initial_contacts, truth.final_contacts)
        )
        errors["missed"] += [t for t in initial_s if not np.any(np.abs(foot.initial_s - t) < MATCH_S)]
        errors["false"] += [t for t in foot.initial_s if not np.any(np.abs(initial_s - t) < MATCH_S)]
        errors["initial_ms"] += [_nearest_ms(foot.initial_s, t) for t in initial_s]
        errors["final_ms"] += [_nearest_ms(foot.final_s, t) for t in final_s]
        errors["length_pct"] += [
            100 * ((foot.length_m(stride.start, stride.end) or np.nan) / stride.length_m - 1)
            for stride in truth.strides
            if stride.side == side and stride.steady
        ]
    return errors


@cache
def simulated_walk(gait, speed_mps):
    """Three walks with a pause and closing hops, by a child who wears the sensors any way up."""
    walker = Walker(height_m=1.1 + 0.15 * speed_mps, speed_mps=speed_mps, gait=gait)
    protocol = Protocol(passes=3, pauses=((1, 2.5),), hops=2)
    return simulate(walker, protocol, Kit(sites=FEET, mounting="random"), seed=GAITS.index(gait))


def simulated_errors():
    errors = defaultdict(list)
    for simulation in (simulated_walk(*case) for case in product(GAITS, SPEEDS_MPS)):
        tracks = tracks_of(simulation.recording.sensors, simulation.recording.rate_hz)
        for name, values in errors_against(simulation.truth, tracks).items():
            errors[name] += values
    return summary(errors)


def force_plate_errors():
    """Real children's cycles, with signals computed from markers. A clip of fewer than two swings is `missed`."""
    folder, errors = reference_path("children_kinetics"), defaultdict(list, missed=[])
    for cycle in pl.read_csv(folder / "cycles_info.csv").iter_rows(named=True):
        columns = [f"{cycle['side'].lower()}_foot_{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz"]
        table = pl.read_csv(folder / "virtual_imu" / f"{cycle['subject']}.csv.gz", infer_schema_length=None)
        signals = table.select("time_s", *columns).drop_nulls().to_numpy()
        foot = tracks_of([Sensor("foot", "left_foot", signals[:, 1:4], signals[:, 4:])], 100)["left"]
        start, off, end = (cycle[key] - signals[0, 0] for key in ("contact_s", "foot_off_s", "next_contact_s"))
        if not foot.usable:
            errors["missed"] += [start, end]
            continue
        errors["initial_ms"] += [_nearest_ms(foot.initial_s, t) for t in (start, end)]
        errors["final_ms"].append(_nearest_ms(foot.final_s, off))
    return summary(errors)


def summary(errors):
    counts = {name: len(errors[name]) for name in ("missed", "false") if name in errors}
    means = {f"{name}_mae": float(np.mean(np.abs(values))) for name, values in errors.items() if name not in counts}
    return {"contacts": len(errors["initial_ms"])} | counts | means


def _nearest_ms(found_s, t):
    return 1000 * min(found_s[np.isfinite(found_s)] - t, key=abs, default=np.nan)
