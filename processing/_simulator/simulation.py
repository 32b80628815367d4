"""From a scenario to a recording and its truth."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from processing._recording import Recording
from processing._simulator.foot import foot_pose
from processing._simulator.plan import plan_steps
from processing._simulator.scenario import SITES, Kit, Protocol, Walker
from processing._simulator.sensing import at_samples, pose_times_s, sense
from processing._simulator.trunk import trunk_poses
from processing._simulator.truth import Truth, read_truth


@dataclass(frozen=True, eq=False)
class Simulation:
    recording: Recording
    truth: Truth
    walker: Walker
    protocol: Protocol

    def to_dict(self) -> dict[str, Any]:
        """The truth as `midline simulate --truth` writes it."""
        events = ("initial_contacts", "final_contacts", "turns", "strides")
        return {
            "simulated": True,
            "height_m": self.walker.height_m,
            "sensor_height_m": self.walker.sensor_height_m,
            **{name: [vars(event) for event in getattr(self.truth, name)] for name in events},
            "walks": [{"start": start, "end": end} for start, end in self.truth.walks],
            "parameters": self.truth.parameters,
        }


def simulate(
    walker: Walker | None = None, protocol: Protocol | None = None, kit: Kit | None = None, *, seed: int = 0
) -> Simulation:
    """The same seed gives the same walk, whichever sensors watch it."""
    walker, protocol, kit = walker or Walker(), protocol or Protocol(), kit or Kit()
    plan_rng, trunk_rng, *site_rngs = np.random.default_rng(seed).spawn(2 + len(SITES))
    rngs = dict(zip(SITES, site_rngs, strict=True))
    plan = plan_steps(walker, protocol, plan_rng)
    time_s = pose_times_s(round(plan.duration_s * kit.rate_hz), kit.rate_hz)
    trunk = dict(zip(("lumbar", "sternum"), trunk_poses(walker, plan, time_s, trunk_rng), strict=True))
    sensors, mountings = [], {}
    for site in kit.sites:
        pose = trunk.get(site) or foot_pose(walker, plan, int(site == "right_foot"), time_s, rngs[site])
        sensor, mountings[site] = sense(site, pose, kit, rngs[site])
        sensors.append(sensor)
    recording = Recording("simulated", kit.rate_hz, tuple(sensors))
    return Simulation(recording, read_truth(plan, trunk, mountings, at_samples(time_s), kit.rate_hz), walker, protocol)
