"""What each line of the accounts is called in the taxonomies, most preferred name first.

The names come from the FRC's taxonomies (FRS 101, 102 and 105, IFRS and charities), the UK GAAP
taxonomies before them, and the IFRS Foundation's.
"""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Tag:
    """A concept, with exactly these dimension members."""

    concept: str
    members: frozenset[str] = frozenset()

    def __str__(self) -> str:
        return f"{self.concept} ({', '.join(sorted(self.members))})" if self.members else self.concept


Line = tuple[Tag, ...]


def _plain(*concepts: str) -> Line:
    return tuple(Tag(concept) for concept in concepts)


def _with(concept: str, *members: str) -> Line:
    return tuple(Tag(concept, frozenset({member})) for member in members)


def _either_or_both(concept: str, *members: str) -> Line:
    return (Tag(concept, frozenset(members)), *_with(concept, *members))


def _current(concept: str) -> Line:
    return _either_or_both(concept, "WithinOneYear", "CurrentFinancialInstruments")


def _non_current(concept: str) -> Line:
    return _either_or_both(concept, "AfterOneYear", "Non-currentFinancialInstruments")


FUNDS_OF_A_CHARITY = ("TotalUnrestrictedFunds", "TotalRestrictedIncomeFunds", "TotalEndowmentFunds")

# Profit and loss account
TURNOVER = _plain(
    "TurnoverRevenue", "TurnoverGrossOperatingRevenue", "Revenue", "RevenueFromContractsWithCustomers"
) + _with(
    "TurnoverRevenue",
    "TotalGeographicSegmentsIncludingAnyUnallocatedAmount",
    "TotalOperatingSegmentsIncludingAnyUnallocatedAmount",
)
CHARITY_INCOME = _plain("IncomeEndowments", "TotalIncomingResources")
OTHER_INCOME = _plain(
    "OtherOperatingIncomeFormat1", "OtherOperatingIncomeFormat2", "OtherOperatingIncome", "OtherIncome"
)
COST_OF_SALES = _plain("CostSales", "CostOfSales")
PRE_TAX_PROFIT = _plain(
    "ProfitLossOnOrdinaryActivitiesBeforeTax",
    "ProfitLossBeforeTax",
    "ProfitLossOnOrdinaryActivitiesBeforeTaxation",
)
CHARITY_NET_INCOME = _plain(
    "NetIncomeExpenditureBeforeTransfersBetweenFundsOtherRecognisedGainsLosses",
    "NetIncomeExpenditure",
    "NetIncomingOutgoingResourcesBeforeTransfers",
)
CHARITY_EXPENDITURE = _plain("Expenditure", "TotalResourcesExpended")
CHARITY_GAINS = _plain("NetGainsLossesOnInvestmentAssets")
PARTNERSHIP_PROFIT = _plain("ProfitLossBeforeMembersRemunerationProfitShares")
OPERATING_PROFIT = _plain("OperatingProfitLoss")
TAX = _plain(
    "TaxTaxCreditOnProfitOrLossOnOrdinaryActivities",
    "TaxOnProfitOrLossOnOrdinaryActivities",
    "IncomeTaxExpenseCredit",
    "IncomeTaxExpenseContinuingOperations",
)
PROFIT = _plain("ProfitLoss", "ProfitLossForPeriod", "ProfitLossOnOrdinaryActivitiesAfterTax")
STAFF_COSTS = _plain("StaffCostsEmployeeBenefitsExpense", "StaffCosts", "EmployeeBenefitsExpense")
STAFF_COST_PARTS = (
    _plain("WagesSalaries", "WagesAndSalaries"),
    _plain("SocialSecurityCosts", "SocialSecurityContributions"),
    _plain("PensionOtherPost-employmentBenefitCostsOtherPensionCosts", "PensionCosts", "OtherPensionCosts"),
)
EMPLOYEES = _plain("AverageNumberEmployeesDuringPeriod", "EmployeesTotal", "AverageNumberOfEmployees")

# Assets
UNPAID_CAPITAL = _plain(
    "CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset", "CalledUpShareCapitalNotPaid"
)
FIXED_ASSETS = _plain("FixedAssets", "Non-currentAssets", "NoncurrentAssets")
INTANGIBLES = _plain(
    "IntangibleAssets",
    "IntangibleAssetsIncludingGoodwill",
    "IntangibleFixedAssets",
    "IntangibleAssetsAndGoodwill",
)
INTANGIBLE_PARTS = (_plain("Goodwill"), _plain("IntangibleAssetsOtherThanGoodwill"))
OTHER_FIXED_ASSETS = (
    _plain(
        "PropertyPlantEquipment",
        "PropertyPlantEquipmentIncludingRight-of-useAssets",
        "TangibleFixedAssets",
        "PropertyPlantAndEquipment",
    ),
    _plain("InvestmentsFixedAssets", "FixedAssetInvestments", "TotalFixedAssetInvestments"),
    _plain("InvestmentProperty", "InvestmentPropertyFairValueModel"),
    _plain("BiologicalAssetsNon-current"),
    _plain("HeritageAssets"),
)
CURRENT_ASSETS = _plain("CurrentAssets")
STOCKS = _plain("TotalInventories", "StocksInventory", "Inventories")
CURRENT_INVESTMENTS = _plain("CurrentAssetInvestments", "InvestmentsCurrentAssets")
DEBTORS = _plain("Debtors", "TradeOtherReceivables")
CURRENT_DEBTORS = (
    _current("Debtors")
    + _current("TradeOtherReceivables")
    + _plain("DebtorsDueWithinOneYear", "TradeAndOtherCurrentReceivables")
)
LATER_DEBTORS = _non_current("Debtors") + _plain("DebtorsDueAfterOneYear")
CASH = _plain("CashBankOnHand", "CashBankInHand", "CashAndCashEquivalents")
#: The cash flow statement's figure, which is net of overdrafts.
CASH_EQUIVALENTS = _plain("CashCashEquivalents")
OVERDRAFTS = _plain("BankOverdrafts") + _current("BankOverdrafts")
PREPAYMENTS = _plain(
    "PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSubtotal",
    "PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSub-total",
    "PrepaymentsAccruedIncome",
)
TOTAL_ASSETS = _plain("TotalAssets", "Assets")

# Liabilities
CURRENT_LIABILITIES = (
    _plain("CurrentLiabilities")
    + _current("Creditors")
    + _plain("CreditorsDueWithinOneYear", "CreditorsDueWithinOneYearTotalCurrentLiabilities")
)
#: Some software gives no maturity, so only the totals tell which creditors these are.
UNDATED_CREDITORS = _plain("Creditors")
TRADE_CREDITORS = (
    _current("TradeCreditorsTradePayables")
    + _plain("TradeCreditorsWithinOneYear", "TradeAndOtherCurrentPayablesToTradeSuppliers")
    + _plain("TradeCreditorsTradePayables", "TradeCreditors")
)
LONG_TERM_CREDITORS = _non_current("Creditors") + _plain(
    "CreditorsDueAfterOneYear", "CreditorsDueAfterOneYearTotalNoncurrentLiabilities"
)
#: Includes provisions, deferred tax and pension deficits.
NON_CURRENT_LIABILITIES = _plain("Non-currentLiabilities", "NoncurrentLiabilities")
NON_CURRENT_PROVISIONS = (
    _non_current("Provisions")
    + _plain(
        "ProvisionsForLiabilitiesBalanceSheetSubtotal", "NoncurrentProvisions", "OtherLongtermProvisions"
    ),
    _plain("DeferredTaxLiabilities", "TaxationIncludingDeferredTaxationBalanceSheetSubtotal"),
    _plain(
        "RetirementBenefitObligationsSurplus",
        "NetDefinedBenefitLiabilityAsset",
        "NoncurrentRecognisedLiabilitiesDefinedBenefitPlan",
        "NoncurrentProvisionsForEmployeeBenefits",
    ),
)

# Totals and funds
NET_CURRENT_ASSETS = _plain("NetCurrentAssetsLiabilities", "CurrentAssetsLiabilities")
CAPITAL_EMPLOYED = _plain("TotalAssetsLessCurrentLiabilities", "AssetsLessCurrentLiabilities")
NET_ASSETS = _plain("NetAssetsLiabilities", "NetAssetsLiabilitiesIncludingPensionAssetLiability")
EQUITY = _plain("CharityFunds", "Equity")
OWNERS_EQUITY = _with(
    "Equity", "TotalEquityAttributableToOwnersParentBeforeNon-controllingInterests"
) + _plain("ShareholderFunds", "EquityAttributableToOwnersOfParent")
MINORITY_INTERESTS = _with("Equity", "Non-controllingInterests") + _plain(
    "MinorityInterests", "NoncontrollingInterests"
)
RETAINED_EARNINGS = (
    _with("Equity", "RetainedEarningsAccumulatedLosses")
    + _plain("ProfitLossAccountReserve", "RetainedEarnings")
    + _with("Equity", "RetainedEarningsMember")
)
CAPITAL_AND_OTHER_RESERVES = (
    _with("Equity", "ShareCapital", "ShareCapitalOrdinaryShares")
    + _plain("CalledUpShareCapital", "IssuedCapital"),
    _with("Equity", "SharePremium") + _plain("SharePremiumAccount", "SharePremium"),
    _with("Equity", "RevaluationReserve") + _plain("RevaluationReserve"),
    _with("Equity", "CapitalRedemptionReserve") + _plain("CapitalRedemptionReserve"),
    _with("Equity", "OtherReservesSubtotal", "OtherMiscellaneousReserve") + _plain("OtherReserves"),
)
