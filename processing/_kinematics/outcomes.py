"""What is reported of joint angles, whether sensors or cameras measured them."""

from collections.abc import Mapping

import numpy as np

from processing._agreement.statistics import cmc, range_cv_pct, within_day_square
from processing._lab_sheet import LabSheet
from processing._recording import Floats

_FEWEST_CYCLES = 2


def add_angles(sheet: LabSheet, cycles: Mapping[str, Mapping[int, Floats]]) -> None:
    """`cycles` holds each angle's cycles by the index of their stride."""
    for key, by_stride in cycles.items():
        sagittal = key.endswith("flexion")
        for index, cycle in by_stride.items():
            sheet.add(index, {f"{key}_range": np.ptp(cycle)})
            if sagittal:
                sheet.add(index, {f"{key}_min": cycle.min(), f"{key}_max": cycle.max(), f"{key}_at_contact": cycle[0]})
        counted = sheet.add_curve(key, by_stride)
        if len(counted) >= _FEWEST_CYCLES:
            sheet.overall[f"{key}_cmc"] = cmc(within_day_square([sheet.curves[key]])) or np.nan
            if sagittal:
                sheet.overall[f"{key}_range_cv"] = range_cv_pct(np.ptp(counted, axis=1))
