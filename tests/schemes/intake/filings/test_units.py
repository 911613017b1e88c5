import pytest

from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, read


@pytest.mark.parametrize(("scale", "heading"), [(3, "£'000"), (6, "£m")])
def test_thousands_and_millions_become_whole_units(scale, heading):
    result = read(scale=scale, printed=[heading])
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


def test_rounding_is_allowed_for_in_the_printed_unit_only():
    facts = FULL | {"FixedAssets": 3_001_000}
    assert read(facts, scale=3).doubts == ()
    assert read(facts).doubts
    assert read(FULL | {"FixedAssets": 3_900_000}, scale=6).doubts


def test_foreign_accounts_keep_their_currency():
    result = read(currency="EUR", printed=["€", "€", "Shares of £1"])
    assert (result.currency, result.figures, result.doubts) == ("EUR", FULL_FIGURES, ())


@pytest.mark.parametrize(
    ("options", "doubt"),
    [
        ({"printed": ["$", "$"]}, "printed in $"),
        ({"printed": [], "choices": ["PrincipalCurrencyUsedInBusinessReport Euro"]}, "are in EUR"),
        ({"printed": ["£000", "£'000"]}, "thousands or millions"),
        ({"printed": ["£ thousands"]}, "thousands or millions"),
    ],
)
def test_units_that_differ_from_the_print_leave_all_money_unknown(options, doubt):
    result = read(**options)
    assert doubt in result.doubts[0]
    assert (result.figures, result.balance_sheet_known) == ({"employees": 85}, False)


def test_a_passing_mention_of_other_units_is_no_doubt():
    assert read(printed=["£", "£", "£'000", "a loan of $5m"]).doubts == ()
