"""Everything that is measured from sensors on the trunk and the feet, in the order in which pages show it."""

from dataclasses import replace

from processing._catalogue import accelerations, posture, steps
from processing._catalogue.entry import CurveKind, Parameter
from processing._text import Text

PARAMETERS: tuple[Parameter, ...] = (
    *steps.PACE,
    *accelerations.TRUNK_PARAMETERS,
    *posture.ANGLE_PARAMETERS,
    *steps.PHASES,
    *steps.EVENNESS,
    *accelerations.COM_PARAMETERS,
    *posture.STANDING_PARAMETERS,
    *steps.TURNS,
)

_FROM_LEFT_CONTACT = (*accelerations.CURVES, *posture.CURVES)
CURVES: tuple[CurveKind, ...] = (
    *_FROM_LEFT_CONTACT,
    *(
        replace(curve, key=f"right_{curve.key}", label=Text("{name}, from the right foot's contact", name=curve.label))
        for curve in _FROM_LEFT_CONTACT
    ),
)
"""A plain key's cycle starts at the left foot's contact. The two feet are never mixed: sideways motion would cancel."""
