"""Saying that something is wrong, and what is right (2014 consultation 8.5)."""

from django import forms
from django.http import Http404

from portal.audit.visibility import nameable
from portal.cases.forms import Topic
from portal.cases.parent_accounts import parents_set
from portal.corrections.owner_search import OwnerSearch
from portal.corrections.parent_question import ParentQuestion, parent_on
from schemes.models import Accounts, Charge, Score
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES
from schemes.store import Edit
from scoring.facts import FIGURES
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.wording import day, number


class WrongFigure(Topic):
    """Of the entity's own accounts, or of those that its parent strength rests on, which its page shows."""

    heading = "A figure is wrong"

    def build(self) -> None:
        self.figure, owner = self.query.get("figure", ""), self.query.get("of", self.entity.pk)
        period_end = self.query.get("to", "")
        if self.figure not in FIGURES or (
            owner != self.entity.pk and (owner, period_end) != self._parents_set()
        ):
            raise Http404
        sets = (
            each
            for each in Accounts.objects.live().filter(entity=owner)
            if str(each.period_end) == period_end
        )
        accounts = next((each for each in sets if each.is_in_use()), None)
        if accounts is None:
            raise Http404
        self.held = RECORD_TYPES["accounts"].values(accounts)
        label, now = FIGURES[self.figure], self.held[self.figure]
        self.title = f"{label} of {accounts.entity} to {day(accounts.period_end)}"
        self.advice = f"{self.title} is held as {'unknown' if now is None else number(now)}."
        units = "" if self.figure == "employees" else f"In whole {accounts.currency}, and not thousands. "
        self.fields[self.figure] = forms.CharField(
            label="The right figure",
            help_text=f"{units}Type n/a if the accounts do not show it.",
            widget=forms.TextInput({"class": "narrow"}),
        )

    def _parents_set(self) -> tuple[str, str] | None:
        score = Score.objects.current().filter(entity=self.entity).first()
        found = parents_set(score.result if score else None)
        return found.key if found else None

    def propose(self) -> list[Edit]:
        key = {name: self.held[name] for name in ("reference", "period_end")}
        right = self.row("accounts", **self.held)[self.figure]
        return [Edit("accounts", key | {self.figure: self.held[self.figure]}, key | {self.figure: right})]


class WrongScorecard(Topic):
    heading = "The scorecard is wrong"
    advice = (
        "The scorecard follows from a company's size, group and kind of accounts. If one of those is wrong, "
        "it is better to correct that. Otherwise staff can pin the scorecard."
    )

    def build(self) -> None:
        choices = {"": ""} | {str(number): f"{number}: {name}" for number, name in SCORECARD_NAMES.items()}
        self.fields["scorecard"] = forms.TypedChoiceField(
            label="The right scorecard", choices=choices, coerce=int
        )

    def propose(self) -> list[Edit]:
        reason = "Staff pinned it after a challenge."
        return [self.entity_edit(scorecard=self.cleaned_data["scorecard"], scorecard_reason=reason)]


class WrongParent(Topic):
    """Or was right, until the company was sold."""

    heading = "The parent is wrong"

    def build(self) -> None:
        self.held, known = parent_on(self.entity.pk, uk_today()), nameable(self.viewer, self.entity)
        parent = known.filter(pk=self.held).first()
        self.advice = f"Its immediate parent is held as {parent}." if parent else "No parent is held for it."
        self.search = OwnerSearch(self, "parent", "Its immediate parent", known)
        self.question = ParentQuestion(self, self.entity.pk)
        self.fields["parent_change"].label = "Which is meant?"

    def propose(self) -> list[Edit]:
        if not (edits := self.question.edits(self.held, self.search.reference())):
            raise forms.ValidationError("That is what the portal already holds.")
        if edits[0].before is None:
            self.title = "The company has changed hands"
        return [*self.search.creation, *edits]


class WrongCharge(Topic):
    """Also the certificates of Appendix 5.2 and 5.4."""

    heading = "A charge is wrong, or should not count"
    _COLUMNS = ("satisfied_on", "disregard", "original_created_on")

    def build(self) -> None:
        charges = Charge.objects.filter(entity=self.entity)
        charge = next((each for each in charges if str(each.pk) == self.query.get("charge")), None)
        if charge is None:
            raise Http404
        self.held = RECORD_TYPES["charges"].values(charge)
        self.title = f"The charge of {day(charge.created_on)}"
        self.advice = (
            f"{self.title}. To have it disregarded or treated as a refinancing, attach the certificate."
        )
        self.add_columns("charges", *self._COLUMNS)
        self.initial.update({name: self.held[name] for name in self._COLUMNS})
        self.fields["is_mistaken"] = forms.BooleanField(
            label="The company has no such charge", required=False
        )

    def propose(self) -> list[Edit]:
        after = None if self.cleaned_data["is_mistaken"] else self.row("charges", **self.held)
        return [Edit("charges", self.held, after)]


class SomethingElse(Topic):
    heading = "Something else is wrong"
    advice = "Such as a rating, a missing charge, a date or an insolvency."
    prompt = "What is wrong, and what is right?"
