import random
from datetime import date

import pytest

from schemes.intake.batch import IntakeError
from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, filing, read

PLAIN_XBRL = b"""<xbrl xmlns="http://www.xbrl.org/2003/instance" xmlns:pt="http://example.com/pt">
<pt:CompaniesHouseRegisteredNumber contextRef="y">sc123456</pt:CompaniesHouseRegisteredNumber>
<pt:Names><pt:EntityCurrentLegalName contextRef="y">OLD MILL LTD</pt:EntityCurrentLegalName></pt:Names>
<pt:CurrentAssets contextRef="e" unitRef="u">500</pt:CurrentAssets>
<pt:CreditorsDueWithinOneYearTotalCurrentLiabilities contextRef="e" unitRef="u"
>800</pt:CreditorsDueWithinOneYearTotalCurrentLiabilities>
<pt:ShareholderFunds contextRef="e" unitRef="u">-300</pt:ShareholderFunds>
<unit id="u"><measure>iso4217:GBP</measure></unit>
<context id="y"><period><startDate>2008-04-01
</startDate><endDate>2009-03-31</endDate></period></context>
<context id="e"><period><instant>2009-03-31</instant></period></context></xbrl>"""


def with_doctype(doctype, name):
    return filing(name="NAME").replace(b"<html", doctype.encode() + b"<html").replace(b"NAME", name.encode())


def test_an_ordinary_filing_is_read_in_full():
    result = read(last_year={key: value * 2 for key, value in FULL.items()})
    assert result.figures == FULL_FIGURES
    assert result.origins.keys() == result.figures.keys()
    assert result.origins["current_liabilities"] == "Tagged Creditors (WithinOneYear)"
    assert (result.reference, result.name) == ("01234567", "Fictional Castings Limited")
    assert (result.period_start, result.period_end) == (date(2023, 1, 1), date(2023, 12, 31))
    assert (result.doubts, result.balance_sheet_known) == ((), True)
    assert (result.currency, result.consolidated, result.is_charity) == ("GBP", False, False)


def test_plain_xbrl_is_read():
    result = read_filing("old.xml", PLAIN_XBRL)
    assert (result.reference, result.name, result.doubts) == ("SC123456", "OLD MILL LTD", ())
    assert (result.period_start, result.period_end) == (date(2008, 4, 1), date(2009, 3, 31))
    assert (result.figures["current_liabilities"], result.figures["shareholders_funds"]) == (800, -300)


def test_a_company_number_regains_its_zeros():
    assert read(number=" 54 321").reference == "00054321"


def test_a_53_week_year_keeps_its_own_dates():
    dates = date(2022, 12, 26), date(2023, 12, 31)
    result = read(start=dates[0], end=dates[1], texts={"BalanceSheetDate": "2023-12-30"})
    assert (result.period_start, result.period_end) == dates
    assert result.figures == FULL_FIGURES


def test_dates_that_cannot_be_read_come_from_the_figures():
    texts = {"BalanceSheetDate": "year end", "StartDateForPeriodCoveredByReport": "0001-01-01"}
    result = read(texts=texts, last_year=FULL)
    assert (result.period_start, result.period_end) == (date(2023, 1, 1), date(2023, 12, 31))


def test_last_years_figures_never_stand_in_for_this_years():
    result = read({}, last_year=FULL)
    assert (result.figures, result.balance_sheet_known) == ({}, False)


@pytest.mark.parametrize(("value", "expected"), [("-", 0), ("\N{EN DASH}", 0), ("", None), ("NaN", None)])
def test_a_dash_is_zero_and_a_blank_is_unknown(value, expected):
    assert read(FULL | {"OtherOperatingIncomeFormat1": value}).figures.get("other_income") == expected


@pytest.mark.parametrize(
    "content",
    [b"\xef\xbb\xbf\r\n" + filing(), filing().decode().replace("UTF-8", "UTF-16").encode("utf-16")],
    ids=["leading space", "UTF-16"],
)
def test_other_encodings_are_read(content):
    assert read_filing("a.html", content).figures == FULL_FIGURES


def test_html_character_names_are_read_without_their_dtd():
    content = with_doctype('<!DOCTYPE html SYSTEM "absent.dtd">', "Caf&eacute;&nbsp;Ltd")
    assert read_filing("a.html", content).name == "Café Ltd"


def test_declared_entities_are_refused(tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("Outside")
    for definition in ('"Inside"', f'SYSTEM "{outside.as_uri()}"'):
        with pytest.raises(IntakeError, match="declares XML entities"):
            read_filing("a.html", with_doctype(f"<!DOCTYPE html [<!ENTITY x {definition}>]>", "&x;"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "damaged"),
        (b"%PDF-1.7", "damaged"),
        (filing()[:-400], "incomplete"),
        (filing().replace(b"UTF-8", b"nonsense"), "damaged"),
        (b"<html><body>A web page</body></html>", "no XBRL tags"),
        (b"<a>" * 5000 + b"</a>" * 5000, "no XBRL tags"),
        (filing(number=None), "company number"),
        (filing({}, texts={"BalanceSheetDate": None}), "no balance sheet date"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_accounts_is_refused_by_name(content, cause):
    with pytest.raises(IntakeError, match=f"^bad.html: .*{cause}"):
        read_filing("bad.html", content)


def test_damage_never_gives_another_kind_of_error():
    chance, pieces, outcomes = random.Random(1), filing().split(b'"'), set()
    for _ in range(150):
        damaged = pieces.copy()
        for index in chance.sample(range(41, len(pieces), 2), 6):
            damaged[index] = chance.choice(
                [b"", b"-", b"999", b"-999", b"6", b"x:numwordsen", b"c1", b"\xc2\xb2"]
            )
        try:
            outcomes.add(read_filing("a.html", b'"'.join(damaged)).balance_sheet_known)
        except IntakeError:
            outcomes.add(None)
    assert outcomes >= {True, False}
