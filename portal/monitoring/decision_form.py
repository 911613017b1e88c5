"""One decision, the breaches that it covers, and the actions that it calls for."""

import re
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django import forms
from django.http import QueryDict
from django.template.loader import render_to_string

from portal.access.models import User
from portal.monitoring.actions import possible_owners
from portal.monitoring.models import LONGEST_TEXT, Action, Breach
from portal.ui.forms import DatePicker, PastDateField
from schemes.month_ends import uk_today

ACTION_NUMBERS = range(1, 6)
USUAL_TIME = timedelta(weeks=4)
LONGEST_TIME = timedelta(days=3653)
#: Of other companies' breaches, the most serious are offered.
MOST_OTHERS = 100


class BreachesField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    """Takes any of the scheme's, so that one closed meanwhile is refused with the reason."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, breach: Breach, offered: Iterable[Breach], **kwargs: Any) -> None:
        super().__init__(breach.scheme.breaches.exclude(pk=breach.pk), required=False, **kwargs)
        self.widget.choices = [
            (each.pk, render_to_string("monitoring/choice.html", {"each": each, "breach": breach}))
            for each in offered
        ]


class DecisionForm(forms.Form):
    decision = forms.CharField(
        label="What was decided",
        max_length=LONGEST_TEXT,
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text="Say what will be done, or why nothing need be. It cannot be changed afterwards.",
    )
    decided_by = forms.CharField(
        label="Who decided", max_length=255, help_text="A person, a committee or the whole board."
    )
    decided_on = PastDateField(label="Date of the decision")
    revision = forms.IntegerField(widget=forms.HiddenInput)
    #: The revision of each other breach that was offered, as "id:revision id:revision".
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, breach: Breach, user: User) -> None:
        waiting = breach.scheme.breaches.open().exclude(pk=breach.pk)
        self.same_company = list(waiting.filter(entity=breach.entity_id))
        self.other_companies = list(waiting.exclude(entity=breach.entity_id)[:MOST_OTHERS])
        initial = {
            "decided_on": uk_today(),
            "decided_by": str(user),
            "revision": breach.revision,
            "seen": " ".join(
                f"{each.pk}:{each.revision}" for each in self.same_company + self.other_companies
            ),
            "also": [each.pk for each in self.same_company],
        }
        super().__init__(data, initial=initial)
        self.fields["also"] = BreachesField(
            breach,
            self.same_company,
            label="This decision also covers",
            help_text="Untick any that it does not.",
        )
        self.fields["others"] = BreachesField(breach, self.other_companies, label="Other companies' breaches")
        owners = possible_owners(breach.scheme_id)
        choices = [("", "Choose a person"), *((each.pk, str(each)) for each in owners)]
        for number in ACTION_NUMBERS:
            owner = forms.ModelChoiceField(owners, label="Who will do it", required=False, initial=user.pk)
            owner.widget.choices = choices  # Read once, for all the actions.
            self.fields |= {
                f"action_{number}": forms.CharField(label="What needs doing", max_length=500, required=False),
                f"owner_{number}": owner,
                f"due_{number}": forms.DateField(
                    label="By when", required=False, widget=DatePicker, initial=uk_today() + USUAL_TIME
                ),
            }

    @property
    def action_rows(self) -> list[list[forms.BoundField]]:
        return [
            [self[f"{name}_{number}"] for name in ("action", "owner", "due")] for number in ACTION_NUMBERS
        ]

    @property
    def has_more_actions(self) -> bool:
        return any(row[0].value() or any(each.errors for each in row) for row in self.action_rows[1:])

    def clean(self) -> None:
        for number in ACTION_NUMBERS:
            if self.cleaned_data.get(f"action_{number}"):
                self._check_action(f"owner_{number}", f"due_{number}")

    def _check_action(self, owner: str, due: str) -> None:
        for name, message in ((owner, "Choose who will do it."), (due, "Enter the date that it is due.")):
            if name not in self.errors and not self.cleaned_data[name]:
                self.add_error(name, message)
        due_on, decided_on = self.cleaned_data.get(due), self.cleaned_data.get("decided_on")
        if due_on and decided_on and due_on < decided_on:
            self.add_error(due, "An action cannot be due before the decision was made.")
        elif due_on and due_on > uk_today() + LONGEST_TIME:
            self.add_error(due, "Enter a date in the next ten years.")

    def terms(self) -> dict[str, Any]:
        """What `plans.decide` takes."""
        data = self.cleaned_data
        seen = {int(pk): int(revision) for pk, revision in re.findall(r"(\d{1,18}):(\d{1,9})", data["seen"])}
        return {name: data[name] for name in ("decision", "decided_on", "decided_by", "revision")} | {
            "also": {each: seen.get(each.pk, 0) for each in (*data["also"], *data["others"])},
            "actions": [
                Action(text=text, owner=data[f"owner_{number}"], due_on=data[f"due_{number}"])
                for number in ACTION_NUMBERS
                if (text := data[f"action_{number}"])
            ],
        }

    def catch_up(self) -> None:
        """After a refusal, since its reader is about to see the breaches as they now are."""
        data = QueryDict(mutable=True)
        data.update(self.data)
        data["revision"], data["seen"] = str(self.initial["revision"]), self.initial["seen"]
        self.data = data
