"""Choosing the two sides."""

from collections.abc import Callable
from datetime import date
from typing import Any, TypeVar

from django import forms
from django.conf import settings

from portal.impact.wording import months_of
from schemes.models import Score
from schemes.month_ends import uk_today
from scoring.errors import RulesError
from scoring.facts.population import Population
from scoring.impact.sides import Side
from scoring.levy import Assessor, Options
from scoring.rules.levy_years import DEFAULT_LEVY_YEAR, LevyYear, levy_year_ids, load_levy_year
from scoring.rules.score_models import ScoreModel, load_model, model_ids

R = TypeVar("R", ScoreModel, LevyYear)
OWN_MONTHS = "own"
_FIRST_YEAR = 2014
_PREFIXES = ("before", "after")
_OPTIONS = {"rating_override": "Rating override", "transitional_protection": "Transitional protection"}


class AnalysisForm(forms.Form):
    months = forms.ChoiceField(
        label="Months to score",
        help_text="The same months on both sides show the effect of the rules alone. "
        "With each year's own months, changes in the companies show too.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        models, years = _choices(model_ids(), load_model), _choices(levy_year_ids(), load_levy_year)
        for side in _PREFIXES:
            self.fields[f"{side}_model"] = forms.ChoiceField(
                label="Model", choices=models, initial=settings.SCORE_MODEL
            )
            self.fields[f"{side}_year"] = forms.ChoiceField(
                label="Levy year", choices=years, initial=DEFAULT_LEVY_YEAR
            )
            for name, label in _OPTIONS.items():
                self.fields[f"{side}_{name}"] = forms.BooleanField(label=label, required=False)
        self.fields["months"].choices = _month_choices()  # type: ignore[attr-defined]
        self.fields["months"].initial = _last_scored_year

    def by_side(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(side.title(), [x for x in self if x.name.startswith(side)]) for side in _PREFIXES]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        data["same_months"] = None if data["months"] == OWN_MONTHS else int(data["months"])
        data |= {side: self._side(side, data["same_months"]) for side in _PREFIXES}
        if not self.errors and data["before"] == data["after"]:
            self.add_error("after_model", "The two sides are the same. Change a model, a year or an option.")
        return data

    def _side(self, side: str, same_months: int | None) -> Side | None:
        model, year = self._load(f"{side}_model", load_model), self._load(f"{side}_year", load_levy_year)
        if model is None or year is None:
            return None
        options = Options(**{name: self.cleaned_data[f"{side}_{name}"] for name in _OPTIONS})
        try:
            Assessor(Population(()), model, year, options=options)
        except RulesError as error:
            self.add_error(f"{side}_year", str(error))
            return None
        if same_months and options.transitional_protection:
            self.add_error(
                f"{side}_transitional_protection",
                "Transitional protection looks back to a particular year. Choose each year's own months.",
            )
        return Side(model, year.moved_to(same_months) if same_months else year, options)

    def _load(self, field: str, load: Callable[[str], R]) -> R | None:
        try:
            return load(self.cleaned_data[field])
        except RulesError as error:
            self.add_error(field, f"This file cannot be used. {error}")
            return None


def _choices(ids: list[str], load: Callable[[str], R]) -> list[tuple[str, str]]:
    """A bad file stays on the list, so that choosing it says what is wrong."""

    def name(rule_id: str) -> str:
        try:
            return load(rule_id).name
        except RulesError:
            return f"{rule_id} (its file has a mistake)"

    return [(each, name(each)) for each in ids]


def _running_year() -> int:
    """That of the next 31 March."""
    today = uk_today()
    return today.year + (today.month > 3)


def _last_scored_year() -> int:
    """A book that had no score last March can only be projected."""
    last = _running_year() - 1
    scores = Score.objects.live().filter(is_month_end=True, on=date(last, 3, 31)).exclude(probability=None)
    return last if scores.exists() else last + 1


def _month_choices() -> list[tuple[str, str]]:
    year, running = load_levy_year(), _running_year()
    same = [
        (str(x), f"{months_of(year.moved_to(x))} on both sides{' (projected)' if x == running else ''}")
        for x in range(running, _FIRST_YEAR - 1, -1)
    ]
    return [(OWN_MONTHS, "Each levy year's own months"), *same]
