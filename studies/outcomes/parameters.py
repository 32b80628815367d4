"""What can be an outcome: the catalogue's parameters, and a study's clinical scores described alike."""

from processing._catalogue import PARAMETERS, Group, Parameter, lab
from processing._text import Text
from studies.models import Study
from studies.models.recording import TestType

ENTERED = "entered"
"""Stands for both test and origin of values that were typed in with the visit."""
SIX_MINUTE_DISTANCE = "six_minute_distance"
SPEED = "speed"
SCORES = Group("scores", Text("Clinical scores"))
SCORE_PREFIX = "score:"
TRUNK_CONTROL = tuple(
    f"{name}_{axis}"
    for name in ("attenuation", "sternum_rms", "lumbar_rms", "sternum_hr")
    for axis in ("ml", "ap", "vt")
)
"""What the trunk control score and the principal components are made of."""


def parameters_of(study: Study) -> dict[str, Parameter]:
    """The primary outcomes come first."""
    known = PARAMETERS | {score.key: score for score in map(_score, study.score_names)}
    return {key: known[key] for key in study.primary_outcomes if key in known} | known


def primary_keys(study: Study) -> list[str]:
    return [key for key in parameters_of(study) if key in study.primary_outcomes]


def leading_keys(study: Study) -> list[str]:
    """The primary outcomes, with speed and the clinical scores beside them."""
    entered = [*(SCORE_PREFIX + name for name in study.score_names), SIX_MINUTE_DISTANCE]
    return list(dict.fromkeys([*primary_keys(study), SPEED, *entered]))


def key_parameters(study: Study) -> list[str]:
    """The few that stand for the rest where there is room for more than the primary outcomes."""
    return list(dict.fromkeys([*primary_keys(study), SPEED, *TRUNK_CONTROL, "sternum_roll_mean", "sternum_pitch_mean"]))


def tests_of(key: str) -> tuple[str, ...]:
    """The tests that a parameter is taken from, best first. A gait lab's cadence is not the walk test's."""
    if key.startswith(SCORE_PREFIX) or key == SIX_MINUTE_DISTANCE:
        return (ENTERED,)
    return lab.TEST_OF.get(key, (TestType.WALK.value,))


def follows_speed(parameter: Parameter) -> bool:
    """Cadence and step length rise with speed too, but they are what speed is made of."""
    return parameter.rises_with_speed and parameter.group != PARAMETERS[SPEED].group


def is_implausible(parameter: Parameter, value: float | None) -> bool:
    if value is None or parameter.plausible is None:
        return False
    return value < parameter.plausible[0] or value > parameter.plausible[1]


def _score(name: str) -> Parameter:
    return Parameter(
        key=SCORE_PREFIX + name,
        label=Text("{name}", name=name),
        unit="",
        group=SCORES,
        meaning=Text("A clinical score, as it was entered with the visit."),
        source="",
        level="recording",
        decimals=1,
    )
