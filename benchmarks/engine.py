"""The engine's accuracy and speed beside other gait libraries, and how its cost grows with a recording's length."""

import re
import subprocess
import sys
import tempfile
import tracemalloc
from pathlib import Path
from time import process_time

from benchmarks.peers import peer_figures
from processing import Recording, analyze
from processing._simulator import Protocol, simulate, to_bytes
from tests.support.feet_accuracy import force_plate_errors, simulated_errors
from tests.support.gait_accuracy import FEET, LUMBAR, TARGETS, TOOLS, VARIANTS, Target, figures, scorer
from tests.support.reference import ROOT

PEERS = {
    LUMBAR: ("mobgap", "mobgap-impaired", "skdh"),
    FEET: ("gaitmap",),
    LUMBAR + FEET: ("gaitmap", "mobgap"),
}
TIMED = "voisard_uturn"
DURATIONS_S = (36, 360, 3600)
# A process starts with its parent's peak memory, so a small one stands in between.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def main() -> None:
    if ROOT.is_dir() and TOOLS.is_dir():
        cpu_ms = {target: _print_accuracy(target) for target in TARGETS}
        _print_speed({target.sites: ms for target, ms in cpu_ms.items() if target.dataset == TIMED})
        _print_errors("children_kinetics, feet: signals computed from markers, against plates", force_plate_errors())
    else:
        print(f"Accuracy and peers skipped: they need {ROOT} and {TOOLS}. Set MIDLINE_REFERENCE_DATA.")
    _print_errors("Simulated, feet: five gaits at 0.3, 1.0 and 2.2 m/s", simulated_errors())
    _print_scaling()


def _print_accuracy(target: Target) -> float:
    """One table. Returns our CPU time for a recording as it was recorded."""
    peers = PEERS[target.sites]
    theirs = [[peer_figures(peer, target.dataset, child=child) for child in (False, True)] for peer in peers]
    ours = [figures(target, variants) for variants in VARIANTS.values()]
    print(f"\n{target}: {ours[0]['recordings']} recordings, {ours[0]['contacts']} contacts")
    print("Each cell: as recorded / at child size. Only Midline's sensors are also turned at random.")
    _print_row("figure", ["Midline", *peers])
    for need in target.needs:
        name = re.split("[<>]", need)[0]
        cells = [" / ".join(f"{run[name]:.3g}" if name in run else "-" for run in runs) for runs in (ours, *theirs)]
        _print_row(need, cells, met=all(scorer().holds(run, need) for run in ours))
    return ours[0]["cpu_ms"]


def _print_speed(ours_ms: dict[tuple[str, ...], float]) -> None:
    print(f"\n{TIMED}: median CPU time of a recording, without reading its file")
    theirs_ms = {peer: peer_figures(peer, TIMED, child=False).get("cpu_ms") for peer in ("mobgap", "skdh", "gaitmap")}
    print(", ".join(f"{peer} {ms or '-'} ms" for peer, ms in theirs_ms.items()))
    for name, sites, peers in (
        ("lumbar", LUMBAR, ("mobgap",)),
        ("lumbar and feet", LUMBAR + FEET, PEERS[LUMBAR + FEET]),
    ):
        line = f"Midline, {name}: {ours_ms[sites]:.1f} ms"
        if all(theirs_ms[peer] for peer in peers):
            ratio = ours_ms[sites] / sum(theirs_ms[peer] or 0 for peer in peers)
            line += f" = {ratio:.3f} × ({' + '.join(peers)}); at most 0.1: {_verdict(ratio <= 0.1)}"
        print(line)


def _print_errors(title: str, errors: dict[str, float]) -> None:
    print(f"\n{title}\n" + ", ".join(f"{name} {round(value, 3):g}" for name, value in errors.items()), flush=True)


def _print_scaling() -> None:
    print("\nSimulated, four sensors at 128 Hz: ten times the duration may cost twelve times as much")
    _print_row("duration", ["CPU time", "memory"])
    shorter: tuple[float, ...] = ()
    for duration_s in DURATIONS_S:
        recording = simulate(protocol=Protocol(duration_s=duration_s, walkway_m=10)).recording
        seconds, size = cost = _cost(recording)
        cells = [f"{1000 * seconds:.0f} ms", f"{size / 1e6:.0f} MB"]
        growth = [now / before for now, before in zip(cost, shorter, strict=False)]
        cells = [f"{cell} (× {factor:.1f})" for cell, factor in zip(cells, growth, strict=False)] or cells
        _print_row(f"{duration_s} s", cells, met=max(growth) <= 12 if growth else None)
        shorter = cost
    peak = _command_peak_bytes(recording)
    print(f"midline analyze on the hour's CSV, whole process: {peak / 1e6:.0f} MB; under 1 GB: {_verdict(peak < 1e9)}")


def _cost(recording: Recording) -> tuple[float, int]:
    """The least CPU time of three analyses, and the most memory that one allocates."""
    seconds = []
    for _ in range(3):
        start = process_time()
        analyze(recording)
        seconds.append(process_time() - start)
    tracemalloc.start()
    analyze(recording)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return min(seconds), peak


def _command_peak_bytes(recording: Recording) -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hour.csv")
        path.write_bytes(to_bytes(recording))
        command = [str(Path(sys.executable).with_name("midline")), "analyze", str(path), "--json"]
        return int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, *command]))


def _print_row(name: str, cells: list[str], met: bool | None = None) -> None:
    verdict = "" if met is None else _verdict(met)
    print(f"{name:<28}{verdict:<7}" + "".join(f"{cell:>20}" for cell in cells), flush=True)


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


if __name__ == "__main__":
    main()
