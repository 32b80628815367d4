"""Joint moments from joint angles."""

from functools import partial

import numpy as np
from scipy.ndimage import gaussian_filter1d

from processing._estimation.task import Output, Task, Values
from processing._recording import Floats
from processing._text import Text

_SAGITTAL = ("hip_flexion", "knee_flexion", "ankle_dorsiflexion")
_FRONTAL = ("hip_adduction", "knee_adduction")
_ALL_PLANES = (*_SAGITTAL, *_FRONTAL, "ankle_inversion", "hip_rotation", "knee_rotation", "ankle_rotation")
_SMOOTHING_POINTS = 2.0


def _features(names: tuple[str, ...], values: Values) -> Floats:
    """Each angle with its slope and curvature, for the lever arms and the leg's inertia, and the speed for the load."""
    angles = np.column_stack([values[name] for name in names if name in values])
    slopes = np.gradient(angles, axis=0)
    curvatures = np.gradient(gaussian_filter1d(slopes, _SMOOTHING_POINTS, axis=0), axis=0)
    speed = [np.full(len(angles), values["speed"][0])] if "speed" in values else []
    return np.column_stack([angles, slopes, curvatures, *speed])


def _peak(key: str, curve: Floats) -> dict[str, float]:
    return {f"peak_{key}": float(curve.max())}


def _output(key: str, needs: str) -> Output:
    frontal = "abductor" in key
    angles = (*_SAGITTAL, *_FRONTAL) if frontal else _SAGITTAL
    return Output(
        key=key,
        needs=(needs,),
        wants=(*angles, "speed"),
        features=partial(_features, angles),
        frames=_ALL_PLANES,
        summaries=partial(_peak, key),
        experimental=frontal,
    )


MOMENTS = Task(
    "moments",
    Text("Joint moments from joint angles"),
    (
        _output("hip_extensor_moment", "hip_flexion"),
        _output("knee_extensor_moment", "knee_flexion"),
        _output("ankle_plantarflexor_moment", "ankle_dorsiflexion"),
        _output("hip_abductor_moment", "hip_flexion"),
        _output("knee_abductor_moment", "knee_flexion"),
    ),
)
