"""Names, numbers and colours as the dashboards write them."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from frontend import charts
from frontend.templatetags.midline import number, quantity, signed, unit
from processing._catalogue import CurveKind, Parameter
from processing._statistics.intervals import Interval
from processing._statistics.yardstick import Yardstick
from studies.models import Cohort, Origin, Timepoint
from studies.models.recording import TestType
from studies.models.session import Condition
from studies.outcomes.changes import Change
from studies.outcomes.comparability import Basis
from studies.outcomes.records import Child, Visit
from studies.text import localize

MOST_CODES = 8


def label(entry: Parameter | CurveKind) -> str:
    return localize(entry.label)


def label_and_unit(entry: Parameter | CurveKind) -> str:
    return f"{label(entry)} [{unit(entry.unit)}]" if entry.unit else label(entry)


def short_label(parameter: Parameter) -> str:
    """For figures that have no room for the catalogue's label."""
    name, _separator, axis = parameter.key.rpartition("_")
    names = {
        "attenuation": _("Attenuation"),
        "sternum_rms": _("Sternum RMS"),
        "lumbar_rms": _("Lower-back RMS"),
        "sternum_hr": _("Harmonic ratio"),
    }
    if name in names and parameter.axis:
        return f"{names[name]} {axis.upper()}"
    leans = {"sternum_roll_mean": _("Sideways lean"), "sternum_pitch_mean": _("Forward lean")}
    return leans.get(parameter.key) or label(parameter)


def decimals_of(change: Change) -> int:
    """More than the catalogue's where rounding would make a change that is beyond look like the limit itself."""
    decimals, expected = change.parameter.decimals, change.standard.expected
    if change.beyond_expected and change.change is not None and expected:
        while decimals < 6 and round(change.change, decimals) in (
            round(expected.low, decimals),
            round(expected.high, decimals),
        ):
            decimals += 1
    return decimals


def amount(value: float | None, parameter: Parameter) -> str:
    return quantity(value, parameter.key) if parameter.unit else number(value, parameter.decimals)


def difference(value: float | None, parameter: Parameter) -> str:
    """A difference of percentages is in points, or it would be read as a relative change."""
    shown = signed(value, parameter.decimals)
    if parameter.unit == "%" and shown != "–":
        return _("%(number)s points") % {"number": shown}
    return ("+" if shown.startswith("+") else "") + amount(value, parameter)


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
