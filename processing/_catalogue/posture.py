"""The trunk's angles while walking, and its inclination and sway while standing."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from processing._catalogue.entry import Axis, CurveKind, Group, Parameter
from processing._catalogue.words import AXES, DIRECTIONS, GUZMAN, ROTATIONS, SEGMENTS, TRUNK, at_site
from processing._text import Text

SPINE_PAIRS = tuple(combinations(SEGMENTS, 2))
"""Every two sensors along the spine, the upper one first."""
TILT_TWIST: dict[str, Axis] = {"bending": "ml", "flexion": "ap", "twist": "vt"}

STANDING = Group("standing", Text("Standing"))
_TILT_TWIST_GROUP = Group("tilt_twist", Text("Tilt and twist of the spine"))
_GROUPS = {
    "sternum": Group("sternum_angles", Text("Sternum angles")),
    "lumbar": Group("lumbar_angles", Text("Lower back angles")),
    "relative": Group("relative_angles", Text("Sternum against lower back")),
}
_NAMES = {
    "roll": Text("sideways lean (roll)"),
    "pitch": Text("forward lean (pitch)"),
    "yaw": Text("rotation (yaw)"),
    "bending": Text("side bending"),
    "flexion": Text("flexion"),
    "twist": Text("twist"),
}
_STATISTICS = {"mean": Text("mean"), "min": Text("minimum"), "max": Text("maximum"), "range": Text("range")}
_MIRRORED = {"mean": "mean", "min": "max", "max": "min"}
_MEANINGS = {
    ("ml", "mean"): Text("The average lean to the side, counted from the standing posture; positive is to the right."),
    ("ml", "min"): Text(
        "The furthest lean to the left in a stride, counted from the standing posture; positive is to the right."
    ),
    ("ml", "max"): Text(
        "The furthest lean to the right in a stride, counted from the standing posture; positive is to the right."
    ),
    ("ml", "range"): Text("How far the lean swings from side to side in a stride."),
    ("ap", "mean"): Text("The average forward lean, counted from the standing posture; positive is forward."),
    ("ap", "min"): Text(
        "The furthest lean backward in a stride, counted from the standing posture; positive is forward."
    ),
    ("ap", "max"): Text(
        "The furthest lean forward in a stride, counted from the standing posture; positive is forward."
    ),
    ("ap", "range"): Text("How far the lean swings forward and back in a stride."),
    ("vt", "mean"): Text(
        "The average rotation against the lower segment, counted from the standing posture; positive is to the left."
    ),
    ("vt", "min"): Text("The furthest rotation to the right in a stride; positive is to the left."),
    ("vt", "max"): Text("The furthest rotation to the left in a stride; positive is to the left."),
    ("vt", "range"): Text("How far the rotation swings from left to right in a stride."),
}
_HEADING_MEANING = Text(
    "The average rotation against the walk's heading, which is taken from this sensor, so it stays near zero."
)


@dataclass(frozen=True)
class _Angle:
    curve: CurveKind
    sensors: tuple[str, ...]
    source: str
    statistics: tuple[str, ...]

    def parameters(self) -> Iterator[Parameter]:
        curve = self.curve
        for statistic in self.statistics:
            key = f"{curve.key}_{statistic}"
            sided = curve.axis != "ap" and statistic != "range"
            yield Parameter(
                key,
                Text("{name}, {detail}", name=curve.label, detail=_STATISTICS[statistic]),
                curve.unit,
                curve.group,
                _HEADING_MEANING if key == "lumbar_yaw_mean" else _MEANINGS[str(curve.axis), statistic],
                self.source,
                self.sensors,
                curve.axis,
                decimals=1,
                plausible=(0, 80) if statistic == "range" else (-60, 60),
                mirror=f"{curve.key}_{_MIRRORED[statistic]}" if sided else None,
                mirror_sign=-1 if sided else 1,
            )


def _between(upper: str, lower: str, angle: str) -> Text:
    return Text("{upper} / {lower}: {angle}", upper=SEGMENTS[upper], lower=SEGMENTS[lower], angle=_NAMES[angle])


def _angles() -> Iterator[_Angle]:
    for segment, group in _GROUPS.items():
        for name, axis in ROTATIONS.items():
            if segment == "relative":
                label, sensors = _between("sternum", "lumbar", name), TRUNK
            else:
                label, sensors = Text("{segment}: {angle}", segment=SEGMENTS[segment], angle=_NAMES[name]), (segment,)
            yield _Angle(CurveKind(f"{segment}_{name}", label, "°", group, axis), sensors, GUZMAN, tuple(_STATISTICS))
    for upper, lower in sorted(SPINE_PAIRS, key=lambda pair: pair != TRUNK):
        for name, axis in TILT_TWIST.items():
            curve = CurveKind(f"{upper}_{lower}_{name}", _between(upper, lower, name), "°", _TILT_TWIST_GROUP, axis)
            yield _Angle(curve, (upper, lower), "Crawford 1999", ("mean", "range"))


def _standing(site: str) -> Iterator[Parameter]:
    entry = partial(Parameter, group=STANDING, source=GUZMAN, sensors=(site,), level="recording")
    inclination = partial(entry, unit="°", decimals=1, plausible=(-60, 60))
    lean, sway = Text("standing inclination"), Text("standing sway")
    yield inclination(
        f"{site}_standing_inclination",
        at_site(site, lean, DIRECTIONS["total"]),
        meaning=Text("How far the sensor is from upright while the child stands; this includes how it was stuck on."),
        plausible=(0, 60),
    )
    yield inclination(
        f"{site}_standing_pitch",
        at_site(site, lean, DIRECTIONS["ap"]),
        meaning=Text("How far the sensor leans forward while the child stands; this includes how it was stuck on."),
        axis="ap",
    )
    yield inclination(
        f"{site}_standing_roll",
        at_site(site, lean, DIRECTIONS["ml"]),
        meaning=Text(
            "How far the sensor leans to the right while the child stands; this includes how it was stuck on."
        ),
        axis="ml",
        mirror=f"{site}_standing_roll",
        mirror_sign=-1,
    )
    for axis in AXES[:2]:
        yield entry(
            f"{site}_sway_rms_{axis}",
            at_site(site, sway, DIRECTIONS[axis]),
            "m/s²",
            meaning=Text(
                "How much the trunk sways in quiet standing (RMS acceleration); it grows with the time stood."
            ),
            axis=axis,
            decimals=3,
            plausible=(0, 1),
        )
    yield entry(
        f"{site}_sway_area",
        at_site(site, sway, Text("95 % ellipse")),
        "m²/s⁴",
        meaning=Text(
            "The area that holds 95 % of the level acceleration in quiet standing; it grows with the time stood."
        ),
        decimals=4,
        plausible=(0, 10),
    )


ANGLE_PARAMETERS = tuple(entry for angle in _angles() for entry in angle.parameters())
STANDING_PARAMETERS = (
    Parameter(
        "standing_duration",
        Text("Time in quiet standing"),
        "s",
        STANDING,
        Text("The length of the quiet standing from which sway and the standing posture are taken."),
        GUZMAN,
        level="recording",
        decimals=1,
        plausible=(0, 3600),
    ),
    *(entry for site in TRUNK for entry in _standing(site)),
)
CURVES = tuple(angle.curve for angle in _angles())
