from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from portal.access.models import AccessChange, User
from portal.ui.forms import DatePicker
from portal.ui.record_changes import NOUNS
from schemes.models import Change, ChangeSet, Entity, Scheme

_DATA_KINDS = {
    "correction": Q(is_correction=True),
    "revert": Q(reverts__isnull=False),
    "load": Q(is_correction=False, reverts=None),
}


def _date(label: str) -> forms.DateField:
    return forms.DateField(label=label, required=False, widget=DatePicker())


class LogFilter(forms.Form):
    """Its querysets are for a form that is valid."""

    company = forms.CharField(required=False)
    scheme = forms.CharField(required=False)
    person = forms.CharField(required=False)
    since = _date("From")
    until = _date("To")
    kind = forms.ChoiceField(
        required=False,
        choices={
            "": "All",
            "correction": "Corrections",
            "revert": "Reverts",
            "load": "Loads",
            "access": "Access",
        },
    )
    record = forms.ChoiceField(
        required=False,
        choices={"": "All"} | {name: noun.capitalize() for name, noun in NOUNS.items()},
    )

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", "This is before the first date.")

    def change_sets(self) -> QuerySet[ChangeSet]:
        sets = self._sets()
        return sets.filter(pk__in=self.records().values("change_set")) if self._about() else sets

    def changes(self) -> QuerySet[Change]:
        return self.records().filter(change_set__in=self._sets())

    def records(self) -> QuerySet[Change]:
        """The changes to the records that were asked about, whoever made them and when."""
        return Change.objects.filter(**self._about())

    def access_changes(self) -> QuerySet[AccessChange]:
        if self.cleaned_data["kind"] in _DATA_KINDS or self.cleaned_data["record"]:
            return AccessChange.objects.none()
        return AccessChange.objects.filter(
            self._person("actor") | self._person("user"), self._dates(), **self._about()
        )

    def _sets(self) -> QuerySet[ChangeSet]:
        kind = self.cleaned_data["kind"]
        if kind == "access":
            return ChangeSet.objects.none()
        return ChangeSet.objects.filter(self._person("actor"), self._dates(), _DATA_KINDS.get(kind, Q()))

    def _about(self) -> dict[str, Any]:
        about: dict[str, Any] = {}
        if text := self.cleaned_data["company"]:
            about["entity__in"] = _named(Entity.objects.all(), text.zfill(8) if text.isdigit() else text)
        if text := self.cleaned_data["scheme"]:
            about["scheme__in"] = _named(Scheme.objects.all(), text)
        if table := self.cleaned_data["record"]:
            about["table"] = table
        return about

    def _person(self, field: str) -> Q:
        text = self.cleaned_data["person"]
        people = User.objects.filter(Q(email__icontains=text) | Q(name__icontains=text))
        return Q(**{f"{field}__in": people}) if text else Q()

    def _dates(self) -> Q:
        limits = {"gte": self.cleaned_data["since"], "lte": self.cleaned_data["until"]}
        return Q(**{f"created_at__date__{test}": day for test, day in limits.items() if day})


def _named(records: QuerySet[Any], text: str) -> QuerySet[Any]:
    """The one with this id, or else all whose names contain it."""
    exact = records.filter(pk__in={text, text.upper()})
    return exact if exact.exists() else records.filter(name__icontains=text)
