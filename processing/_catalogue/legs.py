"""The hip, knee and ankle angles."""

from dataclasses import dataclass
from functools import partial

from processing._catalogue.entry import Axis, CurveKind, Group, Parameter
from processing._catalogue.words import OTHER_SIDE, of_side
from processing._sites import SIDES, Side
from processing._text import Text

SAGITTAL = Group("leg_angles", Text("Leg angles"))
OTHER_PLANES = Group("leg_angles_other", Text("Leg angles in the other planes (exploratory)"))
_SOURCE = "Blanco Coloma 2023"
_PLANES: tuple[Axis, ...] = ("ap", "ml", "vt")


@dataclass(frozen=True)
class Joint:
    """`angles` are those of the sagittal, frontal and transverse plane, named for their positive direction."""

    name: str
    segments: tuple[str, str]
    angles: dict[str, Text]

    def sites(self, side: Side) -> tuple[str, ...]:
        return tuple(segment if segment == "lumbar" else f"{side}_{segment}" for segment in self.segments)

    def keys(self, side: Side) -> list[str]:
        return [f"{side}_{self.name}_{angle}" for angle in self.angles]


JOINTS = (
    Joint(
        "hip",
        ("lumbar", "thigh"),
        {"flexion": Text("Hip flexion"), "adduction": Text("Hip adduction"), "rotation": Text("Hip internal rotation")},
    ),
    Joint(
        "knee",
        ("thigh", "shank"),
        {
            "flexion": Text("Knee flexion"),
            "adduction": Text("Knee adduction"),
            "rotation": Text("Knee internal rotation"),
        },
    ),
    Joint(
        "ankle",
        ("shank", "foot"),
        {
            "dorsiflexion": Text("Ankle dorsiflexion"),
            "inversion": Text("Ankle inversion"),
            "rotation": Text("Ankle internal rotation"),
        },
    ),
)


def _parameters(curve: CurveKind, name: Text, joint: Joint, side: Side) -> tuple[Parameter, ...]:
    def entry(suffix: str, label: Text, meaning: Text, unit: str = "°", **more: object) -> Parameter:
        key = f"{curve.key}_{suffix}"
        make = partial(Parameter, key, of_side(label, side), unit, curve.group, meaning, _SOURCE, joint.sites(side))
        shared = {"axis": curve.axis, "exploratory": curve.exploratory, "mirror": key.replace(side, OTHER_SIDE[side])}
        return make(**{"decimals": 1, **shared, **more})  # type: ignore[arg-type]

    every_plane = (
        entry(
            "range",
            Text("{angle}: range of motion", angle=name),
            Text("How far the joint moves within a stride, from its smallest to its largest angle."),
            plausible=(0, 100),
            rises_with_speed=True,
        ),
        entry(
            "cmc",
            Text("{angle}: repeatability", angle=name),
            Text("How alike the curves of this test's strides are, as a coefficient of multiple correlation up to 1."),
            "",
            level="recording",
            decimals=2,
            plausible=(0, 1),
        ),
    )
    if curve.exploratory:
        return every_plane
    return (
        *every_plane,
        entry(
            "max",
            Text("{angle}: largest", angle=name),
            Text("The largest angle in a stride. From sensors it is counted from standing, unless that was measured."),
            plausible=(-50, 120),
        ),
        entry(
            "min",
            Text("{angle}: smallest", angle=name),
            Text("The smallest angle in a stride. From sensors it is counted from standing, unless that was measured."),
            plausible=(-80, 80),
        ),
        entry(
            "at_contact",
            Text("{angle}: at foot contact", angle=name),
            Text("The angle as the foot lands. From sensors it is counted from standing, unless that was measured."),
            plausible=(-60, 90),
        ),
        entry(
            "range_cv",
            Text("{angle}: variability of the range", angle=name),
            Text("How much the range of motion varies from stride to stride: its SD as a share of its mean."),
            "%",
            level="recording",
            plausible=(0, 60),
        ),
    )


def _entries() -> dict[CurveKind, tuple[Parameter, ...]]:
    entries = {}
    for plane, axis in enumerate(_PLANES):
        for joint in JOINTS:
            for side in SIDES:
                name = list(joint.angles.values())[plane]
                group = OTHER_PLANES if plane else SAGITTAL
                curve = CurveKind(joint.keys(side)[plane], of_side(name, side), "°", group, axis, exploratory=plane > 0)
                entries[curve] = _parameters(curve, name, joint, side)
    return entries


_ENTRIES = _entries()
CURVES = tuple(_ENTRIES)
PARAMETERS = tuple(entry for entries in _ENTRIES.values() for entry in entries)
PARAMETERS_OF_ANGLE = {curve.key: entries for curve, entries in _ENTRIES.items()}
STANDING_ANGLES = {curve.key: curve.label for curve in CURVES if not curve.exploratory}
"""The angles that a clinician can measure standing, so that a crouch or equinus is not calibrated away."""
