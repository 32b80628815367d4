from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst, slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.forms import DateField, EditForm, local_field, reason_field
from frontend.team.method import SETTINGS, setting_choices
from processing._catalogue import GROUPS, PARAMETERS
from processing._sites import SITES
from studies.models import Participant, Role, Study
from studies.services.erasure import Ground
from studies.services.reprocessing import SETTING_CHOICES
from studies.text import localize


def _outcome_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    """Estimates get no verdict on therapy, so they cannot be primary outcomes."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for key, parameter in PARAMETERS.items():
        if not parameter.estimated:
            groups.setdefault(parameter.group.key, []).append((key, localize(parameter.label)))
    return [(localize(GROUPS[key].label), choices) for key, choices in groups.items()]


class FoldedCheckboxes(forms.CheckboxSelectMultiple):
    template_name = "team/folded_checkboxes.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        context["groups"] = [
            {"label": label, "options": options, "chosen": [each["label"] for each in options if each["selected"]]}
            for label, options, _index in context["widget"]["optgroups"]
        ]
        return context


class StudyForm(EditForm):
    sites = forms.MultipleChoiceField(
        label=_("Sensors"),
        help_text=_("The quality check says so when one of these is missing."),
        choices=lambda: [(site, localize(label)) for site, label in SITES.items()],
        widget=forms.CheckboxSelectMultiple({"class": "columns"}),
        required=False,
    )
    primary_outcomes = forms.MultipleChoiceField(
        label=_("Primary outcomes"),
        help_text=_("Choose a few before you see any data. They lead every page, and are tested as one family."),
        choices=_outcome_choices,
        widget=FoldedCheckboxes,
        error_messages={"required": _("Choose at least one primary outcome from the list.")},
    )

    class Meta:
        model = Study
        fields = [
            *("name", "slug", "description", "is_simulated"),
            *("walkway_m", "passes", "rate_hz", "window_min_days", "window_max_days", "score_names", "sites"),
            "primary_outcomes",
        ]
        help_texts = {
            "slug": _("Part of the study's address, so it cannot change later. Left empty, it is made from the name."),
            "score_names": _("Separate them by commas."),
            "is_simulated": _("For training and trying out. Every page then says that these are not real children."),
        }
        formfield_callback = staticmethod(local_field)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            self.fields["slug"].required = False
            self.initial = {"sites": self.instance.sites, "primary_outcomes": self.instance.primary_outcomes}
            return
        del self.fields["slug"]
        if self.instance.participants.exists():
            del self.fields["is_simulated"]

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"].lower() or slugify(self.cleaned_data.get("name", ""))[:50].strip("-")
        if not slug and "name" in self.cleaned_data:
            raise forms.ValidationError(gettext("Give a short name of letters, digits and hyphens."))
        return str(slug)

    def clean_primary_outcomes(self) -> list[str]:
        return self._in_stored_order("primary_outcomes")

    def clean_sites(self) -> list[str]:
        return self._in_stored_order("sites")

    def _in_stored_order(self, name: str) -> list[str]:
        """Boxes come back in the page's order, which is no change of the user's."""
        chosen = self.cleaned_data[name]
        return list(dict.fromkeys([*(key for key in getattr(self.instance, name) if key in chosen), *chosen]))


class TermsForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Role"), choices=lambda: [(role.value, capfirst(role.label)) for role in Role], initial=Role.CLINICIAN
    )
    expires_on = DateField(label=_("Last day of access"), required=False)


class InvitationForm(TermsForm):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)

    field_order = ["email"]


class MemberForm(TermsForm):
    reason = reason_field(required=False)
    seen = forms.CharField(widget=forms.HiddenInput)


class OptionalReasonForm(forms.Form):
    reason = reason_field(required=False)


class WithdrawalForm(forms.Form):
    on = DateField(label=_("Day of the withdrawal"), initial=timezone.localdate)
    reason = reason_field(required=False)


class ErasureForm(forms.Form):
    ground = forms.ChoiceField(label=_("Why"), choices=Ground, widget=forms.RadioSelect, initial=Ground.REQUESTED)
    code = forms.CharField(label=_("Type the child's code to confirm"), widget=forms.TextInput({"autocomplete": "off"}))

    def __init__(self, data: Any, child: Participant) -> None:
        super().__init__(data)
        self.child = child

    def clean_code(self) -> str:
        if self.cleaned_data["code"].casefold() != self.child.code.casefold():
            raise forms.ValidationError(gettext("This is not the code of this child. Nothing was erased."))
        return self.child.code


class ReprocessingForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, label in SETTINGS.items():
            by_text = {str(value): value for value in SETTING_CHOICES[name]}
            self.fields[name] = forms.TypedChoiceField(label=label, choices=setting_choices(name), coerce=by_text.get)
        self.fields["reason"] = reason_field(required=False)
