"""What the dashboards take from the address, and the PI's threshold."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from frontend.dashboards.words import label_and_unit
from frontend.forms import NumberField
from processing._catalogue import CurveKind, Group, Parameter
from studies.access import Access
from studies.models.participant import Gmfcs, Subtype
from studies.models.recording import TestType
from studies.models.session import Condition
from studies.outcomes.child import Occasion
from studies.outcomes.selection import Selection
from studies.text import localize

_ALL = _("all")


def _choice(label: Any, choices: Iterable[tuple[Any, Any]] = (), blank: Any = _ALL) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", blank), *choices], required=False)


def _age(label: Any) -> forms.IntegerField:
    widget = forms.NumberInput({"class": "short"})
    return forms.IntegerField(label=label, min_value=0, max_value=120, required=False, widget=widget)


class OccasionForm(forms.Form):
    block = forms.IntegerField(required=False)
    condition = _choice("", Condition.choices)

    def wanted(self) -> Occasion:
        """What cannot be read is left open. The page names the block and condition that it shows."""
        self.is_valid()
        return Occasion(self.cleaned_data.get("block"), self.cleaned_data.get("condition", ""))


class FilterForm(forms.Form):
    gmfcs = _choice(_("GMFCS"), Gmfcs.choices)
    subtype = _choice(_("Subtype"), Subtype.choices)
    therapy = _choice(_("Therapy"))
    age_from = _age(_("Age from"))
    age_to = _age(_("Age to"))
    block = forms.TypedChoiceField(label=_("Block"), coerce=int, empty_value=None, required=False)
    condition = _choice(_("Walking"), Condition.choices, _("most common"))
    test = _choice(_("Test"), TestType.choices, _("usual"))
    mirrored = forms.BooleanField(label=_("Mirror to the affected side"), required=False)

    def __init__(self, data: Any, access: Access) -> None:
        """Offers block, condition and test only where the study has more than one."""
        super().__init__(data)
        blocks = set(access.blocks().values_list("therapy", "number").distinct())
        setups = set(access.counted_recordings().values_list("session__condition", "test").distinct())
        therapies, numbers = (sorted({row[column] for row in blocks}) for column in (0, 1))
        self.fields["therapy"].choices = [("", _ALL), *zip(therapies, therapies, strict=True)]  # type: ignore[attr-defined]
        self.fields["block"].choices = [("", _("first")), *zip(numbers, numbers, strict=True)]  # type: ignore[attr-defined]
        options = {
            "block": set(numbers) - {1},
            "condition": {row[0] for row in setups} - {Condition.BAREFOOT},
            "test": {row[1] for row in setups} - {TestType.WALK},
        }
        for name, unusual in options.items():
            if not unusual and not data.get(name):
                del self.fields[name]
        self.is_valid()

    @property
    def selection(self) -> Selection:
        return Selection(**{name: value for name, value in self.cleaned_data.items() if name != "mirrored"})

    @property
    def query(self) -> str:
        """The filters in force, for links to the other tabs."""
        return urlencode({name: self.data[name] for name in self.cleaned_data if self.data.get(name)})


class ThresholdForm(forms.Form):
    parameter = forms.ChoiceField(label=_("Parameter"))
    value = NumberField(
        label=_("Smallest real change"), help_text=_("In the parameter's unit, for a rise and a fall alike.")
    )
    citation = forms.CharField(
        label=_("Source"),
        max_length=300,
        help_text=_("Authors, year and DOI. It is shown with every verdict it gives."),
    )

    def __init__(self, data: Any, parameters: Iterable[Parameter]) -> None:
        super().__init__(data)
        self.fields["parameter"].choices = parameter_choices(each for each in parameters if not each.estimated)  # type: ignore[attr-defined]


def parameter_choices(parameters: Iterable[Parameter]) -> list[tuple[str, list[tuple[str, str]]]]:
    grouped: dict[str, list[tuple[str, str]]] = {}
    for parameter in parameters:
        grouped.setdefault(localize(parameter.group.label), []).append((parameter.key, label_and_unit(parameter)))
    return list(grouped.items())


def group_choice(request: HttpRequest, quantities: Iterable[Parameter | CurveKind]) -> tuple[list[Group], Group | None]:
    """The groups that these belong to, and the one that the address asks for, or else the first."""
    groups = {each.group.key: each.group for each in quantities}
    return list(groups.values()), groups.get(request.GET.get("group", ""), next(iter(groups.values()), None))
