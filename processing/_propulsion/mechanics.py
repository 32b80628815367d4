"""What sensors on the lower back and a shank say about the push of that leg.

The ground's force accelerates the centre of mass, for which the lower back stands in, and it acts roughly along the
leg. So the forward and vertical acceleration and the leg's angle are what an estimate of it starts from.
"""

import numpy as np

from processing._engine.series import integrate
from processing._lab_cycles import CYCLE_POINTS
from processing._recording import Floats


def stance_mechanics(
    forward_mps2: Floats, up_mps2: Floats, shank_rate_radps: Floats, stride_s: float, stance_s: float
) -> dict[str, Floats]:
    """From one cycle of each signal to curves over its stance. The shank's angle is positive with the foot behind.

    Each is counted from its mean over the cycle: in steady walking the true means of the accelerations and the rate
    are zero, and the angle then needs no standing calibration.
    """
    angle = integrate(shank_rate_radps - shank_rate_radps.mean(), (CYCLE_POINTS - 1) / stride_s)
    cycles = {"stance_acc_ap": forward_mps2, "stance_acc_vt": up_mps2, "stance_leg_angle": np.degrees(angle)}
    share = np.linspace(0, 1, CYCLE_POINTS)
    return {name: np.interp(share * stance_s / stride_s, share, cycle - cycle.mean()) for name, cycle in cycles.items()}
