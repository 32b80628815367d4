from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.forms import FilesField, NumberField
from studies.access import Access
from studies.lab.pairings import references_for
from studies.lab.six_minutes import Pool
from studies.models import Cohort, Recording, Timepoint
from studies.models.lab import LONGEST_LAG_S
from studies.models.session import Condition


class _ReferenceField(forms.ModelChoiceField):
    def label_from_instance(self, recording: Recording) -> str:
        return f"{recording}: {', '.join(file.name for file in recording.files.all())}"


class AttachForm(forms.Form):
    file = FilesField(
        label=_("Optical recording"),
        required=False,
        help_text=_("A C3D file with Plug-in Gait angles, or a table with time_s and columns like left_knee_flexion."),
    )
    reference = _ReferenceField(Recording.objects.none(), label=_("Or one that this visit has"), required=False)
    lag_s = NumberField(
        label=_("Start of the optical recording (s)"),
        required=False,
        min_value=-LONGEST_LAG_S,
        max_value=LONGEST_LAG_S,
        help_text=_("Seconds after the sensors started; 0 with a shared trigger. Left empty, Midline finds it."),
    )

    def __init__(self, *args: Any, access: Access, recording: Recording, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].template_name = None  # type: ignore[attr-defined]
        if references := references_for(access, recording).prefetch_related("files"):
            self.fields["reference"].queryset = references  # type: ignore[attr-defined]
        else:
            del self.fields["reference"]

    def clean_file(self) -> list[Any]:
        return [file for file in self.cleaned_data["file"] if file]


class RegressionForm(forms.Form):
    """Bound to the query string, so that a model can be shared by its address."""

    pool = forms.ChoiceField(label=_("Candidates"), choices=Pool.choices)
    timepoint = forms.ChoiceField(label=_("Timepoint"), choices=Timepoint.choices)
    condition = forms.ChoiceField(label=_("Walking condition"), choices=Condition.choices)
    cohort = forms.ChoiceField(
        label=_("Cohort"), choices=lambda: [("", gettext("both")), *Cohort.choices], required=False
    )
    from_sensors = forms.BooleanField(label=_("Use the sensors' distance"), required=False)
    adjust = forms.BooleanField(label=_("Adjust for speed"), required=False)
