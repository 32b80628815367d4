"""Names, numbers and colours as the dashboards write them."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from frontend import charts
from frontend.templatetags.midline import number, signed, unit
from processing._catalogue import CurveKind, Parameter
from processing._statistics.intervals import Interval
from processing._statistics.yardstick import Yardstick
from studies.models import Cohort, Origin, Timepoint
from studies.models.recording import TestType
from studies.models.session import Condition
from studies.outcomes.comparability import Basis
from studies.outcomes.records import Child, Visit
from studies.text import localize

MOST_CODES = 8


def label(quantity: Parameter | CurveKind) -> str:
    return localize(quantity.label)


def label_and_unit(quantity: Parameter | CurveKind) -> str:
    return f"{label(quantity)} ({unit(quantity.unit)})" if quantity.unit else label(quantity)


def short_label(parameter: Parameter) -> str:
    """For the spokes of a radar, where there is no room for the catalogue's label."""
    name, _separator, axis = parameter.key.rpartition("_")
    names = {
        "attenuation": _("Attenuation"),
        "sternum_rms": _("Sternum RMS"),
        "lumbar_rms": _("Lower-back RMS"),
        "sternum_hr": _("Harmonic ratio"),
    }
    return f"{names[name]} {axis.upper()}" if name in names else label(parameter)


def with_unit(shown: str, parameter: Parameter) -> str:
    if shown == "–" or not parameter.unit:
        return shown
    return f"{shown}°" if parameter.unit == "°" else f"{shown}\N{NO-BREAK SPACE}{unit(parameter.unit)}"


def amount(value: float | None, parameter: Parameter) -> str:
    return with_unit(number(value, parameter.decimals), parameter)


def difference(value: float | None, parameter: Parameter) -> str:
    """A difference of percentages is in points, or it would be read as a relative change."""
    shown = signed(value, parameter.decimals)
    if parameter.unit == "%" and shown != "–":
        return _("%(number)s points") % {"number": shown}
    return with_unit(shown, parameter)


def span(limits: Interval | Yardstick | None, decimals: int = 2) -> str:
    if limits is None:
        return "–"
    return _("%(low)s to %(high)s") % {"low": signed(limits.low, decimals), "high": signed(limits.high, decimals)}


def p_value(p: float | None) -> str:
    return f"<\N{NO-BREAK SPACE}{number(0.001, 3)}" if p is not None and p < 0.001 else number(p, 3)


def verdict_word(beyond: bool | None) -> str:
    return "" if beyond is None else pgettext("verdict", "beyond") if beyond else pgettext("verdict", "within")


def visit_name(visit: Visit) -> str:
    if visit.child.cohort == Cohort.CP or visit.timepoint == Timepoint.FOLLOW_UP:
        return f"{visit.child.code} {Timepoint(visit.timepoint).label}"
    name = _("%(code)s first") if visit.timepoint == Timepoint.PRE else _("%(code)s second")
    return name % {"code": visit.child.code}


def codes(children: Iterable[Child]) -> str:
    found = [child.code for child in children]
    listed = ", ".join(found[:MOST_CODES])
    if len(found) <= MOST_CODES:
        return listed
    return _("%(codes)s and %(count)s more") % {"codes": listed, "count": len(found) - MOST_CODES}


def colour_of(cohort: str, timepoint: str = Timepoint.POST) -> str:
    pre, later = (charts.CP_PRE, charts.CP) if cohort == Cohort.CP else (charts.TD_PRE, charts.TD)
    return pre if timepoint == Timepoint.PRE else later


def origin_words(basis: Basis) -> list[str]:
    """What must be said wherever such a value is shown."""
    words = [_("simulated")] if basis.is_simulated else []
    return [*words, str(Origin(basis.origin).label)] if basis.origin in (Origin.IMPORTED, Origin.ESTIMATED) else words


def basis_words(basis: Basis) -> str:
    test = [TestType(basis.test).label] if basis.test in TestType.values else []
    return " · ".join(map(str, [*test, Condition(basis.condition).label, *origin_words(basis)]))
