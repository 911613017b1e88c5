from django import forms

from schemes.companies_house.register import company_number
from schemes.models import Scheme

ROLES = {"employers": "Employer", "guarantees": "Guarantor"}


class LinkForm(forms.Form):
    """Where a company goes once it is added."""

    scheme = forms.ModelChoiceField(
        Scheme.objects.order_by("name", "pk"), required=False, empty_label="No scheme", label="Add it to"
    )
    role = forms.ChoiceField(choices=ROLES, required=False, label="As")

    @property
    def links(self) -> dict[str, str]:
        scheme = self.cleaned_data["scheme"]
        return {self.cleaned_data["role"] or "employers": scheme.pk} if scheme else {}


class SearchForm(LinkForm):
    field_order = ["q"]

    q = forms.CharField(
        label="Company name or number",
        max_length=160,
        error_messages={"required": "Enter a company's name or number."},
    )


class AddForm(LinkForm):
    number = forms.CharField(error_messages={"required": "Choose a company."})

    def clean_number(self) -> str:
        if number := company_number(self.cleaned_data["number"]):
            return number
        raise forms.ValidationError("That is not a company number.")
