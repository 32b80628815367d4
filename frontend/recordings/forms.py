from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.forms import DateField, FilesField, NumberField, reason_field
from processing._sites import SITES, UNUSED
from studies.access import Access
from studies.models import Analysis, Recording, Session, Timepoint
from studies.models.recording import CorrectionKind, Review, TestType
from studies.models.session import Condition
from studies.text import localize

_UNCHOSEN = ("", _("Choose…"))


class VisitUploadForm(forms.Form):
    test = forms.ChoiceField(label=_("Test"), choices=TestType.choices, initial=TestType.WALK)
    file = FilesField(label=_("Recording"))


class UploadForm(VisitUploadForm):
    timepoint = forms.ChoiceField(label=_("Timepoint"), choices=[_UNCHOSEN, *Timepoint.choices])
    date = DateField(label=_("Date of the test"))
    condition = forms.ChoiceField(label=_("Walking condition"), choices=Condition.choices)
    height_m = NumberField(label=_("Height (m)"), required=False, help_text=_("Used if the visit has none yet."))

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        children = access.participants().filter(withdrawn_on=None).order_by("code")
        self.fields["participant"] = forms.ModelChoiceField(children, label=_("Child"), empty_label=_UNCHOSEN[1])
        self.order_fields(["participant", "timepoint", "date", "condition", "height_m"])


class AnswerForm(forms.Form):
    """One field for each of the reader's questions, with its suggestion filled in."""

    def __init__(self, *args: Any, recording: Recording, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._questions = {}
        for index, question in enumerate(recording.questions.get("questions", ())):
            shared = {"label": localize(question["text"]), "initial": question["suggestion"]}
            choices = [_UNCHOSEN, *((value, localize(label)) for value, label in question["choices"])]
            is_rate = question["kind"] == "rate_hz"
            name = "rate_hz" if is_rate else f"answer_{index}"
            self.fields[name] = NumberField(**shared) if is_rate else forms.ChoiceField(choices=choices, **shared)
            self._questions[name] = question

    def answers(self) -> dict[str, Any]:
        answers: dict[str, Any] = {}
        for name, question in self._questions.items():
            if name == "rate_hz":
                answers[name] = self.cleaned_data[name]
            else:
                answers.setdefault(question["kind"], {})[question["subject"]] = self.cleaned_data[name]
        return answers


class ReviewForm(forms.Form):
    review = forms.ChoiceField(choices=Review.choices, widget=forms.HiddenInput)
    reason = reason_field(required=False)


class CorrectionForm(forms.Form):
    """`review.js` shows only the fields that the chosen kind needs."""

    kind = forms.ChoiceField(
        label=_("Correction"),
        choices=[
            (CorrectionKind.EXCLUDE_WALK, _("Exclude a walk")),
            (CorrectionKind.EXCLUDE_STRIDE, _("Exclude a stride")),
            (CorrectionKind.MOVE_CONTACT, _("Move a foot contact")),
            (CorrectionKind.ADD_CONTACT, _("Add a foot contact")),
            (CorrectionKind.REMOVE_CONTACT, _("Remove a foot contact")),
            (CorrectionKind.MOVE_TURN, _("Move a turn")),
            (CorrectionKind.ADD_TURN, _("Add a turn")),
            (CorrectionKind.REMOVE_TURN, _("Remove a turn")),
        ],
    )
    t = NumberField(label=_("At time (s)"), required=False)
    side = forms.ChoiceField(
        label=_("Foot"), required=False, choices=[_UNCHOSEN, ("left", _("left")), ("right", _("right"))]
    )
    start = NumberField(label=_("New time, or start of the turn (s)"), required=False)
    end = NumberField(label=_("End of the turn (s)"), required=False)
    reason = reason_field()


class PlacementForm(forms.Form):
    def __init__(self, *args: Any, analysis: Analysis, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [*((site, localize(label)) for site, label in SITES.items()), (UNUSED, gettext("not used"))]
        self._labels = {}
        for index, sensor in enumerate(analysis.file_facts.get("sensors", ())):
            name = f"sensor_{index}"
            self.fields[name] = forms.ChoiceField(
                label=sensor["label"], choices=choices, initial=sensor["site"] or UNUSED
            )
            self._labels[name] = sensor["label"]
        self.fields["reason"] = reason_field()

    def placement(self) -> dict[str, str]:
        return {label: self.cleaned_data[name] for name, label in self._labels.items()}


class _VisitField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Session) -> str:
        return " · ".join(str(part) for part in (obj, obj.date, obj.get_condition_display(), obj.block) if part)


class MoveForm(forms.Form):
    def __init__(self, *args: Any, access: Access, recording: Recording, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        visits = access.sessions().filter(participant__withdrawn_on=None).exclude(pk=recording.session_id)
        ordered = visits.select_related("participant", "block").order_by("participant__code", "date")
        self.fields["session"] = _VisitField(ordered, label=_("The right visit"), empty_label=_UNCHOSEN[1])
        self.fields["reason"] = reason_field()
