"""Every parameter and curve, described once for pages, exports, the data dictionary and the docs."""

from processing._catalogue import gait, lab
from processing._catalogue.entry import CurveKind, Group, Parameter

PARAMETERS: dict[str, Parameter] = {entry.key: entry for entry in (*gait.PARAMETERS, *lab.PARAMETERS)}
CURVES: dict[str, CurveKind] = {entry.key: entry for entry in (*gait.CURVES, *lab.CURVES)}
GROUPS: dict[str, Group] = {entry.group.key: entry.group for entry in PARAMETERS.values()}

__all__ = ["CURVES", "GROUPS", "PARAMETERS", "CurveKind", "Group", "Parameter"]
