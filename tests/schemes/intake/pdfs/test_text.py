"""PDFs that hold their words as text."""

import subprocess
import sys
from datetime import date
from io import BytesIO

import pytest
from PIL import Image

from schemes.intake.pdfs.cuttings import MARK
from schemes.intake.pdfs.reader import read_pdf
from tests.schemes.intake.pdfs import builder
from tests.schemes.intake.pdfs.builder import FIGURES, PREVIOUS, pages_with, text_pdf


def read(*changes):
    return read_pdf("accounts.pdf", text_pdf(pages_with(*changes)))


@pytest.mark.parametrize("sideways", [False, True])
def test_a_clean_set_gives_both_years_and_no_doubt(sideways):
    filing = read_pdf("accounts.pdf", text_pdf(sideways=sideways))
    assert (filing.figures, filing.comparatives.figures) == (FIGURES, PREVIOUS)
    assert (filing.doubts, filing.left_out) == ((), {})
    assert filing.sums
    assert all(holds for _, holds in filing.sums)


def test_it_says_whose_accounts_they_are_and_for_when():
    filing = read()
    assert (filing.reference, filing.name, filing.currency) == (builder.NUMBER, builder.NAME, "GBP")
    assert (filing.period_start, filing.period_end) == (builder.PERIOD_START, builder.PERIOD_END)
    assert filing.comparatives.period_end == date(2023, 12, 31)
    assert (filing.ultimate_parent_named, filing.going_concern_doubt) == (builder.PARENT, False)
    assert (filing.consolidated, filing.is_charity, filing.claims_to_be_small) == (False, False, False)
    assert filing.prints_profit
    assert filing.balance_sheet_known


@pytest.mark.parametrize("sideways", [False, True])
def test_every_figure_has_its_place_and_a_marked_cutting(sideways):
    filing = read_pdf("accounts.pdf", text_pdf(sideways=sideways))
    assert set(filing.spots) == set(filing.comparatives.spots) == set(FIGURES)
    spot, before = filing.spots["cash"], filing.comparatives.spots["cash"]
    assert spot.page == before.page == 3
    assert spot.box == pytest.approx((0.70, 0.35, 0.74, 0.36), abs=0.01)
    assert before.box[0] > spot.box[2]
    cutting = Image.open(BytesIO(spot.cutting))
    assert cutting.width > 5 * cutting.height
    assert MARK in {colour for _, colour in cutting.convert("RGB").getcolors()}


def test_progress_counts_the_pages():
    told = []
    read_pdf("accounts.pdf", text_pdf(), on_progress=lambda *pages: told.append(pages))
    assert told == [(done, 4) for done in range(5)]


def test_a_line_in_a_sum_that_fails_is_kept_as_printed_with_a_doubt():
    filing = read(("2,940|", "2,640|"))
    assert filing.figures["cash"] == 2_640_000
    assert "do not add up on page 3" in filing.doubts[0]
    assert [holds for _, holds in filing.sums].count(False) == 1


def test_a_fault_in_last_years_column_is_a_doubt_too():
    assert read(("|1,815", "|1,515")).doubts == ("Last year's figures do not add up on page 3.",)


def test_a_figure_that_is_left_out_still_shows_its_line():
    filing = read(("4,310|", "4,810|"))
    assert "trade_creditors" not in filing.figures
    assert filing.doubts == (filing.left_out["trade_creditors"],)
    assert filing.spots["trade_creditors"].page == 4


def test_no_money_is_given_without_its_units():
    filing = read(("|£'000|£'000\n", ""))
    assert set(filing.figures) == {"employees"}
    assert not filing.balance_sheet_known
    assert "units" in filing.left_out["turnover"]


def test_a_figure_that_such_accounts_must_have_is_not_missed_in_silence():
    assert set(read(("Trade creditors", "Mill accounts"), ("Turnover", "Takings")).left_out) == {
        "trade_creditors",
        "turnover",
    }


def test_a_period_of_unknown_length_is_a_doubt():
    assert "start of the period" in read(("the year ended", "the period ended")).doubts[0]


def test_a_small_company_need_not_file_its_profit():
    claim = "\nThey are prepared in accordance with the provisions of the small companies regime."
    filing = read_pdf("accounts.pdf", text_pdf((builder.COVER, builder.SHEET + claim)))
    assert (filing.claims_to_be_small, filing.prints_profit, filing.doubts) == (True, False, ())


def test_a_material_uncertainty_is_a_going_concern_doubt():
    stated = "A material uncertainty exists that may cast significant doubt on its status as a going concern."
    assert read(("The accounts are prepared on the going concern basis.", stated)).going_concern_doubt


def test_the_reader_needs_no_django():
    code = "import sys, schemes.intake.pdfs.reader; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
