"""What a column's header in a laboratory's table stands for."""

import re
from dataclasses import dataclass
from typing import Literal

from processing._sites import Side

_SIDES: dict[str, Side] = {"l": "left", "left": "left", "r": "right", "right": "right"}
_UNITS = {"deg", "degrees", "rad", "n", "kn", "bw", "pctbw", "nm", "nmm", "kg", "s", "sec", "seconds", "ms"}
_AXIS = "ap|anteriorposterior|anteroposterior|forward|ml|mediolateral|vertical|vert|vt|v|x|y|z"
_FORCE = re.compile(f"(grf|ground(reaction)?force|force|f)(?P<after>{_AXIS})|(?P<before>{_AXIS})(grf|force)")
_FORCE_AXES = {"a": "ap", "f": "ap", "m": "ml", "v": "vertical"}
_LEG = {
    name.replace("_", ""): name
    for name in (
        *(f"{joint}_{motion}" for joint in ("hip", "knee") for motion in ("flexion", "adduction", "rotation")),
        *(f"ankle_{motion}" for motion in ("dorsiflexion", "inversion", "rotation")),
    )
}
_MOMENT = re.compile(r"m?(hip|knee|ankle)(extensor|abductor|plantarflexor)(moment)?")
_TRUNK = re.compile(
    r"(lumbar|pelvis|pelvic|sternum|thorax|trunk|relative)(pitch|tilt|roll|obliquity|yaw|heading|rotation)"
)
_TRUNK_WORDS = {
    **dict.fromkeys(("pelvis", "pelvic"), "lumbar"),
    **dict.fromkeys(("thorax", "trunk"), "sternum"),
    **{"tilt": "pitch", "obliquity": "roll", "heading": "yaw", "rotation": "yaw"},
}


@dataclass(frozen=True)
class Column:
    """`name` is a force's axis, or the key of an angle or moment. `units` are the words of its unit, if any."""

    kind: Literal["time", "force", "angle", "moment"]
    name: str
    side: Side | None
    units: frozenset[str]


def column_of(header: str) -> Column | None:
    words = re.findall(
        r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^[LR])(?=[A-Z][a-z]|F|GRF)", " ", header[:100]).lower()
    )
    side = next((_SIDES[word] for word in words if word in _SIDES), None)
    units = frozenset(words) & _UNITS
    name = "".join(word for word in words if word not in {*_SIDES, *_UNITS, "angle", "pct", "percent"})
    if name in ("time", "t"):
        return Column("time", "time", None, units)
    if force := _FORCE.fullmatch(name):
        axis = force["after"] or force["before"]
        return Column("force", _FORCE_AXES.get(axis[0], axis), side, units)
    if side and name in _LEG:
        return Column("angle", f"{side}_{_LEG[name]}", side, units)
    if side and (moment := _MOMENT.fullmatch(name)):
        return Column("moment", f"{side}_{moment[1]}_{moment[2]}_moment", side, units)
    if not side and (trunk := _TRUNK.fullmatch(name)):
        return Column("angle", "_".join(_TRUNK_WORDS.get(word, word) for word in trunk.groups()), None, units)
    return None
