"""Forms for copying in an invoice."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any

from django import forms

from portal.levy.invoices import LABELS
from portal.levy.models import FIGURES, Invoice
from schemes.models import Entity
from schemes.month_ends import uk_today


class _Number(forms.DecimalField):
    """As it is printed, with its sign for pounds or per cent and its commas between thousands."""

    widget = forms.TextInput({"class": "narrow", "inputmode": "decimal"})

    def __init__(self, unit: str, **kwargs: Any) -> None:
        super().__init__(required=False, min_value=0, **kwargs)
        self.unit = unit

    def to_python(self, value: Any) -> Any:
        return super().to_python(re.sub(r",(?=\d{3}(?!\d))", "", str(value or "").strip().strip(self.unit)))


class _InvoicePart(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, error_messages={"required": "Reload the page."})

    def __init__(self, data: Any, invoice: Invoice) -> None:
        super().__init__(data, initial={"revision": invoice.revision})
        self.invoice = invoice

    def values(self) -> dict[str, Any]:
        raise NotImplementedError


class InvoiceForm(_InvoicePart):
    invoiced_on = forms.DateField(
        label="Invoice date", required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )

    def __init__(self, data: Any, invoice: Invoice) -> None:
        super().__init__(data, invoice)
        self.initial["invoiced_on"] = invoice.invoiced_on
        for name, label in LABELS.items():
            unit, most, places = ("%", 100, 4) if name == "insolvency_risk" else ("£", 10**13, 2)
            self.fields[name] = _Number(
                unit, label=f"{label} ({unit})", max_value=most, decimal_places=places
            )
            if (value := getattr(invoice, name)) is not None:
                self.initial[name] = (
                    f"{value * 100:.4f}" if unit == "%" else f"{value:,.2f}".removesuffix(".00")
                )
        self.fields["underfunding"].help_text = "After any contributions have been taken off."
        self.fields[
            "insolvency_risk"
        ].help_text = "Before guarantees. If the invoice says 0.0081, enter 0.81."

    def clean_invoiced_on(self) -> date | None:
        invoiced_on: date | None = self.cleaned_data["invoiced_on"]
        if invoiced_on and invoiced_on > uk_today():
            raise forms.ValidationError("This is in the future.")
        return invoiced_on

    def clean(self) -> None:
        if (
            not self.errors
            and "remove" not in self.data
            and all(self.cleaned_data[each] is None for each in FIGURES)
        ):
            raise forms.ValidationError("Enter at least one of the invoice's figures.")

    def values(self) -> dict[str, Any]:
        typed = self.cleaned_data
        return {"invoiced_on": typed["invoiced_on"]} | {
            name: None
            if typed[name] is None
            else float(typed[name] / (100 if name == "insolvency_risk" else 1))
            for name in FIGURES
        }


class BandsForm(_InvoicePart):
    def __init__(self, data: Any, invoice: Invoice, employers: Iterable[Entity], most: int) -> None:
        super().__init__(data, invoice)
        self.references = [each.pk for each in employers]
        for each in employers:
            self.fields[f"band-{each.pk}"] = forms.IntegerField(
                label=str(each),
                initial=invoice.bands.get(each.pk),
                required=False,
                min_value=1,
                max_value=most,
            )

    def values(self) -> dict[str, Any]:
        typed = {each: self.cleaned_data[f"band-{each}"] for each in self.references}
        return {"bands": {each: band for each, band in (self.invoice.bands | typed).items() if band}}
