"""The sites, directions and sources that many entries share."""

from processing._catalogue.entry import Axis
from processing._sites import Side
from processing._text import Text

TRUNK: tuple[str, ...] = ("sternum", "lumbar")
AXES: tuple[Axis, ...] = ("ap", "ml", "vt")
ROTATIONS: dict[str, Axis] = {"roll": "ml", "pitch": "ap", "yaw": "vt"}
"""The rotations about the axes in `AXES`, each with the direction in which it moves the trunk."""

SEGMENTS: dict[str, Text] = {
    "head": Text("Head"),
    "sternum": Text("Sternum"),
    "thoracic": Text("Upper back"),
    "lumbar": Text("Lower back"),
}
DIRECTIONS: dict[str, Text] = {
    "ap": Text("forward (AP)"),
    "ml": Text("side to side (ML)"),
    "vt": Text("vertical (VT)"),
    "total": Text("all directions"),
}
OTHER_SIDE: dict[Side, Side] = {"left": "right", "right": "left"}

GUZMAN = "Guzman Alfaro 2024"
OWN = "Midline"


def of_side(label: Text, side: Side) -> Text:
    return Text("{name}, left", name=label) if side == "left" else Text("{name}, right", name=label)


def at_site(site: str, quantity: Text, detail: Text) -> Text:
    return Text("{segment}: {quantity}, {detail}", segment=SEGMENTS[site], quantity=quantity, detail=detail)
