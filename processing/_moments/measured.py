"""What is reported of the moments that a laboratory's inverse dynamics gave."""

from collections.abc import Mapping

from processing._lab_sheet import LabSheet
from processing._recording import Floats
from processing._text import Text

_LOADED_NM_KG = 0.2
_NO_CYCLE = Text("No whole cycle of this leg starts with a clean stance on a force plate. Record more passes.")


def is_loaded(moments: Mapping[str, Floats]) -> bool:
    """Beside the plates a model gives moments too, of the leg's own weight alone. The ankle's is then tiny."""
    ankle = [cycle for key, cycle in moments.items() if "ankle" in key] or list(moments.values())
    return any(abs(cycle).max() > _LOADED_NM_KG for cycle in ankle)


def add_moments(sheet: LabSheet, cycles: Mapping[str, Mapping[int, Floats]]) -> None:
    """`cycles` holds each internal moment's cycles by the index of their stride."""
    for key, by_stride in cycles.items():
        peak = key.replace("_", "_peak_", 1)
        sheet.missing[peak] = _NO_CYCLE
        sheet.add_curve(key, by_stride)
        for index, cycle in by_stride.items():
            sheet.add(index, {peak: cycle.max()})
