"""From stored results to what a model takes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from processing._recording import Floats
from processing._sites import Side

_NUMBERS = ("contact_time", "propulsion_impulse_ns_kg")


def leg_values(
    curves: Mapping[str, Mapping[str, Any]], parameters: Mapping[str, float], side: Side
) -> dict[str, Floats]:
    """One leg's mean curves and numbers, and the pace, under keys without the side."""
    prefix = f"{side}_"
    values = {
        key.removeprefix(prefix): np.array(curve["mean"]) for key, curve in curves.items() if key.startswith(prefix)
    }
    keys = {name: name for name in ("speed", "stride_length")} | {name: prefix + name for name in _NUMBERS}
    return values | {name: np.array([parameters[key]]) for name, key in keys.items() if key in parameters}
