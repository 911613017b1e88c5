"""The first administrator's account, and a list of trustees to invite."""

import re

from django import forms

from portal.access.models import User
from portal.people.forms import AcceptForm, EmailForm

MOST_TRUSTEES = 20


class FirstAdminForm(AcceptForm):
    field_order = ["address"]

    address = forms.EmailField(
        label="Your email address",
        max_length=254,
        error_messages={"required": "Enter your email address."},
        widget=forms.EmailInput({"autocomplete": "username"}),
    )

    def clean_address(self) -> str:
        address: str = self.cleaned_data["address"].lower()
        if User.objects.filter(email=address).exists():
            raise forms.ValidationError(
                "That address has an account. Use another, or promote it with the grant command."
            )
        return address


class TrusteesForm(forms.Form):
    emails = forms.CharField(
        label="Their email addresses",
        max_length=5000,
        help_text="One to a line, or paste the To line of an email.",
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
        error_messages={"required": "Enter at least one address, or skip this step."},
    )

    def clean_emails(self) -> list[str]:
        found, problems = [], []
        for typed in _addresses(self.cleaned_data["emails"]):
            one = EmailForm({"email": typed})
            if one.is_valid():
                found.append(one.cleaned_data["email"])
            else:
                problems += [f"“{typed}”: {each}" for each in one.errors["email"]]
        if not (found or problems):
            problems.append("Enter at least one address, or skip this step.")
        if len(found) > MOST_TRUSTEES:
            problems.append(f"Invite up to {MOST_TRUSTEES} at a time.")
        if problems:
            raise forms.ValidationError(problems)
        return list(dict.fromkeys(found))


def _addresses(text: str) -> list[str]:
    """A mail program puts a name before each, which can have a comma: `Smith, Jo <jo@example.com>`."""
    bare = re.sub(r"(?:^|(?<=[\s,;]))[^<>@;\n]*<([^<>]*)>", r" \1 ", text)
    return re.findall(r"[^\s,;]+", bare)
