"""One moving body, the four sensors on it, and the truth about its walk. Shares no code with the engine."""

from processing._simulator.demo import DEMO_CHILDREN, DemoChild, demo_visit
from processing._simulator.legs import Leg
from processing._simulator.scenario import IDEAL_KIT, Kit, Protocol, Walker
from processing._simulator.simulation import Simulation, simulate
from processing._simulator.truth import Truth
from processing._simulator.writers import to_bytes

__all__ = [
    "DEMO_CHILDREN",
    "IDEAL_KIT",
    "DemoChild",
    "Kit",
    "Leg",
    "Protocol",
    "Simulation",
    "Truth",
    "Walker",
    "demo_visit",
    "simulate",
    "to_bytes",
]
