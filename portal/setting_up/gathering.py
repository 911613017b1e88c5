"""The first step: the scheme's name, and its companies as numbers or as files of accounts."""

from itertools import chain, count
from typing import Any

from django import forms
from django.db import transaction
from django.utils.text import slugify

from portal.access.models import User
from portal.corrections.owner_search import namesakes, with_id
from portal.setting_up.models import Candidate
from portal.setting_up.pasted import Line, lines_of
from portal.ui.forms import FilesField
from portal.uploads import submissions
from portal.uploads.pdfs import pdfs_of
from schemes.companies_house import services
from schemes.companies_house.client import is_configured
from schemes.companies_house.errors import NoSuchCompanyError, RegisterError
from schemes.companies_house.models import Check
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import IntakeError, refusal
from schemes.intake.references import LONGEST_ID, normalise_scheme_id
from schemes.models import Entity, Scheme
from schemes.store import store
from schemes.store.typed import typed_batch, typed_values
from scoring.facts.names import is_same_name

#: Each is looked up while the browser waits, and then confirmed on one page.
MOST_COMPANIES = 40
_WITH_KEY = "One to a line. Their accounts and owners are fetched from Companies House."
_WITHOUT_KEY = "One to a line, as a number and a name: 01234567 Example Limited."


class CompaniesForm(forms.Form):
    numbers = forms.CharField(
        required=False, max_length=20_000, widget=forms.Textarea({"rows": 4, "spellcheck": "false"})
    )
    file = FilesField(
        label="Their accounts",
        required=False,
        allow_empty_file=True,
        help_text="Drop them all here at once: PDFs, scanned or not, iXBRL filings, or a ZIP. "
        "Include the group accounts of any parent company.",
    )

    def __init__(self, *args: Any, scheme: Scheme | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.scheme, self.has_key = scheme, is_configured()
        numbers, files = self.fields["numbers"], self.fields["file"]
        if self.has_key:
            numbers.label, numbers.help_text = "Company numbers of its employers and guarantors", _WITH_KEY
            files.label = "Any accounts that Companies House does not have"
        else:
            numbers.label, numbers.help_text = "Any companies that you have no accounts for", _WITHOUT_KEY
            self.order_fields(["name", "file", "numbers"])

    def clean_numbers(self) -> dict[str, str]:
        """Each company's name, by its reference."""
        lines = list(lines_of(self.cleaned_data["numbers"]))
        if len(lines) > MOST_COMPANIES:
            raise forms.ValidationError(
                f"Add up to {MOST_COMPANIES} at a time, or upload a spreadsheet under Add data."
            )
        found: dict[str, str] = {}
        problems = []
        for line in lines:
            try:
                found.update([self._company(line)])
            except (ValueError, IntakeError, NoSuchCompanyError) as error:
                problems.append(f"Line {line.place}: {error}")
            except RegisterError as error:
                raise forms.ValidationError(str(error)) from None
        if problems:
            raise forms.ValidationError(problems)
        return found

    def _company(self, line: Line) -> tuple[str, str]:
        """Raises ValueError, IntakeError or RegisterError."""
        if not line.number:
            held = [*Entity.objects.filter(pk=line.name)] or namesakes(line.name, Entity.objects.all())
            if len(held) != 1:
                raise ValueError(f"Give one company number with “{line.name}”.")
            return held[0].pk, held[0].name
        name = Entity.objects.filter(pk=line.number).values_list("name", flat=True).first()
        name = name or (services.registered_name(line.number) if self.has_key else line.name)
        if not name:
            raise ValueError(f"Put the name of company {line.number} after its number.")
        if line.name and line.name != name and not is_same_name(line.name, name):
            raise ValueError(f"{line.number} is {name}. Correct the number, or leave out the name.")
        typed_values("entities", {"reference": line.number, "name": name})  # Checked here, to name the line.
        return line.number, name

    def clean(self) -> None:
        if self.scheme and not (self.errors or self.cleaned_data["numbers"] or self.cleaned_data["file"]):
            raise forms.ValidationError("Give a company, or choose a file.")

    @transaction.atomic
    def save(self, actor: User) -> Scheme:
        """No company joins the scheme until it is confirmed. Raises IntakeError, having kept nothing."""
        lock_records_for_change()
        scheme, references = self._scheme(actor), list(self.cleaned_data["numbers"])
        self._hold_companies(actor)
        pdfs = []
        if files := self.cleaned_data["file"]:  # Last, since a rollback cannot take back a file.
            receipt = submissions.submit(actor, files, takes_tables=False)
            references += receipt.references
            pdfs = [job.original_id for job in pdfs_of(receipt.upload)]
        Candidate.objects.bulk_create(
            [Candidate(scheme=scheme, entity_id=each) for each in references]
            + [Candidate(scheme=scheme, pdf_id=each) for each in pdfs]
        )
        return scheme

    def _scheme(self, actor: User) -> Scheme:
        assert self.scheme
        return self.scheme

    def _hold_companies(self, actor: User) -> None:
        named = Entity.objects.filter(pk__in=self.cleaned_data["numbers"]).exclude(name="").in_bulk()
        new = {number: name for number, name in self.cleaned_data["numbers"].items() if number not in named}
        if self.has_key:
            for number, name in new.items():
                services.hold(number, name, actor=actor, links={})
            services.check_now(Check.objects.filter(pk__in=new))
        else:
            rows = [{"reference": number, "name": name} for number, name in new.items()]
            store(typed_batch(entities=rows), reason="Added companies", actor=actor)


class NewSchemeForm(CompaniesForm):
    field_order = ["name"]
    rare = ["scheme_id"]

    name = forms.CharField(
        label="The scheme's name", max_length=255, error_messages={"required": "Enter the scheme's name."}
    )
    scheme_id = forms.CharField(
        label="Scheme id",
        required=False,
        help_text="Such as its registry number. Spreadsheets refer to it, and it cannot be changed. "
        "Leave it blank to have one made from the name.",
    )

    def clean_scheme_id(self) -> str:
        typed = self.cleaned_data["scheme_id"]
        try:
            return normalise_scheme_id(typed) if typed else ""
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def _scheme(self, actor: User) -> Scheme:
        name, chosen = self.cleaned_data["name"], self.cleaned_data["scheme_id"]
        same = Scheme.objects.filter(pk=chosen) if chosen else Scheme.objects.filter(name__iexact=name)
        if held := same.first():
            advice = "Add companies from its page, or give this one an id of its own."
            raise refusal("", f"The portal already holds {with_id(held)}. {advice}")
        row = {"scheme": chosen or _unused_id(name), "name": name}
        store(typed_batch(schemes=[row]), reason="Added the scheme", actor=actor)
        return Scheme.objects.get(pk=row["scheme"])


def _unused_id(name: str) -> str:
    stem = slugify(name)[: LONGEST_ID - 8].strip("-") or "scheme"
    ids = chain([stem], (f"{stem}-{number}" for number in count(2)))
    return next(each for each in ids if not Scheme.objects.filter(pk=each).exists())
