"""False alarms of the quality check on clean reference recordings, and how often it notices swapped sensors."""

from collections import Counter
from dataclasses import replace

from processing import Recording, analyze
from processing._quality import screen
from processing._trial import Trial
from tests.support.gait_accuracy import cases, recording_of
from tests.support.reference import ROOT

_CLEAN = ("voisard_uturn", "voisard_clinical", "mobilised_lab", "gaitmap_feet", "unsw_lower_limb")
_PAIRS = (
    ("voisard_uturn", "left_foot", "right_foot"),
    ("voisard_uturn", "lumbar", "left_foot"),
    ("stanford_opal", "sternum", "lumbar"),
)


def _recordings(dataset: str) -> list[Recording]:
    variants = ((), ("child", "remount"))
    return [recording_of(case, tuple(case.signals)) for variant in variants for case in cases(dataset, variant)]


def _swap_outcome(recording: Recording, one: str, other: str) -> str:
    sites: dict[str | None, str] = {one: other, other: one}
    sensors = tuple(replace(sensor, site=sites.get(sensor.site, sensor.site)) for sensor in recording.sensors)
    screened = screen(replace(recording, sensors=sensors), Trial())
    if screened.by_site[one].label == recording.by_site[one].label:
        return "corrected"
    return "warned" if any(finding.code == "sensors_swapped" for finding in screened.findings) else "missed"


def main() -> None:
    if not ROOT.is_dir():
        print(f"Skipped: no reference data at {ROOT}.")
        return
    for dataset in _CLEAN:
        results = list(map(analyze, _recordings(dataset)))
        alarms = Counter(found.code for result in results for found in result.findings if found.severity != "info")
        print(f"{dataset}: {sum(result.quality == 'good' for result in results)} of {len(results)} good", dict(alarms))
    for dataset, one, other in _PAIRS:
        outcomes = Counter(_swap_outcome(recording, one, other) for recording in _recordings(dataset))
        print(f"{dataset}, {one} and {other} swapped:", dict(outcomes))
