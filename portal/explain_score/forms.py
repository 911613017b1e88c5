from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.http import QueryDict

from portal.ui.forms import DatePicker
from scoring.wording import day

EARLIEST = date(1990, 1, 1)


def _date_field(label: str) -> forms.DateField:
    message = "Enter a real date, such as 31/03/2024."
    return forms.DateField(
        label=label,
        input_formats=["%Y-%m-%d", "%d/%m/%Y"],
        widget=DatePicker(),
        error_messages={"invalid": message, "required": message},
    )


class PeriodForm(forms.Form):
    """Two dates. Those not asked for are twelve months ago and today."""

    start = _date_field("From")
    end = _date_field("To")

    def __init__(self, query: QueryDict, today: date) -> None:
        defaults = {"start": today - relativedelta(months=12), "end": today}
        super().__init__({name: query.get(name, default) for name, default in defaults.items()})
        self._today = today

    def clean(self) -> dict[str, Any]:
        for name, value in list(self.cleaned_data.items()):
            if not EARLIEST <= value <= self._today:
                self.add_error(name, f"Enter a date between {day(EARLIEST)} and today.")
        if not self.errors and self.cleaned_data["start"] >= self.cleaned_data["end"]:
            self.add_error("end", "The second date must be after the first.")
        return self.cleaned_data
