"""Pace, phases, asymmetry, variability and turns: what the contacts and turns alone give."""

from dataclasses import replace
from functools import partial

from processing._catalogue.entry import Group, Parameter
from processing._catalogue.words import GUZMAN, OTHER_SIDE, OWN, of_side
from processing._sites import SIDES
from processing._text import Text

_pace = partial(Parameter, group=Group("spatiotemporal", Text("Speed and steps")), source=GUZMAN)
_phase = partial(Parameter, group=Group("phases", Text("Gait phases")), source=GUZMAN)
_EVENNESS = Group("asymmetry", Text("Asymmetry and variability"))
_asymmetry = partial(
    Parameter, unit="%", group=_EVENNESS, source=GUZMAN, level="walk", decimals=1, plausible=(-80, 80), mirror_sign=-1
)
_variability = partial(
    Parameter, unit="%", group=_EVENNESS, source=OWN, level="recording", decimals=1, plausible=(0, 50)
)
_turn = partial(Parameter, group=Group("turns", Text("Turns")), source=OWN, level="recording")


def by_side(entry: Parameter) -> tuple[Parameter, ...]:
    """The entry, followed by the same for the left strides alone and for the right ones."""
    sided = (
        replace(
            entry, key=f"{side}_{entry.key}", label=of_side(entry.label, side), mirror=f"{OTHER_SIDE[side]}_{entry.key}"
        )
        for side in SIDES
    )
    return (entry, *sided)


PACE = (
    _pace(
        "speed",
        Text("Walking speed"),
        "m/s",
        meaning=Text("How fast the child walks on the straight."),
        plausible=(0.05, 2.5),
        uses_distance=True,
    ),
    _pace(
        "cadence",
        Text("Cadence"),
        "steps/min",
        meaning=Text("How many steps the child takes in a minute."),
        decimals=1,
        plausible=(25, 220),
        rises_with_speed=True,
    ),
    _pace(
        "step_length",
        Text("Step length"),
        "m",
        meaning=Text("How far one step takes the child, on average over both feet."),
        plausible=(0.03, 1.1),
        uses_distance=True,
        rises_with_speed=True,
    ),
    _pace(
        "stride_length",
        Text("Stride length"),
        "m",
        meaning=Text("How far the child moves from one contact of a foot to its next."),
        plausible=(0.06, 2.2),
        uses_distance=True,
        rises_with_speed=True,
    ),
    *by_side(
        _pace(
            "step_time",
            Text("Step time"),
            "s",
            meaning=Text("The time from the other foot's contact to this foot's."),
            decimals=3,
            plausible=(0.2, 2.5),
        )
    ),
    _pace(
        "stride_time",
        Text("Stride time"),
        "s",
        meaning=Text("The time from one contact of a foot to its next."),
        decimals=3,
        plausible=(0.5, 5),
    ),
    _pace(
        "step_count",
        Text("Steps per walk"),
        "",
        meaning=Text("How many times a foot lands in one straight walk."),
        level="walk",
        decimals=1,
        plausible=(2, 20000),
    ),
    _pace(
        "stride_count",
        Text("Strides per walk"),
        "",
        meaning=Text("How many whole strides, of two steps each, one straight walk holds."),
        level="walk",
        decimals=1,
        plausible=(1, 10000),
    ),
    _pace(
        "walkway_speed",
        Text("Speed from the walkway's length"),
        "m/s",
        meaning=Text(
            "The walkway's length divided by the time of one walk: a cross-check that reads too high if the child "
            "turns early."
        ),
        level="walk",
        plausible=(0.05, 3),
        rises_with_speed=True,
    ),
    *(
        _pace(
            f"{side}_steady_strides",
            of_side(Text("Steady strides"), side),
            "",
            meaning=Text("How many strides of this foot entered the means."),
            source=OWN,
            level="recording",
            decimals=0,
            plausible=(0, 20000),
            mirror=f"{OTHER_SIDE[side]}_steady_strides",
        )
        for side in SIDES
    ),
)

PHASES = (
    *by_side(
        _phase(
            "stance_phase",
            Text("Stance phase"),
            "%",
            meaning=Text("The share of the stride in which the foot is on the floor."),
            decimals=1,
            plausible=(45, 92),
        )
    ),
    *by_side(
        _phase(
            "swing_phase",
            Text("Swing phase"),
            "%",
            meaning=Text("The share of the stride in which the foot is in the air."),
            decimals=1,
            plausible=(8, 55),
        )
    ),
    *by_side(
        _phase(
            "single_support",
            Text("Single support"),
            "%",
            meaning=Text("The share of the stride in which this foot alone carries the body."),
            decimals=1,
            plausible=(8, 55),
        )
    ),
    *by_side(
        _phase(
            "double_support",
            Text("Double support"),
            "%",
            meaning=Text("The share of the stride in which both feet are on the floor."),
            decimals=1,
            plausible=(0, 80),
        )
    ),
    *by_side(
        _phase(
            "stance_time",
            Text("Stance time"),
            "s",
            meaning=Text("How long the foot stays on the floor."),
            decimals=3,
            plausible=(0.25, 4),
        )
    ),
    *by_side(
        _phase(
            "swing_time",
            Text("Swing time"),
            "s",
            meaning=Text("How long the foot stays in the air."),
            decimals=3,
            plausible=(0.12, 1.5),
        )
    ),
)

EVENNESS = (
    _asymmetry(
        "step_time_asymmetry",
        Text("Step time asymmetry"),
        meaning=Text(
            "How much shorter the quicker step is than the slower one; positive if the left step takes longer."
        ),
        mirror="step_time_asymmetry",
    ),
    _asymmetry(
        "stance_time_asymmetry",
        Text("Stance time asymmetry"),
        meaning=Text(
            "How much shorter one foot's stance is than the other's; positive if the left foot stands longer."
        ),
        mirror="stance_time_asymmetry",
    ),
    _asymmetry(
        "swing_time_asymmetry",
        Text("Swing time asymmetry"),
        meaning=Text("How much shorter one foot's swing is than the other's; positive if the left foot swings longer."),
        mirror="swing_time_asymmetry",
    ),
    _variability(
        "stride_time_cv",
        Text("Stride time variability"),
        meaning=Text("How much the stride time varies within a walk, as a share of its mean."),
    ),
    _variability(
        "step_time_cv",
        Text("Step time variability"),
        meaning=Text("How much each foot's step time varies within a walk, as a share of its mean."),
    ),
    _variability(
        "stride_length_cv",
        Text("Stride length variability"),
        meaning=Text("How much the stride length varies within a walk, as a share of its mean."),
        uses_distance=True,
    ),
)

TURNS = (
    _turn(
        "turn_count",
        Text("Number of turns"),
        "",
        meaning=Text("How many turns the recording holds."),
        decimals=0,
        plausible=(0, 2000),
    ),
    _turn(
        "turn_duration",
        Text("Turn duration"),
        "s",
        meaning=Text("How long a turn takes, on average."),
        plausible=(0.3, 20),
    ),
    _turn(
        "turn_peak_rate",
        Text("Peak turning rate"),
        "°/s",
        meaning=Text("How fast the trunk rotates at the fastest moment of a turn, on average."),
        decimals=0,
        plausible=(15, 700),
    ),
)
