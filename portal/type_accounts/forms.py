"""A form laid out like a set of accounts."""

from collections.abc import Mapping
from datetime import date, timedelta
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
        OTHER_CLAIMS: "Provisions and minority interests",
        "pension_deficit": "Pension deficit (or surplus)",
        "shareholders_funds": "",
        "retained_earnings": "of which retained earnings",
    },
    "Notes": {
        "employee_remuneration": "Total staff costs",
        "employees": "Average number of employees",
        "dividends_paid": "",
    },
}
#: Begins the name of each box in last year's column.
LAST = "last_"
_LAST_DATES = {
    "period_end": ("Last year's period end", "Leave it blank for the day before this period began."),
    "period_start": ("Last year's period start", "Leave it blank for a year."),
}
_AS_THIS_YEAR = ("reference", "filed_on", "filed_on_assumed", "accounts_type", "consolidated", "currency")
_DAY = timedelta(days=1)
#: A year of 52 or 53 weeks ends up to this far from its usual day.
_LEEWAY = timedelta(days=7)
_LONGEST_PERIOD = timedelta(days=550) + _LEEWAY
_HINTS = {
    "filed_on": "As Companies House shows it. The score uses the accounts from this day.",
    "period_start": "Leave it blank for a year.",
    "source": "",
    "accounts_type": "Leave it blank to have it judged from the figures.",
    "consolidated": "If so, type the group's figures, and not the parent company's own.",
    "currency": "Leave it blank for pounds.",
    "exchange_rate": "Pounds per unit. Leave it blank for the European Central Bank's rate.",
}
_NOT_OFFERED = ("", Source.CORRECTION, Source.COMPARATIVE)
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
            source.choices = [each for each in source.choices if each[0] not in _NOT_OFFERED]
        self._add_column("")

    def _add_column(self, prefix: str) -> None:
        for lines in STATEMENTS.values():
            for line, printed in lines.items():
                name, label = prefix + line, printed or FIGURES[line]
                widget = forms.TextInput({"class": "amount", "autocomplete": "off"})
                if prefix:
                    label = widget.attrs["aria-label"] = f"{label}, last year"
                self.fields[name] = forms.CharField(label=label, required=False, widget=widget)
                if isinstance(value := self.initial.get(name), int):
                    self.initial[name] = f"{value:,}"

    def ask_for_last_year(self, start: Mapping[str, Any]) -> None:
        """`start` fills the column in."""
        self.initial = {**self.initial, **{LAST + name: as_typed(value) for name, value in start.items()}}
        for name, (label, hint) in _LAST_DATES.items():
            field = self.fields[LAST + name] = column_field(_KIND, _KIND.table.by_name[name])
            field.label, field.help_text, field.required = label, hint, False
        self._add_column(LAST)

    @property
    def takes_last_year(self) -> bool:
        return f"{LAST}period_end" in self.fields

    def ask_about_statements(self, *, is_new_charity: bool) -> None:
        """What a PDF says in words, which can be misread as a figure can."""
        self.fields["going_concern_doubt"] = forms.NullBooleanField(
            label="Do they state a material uncertainty over going concern?",
            required=False,
            widget=forms.Select(choices=[(None, "They do not say"), (True, "Yes"), (False, "No")]),
        )
        self.fields["ultimate_parent_named"] = forms.CharField(
            label="The ultimate parent that they name", required=False, max_length=255
        )
        if is_new_charity:
            self.fields["is_charity"] = forms.BooleanField(
                label="These are a charity's accounts: mark it as not for profit", required=False
            )

    def untouched(self) -> dict[str, Any]:
        """What a browser would send if nothing were changed."""
        return {field.name: field.value() for field in self if field.value() is not None}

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
        self.figures, self.last_figures = (
            {name: self._amount(name, prefix) for name in (*FIGURES, OTHER_CLAIMS)} for prefix in ("", LAST)
        )
        self.last_row: Row | None = None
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
        has_last_year = any(self.last_figures[name] is not None for name in FIGURES)
        last_end = typed.get(f"{LAST}period_end") if has_last_year else None
        if last_end and not _follows(last_end, values["period_start"], values["period_end"]):
            self.add_error(f"{LAST}period_end", "This must be the day before this period began.")
            return
        if last_end and not values["period_start"]:
            values["period_start"] = last_end + _DAY
        try:
            self.row: Row = make_row("accounts", values, Place("Typed in"), uk_today())
        except IntakeError as error:
            add_problems(self, error)
            return
        if has_last_year:
            self._make_last_row(last_end or self.row.values["period_start"] - _DAY)

    def _make_last_row(self, period_end: date) -> None:
        values = {name: self.row.values[name] for name in _AS_THIS_YEAR}
        values |= {name: self.last_figures[name] for name in FIGURES}
        values |= {"period_end": period_end, "period_start": self.cleaned_data[f"{LAST}period_start"]}
        values["source"] = Source.COMPARATIVE
        try:
            self.last_row = make_row("accounts", values, self.row.place, uk_today(), needs_rate=False)
        except IntakeError as error:
            for problem in error.problems:
                name = LAST + problem.place.column
                self.add_error(name if name in self.fields else None, problem.message)

    def _amount(self, line: str, prefix: str) -> float | None:
        name = prefix + line
        column = _KIND.table.by_name.get(line) or _KIND.table.by_name["shareholders_funds"]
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


def _follows(last_end: date, start: date | None, end: date) -> bool:
    if not last_end < end <= last_end + _LONGEST_PERIOD:
        return False
    return start is None or abs(last_end + _DAY - start) <= _LEEWAY
