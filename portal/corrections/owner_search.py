"""Choosing an owner by name or number, in plain HTML, so that no company is ever created by a slip."""

import re
from contextlib import suppress
from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from schemes.intake.batch import IntakeError
from schemes.intake.references import normalise_reference
from schemes.models import Entity
from schemes.store import Edit
from schemes.store.typed import typed_values

MOST_MATCHES = 10
NEW = "/new"  # No reference has a slash.
#: People add, drop and shorten these freely.
_INCIDENTAL = {"the", "and", "ltd", "limited", "plc", "llp"}


def with_id(record: Any) -> str:
    return str(record) if str(record) == record.pk else f"{record} ({record.pk})"


def namesakes(name: str, among: QuerySet[Entity]) -> list[Entity]:
    """Those with this name, give or take capitals, punctuation and an ending such as Ltd."""
    words = _words(name)
    alike = among.filter(_containing(words) | Q(name__iexact=name)).order_by("pk")
    return [each for each in alike if _words(each.name) == words]


def _words(name: str) -> list[str]:
    words = re.findall(r"\w+", re.sub(r"[.'’]", "", name.lower()))  # noqa: RUF001
    return [each for each in words if each not in _INCIDENTAL] or words or [name]


def _containing(words: list[str]) -> Q:
    # Punctuation may stand inside a word. SQLite's LIKE would also tell É from é.
    return Q(*(Q(name__iregex=r"[.'’]?".join(map(re.escape, each))) for each in words[:10]))  # noqa: RUF001


def _as_reference(text: str) -> str:
    with suppress(ValueError):
        return normalise_reference(text)
    return ""


class OwnerSearch:
    """Adds a form's field for an owner. Where what was typed is not one company, it adds the choices too."""

    def __init__(self, form: forms.Form, name: str, label: str, among: QuerySet[Entity]) -> None:
        self.form, self.name, self.among = form, name, among
        self.typed = " ".join(form.data.get(name, "").replace("\0", "").split())[:400]
        self.found = self._exact() if self.typed else None
        #: Adds the company, where one is being created.
        self.creation: list[Edit] = []
        hint = "Type its name or company number. Leave it empty if there is none."
        form.fields[name] = forms.CharField(label=label, required=False, max_length=400, help_text=hint)
        if self.typed and not self.found:
            self._offer_choices()

    def reference(self) -> str | None:
        """For a form whose fields are valid. Raises ValidationError."""
        if self.found or not self.typed:
            return self.found.pk if self.found else None
        choice: str = self.form.cleaned_data["match"]
        return self._create() if choice == NEW else choice

    def _exact(self) -> Entity | None:
        labelled = re.search(r"\(([^()]+)\)$", self.typed)
        shown = self.among.filter(pk=labelled[1]).first() if labelled else None
        if shown and with_id(shown).split() == self.typed.split():
            return shown
        numbered = self.among.filter(pk=_as_reference(self.typed)).first()
        # One with no name may be what an earlier slip made of another company's name.
        if numbered and (numbered.name or not namesakes(self.typed, self.among)):
            return numbered
        named = list(self.among.filter(name__iexact=self.typed)[:2])
        return named[0] if len(named) == 1 and not numbered else None

    def _offer_choices(self) -> None:
        alike = self.among.filter(_containing(_words(self.typed)) | Q(pk__icontains=self.typed))
        found = [*namesakes(self.typed, self.among), *alike.order_by("name", "pk")[: MOST_MATCHES + 1]]
        matches = list(dict.fromkeys(found))
        choices = {each.pk: with_id(each) for each in matches[:MOST_MATCHES]}
        advice = "Choose one, or search again." if matches else "No company matches. Search again, or add it."
        added = {
            "match": forms.ChoiceField(
                label="Which company?",
                choices=choices | {NEW: "A company that is not listed: add it"},
                widget=forms.RadioSelect,
                help_text="More match than are listed. Type more of the name."
                if len(matches) > MOST_MATCHES
                else "",
                error_messages={"required": advice, "invalid_choice": advice},
            ),
            "new_name": forms.CharField(label="If you are adding it, its full name", required=False),
            "new_reference": forms.CharField(
                label="If you are adding it, its company number",
                required=False,
                help_text="If it has none, make up a short reference.",
            ),
        }
        names = list(self.form.fields)
        self.form.fields.update(added)
        self.form.order_fields([*names[: names.index(self.name) + 1], *added])

    def _create(self) -> str:
        fields = {"name": "new_name", "reference": "new_reference"}
        typed = {column: self.form.cleaned_data[field] for column, field in fields.items()}
        if blank := [fields[column] for column, text in typed.items() if not text]:
            raise forms.ValidationError(dict.fromkeys(blank, "A new company needs this."))
        try:
            values = typed_values("entities", typed)
        except IntakeError as error:
            problems = {
                fields.get(each.place.column or "", "new_name"): each.message for each in error.problems
            }
            raise forms.ValidationError(problems) from None
        clashes = {
            "new_name": namesakes(values["name"], self.among),
            "new_reference": [
                *self.among.filter(pk__iexact=values["reference"]),
                *namesakes(values["reference"], self.among),
            ],
        }
        for field, held in clashes.items():
            if held:
                message = f"The portal already holds {with_id(held[0])}. Search for that instead."
                raise forms.ValidationError({field: message})
        self.creation = [Edit("entities", None, values)]
        return str(values["reference"])
