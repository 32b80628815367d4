"""Everything beyond the trunk and the feet: leg angles, forces, moments and the six-minute walk."""

from functools import partial

from processing._catalogue import kinetics, legs
from processing._catalogue.entry import CurveKind, Group, Parameter
from processing._catalogue.legs import STANDING_ANGLES
from processing._catalogue.words import OWN
from processing._text import Text

__all__ = ["CURVES", "PARAMETERS", "SIX_MINUTES", "STANDING_ANGLES", "TEST_OF"]

_six = partial(Parameter, group=Group("six_minute", Text("Six-minute walk")), source=OWN, level="recording")
SIX_MINUTES = (
    _six(
        "six_minute_distance",
        Text("Six-minute distance, as entered"),
        "m",
        meaning=Text("How far the child walked in six minutes, as the tester measured it."),
        decimals=0,
        plausible=(5, 1000),
    ),
    _six(
        "six_minute_distance_sensors",
        Text("Six-minute distance, estimated from the sensors"),
        "m",
        meaning=Text("The sum of the stride lengths in the six minutes from the first step, turns included."),
        decimals=0,
        plausible=(5, 1000),
        uses_distance=True,
    ),
    *(
        _six(
            f"six_minute_speed_{minute}",
            Text("Speed in minute {minute}", minute=minute),
            "m/s",
            meaning=Text("The distance of this minute of the six-minute walk over its time, turns and rests included."),
            plausible=(0, 2.8),
            uses_distance=True,
        )
        for minute in range(1, 7)
    ),
    _six(
        "six_minute_speed_change",
        Text("Change of speed from minute 1 to 6"),
        "%",
        meaning=Text("How much faster the last minute is than the first. A child who tires has a negative value."),
        decimals=1,
        plausible=(-100, 100),
        uses_distance=True,
    ),
)

PARAMETERS: tuple[Parameter, ...] = (*legs.PARAMETERS, *kinetics.PARAMETERS, *kinetics.SENSOR_PARAMETERS, *SIX_MINUTES)
CURVES: tuple[CurveKind, ...] = (*legs.CURVES, *kinetics.CURVES)
TEST_OF: dict[str, tuple[str, ...]] = {
    **{entry.key: ("walk", "gait_lab") for entry in legs.PARAMETERS},
    **{entry.key: ("gait_lab", "walk") for entry in kinetics.PARAMETERS},
    **{entry.key: ("walk",) for entry in kinetics.SENSOR_PARAMETERS},
    **{entry.key: ("six_minute",) for entry in SIX_MINUTES},
}
"""The types of test that can give each parameter, best first."""
