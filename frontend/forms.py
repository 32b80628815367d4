"""How forms look, and fields that take numbers and dates as people type them."""

import datetime
from typing import Any

from django import forms
from django.db import models
from django.forms.renderers import TemplatesSetting
from django.utils import formats
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class NumberField(forms.FloatField):
    """Takes a decimal comma or point in any language. No measure of ours needs a thousands separator."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("widget", forms.TextInput({"inputmode": "decimal", "class": "short", "autocomplete": "off"}))
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        return formats.localize_input(value) if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        return super().to_python(value.strip().replace(",", ".") if isinstance(value, str) else value)


class DateField(forms.DateField):
    """The browser's own picker, which shows the user's local format and sends ISO."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("widget", forms.DateInput({"type": "date"}, format="%Y-%m-%d"))
        kwargs.setdefault("input_formats", ["%Y-%m-%d", "%d.%m.%Y"])  # 01/02 would be a guess
        super().__init__(**kwargs)


class MonthField(forms.DateField):
    """Gives the first of the month. A day that is typed along is dropped, never stored."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            widget=forms.DateInput({"type": "month", "placeholder": "2018-04"}, format="%Y-%m"),
            input_formats=["%Y-%m", "%m.%Y", "%m/%Y", "%Y-%m-%d"],
            error_messages={"invalid": _("Give year and month, like 2018-04.")},
            **kwargs,
        )

    def to_python(self, value: Any) -> datetime.date | None:
        date = super().to_python(value)
        return date and date.replace(day=1)


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """A drop zone that gives a list of files. Empty ones pass, so that the reader can say what is wrong with them."""

    widget = _FilesInput

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_empty_file=True, **kwargs)
        self.template_name = "forms/dropzone.html"

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


def local_field(field: "models.Field[Any, Any]", **kwargs: Any) -> forms.Field | None:
    """For a model form's `Meta.formfield_callback`."""
    if isinstance(field, models.FloatField):
        kwargs.setdefault("form_class", NumberField)
    elif isinstance(field, models.DateField):
        kwargs.setdefault("form_class", DateField)
    elif isinstance(field, models.TextField):
        kwargs.setdefault("widget", forms.Textarea({"rows": 3}))
    return field.formfield(**kwargs)


def reason_field(*, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=_("Reason"), max_length=500, required=required, help_text=_("It is kept in the audit trail.")
    )


class ReasonForm(forms.Form):
    reason = reason_field()


class EditForm(forms.ModelForm):
    """Makes or edits a `Versioned` row. In an edit, `cleaned_data` also has the `version` seen and a `reason`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.fields["reason"] = reason_field(required=False)
            self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, initial=self.instance.version)
            self._stored_version = self.instance.version

    def catch_up(self) -> None:
        """After someone else's edit: keeps what was typed, and shows what is stored wherever the two differ."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[self.add_prefix("version")] = self._stored_version
        for name in set(self.changed_data) - {"reason", "version"}:
            stored = self[name].initial
            labels = {str(value): label for value, label in getattr(self.fields[name], "choices", ())}
            shown = "–" if stored in (None, "") else labels.get(str(stored), formats.localize(stored))
            self.add_error(name, gettext("Now stored: %(value)s. Save again to replace it.") % {"value": shown})
