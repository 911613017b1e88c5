"""Drafts of MILL's accounts, as the reader of PDFs would make them."""

from dataclasses import replace

from schemes.intake.batch import Batch
from schemes.intake.documents import add_pdf
from schemes.intake.filings import Comparatives, Filing, Spot
from schemes.models import Draft
from schemes.month_ends import uk_today
from schemes.store import store
from tests.records import HEALTHY, days_ago, workers

PDF = b"%PDF-1.4 made up"
#: Printed in thousands, with provisions of 250.
FIGURES = HEALTHY | {"cash": 2_001_000, "shareholders_funds": 8_750_000}
LOSING = FIGURES | {"pre_tax_profit": -2_000_000, "cash": 50_000, "trade_creditors": 3_500_000}


def _spots(figures, year):
    return {name: Spot(7, (0.1, 0.2, 0.3, 0.4), f"{name} {year}".encode()) for name in figures}


def reading(figures=FIGURES, *, ended=185, left_out=(), **changes):
    origins = dict.fromkeys(figures, "Printed in the balance sheet")
    doubts = {name: f"The line for {name} is smudged." for name in left_out}
    filing = Filing(
        file="mill.pdf",
        reference="MILL",
        name="Millrace Paper",
        is_charity=False,
        period_start=days_ago(ended + 364),
        period_end=days_ago(ended),
        consolidated=False,
        prints_profit=True,
        claims_to_be_small=False,
        currency="GBP",
        figures={name: value for name, value in figures.items() if name not in left_out},
        origins={name: value for name, value in origins.items() if name not in left_out},
        doubts=tuple(doubts.values()),
        balance_sheet_known=True,
        comparatives=Comparatives(None, days_ago(ended + 365), FIGURES, origins, _spots(FIGURES, "before")),
        spots=_spots(figures, "now"),
        left_out=doubts,
        sums=(("Net assets equal shareholders' funds", True),),
    )
    return replace(filing, **changes)


def draft_of(*arguments, **changes):
    filing = reading(*arguments, **changes)
    batch = Batch(files={filing.file: PDF + repr(filing).encode()})
    add_pdf(batch, filing, uk_today())
    with workers():
        store(batch, reason="Read a PDF")
    return Draft.objects.latest("pk")


def page_of(draft):
    return f"/staff/accounts/drafts/{draft.pk}/"
