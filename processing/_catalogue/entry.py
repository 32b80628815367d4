"""What the catalogue says about a parameter or a curve."""

from dataclasses import dataclass
from typing import Literal

from processing._text import Text

Axis = Literal["ap", "ml", "vt"]
Level = Literal["stride", "walk", "recording"]


@dataclass(frozen=True)
class Group:
    key: str
    label: Text


@dataclass(frozen=True)
class Parameter:
    """One outcome. `meaning` is a sentence for a physiotherapist, and `source` the paper that defines it.

    `axis` is the direction in which it is read: pitch goes with "ap", roll with "ml", yaw with "vt".
    `level` is the finest level at which it exists; it is also reported at the coarser ones.
    `plausible` bounds what walking can give; it flags errors and is no norm.
    `mirror` is the key that holds the same quantity when left and right are exchanged, and `mirror_sign`
    the sign it then takes. `uses_distance` marks values that depend on how distance was obtained.
    """

    key: str
    label: Text
    unit: str
    group: Group
    meaning: Text
    source: str
    sensors: tuple[str, ...] = ()
    axis: Axis | None = None
    level: Level = "stride"
    decimals: int = 2
    plausible: tuple[float, float] | None = None
    mirror: str | None = None
    mirror_sign: Literal[1, -1] = 1
    uses_distance: bool = False
    rises_with_speed: bool = False
    exploratory: bool = False
    estimated: bool = False


@dataclass(frozen=True)
class CurveKind:
    """A quantity over the gait cycle, or over stance."""

    key: str
    label: Text
    unit: str
    group: Group
    axis: Axis | None = None
    over: Literal["cycle", "stance"] = "cycle"
    exploratory: bool = False
    estimated: bool = False
