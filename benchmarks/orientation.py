"""The four orientation filters side by side: the errors they leave in the trunk parameters, and their cost."""

from itertools import product
from statistics import median
from time import process_time
from typing import get_args

from processing import Result, Settings, analyze, read
from processing._engine.orientation import track
from processing._settings import Orientation
from processing._simulator import Simulation
from tests.support.reference import ROOT
from tests.support.trunk_accuracy import (
    FAMILIES,
    GAITS,
    optical_rmse_deg,
    optical_walk,
    simulated_child,
    truth_over_steady_strides,
    worst_errors,
)

SPEEDS_MPS = (0.5, 1.0, 1.5)


def main() -> None:
    filters = {name: Settings(orientation=name) for name in get_args(Orientation)}
    children = [simulated_child(*case, seed) for seed, case in enumerate(product(GAITS, SPEEDS_MPS))]
    print(f"Simulated: the worst parameter of each family, median (largest) over {len(children)} children")
    _print_row("filter", [*FAMILIES, "CPU time ÷ VQF's"])
    vqf_s = _cost_s(children[0], filters["vqf"])
    for name, settings in filters.items():
        results = [(child, _analyzed(child, settings)) for child in children]
        errors = [worst_errors(result, truth_over_steady_strides(child, result)) for child, result in results]
        _print_row(name, [*_summary(errors), f"{_cost_s(children[0], settings) / vqf_s:.0f}"])
    print("The same against the truth over the simulator's own choice of steady strides")
    _print_row(
        "vqf", _summary([worst_errors(_analyzed(child, Settings()), child.truth.parameters) for child in children])
    )
    if not ROOT.is_dir():
        print(f"No reference data at {ROOT}; set MIDLINE_REFERENCE_DATA for the optical comparison.")
        return
    print("\nunsw_lower_limb: RMSE of the pelvis's angles against optical motion capture")
    _print_row("filter", ["roll_deg", "pitch_deg", "yaw_deg"])
    recording = read(optical_walk())
    for name, settings in filters.items():
        _print_row(name, [f"{rmse:.1f}" for rmse in optical_rmse_deg(analyze(recording, settings=settings)).values()])


def _analyzed(child: Simulation, settings: Settings) -> Result:
    return analyze(child.recording, height_m=child.walker.height_m, settings=settings)


def _summary(errors: list[dict[str, float]]) -> list[str]:
    columns = ([error[family] for error in errors] for family in FAMILIES)
    return [f"{median(column):.1f} ({max(column):.1f})" for column in columns]


def _cost_s(child: Simulation, settings: Settings) -> float:
    times = []
    for _ in range(3):
        start = process_time()
        track(child.recording.by_site["lumbar"], child.recording.rate_hz, settings)
        times.append(process_time() - start)
    return min(times)


def _print_row(name: str, cells: list[str]) -> None:
    print(f"{name:<14}" + "".join(f"{cell:>20}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
