"""A form laid out like a set of accounts."""

from collections.abc import Mapping
from typing import Any

from django import forms

from portal.corrections.confirmation import add_problems
from portal.corrections.forms import as_typed, column_field
from schemes.intake import limits
from schemes.intake.batch import IntakeError, Place, Row
from schemes.intake.references import normalise_reference
from schemes.intake.tables import Kind, make_row
from schemes.intake.tables.cells import read_cell
from schemes.intake.tables.numbers import NumberStyle
from schemes.intake.tables.sheets import CellError
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES
from scoring.facts import FIGURES, Source
from scoring.rules.balance_checks import OTHER_CLAIMS

_KIND = RECORD_TYPES["accounts"]
PARTICULARS = ("period_end", "period_start", "filed_on", "source", "accounts_type", "consolidated")
#: Each line with its label, where the printed accounts have a better one than the portal's.
STATEMENTS: Mapping[str, Mapping[str, str]] = {
    "Profit and loss account": {
        "turnover": "",
        "other_income": "",
        "pre_tax_profit": "Profit (or loss) before tax",
    },
    "Balance sheet": {
        "fixed_assets": "",
        "intangible_assets": "of which intangible assets",
        "current_assets": "",
        "debtors": "of which debtors",
        "cash": "of which cash",
        "total_assets": "",
        "current_liabilities": "Creditors due within one year",
        "trade_creditors": "of which trade creditors",
        "capital_employed": "Total assets less current liabilities",
        "long_term_liabilities": "Creditors due after one year",
        OTHER_CLAIMS: "Provisions, pension deficit and minority interests",
        "shareholders_funds": "",
        "retained_earnings": "of which retained earnings",
    },
    "Notes": {"employee_remuneration": "Total staff costs", "employees": "Average number of employees"},
}
_HINTS = {
    "filed_on": "As Companies House shows it. The score uses the accounts from this day.",
    "period_start": "Leave it blank for a year.",
    "source": "",
    "accounts_type": "Leave it blank to have it judged from the figures.",
    "consolidated": "If so, type the group's figures, and not the parent company's own.",
    "currency": "Leave it blank for pounds.",
    "exchange_rate": "Pounds per unit, for any other currency.",
}
_LABELS = {"consolidated": "These are group (consolidated) accounts", "accounts_type": "Full or small"}


class CompanyForm(forms.Form):
    reference = forms.CharField(label="Company number or reference")

    def clean_reference(self) -> Entity:
        try:
            return Entity.objects.get(pk=normalise_reference(self.cleaned_data["reference"]))
        except (ValueError, Entity.DoesNotExist):
            raise forms.ValidationError("There is no company with this reference. Add it first.") from None


class AccountsForm(forms.Form):
    units = forms.TypedChoiceField(
        label="The amounts are in",
        choices={0: "Pounds (£)", 3: "Thousands (£'000)", 6: "Millions (£m)"},
        coerce=int,
        initial=0,
        widget=forms.RadioSelect,
    )
    attachment = forms.FileField(label="The accounts, as a PDF", required=False)
    #: What a preview carries to the next request: the file that was attached, and what was previewed.
    kept = forms.CharField(required=False, widget=forms.HiddenInput)
    previewed = forms.CharField(required=False, widget=forms.HiddenInput)
    is_as_printed = forms.BooleanField(label="I have checked, and the accounts do show this", required=False)

    def __init__(
        self, data: Any, files: Any, *, reference: str, start: Mapping[str, Any], fixed: Mapping[str, Any]
    ) -> None:
        """`start` fills the form in. `fixed` cannot be changed."""
        super().__init__(
            data, files, initial={name: as_typed(value) for name, value in {**start, **fixed}.items()}
        )
        self.reference = reference
        for name in (*PARTICULARS, "currency", "exchange_rate"):
            field = self.fields[name] = column_field(_KIND, _KIND.table.by_name[name])
            field.help_text, field.label = _HINTS.get(name, ""), _LABELS.get(name, field.label)
            field.disabled = name in fixed
        source: Any = self.fields["source"]
        if "source" not in fixed:
            source.choices = [each for each in source.choices if each[0] not in ("", Source.CORRECTION)]
        for lines in STATEMENTS.values():
            for name, label in lines.items():
                widget = forms.TextInput({"class": "amount", "autocomplete": "off"})
                self.fields[name] = forms.CharField(
                    label=label or FIGURES[name], required=False, widget=widget
                )
                if isinstance(value := self.initial.get(name), int):
                    self.initial[name] = f"{value:,}"

    def ask_about_backdating(self, is_backdated: bool) -> None:
        self.fields["backdating"] = forms.ChoiceField(
            label="Should past levies treat this revision as the original?",
            choices={"no": "No: count it only where it was filed in time", "yes": "Yes: backdate it"},
            initial="yes" if is_backdated else "no",
            required=False,
            widget=forms.RadioSelect,
            help_text="A levy year uses a revision filed by the 28 February before it. "
            "Correcting a figure does not change that.",
        )

    def clean_attachment(self) -> Any:
        file = self.cleaned_data["attachment"]
        if file and file.size > limits.LARGEST_FILE:
            raise forms.ValidationError(f"The file is larger than {limits.LARGEST_FILE // limits.MB} MB.")
        if file and b"%PDF" not in file.read(1024):
            raise forms.ValidationError("That is not a PDF. Filings and spreadsheets go through Add data.")
        return file

    def clean(self) -> None:
        typed = self.cleaned_data
        self.figures = {name: self._amount(name) for name in (*FIGURES, OTHER_CLAIMS)}
        if self.errors:
            return
        if all(self.figures[name] is None for name in FIGURES):
            raise forms.ValidationError("Type in at least one figure.")
        if typed["period_end"] > uk_today():
            self.add_error("period_end", "This period has not ended yet.")
        filed_on = None if self.fields["filed_on"].disabled else typed["filed_on"]
        if filed_on and not typed["period_end"] <= filed_on <= uk_today():
            self.add_error("filed_on", "This must be between the period's end and today.")
        values = {name: typed[name] for name in (*PARTICULARS, "currency", "exchange_rate")}
        values |= {name: self.figures[name] for name in FIGURES} | {"reference": self.reference}
        try:
            self.row: Row = make_row("accounts", values, Place("Typed in"), uk_today())
        except IntakeError as error:
            add_problems(self, error)

    def _amount(self, name: str) -> float | None:
        column = _KIND.table.by_name.get(name) or _KIND.table.by_name["shareholders_funds"]
        style = NumberStyle(exponent=self.cleaned_data.get("units", 0) if column.kind is Kind.MONEY else 0)
        try:
            value, mark = read_cell(column, self.cleaned_data.get(name, ""), style, uk_today())
        except CellError as error:
            self.add_error(name, str(error))
            return None
        currency = (self.cleaned_data.get("currency") or "GBP").upper()
        if mark not in ("", currency) and not (mark == "$" and currency.endswith("D")):
            self.add_error(name, f"This is marked as {mark}, but the accounts are in {currency}.")
        return value if isinstance(value, int | float) else None
