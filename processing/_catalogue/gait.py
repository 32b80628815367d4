from processing._catalogue.entry import CurveKind, Parameter

PARAMETERS: tuple[Parameter, ...] = ()
CURVES: tuple[CurveKind, ...] = ()
