"""Forms for copying in an invoice."""

from collections.abc import Iterable
from typing import Any

from django import forms

from portal.levy.invoices import LABELS
from portal.levy.models import FIGURES, Invoice
from portal.ui.forms import PastDateField, WholeNumberField, WrittenNumber
from schemes.models import Entity


class _Number(WrittenNumber, forms.DecimalField):
    widget = forms.TextInput({"class": "narrow", "inputmode": "decimal"})

    def __init__(self, unit: str, **kwargs: Any) -> None:
        super().__init__(required=False, min_value=0, **kwargs)
        self.units = unit


class _InvoicePart(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, error_messages={"required": "Reload the page."})

    def __init__(self, data: Any, invoice: Invoice) -> None:
        super().__init__(data, initial={"revision": invoice.revision})
        self.invoice = invoice

    def values(self) -> dict[str, Any]:
        raise NotImplementedError


class InvoiceForm(_InvoicePart):
    invoiced_on = PastDateField(label="Invoice date", required=False)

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
            self.fields[f"band-{each.pk}"] = WholeNumberField(
                label=str(each),
                initial=invoice.bands.get(each.pk),
                required=False,
                min_value=1,
                max_value=most,
            )

    def values(self) -> dict[str, Any]:
        typed = {each: self.cleaned_data[f"band-{each}"] for each in self.references}
        return {"bands": {each: band for each, band in (self.invoice.bands | typed).items() if band}}
