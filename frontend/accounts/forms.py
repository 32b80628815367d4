from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.forms import reason_field
from studies.models import User


class NameForm(forms.Form):
    name = forms.CharField(
        label=_("Your name"), max_length=150, help_text=_("Your colleagues see it, and so does the audit trail.")
    )


class NewAccountForm(NameForm):
    password1 = forms.CharField(
        label=_("Password"),
        strip=False,
        help_text=_("At least 12 characters. A few unrelated words make a good one."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    password2 = forms.CharField(
        label=_("Password again"), strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def __init__(self, *args: Any, email: str = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.invited_email = email

    def clean_password1(self) -> str:
        data = self.cleaned_data
        validate_password(
            data["password1"], User(email=data.get("email", self.invited_email), name=data.get("name", ""))
        )
        return str(data["password1"])

    def clean_password2(self) -> str:
        repeated = str(self.cleaned_data["password2"])
        if repeated != self.cleaned_data.get("password1", repeated):
            raise forms.ValidationError(gettext("The two passwords differ."))
        return repeated


class FirstAccountForm(NewAccountForm):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)

    field_order = ["email"]


class AccountInvitationForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)
    may_create_studies = forms.BooleanField(label=_("May create studies"), required=False, initial=True)


class AccountForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=150, required=False)
    is_active = forms.BooleanField(
        label=_("Active"),
        required=False,
        help_text=_("An inactive account cannot sign in, and its tokens stop working."),
    )
    may_create_studies = forms.BooleanField(
        label=_("May create studies"), required=False, help_text=_("The PI of a study always may.")
    )
    is_site_admin = forms.BooleanField(
        label=_("Site administrator"), required=False, help_text=_("Manages accounts. This opens no study.")
    )
    reason = reason_field(required=False)
