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
    """Accelerations times the stance time, and so in m/s like the impulse.

    They are the trunk's forward and upward, and that of an inverted pendulum whose lean is read from the shank and,
    where known, from the stride's length over the body's height.
    """
    leans = [np.tan(np.radians(np.ptp(values["stance_leg_angle"]) / 2))]
    if "stride_length" in values and "height" in values:
        leans.append(values["stride_length"][0] / values["height"][0])
    accelerations = [values["stance_acc_ap"].std(), values["stance_acc_vt"].std(), *np.multiply(GRAVITY_MPS2, leans)]
    return values["contact_time"][0] * np.array([accelerations])


FORCES = Task(
    "forces",
    Text("Forward force from sensors"),
    (
        Output("force_ap", _MECHANICS, _curve_features, summaries=_curve_summaries, experimental=True),
        Output(
            "propulsion_impulse_ns_kg",
            (*_MECHANICS, "contact_time"),
            _impulse_features,
            wants=("stride_length", "height"),
            penalty=1.0,
            experimental=True,
        ),
    ),
)
