"""How strongly, smoothly and regularly the trunk moves, and the path of the centre of mass."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from processing._catalogue.entry import CurveKind, Group, Parameter
from processing._catalogue.steps import by_side
from processing._catalogue.words import AXES, DIRECTIONS, GUZMAN, ROTATIONS, TRUNK, at_site
from processing._text import Text

RMS = Group("rms", Text("Trunk acceleration (RMS)"))
RMS_RATIO = Group("rms_ratio", Text("RMS ratio"))
ATTENUATION = Group("attenuation", Text("Attenuation"))
HARMONICS = Group("harmonic_ratio", Text("Harmonic ratio"))
REGULARITY = Group("regularity", Text("Regularity"))
ROTATION = Group("angular_velocity", Text("Trunk rotation speed (RMS)"))
CENTRE_OF_MASS = Group("com", Text("Centre of mass"))

_RATES = {"roll": Text("roll"), "pitch": Text("pitch"), "yaw": Text("yaw"), "total": DIRECTIONS["total"]}


def _per_site_and_axis(entry: Parameter, *, total: bool = False) -> Iterator[Parameter]:
    for site in TRUNK:
        for axis in (*AXES, None) if total else AXES:
            name = axis or "total"
            label = at_site(site, entry.label, DIRECTIONS[name])
            yield replace(entry, key=f"{site}_{entry.key}_{name}", label=label, sensors=(site,), axis=axis)


_regularity = partial(
    Parameter, unit="", group=REGULARITY, source="Moe-Nilssen 2004", level="walk", plausible=(-1, 1.3)
)

TRUNK_PARAMETERS = (
    *_per_site_and_axis(
        Parameter(
            "rms",
            Text("RMS acceleration"),
            "m/s²",
            RMS,
            Text("How strongly this part of the trunk is shaken while walking; it rises with speed."),
            "Iosa 2012",
            plausible=(0.05, 8),
            rises_with_speed=True,
        ),
        total=True,
    ),
    *_per_site_and_axis(
        Parameter(
            "rmsr",
            Text("RMS ratio"),
            "",
            RMS_RATIO,
            Text("How large the acceleration in this direction is, compared with that in all directions."),
            "Sekine 2013",
            plausible=(0.05, 1),
        )
    ),
    *(
        Parameter(
            f"attenuation_{axis or 'total'}",
            Text("Attenuation, {direction}", direction=DIRECTIONS[axis or "total"]),
            "%",
            ATTENUATION,
            Text(
                "How much of the lower back's acceleration is absorbed before it reaches the sternum; negative if it "
                "is amplified."
            ),
            "Summa 2016",
            TRUNK,
            axis,
            decimals=1,
            plausible=(-150, 90),
        )
        for axis in (*AXES, None)
    ),
    *_per_site_and_axis(
        Parameter(
            "hr",
            Text("harmonic ratio"),
            "",
            HARMONICS,
            Text("How alike the two steps of a stride move the trunk; higher is more alike."),
            GUZMAN,
            plausible=(0.1, 30),
        )
    ),
    *_per_site_and_axis(
        Parameter(
            "ihr",
            Text("improved harmonic ratio"),
            "%",
            HARMONICS,
            Text("The share of the trunk's movement that both steps have in common; 100 % is perfect symmetry."),
            "Pasciuto 2015",
            decimals=1,
            plausible=(0, 100),
        )
    ),
    *_per_site_and_axis(
        _regularity(
            "step_regularity",
            Text("step regularity"),
            meaning=Text("How closely each step repeats the other foot's step before it; 1 is a perfect repeat."),
        )
    ),
    *_per_site_and_axis(
        _regularity(
            "stride_regularity",
            Text("stride regularity"),
            meaning=Text("How closely each stride repeats the one before it; 1 is a perfect repeat."),
        )
    ),
    *(
        Parameter(
            f"{site}_gyr_rms_{name}",
            at_site(site, Text("RMS rotation speed"), label),
            "°/s",
            ROTATION,
            Text("How fast this part of the trunk rotates to and fro while walking."),
            GUZMAN,
            (site,),
            ROTATIONS.get(name),
            decimals=1,
            plausible=(0.5, 200),
            rises_with_speed=True,
        )
        for site in TRUNK
        for name, label in _RATES.items()
    ),
)

_com = partial(
    Parameter, unit="", group=CENTRE_OF_MASS, sensors=("lumbar",), axis="vt", plausible=(0, 1), rises_with_speed=True
)
_ENERGY = _com(
    "com_symmetry_energy",
    Text("Centre-of-mass symmetry (energy)"),
    meaning=Text(
        "How alike the body rises and falls in the two steps of a stride, estimated at the lower back; 1 is symmetric."
    ),
    source="Ochoa-Diaz and Padilha 2020",
)
_AMPLITUDE = _com(
    "com_symmetry_amplitude",
    Text("Centre-of-mass symmetry (amplitude)"),
    meaning=Text(
        "How alike the body rises and falls in the two steps of a stride, estimated at the lower back; 1 is "
        "symmetric, and healthy adults score about 0.8."
    ),
    source="Minetti 2011",
)


def _forms_of(index: Parameter) -> Iterator[Parameter]:
    both, *sides = by_side(index)
    yield from (both, *sides)
    yield replace(
        both,
        key=f"{both.key}_curve",
        label=Text("{name}, of the mean curve", name=both.label),
        meaning=Text(
            "The symmetry of the mean path over all strides, which suits comparing visits because chance differences "
            "between strides cancel."
        ),
        level="recording",
    )
    for side in sides:
        yield replace(
            side,
            key=f"{side.key}_sd",
            label=Text("{name}: SD between strides", name=side.label),
            meaning=Text("How much this symmetry index varies between the strides that start on this foot."),
            level="recording",
            mirror=f"{side.mirror}_sd",
            rises_with_speed=False,
        )


COM_PARAMETERS = (
    *_forms_of(_ENERGY),
    *_forms_of(_AMPLITUDE),
    *(
        replace(
            _AMPLITUDE,
            key=f"com_symmetry_amplitude_{axis}",
            label=Text("{name}, {detail}", name=_AMPLITUDE.label, detail=DIRECTIONS[axis]),
            meaning=Text(
                "How alike the body's level path is in the two steps of a stride; small errors of tilt disturb it."
            ),
            axis=axis,
            exploratory=True,
        )
        for axis in AXES[:2]
    ),
    _com(
        "com_excursion",
        Text("Centre-of-mass rise and fall"),
        unit="mm",
        meaning=Text(
            "The height from the lowest to the highest point of the body's mean path, estimated at the lower back."
        ),
        source="Sabatini 2015",
        level="recording",
        decimals=1,
        plausible=(1, 150),
    ),
)

CURVES = (
    *(
        CurveKind(f"{site}_acc_{axis}", at_site(site, Text("acceleration"), DIRECTIONS[axis]), "m/s²", RMS, axis)
        for site in TRUNK
        for axis in AXES
    ),
    CurveKind(
        "com_displacement", Text("Centre of mass: height, estimated at the lower back"), "mm", CENTRE_OF_MASS, "vt"
    ),
)
