"""Where on the body a sensor can sit."""

from typing import Literal

from processing._text import Text

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")

SITES: dict[str, Text] = {
    "head": Text("head"),
    "sternum": Text("sternum"),
    "thoracic": Text("upper back"),
    "lumbar": Text("lower back"),
    "left_thigh": Text("left thigh"),
    "right_thigh": Text("right thigh"),
    "left_shank": Text("left shank"),
    "right_shank": Text("right shank"),
    "left_foot": Text("left foot"),
    "right_foot": Text("right foot"),
}

TRUNK_SITES = ("lumbar", "sternum")
SPINE_SITES = (*TRUNK_SITES, "thoracic", "head")
"""Both in the order in which they are preferred for steps and heading."""
FOOT_SITES = ("left_foot", "right_foot")

UNUSED = "unused"
"""In a placement, marks a sensor that the analysis should leave out."""
