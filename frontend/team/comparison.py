"""A reprocessing's results against the current ones."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from processing._catalogue import PARAMETERS, Parameter
from studies.models import Quality, Timepoint
from studies.models.reprocessing import Reprocessing
from studies.services.reprocessing import trial_results


@dataclass(frozen=True)
class Pair:
    """One recording's two results. `old` is empty if it had none."""

    recording_pk: int
    code: str
    timepoint: str
    old: dict[str, float]
    new: dict[str, float]
    old_quality: str
    new_quality: str


@dataclass(frozen=True)
class Shift:
    """One parameter. The means are over the `count` recordings that have it both times, so that they compare."""

    parameter: Parameter
    count: int
    old_mean: float | None
    new_mean: float | None
    mean: float | None
    largest: float | None
    lost: int
    gained: int


def pairs_of(trial: Reprocessing) -> list[Pair]:
    rows = trial_results(trial).values_list(
        "recording",
        "recording__session__participant__code",
        "recording__session__timepoint",
        "recording__current__parameters",
        "analysis__parameters",
        "recording__current__quality",
        "analysis__quality",
    )
    quality = defaultdict(str, {value: str(label) for value, label in Quality.choices})
    return [
        Pair(pk, code, str(Timepoint(timepoint).label), old or {}, new, quality[old_quality], quality[new_quality])
        for pk, code, timepoint, old, new, old_quality, new_quality in rows.order_by("recording")
    ]


def shift_of(key: str, pairs: Sequence[Pair]) -> Shift:
    both = [(pair.old[key], pair.new[key]) for pair in pairs if key in pair.old and key in pair.new]
    differences = [new - old for old, new in both]
    return Shift(
        parameter=PARAMETERS[key],
        count=len(both),
        old_mean=fmean(old for old, _new in both) if both else None,
        new_mean=fmean(new for _old, new in both) if both else None,
        mean=fmean(differences) if both else None,
        largest=max(differences, key=abs, default=None),
        lost=sum(key in pair.old for pair in pairs) - len(both),
        gained=sum(key in pair.new for pair in pairs) - len(both),
    )


def most_changed_first(pairs: Sequence[Pair], key: str) -> list[Pair]:
    """Another verdict on quality, or a value that appears or goes, matters more than any difference."""

    def weight(pair: Pair) -> tuple[bool, float]:
        upset = pair.old_quality != pair.new_quality or (key in pair.old) != (key in pair.new)
        return upset, abs(pair.new.get(key, 0) - pair.old.get(key, 0))

    return sorted(pairs, key=weight, reverse=True)
