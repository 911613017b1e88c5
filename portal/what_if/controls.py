"""The page's controls for one subject: its boxes, and the events that fill them in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.forms import BoundField

from portal.what_if.forms import EditsForm, EventForm, as_typed
from portal.what_if.subjects import Subject
from scoring.facts import FIGURES
from scoring.what_if.edits import Charges, Edits, exact_sum
from scoring.what_if.events import EVENTS, EventError
from scoring.wording import number


@dataclass(frozen=True, slots=True)
class Row:
    field: BoundField
    filed: float | None
    is_in_score: bool
    is_changed: bool


class Sheet:
    def __init__(self, subject: Subject, posted: Mapping[str, Any], start: Edits | None = None) -> None:
        """The boxes hold `start` if it is given, and otherwise what was posted."""
        self.subject = subject
        self.form = EditsForm(subject, posted if start is None else as_typed(subject, start))
        self.events = [EventForm(subject, key, posted) for key in EVENTS] if subject.accounts else []
        #: What the event that was just applied did.
        self.applied = ""
        self.caveat = ""

    @property
    def is_touched(self) -> bool:
        return not self.form.is_valid() or bool(self.form.edits) or any(each.is_bound for each in self.events)

    def rows(self, in_score: set[str]) -> list[Row]:
        form = self.form
        form.is_valid()
        changed = form.edits.figures
        return [
            Row(form[name], self.subject.filed.get(name), name in in_score, name in changed)
            for name in FIGURES
            if name in form.fields
        ]

    def apply_event(self) -> None:
        """Writes the chosen event, if any, over what is in the boxes, which is how events stack."""
        chosen = next((each for each in self.events if each.is_valid()), None)
        if chosen is None:
            return
        if not self.form.is_valid():
            chosen.add_error(None, "Correct the figures first.")
            return
        event, amounts = chosen.event, list(chosen.cleaned_data.values())
        try:
            outcome = event.apply(self.form.lines, *amounts)
        except EventError as error:
            chosen.add_error(None, str(error))
            return
        edits = replace(self.form.edits, figures=outcome.lines)
        if event.creates_charge:
            edits = replace(edits, charges=Charges.NEW, secured=exact_sum(edits.secured or 0, *amounts))
        self.form = EditsForm(self.subject, as_typed(self.subject, edits))
        sums = (
            f"{each.label.lower()} {number(value)}"
            for each, value in zip(event.amounts, amounts, strict=True)
        )
        self.applied = f"Applied to {self.subject.name}: {', '.join(sums)}."
        if outcome.left_unknown:
            names = ", ".join(FIGURES[name].lower() for name in outcome.left_unknown)
            self.caveat = f"The results may show only part of this event, as these stay unknown: {names}."
