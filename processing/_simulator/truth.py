"""What really happened, read off the body's motion before any sensor touches it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.transform import Rotation

from processing._recording import Floats, Span
from processing._simulator.plan import Plan, TrueTurn, heading_rad
from processing._simulator.pose import Pose, about_vertical
from processing._simulator.scenario import SideName
from processing._simulator.sensing import acceleration_mps2, at_samples

_SIDES: tuple[SideName, SideName] = ("left", "right")
_AXES = ("ap", "ml", "vt")


@dataclass(frozen=True)
class TrueContact:
    t: float
    side: SideName


@dataclass(frozen=True)
class TrueStride:
    """`walk` is None if a step of it belongs to a turn. A steady stride has two full steps."""

    start: float
    end: float
    side: SideName
    walk: int | None
    steady: bool
    toe_off: float
    length_m: float


@dataclass(frozen=True, eq=False)
class Truth:
    """Times are seconds from the first sample, and series are on the recording's clock.

    `acc_mps2` is each trunk segment's acceleration without gravity: forward, left and up along the walking line.
    `angles_deg` is keyed like "sternum_roll", counted from standing and from the walking direction. `mountings` take
    each sensor's axes to its segment's.
    """

    rate_hz: float
    initial_contacts: tuple[TrueContact, ...]
    final_contacts: tuple[TrueContact, ...]
    turns: tuple[TrueTurn, ...]
    walks: tuple[Span, ...]
    strides: tuple[TrueStride, ...]
    acc_mps2: dict[str, Floats]
    angles_deg: dict[str, Floats]
    mountings: dict[str, Rotation]

    def over(self, start: float, end: float) -> dict[str, float]:
        """The trunk's parameters over one stride, under the engine's keys."""
        inside = slice(round(start * self.rate_hz), round(end * self.rate_hz))
        values = {}
        for site, acc in self.acc_mps2.items():
            rms = np.sqrt(np.mean(acc[inside] ** 2, axis=0))
            amplitudes = np.abs(np.fft.rfft(acc[inside], axis=0))[1:21]
            even_to_odd = amplitudes[1::2].sum(axis=0) / amplitudes[::2].sum(axis=0)
            total = values[f"{site}_rms_total"] = np.linalg.norm(rms)
            for axis, axis_rms, ratio in zip(_AXES, rms, even_to_odd, strict=True):
                values[f"{site}_rms_{axis}"] = axis_rms
                values[f"{site}_rmsr_{axis}"] = axis_rms / total
                values[f"{site}_hr_{axis}"] = 1 / ratio if axis == "ml" else ratio
        for axis in (*_AXES, "total"):
            values[f"attenuation_{axis}"] = 100 * (1 - values[f"sternum_rms_{axis}"] / values[f"lumbar_rms_{axis}"])
        for key, angle in self.angles_deg.items():
            for name, statistic in (("mean", np.mean), ("min", np.min), ("max", np.max), ("range", np.ptp)):
                values[f"{key}_{name}"] = statistic(angle[inside])
        return {key: float(value) for key, value in values.items()}

    @cached_property
    def parameters(self) -> dict[str, float]:
        """Means over the steady strides."""
        columns = defaultdict(list)
        for stride in (stride for stride in self.strides if stride.steady):
            time_s = stride.end - stride.start
            gait = {
                "speed": stride.length_m / time_s,
                "cadence": 120 / time_s,
                "stride_time": time_s,
                "step_time": time_s / 2,
                "stride_length": stride.length_m,
                "step_length": stride.length_m / 2,
            }
            for key, value in (gait | self.over(stride.start, stride.end)).items():
                columns[key].append(value)
        return {key: float(np.mean(column)) for key, column in columns.items()}


def _strides(plan: Plan) -> list[TrueStride]:
    moves = (plan.vigour > 0) & (plan.contact_s > 0) & (plan.contact_s < plan.duration_s)
    return [
        TrueStride(
            start=float(plan.contact_s[row]),
            end=float(plan.contact_s[row + 2]),
            side=_SIDES[row % 2],
            walk=int(plan.walk[row + 1]) if plan.walk[row + 1] == plan.walk[row + 2] >= 0 else None,
            steady=bool(plan.full[row + 1] and plan.full[row + 2]),
            toe_off=float(plan.toe_off_s[row + 2]),
            length_m=float(np.linalg.norm(plan.heel_m[row + 2] - plan.heel_m[row])),
        )
        for row in np.flatnonzero(moves[:-2] & moves[1:-1] & moves[2:])
    ]


def _walks(plan: Plan) -> list[Span]:
    """Each from the end of a turn, or the first toe-off, to its last contact."""
    spans = []
    for walk in range(plan.walk.max() + 1):
        first, last = np.flatnonzero(plan.walk == walk)[[0, -1]]
        start_s = plan.contact_s[first - 1] if walk else plan.toe_off_s[first]
        spans.append((float(start_s), float(min(plan.contact_s[last], plan.duration_s))))
    return [(start, end) for start, end in spans if start < end]


def read_truth(
    plan: Plan, trunk: Mapping[str, Pose], mountings: dict[str, Rotation], time_s: Floats, rate_hz: float
) -> Truth:
    heading = heading_rad(plan.turns, time_s)
    angles = {site: at_samples(pose.angles_rad) - np.outer(heading, [0, 0, 1]) for site, pose in trunk.items()}
    pelvis, chest = (Rotation.from_euler("xyz", angles[site]) for site in ("lumbar", "sternum"))
    angles["relative"] = (pelvis.inv() * chest).as_euler("xyz")

    def contacts(times_s: Floats) -> tuple[TrueContact, ...]:
        rows = np.flatnonzero((plan.vigour > 0) & (times_s > 0) & (times_s < plan.duration_s))
        return tuple(TrueContact(float(times_s[row]), _SIDES[row % 2]) for row in rows)

    return Truth(
        rate_hz=rate_hz,
        initial_contacts=contacts(plan.contact_s),
        final_contacts=contacts(plan.toe_off_s),
        turns=tuple(turn for turn in plan.turns if turn.start < plan.duration_s),
        walks=tuple(_walks(plan)),
        strides=tuple(_strides(plan)),
        acc_mps2={
            site: about_vertical(acceleration_mps2(pose.position_m, rate_hz), -heading) for site, pose in trunk.items()
        },
        angles_deg={
            f"{site}_{name}": np.degrees(column)
            for site, series in angles.items()
            for name, column in zip(("roll", "pitch", "yaw"), series.T, strict=True)
        },
        mountings=mountings,
    )
