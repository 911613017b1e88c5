import json

import pytest

from schemes.intake.filings import read_filing
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases

#: An LLP whose balance sheet is untagged, and all dashes.
DOUBTFUL = {"OC437536"}


@pytest.fixture(scope="module")
def filings():
    return {
        path.name: read_filing(path.name, path.read_bytes()) for path in (CASES / "filings").glob("Prod*")
    }


def test_every_tagged_figure_is_right_and_no_printed_one_is_wrong(filings):
    for name, expected in json.loads((CASES / "filings" / "expected.json").read_text()).items():
        filing = filings[name]
        found = {
            "company_number": filing.reference,
            "period_start": str(filing.period_start),
            "period_end": str(filing.period_end),
            **filing.figures,
        }
        wanted = expected["tagged"] | {k: v for k, v in expected["printed_only"].items() if k in found}
        assert {key: found.get(key) for key in wanted} == wanted, name


def test_only_filings_without_a_usable_balance_sheet_are_doubted(filings):
    assert {filing.reference for filing in filings.values() if filing.doubts} == DOUBTFUL
    assert {filing.reference for filing in filings.values() if not filing.balance_sheet_known} == DOUBTFUL


def test_a_charitys_profit_and_an_llps_funds_follow_the_definitions(filings):
    figures = {filing.reference: filing.figures for filing in filings.values()}
    assert figures["09847839"]["pre_tax_profit"] == 29_956
    assert (figures["OC438238"]["shareholders_funds"], figures["OC438238"]["current_liabilities"]) == (
        0,
        155_318,
    )


def test_a_group_tagged_in_pounds_is_read_in_its_printed_dollars(filings):
    filing = next(filing for filing in filings.values() if filing.reference == "09835877")
    assert (filing.currency, filing.figures["shareholders_funds"]) == ("USD", 60_284_096)


def test_last_year_is_read_from_most_that_print_it(filings):
    assert sum(filing.comparatives is not None for filing in filings.values()) >= 22


def test_number_and_period_end_match_the_name_that_companies_house_gave(filings):
    for name, filing in filings.items():
        assert f"_{filing.reference}_{filing.period_end:%Y%m%d}." in name
