from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.forms import EditForm, MonthField, NumberField, local_field
from processing._catalogue.lab import STANDING_ANGLES
from studies.models import Cohort, Participant, Session, TherapyBlock
from studies.text import localize


class ChildFilter(forms.Form):
    code = forms.CharField(label=_("Code"), required=False, widget=forms.SearchInput)
    cohort = forms.ChoiceField(label=_("Cohort"), required=False, choices=[("", _("all")), *Cohort.choices])


class ChildForm(EditForm):
    birth_month = MonthField(label=_("Month of birth"), required=False)

    class Meta:
        model = Participant
        formfield_callback = staticmethod(local_field)
        fields = (
            *("code", "cohort", "sex", "birth_month", "gmfcs", "subtype", "affected_side"),
            *("consent_date", "consent_version", "assent_date", "assent_version", "notes"),
        )
        help_texts = {"consent_date": _("Recordings can be uploaded only once this is entered.")}


class BlockForm(EditForm):
    class Meta:
        model = TherapyBlock
        formfield_callback = staticmethod(local_field)
        fields = ("therapy", "start_date", "end_date", "treatments_planned", "treatments_given", "notes")


class VisitForm(EditForm):
    """Shows each clinical score, and in a study with leg sensors each standing angle, as a field of its own."""

    class Meta:
        model = Session
        formfield_callback = staticmethod(local_field)
        fields = (
            *("timepoint", "date", "block", "condition"),
            *("height_m", "mass_kg", "sensor_height_m", "six_minute_distance_m", "notes"),
        )

    def __init__(self, *args: Any, child: Participant, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        visit, study = self.instance, child.study
        self.fields["date"].required = not visit.is_imported
        blocks = child.blocks.order_by("-number")
        if blocks:
            block_field = cast("forms.ModelChoiceField[TherapyBlock]", self.fields["block"])
            block_field.queryset, block_field.empty_label = blocks, None
        else:
            del self.fields["block"]
        has_legs = visit.standing_angles_deg or any(site.endswith(("thigh", "shank")) for site in study.sites)
        self._parts: dict[str, dict[str, str]] = {}
        self._add_numbers("scores", {name: name for name in [*study.score_names, *visit.scores]})
        angles = {key: f"{localize(label)} (°)" for key, label in STANDING_ANGLES.items()}
        self._add_numbers("standing_angles_deg", angles if has_legs else {})
        self.order_fields(sorted(self.fields, key=lambda name: name in ("notes", "reason")))

    def _add_numbers(self, attribute: str, labels: dict[str, str]) -> None:
        self._parts[attribute] = {f"{attribute}-{key}": key for key in labels}
        for name, key in self._parts[attribute].items():
            initial = getattr(self.instance, attribute).get(key)
            self.fields[name] = NumberField(label=labels[key], required=False, initial=initial)

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        for attribute, keys in self._parts.items():
            given = {key: data.pop(name, None) for name, key in keys.items()}
            data[attribute] = {key: value for key, value in given.items() if value is not None}
        return data
