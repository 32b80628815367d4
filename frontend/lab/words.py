"""Names for what the catalogue knows only by side, or not at all."""

from django.utils.translation import gettext as _

from processing._catalogue import CURVES, PARAMETERS, CurveKind, Parameter
from processing._sites import Side
from processing._text import Text
from studies.text import localize


def entry_of(key: str) -> Parameter | CurveKind:
    """Of a key without its side."""
    return CURVES.get(f"left_{key}") or PARAMETERS[f"left_{key}"]


def name_of(key: str) -> str:
    """Of a key without its side. The catalogue's label of the left leg's entry holds the name as its argument."""
    name = entry_of(key).label.args["name"]
    return localize(name) if isinstance(name, Text) else str(name)


def side_name(side: Side) -> str:
    return _("left") if side == "left" else _("right")


def input_name(key: str) -> str:
    """Of what a model takes, or warns about."""
    names = {
        "speed": _("Walking speed"),
        "stride_length": _("Stride length"),
        "height": _("Body height"),
        "age_years": _("Age"),
        "cohort": _("Cohort"),
        "condition": _("Walking condition"),
        "method": _("Version of the method"),
        "angles": _("Source of the angles"),
    }
    return names.get(key) or name_of(key)


def method_name(method: str) -> str:
    return {"mean": _("mean curve"), "ridge": _("ridge regression"), "network": _("neural network")}[method]


def angles_source(source: str) -> str:
    """What `sources["leg_angles"]` means."""
    return {
        "optical": _("Measured by the laboratory's cameras."),
        "standing": _("From the sensors, relative to standing."),
        "offsets": _("From the sensors, with the standing angles that were entered for the visit."),
    }.get(source, _("From the sensors. Only some standing angles were entered; the others are relative to standing."))


def band_name(band: str) -> str:
    names = {
        "excellent": _("excellent"),
        "very_good": _("very good"),
        "good": _("good"),
        "moderate": _("moderate"),
        "poor": _("poor"),
    }
    return names[band]
