"""What every feature's forms share: how they are rendered, and fields for numbers, dates and files."""

import re
from datetime import date
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from schemes.month_ends import uk_today
from scoring.wording import number

EARLIEST = date(2000, 1, 1)


class WrittenNumber(forms.Field):
    """Mixed into a number field, to take £1,500,000 or 25%.

    A browser's own number box can send those as blank, which would then be saved without a word.
    """

    widget = forms.TextInput({"class": "narrow"})
    #: Which of £ and % may be typed with it.
    units = ""

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = re.sub(r",(?=\d{3}(?!\d))", "", value.strip())
            if "£" in self.units:
                value = re.sub(r"^(-?)£", r"\1", value)
            if "%" in self.units:
                value = value.removesuffix("%")
        return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        return number(value) if isinstance(value, int | float) else value


class WholeNumberField(WrittenNumber, forms.IntegerField):
    pass


class PercentField(WrittenNumber, forms.FloatField):
    units = "%"


class DatePicker(forms.DateInput):
    """The browser's own date box, which shows a value only if it is in ISO form."""

    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class PastDateField(forms.DateField):
    widget = DatePicker

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and value > uk_today():
            raise forms.ValidationError("Enter a date that is not in the future.")
        if value and value < EARLIEST:
            raise forms.ValidationError(f"Enter a date in {EARLIEST.year} or later.")


class Renderer(TemplatesSetting):
    """Every form gets an error summary, and every field its hint and errors above the input."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        chosen = data or [None] * self.required
        return [forms.FileField.clean(self, each, initial) for each in chosen]
