"""Braking, propulsion and joint moments."""

from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from processing._catalogue.entry import CurveKind, Group, Parameter
from processing._catalogue.words import OTHER_SIDE, OWN, of_side
from processing._sites import SIDES
from processing._text import Text

PROPULSION = Group("propulsion", Text("Braking and propulsion"))
TIMING = Group("propulsion_timing", Text("Timing of braking and propulsion"))
MOMENTS = Group("moments", Text("Joint moments"))
MECHANICS = Group("stance_mechanics", Text("Stance, from leg sensors"))

_BOSTON = "Boston University dissertation, after Alvarez 2020"
_force = partial(Parameter, group=PROPULSION, source=_BOSTON, axis="ap", rises_with_speed=True)
_timing = partial(Parameter, unit="% stance", group=TIMING, source=_BOSTON, axis="ap", decimals=1, plausible=(-10, 100))
_share = partial(Parameter, unit="", group=PROPULSION, source="Bowden 2006", level="recording", plausible=(0, 1))
_Entry = TypeVar("_Entry", Parameter, CurveKind)

FORCES = (
    _force(
        "peak_braking",
        Text("Peak braking"),
        "% body weight",
        meaning=Text("The strongest backward force of the ground on the leg, early in stance. It is negative."),
        decimals=1,
        plausible=(-45, 5),
        rises_with_speed=False,
    ),
    _force(
        "peak_propulsion",
        Text("Peak propulsion"),
        "% body weight",
        meaning=Text("The strongest forward force of the ground on the leg, at push-off."),
        decimals=1,
        plausible=(-5, 45),
    ),
    _force(
        "braking_impulse",
        Text("Braking impulse"),
        "% body weight × stance",
        meaning=Text(
            "The area under the braking part of the force curve, with the stance counted as 1. It is negative."
        ),
        plausible=(-15, 0),
        rises_with_speed=False,
    ),
    _force(
        "propulsion_impulse",
        Text("Propulsion impulse"),
        "% body weight × stance",
        meaning=Text("The area under the propelling part of the force curve, with the stance counted as 1."),
        plausible=(0, 15),
    ),
    _force(
        "braking_impulse_ns_kg",
        Text("Braking impulse over time"),
        "N·s/kg",
        meaning=Text("The speed that this leg's braking takes from the body in one step. It is negative."),
        decimals=3,
        plausible=(-1, 0),
        rises_with_speed=False,
    ),
    _force(
        "propulsion_impulse_ns_kg",
        Text("Propulsion impulse over time"),
        "N·s/kg",
        meaning=Text("The speed that this leg's push gives the body in one step."),
        decimals=3,
        plausible=(0, 1),
    ),
)
TIMINGS = (
    _timing("braking_onset", Text("Start of braking"), meaning=Text("When in stance the leg starts to brake.")),
    _timing("peak_braking_timing", Text("Time of peak braking"), meaning=Text("When in stance the leg brakes most.")),
    _timing(
        "propulsion_onset", Text("Start of propulsion"), meaning=Text("When in stance braking turns into propulsion.")
    ),
    _timing(
        "peak_propulsion_timing", Text("Time of peak propulsion"), meaning=Text("When in stance the leg pushes most.")
    ),
    _timing("propulsion_end", Text("End of propulsion"), meaning=Text("When in stance the leg stops pushing.")),
    _timing("braking_time", Text("Braking time"), meaning=Text("The share of stance in which the leg brakes.")),
    _timing("propulsion_time", Text("Propulsion time"), meaning=Text("The share of stance in which the leg pushes.")),
    _timing(
        "peak_to_peak_time",
        Text("Time between the peaks"),
        meaning=Text("The share of stance from peak braking to peak propulsion."),
    ),
)
_OF_EACH_LEG = (
    _share(
        "propulsion_share",
        Text("Share of propulsion"),
        meaning=Text("This leg's part of both legs' propulsion impulse over time; 0.5 is symmetric."),
    ),
    Parameter(
        "stance_count",
        Text("Stances on the plates"),
        "",
        PROPULSION,
        Text("How many whole stances of this leg the force values rest on. Ten or more are advised."),
        _BOSTON,
        level="recording",
        decimals=0,
    ),
)
_AFFECTED_SHARE = _share(
    "propulsion_share",
    Text("Affected leg's share of propulsion"),
    meaning=Text("The affected leg's part of both legs' propulsion impulse over time; 0.5 is symmetric."),
)
_LAB_SPEED = Parameter(
    "lab_speed",
    Text("Walking speed in the laboratory"),
    "m/s",
    PROPULSION,
    Text("How fast the child walked while forces and moments were measured. Both rise with speed."),
    OWN,
    plausible=(0.05, 2.5),
)
CONTACT_TIME = Parameter(
    "contact_time",
    Text("Time on the ground"),
    "s",
    MECHANICS,
    Text("How long the foot stays on the ground, in the stances from which forces can be estimated."),
    OWN,
    plausible=(0.2, 3),
)

_MOMENT_NAMES = {
    "hip_extensor": Text("Hip extensor moment"),
    "knee_extensor": Text("Knee extensor moment"),
    "ankle_plantarflexor": Text("Ankle plantarflexor moment"),
    "hip_abductor": Text("Hip abductor moment"),
    "knee_abductor": Text("Knee abductor moment"),
}
MOMENT_CURVES = tuple(
    CurveKind(f"{name}_moment", label, "Nm/kg", MOMENTS, "ml" if "abductor" in name else "ap")
    for name, label in _MOMENT_NAMES.items()
)
MOMENT_PEAKS = tuple(
    Parameter(
        f"peak_{curve.key}",
        Text("{moment}: peak", moment=curve.label),
        "Nm/kg",
        MOMENTS,
        Text(
            "The largest internal moment within a stride: what muscles and ligaments supply against the outer load. "
            "An internal abductor moment is what others call the external adduction moment."
        ),
        "Osateerakun 2021",
        axis=curve.axis,
        plausible=(-0.5, 3.5),
        rises_with_speed=True,
    )
    for curve in MOMENT_CURVES
)
FORCE_CURVES = (
    CurveKind("force_ap", Text("Forward force"), "% body weight", PROPULSION, "ap", "stance"),
    CurveKind("force_vt", Text("Vertical force"), "% body weight", PROPULSION, "vt", "stance"),
)
MECHANICS_CURVES = (
    CurveKind("stance_acc_ap", Text("Forward acceleration in stance"), "m/s²", MECHANICS, "ap", "stance", True),
    CurveKind("stance_acc_vt", Text("Vertical acceleration in stance"), "m/s²", MECHANICS, "vt", "stance", True),
    CurveKind("stance_leg_angle", Text("Shank angle in stance"), "°", MECHANICS, "ap", "stance", True),
)


def of_both_legs(*entries: _Entry) -> tuple[_Entry, ...]:
    sided = []
    for entry in entries:
        for side in SIDES:
            changes: dict[str, Any] = {"key": f"{side}_{entry.key}", "label": of_side(entry.label, side)}
            if isinstance(entry, Parameter):
                changes["mirror"] = f"{OTHER_SIDE[side]}_{entry.key}"
            sided.append(replace(entry, **changes))
    return tuple(sided)


PARAMETERS = (_LAB_SPEED, _AFFECTED_SHARE, *of_both_legs(*FORCES, *_OF_EACH_LEG, *TIMINGS, *MOMENT_PEAKS))
SENSOR_PARAMETERS = of_both_legs(CONTACT_TIME)
CURVES = of_both_legs(*FORCE_CURVES, *MOMENT_CURVES, *MECHANICS_CURVES)
