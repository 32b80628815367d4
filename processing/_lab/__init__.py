"""The last stage of an analysis: what leg sensors, a six-minute walk or a gait laboratory add to it."""

from collections.abc import Mapping

from processing._engine.gait import Gait, Motion
from processing._recording import Recording
from processing._result import Result
from processing._trial import Trial


def extend(result: Result, recording: Recording, motions: Mapping[str, Motion], gait: Gait, trial: Trial) -> Result:
    """A trunk-and-feet walk passes through unchanged, and pays for none of the imports."""
    if gait.strides and any(site.endswith(("thigh", "shank")) for site in recording.by_site):
        from processing._lab.leg_sensors import with_legs

        result = with_legs(result, recording, motions, gait, trial)
    if recording.sensors and trial.test == "six_minute":
        from processing._propulsion.six_minutes import with_six_minutes

        result = with_six_minutes(result, recording)
    if recording.lab:
        from processing._lab.laboratory import with_laboratory

        result = with_laboratory(result, recording, recording.lab.passes, trial)
    return result
