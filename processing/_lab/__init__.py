"""The last stage of an analysis: what leg sensors, a six-minute walk or a gait laboratory add to it."""

from collections.abc import Mapping

from processing._engine.gait import Gait, Motion
from processing._recording import Recording
from processing._result import Result
from processing._trial import Trial


def extend(result: Result, recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial) -> Result:
    """A trunk-and-feet walk passes through unchanged."""
    return result
