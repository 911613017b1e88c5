"""What is not readable accounts is refused with its cause."""

import pytest

from schemes.intake import limits
from schemes.intake.batch import IntakeError
from schemes.intake.pdfs.reader import read_pdf
from tests.schemes.intake.pdfs.builder import NUMBER, pages_with, scan, text_pdf

LETTER = ("Dear trustees\nThe next meeting is on 3 March 2025.",)
UNNUMBERED = pages_with((f"Registered number {NUMBER}\n", ""))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: text_pdf(encrypted=True), "encrypted"),
        (lambda: text_pdf()[:300], "damaged"),
        (lambda: b"", "damaged"),
        (lambda: text_pdf(LETTER), "does not seem to be accounts"),
        (lambda: scan(LETTER), "does not seem to be accounts"),
        (lambda: scan(("",)), "does not seem to be accounts"),
        (lambda: text_pdf(UNNUMBERED), "Upload it to the company .* or give --reference"),
    ],
    ids=["encrypted", "cut short", "empty", "a letter", "a scanned letter", "a blank scan", "no number"],
)
def test_the_cause_is_given(content, cause):
    with pytest.raises(IntakeError, match=f"bad.pdf.*{cause}"):
        read_pdf("bad.pdf", content())


def test_a_given_reference_is_used_only_where_no_number_is_printed():
    assert read_pdf("a.pdf", text_pdf(UNNUMBERED), "ACME").reference == "ACME"
    assert read_pdf("a.pdf", text_pdf(), "ACME").reference == NUMBER


def test_too_many_pages_are_refused():
    with pytest.raises(IntakeError, match="1,001 pages, and at most 1,000"):
        read_pdf("long.pdf", text_pdf(("",) * (limits.MOST_PDF_PAGES + 1)))


def test_too_many_pixels_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_PDF_PIXELS", 1_000_000)
    with pytest.raises(IntakeError, match=r"Page 1 has [\d,]+ pixels, and at most 1,000,000"):
        read_pdf("large.pdf", scan(LETTER))
