import re

import pytest

from schemes.intake.batch import IntakeError
from schemes.intake.filings import is_report, read_filing
from tests.schemes.intake.filings.builder import FULL_FIGURES, filing, read

LEI = ("http://standards.iso.org/iso/17442", "213800FICTIONAL00077")
ABROAD = ("http://example.com/register", "31234567")
PRINTED = ["Registered in England and Wales, number 07654321"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"number": "01234567", "printed": PRINTED}, "01234567"),
        ({"identifier": ("http://www.companieshouse.gov.uk/", "2345678")}, "02345678"),
        ({"identifier": LEI, "printed": PRINTED}, "07654321"),
        ({"identifier": LEI}, "GIVEN"),
        ({"identifier": ABROAD, "printed": ["Company number 01234567"]}, "GIVEN"),
        ({"identifier": ("http://www.cro.ie/", "123456"), "number": "123456"}, "GIVEN"),
    ],
)
def test_the_reference_is_used_only_where_the_report_gives_no_uk_number(options, expected):
    assert (
        read_filing("a.html", filing(**{"number": None} | options), reference="GIVEN").reference == expected
    )


@pytest.mark.parametrize(
    ("identifier", "reason"), [(LEI, "does not give a UK"), (ABROAD, "31234567, is from another country")]
)
def test_a_report_with_no_uk_number_is_refused_with_what_to_do(identifier, reason):
    with pytest.raises(IntakeError, match=f"{reason}.*Upload it to the company.*--reference"):
        read_filing("a.html", filing(number=None, identifier=identifier))


def test_the_documents_of_a_report_share_their_contexts():
    whole = filing()
    header = re.sub(rb"</ix:header>.*</body>", b"</ix:header></body>", whole, flags=re.S)
    statements = re.sub(rb"<ix:header>.*</ix:header>", b"", whole, flags=re.S)
    assert read_filing("report.zip", statements, header).figures == FULL_FIGURES
    assert [is_report(each) for each in (header, statements, b"<html><header>Hi</header></html>")] == [
        True,
        True,
        False,
    ]


def test_the_ultimate_parent_and_going_concern_are_read_from_the_words():
    words = [
        "The ultimate parent company is Fictional Holdings plc.",
        "These conditions indicate that a material uncertainty exists that may cast significant doubt on the "
        "company's ability to continue as a going concern.",
    ]
    said, silent = (read_filing("a.html", filing(printed=lines)) for lines in (words, []))
    assert (said.ultimate_parent_named, said.going_concern_doubt) == ("Fictional Holdings plc", True)
    assert (silent.ultimate_parent_named, silent.going_concern_doubt) == (None, None)


def test_a_foreign_registers_number_under_the_uk_tag_is_not_a_uk_number():
    with pytest.raises(IntakeError, match="another country's register"):
        read(number="34123456", identifier=("http://www.kvk.nl/kvk-id", "34123456"))


def test_plain_xbrl_names_its_ultimate_parent_in_a_note():
    note = "The ultimate parent company is Fictional Holdings Limited."
    inline = filing(texts={"ContentAdditionalNote": note})
    plain = inline.replace(b"<html ", b"<xbrl ").replace(b"</html>", b"</xbrl>")

    assert read_filing("accounts.xml", plain).ultimate_parent_named == "Fictional Holdings Limited"
