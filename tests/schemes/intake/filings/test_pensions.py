import pytest

from tests.schemes.intake.filings.builder import FULL, read

NET = "DeficitSurplusInDefinedBenefitPlan"
GENERAL = "PensionOtherPost-employmentBenefitCostsOtherPensionCosts"
PAY = {"StaffCostsEmployeeBenefitsExpense": None, "WagesSalaries": 2_000_000, "SocialSecurityCosts": 200_000}


def after(deficit):
    funds = 3_350_000 - deficit
    return FULL | {
        "NetAssetsLiabilities": funds,
        "Equity": funds,
        "Equity RetainedEarningsAccumulatedLosses": funds - 50_000,
    }


@pytest.mark.parametrize("deficit", [980_000, -980_000])
@pytest.mark.parametrize("tagged", [980_000, -980_000])
@pytest.mark.parametrize("concept", [NET, "RetirementBenefitObligationsSurplus", "PensionAssetLiability"])
def test_the_sheets_sums_tell_a_deficit_from_a_surplus(deficit, tagged, concept):
    result = read(after(deficit) | {concept: tagged})
    found = result.figures["pension_deficit"], result.figures["long_term_liabilities"]
    assert (found, result.doubts) == ((deficit, 600_000), ())


@pytest.mark.parametrize(
    ("lines", "printed"),
    [
        ({f"{NET} PensionPlan1": 1_000_000, f"{NET} PensionPlan2": -20_000}, []),
        (
            {
                "LiabilitiesDefinedBenefitPlanPresentValue": 7e6,
                "FairValueAssetsDefinedBenefitPlan": 6_020_000,
            },
            [],
        ),
        ({}, ["Defined benefit pension liability", "19", "(", "980,000"]),
    ],
)
def test_a_deficit_with_no_tagged_total_is_worked_out(lines, printed):
    result = read(after(980_000) | lines, printed=printed)
    assert (result.figures["pension_deficit"], result.doubts) == (980_000, ())


def test_accounts_that_show_no_scheme_leave_the_deficit_unknown():
    assert "pension_deficit" not in read(FULL | {"UnpaidContributionsToPensionSchemes": 9_000}).figures


def test_a_surplus_shown_above_the_long_term_creditors_is_an_asset():
    facts = after(-500_000) | {NET: -500_000, "TotalAssetsLessCurrentLiabilities": 4_600_000}
    found = read(facts).figures
    assert (found["pension_deficit"], found["total_assets"]) == (-500_000, 6_500_000)


@pytest.mark.parametrize(
    ("lines", "labels", "expected"),
    [
        ({NET: -700}, {}, (5_000, -700)),
        ({NET: 700}, {NET: "Pension scheme surplus"}, (5_000, -700)),
        ({NET: 700, "NetDeferredTaxLiabilityAsset": 300}, {}, (4_000, 700)),
        ({NET: 700, "NetDeferredTaxLiabilityAsset": -300}, {}, (4_300, 700)),
    ],
)
def test_a_surplus_or_a_tax_asset_is_not_taken_out_of_liabilities(lines, labels, expected):
    sheet = {
        "Non-currentAssets": 9_000,
        "CurrentAssets": 4_000,
        "CurrentLiabilities": 3_000,
        "Non-currentLiabilities": 5_000,
        "Equity": 5_000,
    }
    found = read(sheet | lines, labels=labels).figures
    assert (found["long_term_liabilities"], found["pension_deficit"]) == expected


@pytest.mark.parametrize(
    "costs",
    [
        {"PensionCostsDefinedContributionPlan": 100_000, "PensionCostsDefinedBenefitPlan": 800_000},
        {GENERAL: 100_000, "PensionCostsDefinedBenefitPlan": 800_000},
        {
            GENERAL: 900_000,
            "PensionCostsDefinedContributionPlan": 100_000,
            "PensionCostsDefinedBenefitPlan": 800_000,
        },
        {GENERAL: 900_000, "PensionCostsDefinedContributionPlan": 100_000},
    ],
)
def test_staff_costs_count_both_kinds_of_scheme_once(costs):
    assert read(FULL | PAY | costs).figures["employee_remuneration"] == 3_100_000


def test_pension_costs_that_may_overlap_are_doubted():
    result = read(FULL | PAY | {GENERAL: 900_000, "PensionCostsDefinedBenefitPlan": 800_000})
    assert ("employee_remuneration" in result.figures, len(result.doubts)) == (False, 1)
