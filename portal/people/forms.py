from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

from portal.access.models import Membership, Role, User

PASSWORD_HINT = "At least 12 characters. Three or four unrelated words work well."
#: A role in a scheme, and whether it comes with managing users.
LEVELS = {
    "delegate": (Role.DELEGATE, False),
    "manager": (Role.DELEGATE, True),
    "trustee": (Role.TRUSTEE, False),
}


def level_of(membership: Membership) -> str:
    return next(
        key for key, level in LEVELS.items() if level == (membership.role, membership.can_manage_users)
    )


class EmailForm(forms.Form):
    email = forms.EmailField(
        label="Email address",
        max_length=254,
        error_messages={"required": "Enter their email address."},
        widget=forms.EmailInput({"autocomplete": "off"}),
    )

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"].lower()
        if User.objects.filter(email=email, is_active=False).exists():
            raise forms.ValidationError(
                "This person's account is suspended. An administrator can restore it."
            )
        return email


class LevelForm(forms.Form):
    level = forms.ChoiceField(
        label="Role",
        initial="delegate",
        widget=forms.RadioSelect,
        choices={
            "delegate": "Delegate, such as an adviser: sees the scheme",
            "manager": "Delegate who can also invite and remove delegates",
            "trustee": "Trustee: can invite and remove anyone",
        },
    )


class InviteForm(EmailForm, LevelForm):
    field_order = ["email", "level"]


class ConfirmForm(forms.Form):
    """Asks staff for a second thought, once it is known that a scheme would lose its last trustee."""

    even_if_last = forms.BooleanField(label="Leave the scheme without a trustee", required=False)


class NameForm(forms.ModelForm[User]):
    name = forms.CharField(
        label="Your name",
        max_length=255,
        help_text="As others in your schemes will see it.",
        error_messages={"required": "Enter your name."},
        widget=forms.TextInput({"autocomplete": "name"}),
    )

    class Meta:
        model = User
        fields = ["name"]


def _password(**options: Any) -> forms.CharField:
    return forms.CharField(
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        error_messages={"required": "Enter your new password."},
        **options,
    )


class AcceptForm(NameForm):
    password1 = _password(label="Choose a password", help_text=PASSWORD_HINT, validators=[validate_password])
    password2 = _password(label="Type it again")

    def clean(self) -> None:
        typed = self.cleaned_data
        if "password1" in typed and "password2" in typed and typed["password1"] != typed["password2"]:
            self.add_error("password2", "The two passwords are not the same.")
