"""Made-up scans, through real recognition."""

import pytest

from schemes.intake.pdfs.reader import read_pdf
from tests.schemes.intake.pdfs import builder
from tests.schemes.intake.pdfs.builder import FIGURES, PREVIOUS, scan

SHEET_ALONE = (f"{builder.SHEET}\nRegistered number {builder.NUMBER}",)


def test_a_clean_scan_gives_both_years_and_no_doubt():
    filing = read_pdf("scan.pdf", scan())
    assert (filing.figures, filing.comparatives.figures, filing.doubts) == (FIGURES, PREVIOUS, ())
    assert (filing.reference, filing.name) == (builder.NUMBER, builder.NAME)
    assert (filing.ultimate_parent_named, filing.going_concern_doubt) == (builder.PARENT, False)
    assert set(filing.spots) == set(FIGURES)


@pytest.mark.parametrize("degrees", [90, 180, 270, -3])
def test_a_page_that_is_turned_or_skewed_is_set_upright(degrees):
    filing = read_pdf("scan.pdf", scan(SHEET_ALONE, degrees=degrees))
    assert filing.figures.items() <= FIGURES.items()
    assert filing.balance_sheet_known
    assert filing.spots["cash"].box == pytest.approx((0.70, 0.35, 0.74, 0.36), abs=0.01)


def test_anothers_faulty_recognition_is_not_believed():
    faulty = (SHEET_ALONE[0].replace("7,630", "7,530").replace("2,940", "3,040"),)
    filing = read_pdf("scan.pdf", scan(SHEET_ALONE, hidden_text=faulty))
    assert filing.figures["cash"] == FIGURES["cash"]


def test_no_digit_is_bent_to_make_a_sum_work():
    filing = read_pdf("scan.pdf", scan((SHEET_ALONE[0].replace("2,940", "2,946"),)))
    assert filing.figures["cash"] == 2_946_000
    assert any("do not add up" in doubt for doubt in filing.doubts)
