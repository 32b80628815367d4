"""The engine's events and lengths, scored on real recordings by the scorer that comes with the reference data."""

import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from time import process_time
from types import ModuleType

import numpy as np
import pytest

from processing import Recording, analyze
from processing._recording import Sensor
from tests.support.reference import ROOT, reference_path

TOOLS = ROOT.parent / "tools"
LUMBAR, FEET = ("lumbar",), ("left_foot", "right_foot")
_SITE_NAMES = {LUMBAR: "lumbar", FEET: "feet", LUMBAR + FEET: "lumbar and feet"}
VARIANTS = {"as recorded": (), "child size, remounted": ("child", "remount")}


@dataclass(frozen=True)
class Target:
    """`needs` are written as the scorer's `--need` takes them."""

    dataset: str
    sites: tuple[str, ...]
    needs: tuple[str, ...]

    def __str__(self):
        return f"{self.dataset}, {_SITE_NAMES[self.sites]}"


TARGETS = (
    Target(
        "voisard_uturn",
        LUMBAR + FEET,
        (
            "f1>=0.997",
            "timing_mae_ms<=14",
            "stride_time_mae_ms<=11",
            "toe_off_recall>=0.99",
            "toe_off_mae_ms<=24",
            "turns_found>=1",
            "false_turns<=0",
        ),
    ),
    Target("voisard_uturn", LUMBAR, ("f1>=0.995", "side>=0.99", "timing_mae_ms<=20", "stride_time_mae_ms<=13")),
    Target("voisard_clinical", LUMBAR, ("f1>=0.9", "side>=0.9", "turns_found>=1")),
    Target(
        "mobilised_lab",
        LUMBAR,
        ("f1>=0.97", "speed_mae_mps<=0.08", "stride_length_mae_m<=0.09", "walks_with_speed>=0.93"),
    ),
    Target(
        "gaitmap_feet", FEET, ("f1>=0.99", "timing_mae_ms<=25", "speed_mae_mps<=0.018", "stride_length_mae_m<=0.02")
    ),
)


@cache
def scorer():
    """Run from its source, so that no bytecode is written beside the reference data."""
    path = TOOLS / "score_gait.py"
    if not path.is_file():
        pytest.skip(f"no scorer at {path}; it belongs beside the folder that MIDLINE_REFERENCE_DATA names")
    module = sys.modules["score_gait"] = ModuleType("score_gait")
    exec(compile(path.read_text(), path, "exec"), vars(module))
    return module


@cache
def cases(dataset, variants=()):
    folders = [path.parent for path in sorted(reference_path(dataset).glob("*/reference.json"))]
    return [scorer().load(folder, variants=variants) for folder in folders]


def recording_of(case, sites):
    sensors = (Sensor(site, site, case.signals[site]["acc"], case.signals[site]["gyr"]) for site in sites)
    return Recording("plain", (len(case.time) - 1) / (case.time[-1] - case.time[0]), tuple(sensors))


def analyzed(case, sites):
    heights = {name: case.metres(name) for name in ("height_m", "sensor_height_m")}
    return analyze(recording_of(case, sites), **heights)


def figures(target, variants):
    """The scorer's summary, and `cpu_ms`: the median time of an analysis with every default parameter."""
    seen, seconds = defaultdict(list), []
    for case in cases(target.dataset, variants):
        start = process_time()
        result = analyzed(case, target.sites)
        seconds.append(process_time() - start)
        scorer().tally(case, result.to_dict(), seen)
    return scorer().summarise(seen) | {"cpu_ms": 1000 * float(np.median(seconds))}
