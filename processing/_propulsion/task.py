"""The forward force and its impulse, from the mechanics that sensors on the lower back and a shank see."""

import numpy as np

from processing._estimation.task import Output, Task, Values
from processing._lab_cycles import stretched
from processing._propulsion.metrics import POINTS, stance_metrics
from processing._recording import GRAVITY_MPS2, Floats
from processing._text import Text

_MECHANICS = ("stance_acc_ap", "stance_acc_vt", "stance_leg_angle")


def _curve_features(values: Values) -> Floats:
    return np.column_stack([values[name] for name in _MECHANICS])


def _curve_summaries(force_bw: Floats) -> dict[str, float]:
    metrics = stance_metrics(stretched(force_bw, POINTS), 1.0)
    return {
        name: metrics[name] for name in ("peak_braking", "peak_propulsion", "braking_impulse", "propulsion_impulse")
    }


def _impulse_features(values: Values) -> Floats:
    """Three changes of speed, in m/s like the impulse: the trunk's forward and upward, and an inverted pendulum's."""
    stance_s = values["contact_time"][0]
    pendulum_mps2 = GRAVITY_MPS2 * np.tan(np.radians(np.ptp(values["stance_leg_angle"]) / 2))
    return stance_s * np.array([[values["stance_acc_ap"].std(), values["stance_acc_vt"].std(), pendulum_mps2]])


FORCES = Task(
    "forces",
    Text("Forward force from sensors"),
    (
        Output("force_ap", _MECHANICS, _curve_features, summaries=_curve_summaries, experimental=True),
        Output(
            "propulsion_impulse_ns_kg", (*_MECHANICS, "contact_time"), _impulse_features, penalty=1.0, experimental=True
        ),
    ),
)
