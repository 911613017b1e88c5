import pytest

from schemes.intake.printed import claims_to_be_small, company_number, ultimate_parent
from tests.schemes.intake.printed.sketches import pages


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("Registered number: 09990001", "09990001"),
        ("Company No. SC99901", "SC099901"),
        ("Registered in England and Wales, number 999001", "00999001"),
        ("Charity registration number 1999001. Companies Act 2006", None),
        ("Incorporated in Jersey, company number 09990001", None),
        ("Registered number 999001. Prepared under the Companies Act 2014", None),
        ("Company number 29990001", None),
    ],
)
def test_only_a_number_on_a_uk_register_is_given(text, number):
    assert company_number(pages(text)) == number


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (
            "The ultimate parent undertaking is Fenwold\nHoldings plc, which is listed.",
            "Fenwold Holdings plc",
        ),
        ("Ultimate parent company\nMarl & Sons GmbH is the ultimate parent company.", "Marl & Sons GmbH"),
        ("The immediate parent is Marl Limited. There is no ultimate parent company.", None),
        ("The ultimate parent was Marl Limited. Now the ultimate parent is Fenwold plc.", None),
        ("Until 1 May 2024 the ultimate parent company was Marl Limited.", None),
        ("The former ultimate parent company was Marl Limited.", None),
    ],
)
def test_the_ultimate_parent_is_given_as_printed(text, name):
    assert ultimate_parent(pages(text)) == name


@pytest.mark.parametrize(
    ("text", "is_claimed"),
    [
        (
            "Prepared under the provisions applicable to companies subject to the small\ncompanies' regime.",
            True,
        ),
        ("It was entitled to exemption under section 477 of the Companies Act 2006.", True),
        ("These accounts follow the micro-entity provisions.", True),
        ("The company is no longer entitled to use the small companies regime.", False),
        ("Last year's accounts were prepared under the small companies regime.", False),
        ("A subsidiary is exempt from audit under section 477 of the Companies Act.", False),
        ("The report follows the provisions for those with the small companies' exemption.", False),
        ("The company lends to micro-entities.", False),
    ],
)
def test_a_mention_of_the_small_regime_is_not_always_a_claim_to_it(text, is_claimed):
    assert claims_to_be_small(text) is is_claimed
