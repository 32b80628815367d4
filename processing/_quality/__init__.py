"""Is this recording good? `screen` runs before events are detected, `judge` after."""

from collections.abc import Mapping
from dataclasses import replace

from processing._engine.gait import Gait, Motion
from processing._findings import Finding
from processing._recording import Recording
from processing._sites import SITES
from processing._text import Text
from processing._trial import Trial


def screen(recording: Recording, trial: Trial) -> Recording:
    """The recording with its findings, and without a site on any sensor that cannot be used."""
    missing = tuple(
        Finding("sensor_missing", "warning", Text("There is no {site} sensor.", site=SITES[site]), site)
        for site in trial.expected_sites
        if site not in recording.by_site
    )
    return replace(recording, findings=recording.findings + missing)


def judge(recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial) -> tuple[Finding, ...]:
    """Findings that need the detected walking."""
    if trial.passes and 0 < len(gait.walks) < trial.passes:
        text = Text("Only {found} of {expected} walks were found.", found=len(gait.walks), expected=trial.passes)
        return (Finding("few_walks", "warning", text),)
    return ()
