"""What the engine's stages hand to each other.

World axes: z up, x and y level with an arbitrary heading that differs from sensor to sensor.
Body axes: x forward (AP), y left (ML), z up (VT). Quaternions are scalar first.
"""

from dataclasses import dataclass, field

from processing._findings import Finding
from processing._recording import Floats, Span
from processing._result import Contact, Stride, Turn, Walk


@dataclass(frozen=True, eq=False)
class Motion:
    """One sensor, tracked. `quat` turns its axes into the world's; the acceleration is free of gravity."""

    quat: Floats
    world_acc_mps2: Floats
    world_gyr_radps: Floats


@dataclass(frozen=True, eq=False)
class Gait:
    """When the walker stood, walked, turned and stepped.

    `strides` already carry `stride_length` and `speed` where these can be had. `standing` is the quiet standing
    that angles are counted from. `forward` holds, for each spine sensor that shows walking, the unit vector
    in its own axes that points where the walker goes. `sources` and `signals` are as in `Result`.
    """

    initial_contacts: tuple[Contact, ...] = ()
    final_contacts: tuple[Contact, ...] = ()
    turns: tuple[Turn, ...] = ()
    walks: tuple[Walk, ...] = ()
    strides: tuple[Stride, ...] = ()
    standing: Span | None = None
    forward: dict[str, Floats] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    signals: dict[str, Floats] = field(default_factory=dict, repr=False)
