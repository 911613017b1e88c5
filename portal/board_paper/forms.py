from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.core.exceptions import ValidationError

from portal.monitoring.models import LONGEST_TEXT
from portal.ui.forms import PastDateField
from schemes.month_ends import uk_today

USUAL_PERIOD = relativedelta(months=3)


class PeriodForm(forms.Form):
    """Blank dates mean the last three months."""

    start = PastDateField(label="From", required=False)
    end = PastDateField(label="To", required=False)

    def clean(self) -> dict[str, Any] | None:
        if self.errors:
            return None
        end = self.cleaned_data["end"] or uk_today()
        start = self.cleaned_data["start"] or end - USUAL_PERIOD
        if start > end:
            raise ValidationError({"start": "The period cannot start after it ends."})
        return {"start": start, "end": end}


class PaperForm(forms.Form):
    comment = forms.CharField(
        label="The trustees' comment",
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text="It is printed at the end of the paper. Leave it blank for ruled lines to write on.",
    )
