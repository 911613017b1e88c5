from collections.abc import Sequence
from datetime import date

from django import forms
from django.http import QueryDict

from scoring.rules.score_models import SCORECARD_NAMES
from scoring.statistics.outcomes import is_complete
from scoring.wording import day


class CohortForm(forms.Form):
    on = forms.TypedChoiceField(label="Scores at", coerce=date.fromisoformat)
    scorecard = forms.TypedChoiceField(
        choices=[("", "All scorecards"), *((n, f"{n}. {name}") for n, name in SCORECARD_NAMES.items())],
        coerce=int,
        empty_value=None,
        required=False,
    )
    against = forms.TypedChoiceField(label="Compare their spread with", coerce=date.fromisoformat)

    def __init__(self, query: QueryDict, month_ends: Sequence[date], today: date) -> None:
        """It starts at the latest complete cohort, or else the one that is nearest to being complete."""
        start = max((on for on in month_ends if is_complete(on, today)), default=month_ends[0])
        super().__init__({"on": start.isoformat(), "against": month_ends[-1].isoformat(), **query.dict()})
        for name in ("on", "against"):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.error_messages["invalid_choice"] = "Choose one of the month ends that have been scored."
            field.choices = [
                (
                    on.isoformat(),
                    day(on) + (" (incomplete)" if name == "on" and not is_complete(on, today) else ""),
                )
                for on in reversed(month_ends)
            ]
