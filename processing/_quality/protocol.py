"""Was the test done as planned, and is there enough of it?"""

from collections.abc import Iterator

from processing._engine.gait import Gait
from processing._findings import Finding
from processing._quality.activity import TRUNK, activity_of
from processing._recording import Recording
from processing._text import Text
from processing._trial import Trial

FEW_STRIDES = 10
"""Left and right together, in a test of several passes. A single pass is asked for half as many."""
TOO_FEW_STRIDES = 3


def standing(recording: Recording, gait: Gait, trial: Trial) -> Iterator[Finding]:
    """Standing with some sway is only remarked on; where no protocol asks for standing, so is turning on the spot."""
    trunk = next((recording.by_site[site] for site in TRUNK if site in recording.by_site), None)
    if gait.standing or trunk is None:
        return
    before = activity_of(trunk, recording.rate_hz)
    stood = (before.shaking_mps2 < 0.35) & ~before.lost & ((before.turning_radps < 0.1) | (trial.passes is None))
    if stood[: int(gait.walks[0].start)].any():
        text = Text("The child did not stand quite still before walking. Aim for 3 quiet seconds at the start.")
        yield Finding("no_standing", "info", text)
    else:
        text = Text(
            "The child did not stand still before walking, so a constant lean of the trunk cannot be seen. "
            "Have the child stand quietly for 3 seconds at the start."
        )
        yield Finding("no_standing", "warning", text)


def amount(gait: Gait, trial: Trial) -> Iterator[Finding]:
    """What a reviewer has excluded does not count."""
    kept = {index for index, walk in enumerate(gait.walks) if not walk.excluded}
    if trial.test == "walk" and trial.passes and len(kept) < trial.passes:
        if 2 * len(kept) < trial.passes:
            text = Text(
                "Only {found} of the {planned} walks can be used. Repeat the test.",
                found=len(kept),
                planned=trial.passes,
            )
        else:
            text = Text(
                "Only {found} of the {planned} walks can be used. Repeat the test if the child can manage it.",
                found=len(kept),
                planned=trial.passes,
            )
        yield Finding("few_walks", "error" if 2 * len(kept) < trial.passes else "warning", text)
    if trial.test == "walk" and trial.passes and len(kept) > trial.passes:
        text = Text(
            "There are {found} walks, and the protocol plans {planned}. All of them count. Exclude any that was no "
            "part of the test.",
            found=len(kept),
            planned=trial.passes,
        )
        yield Finding("extra_walks", "info", text)
    steady = sum(stride.steady and stride.walk in kept for stride in gait.strides)
    several = (trial.passes or 1) > 1
    if steady < (FEW_STRIDES if several else FEW_STRIDES // 2):
        text = Text(
            "There are too few steady strides for reliable means: {count}. "
            "Repeat the test with more walks, or longer ones without stops.",
            count=steady,
        )
        yield Finding("few_strides", "error" if steady < TOO_FEW_STRIDES else "warning", text)
