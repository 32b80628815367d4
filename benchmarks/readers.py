"""CPU time of reading a simulated 45 s four-sensor recording, against pandas and at ten times the size."""

import resource
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from processing._quality import screen
from processing._readers import read
from processing._simulator import Kit, Protocol, simulate, to_bytes
from processing._trial import Trial


def _cpu_s() -> float:
    """Of all threads, and of the process that parses workbooks."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def _best_ms(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = _cpu_s()
        work()
        times.append(_cpu_s() - start)
    return 1000 * min(times)


def _write(table: pd.DataFrame, path: Path) -> Path:
    if path.suffix == ".csv":
        table.to_csv(path, index=False)
    else:
        table.to_excel(path, index=False, engine="xlsxwriter")
    return path


def main() -> None:
    recording = simulate(protocol=Protocol(duration_s=45), kit=Kit(magnetometer=True)).recording
    with tempfile.TemporaryDirectory() as folder:
        seed = Path(folder, "seed.csv")
        seed.write_bytes(to_bytes(recording, ".csv", "clinic"))
        table = pd.read_csv(seed).head(45 * 128)
        holed = table.mask(np.random.default_rng(0).random(table.shape) < 0.001)
        timed = table.assign(time_s=np.arange(len(table)) / 128)
        print(f"{len(table)} rows, {table.shape[1]} columns")
        for label, suffix, content, peer, repeats in (
            ("csv", ".csv", table, pd.read_csv, 25),
            ("csv, empty cells", ".csv", holed, pd.read_csv, 25),
            ("csv, time column", ".csv", timed, pd.read_csv, 25),
            ("xlsx", ".xlsx", table, partial(pd.read_excel, engine="openpyxl"), 2),
        ):
            path = _write(content, Path(folder, f"walk{suffix}"))
            ours = _best_ms(partial(read, path, rate_hz=128), repeats)
            theirs = _best_ms(partial(peer, path), repeats)
            line = f"{label:18}{ours:7.1f} ms, pandas {theirs:7.1f} ms, ratio {ours / theirs:.2f}"
            if content is table:
                large = _write(pd.concat([table] * 10), Path(folder, f"large{suffix}"))
                large_ms = _best_ms(partial(read, large, rate_hz=128), 1 + repeats // 5)
                line += f"; ten times the size costs {large_ms / ours:.1f} x"
            print(line)
    per_sensor = 30 / recording.duration_s / len(recording.sensors)
    print(f"screening: {_best_ms(partial(screen, recording, Trial()), 25) * per_sensor:.2f} ms per sensor and 30 s")
