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


SOON = frozenset({"WithinOneYear", "CurrentFinancialInstruments"})
LATER = frozenset({"AfterOneYear", "Non-currentFinancialInstruments"})
FUNDS_OF_A_CHARITY = ("TotalUnrestrictedFunds", "TotalRestrictedIncomeFunds", "TotalEndowmentFunds")

# Profit and loss account
TURNOVER = _plain("TurnoverRevenue", "TurnoverGrossOperatingRevenue", "Revenue") + _with(
    "TurnoverRevenue",
    "TotalGeographicSegmentsIncludingAnyUnallocatedAmount",
    "TotalReportableOperatingSegmentsIncludingAnyUnallocatedAmount",
    "TotalReportableProductsServicesIncludingAnyUnallocatedAmount",
)
#: The whole of turnover, unless there is revenue of another kind, such as rent.
CONTRACT_REVENUE = _plain("RevenueFromContractsWithCustomers")
REVENUE_WITHOUT_CONTRACTS = (
    _plain("OtherRevenue"),
    _plain("RentalIncome", "RentalIncomeFromInvestmentProperty"),
    _plain("InsuranceRevenue"),
)
GROSS_PROFIT = _plain("GrossProfitLoss", "GrossProfit")
CHARITY_INCOME = _plain("IncomeEndowments", "TotalIncomingResources")
OTHER_INCOME = _plain(
    "OtherOperatingIncomeFormat1", "OtherOperatingIncomeFormat2", "OtherOperatingIncome", "OtherIncome"
)
INTEREST_INCOME = _plain(
    "OtherInterestReceivableSimilarIncomeFinanceIncome",
    "OtherInterestReceivableSimilarIncome",
    "FinanceIncome",
    "RevenueFromInterest",
)
INVESTMENT_INCOME = (
    _plain("IncomeFromSharesInGroupUndertakings", "RevenueFromDividends", "DividendIncome"),
    _plain("IncomeFromParticipatingInterests"),
    _plain("IncomeFromOtherFixedAssetInvestments"),
)
INTEREST_COSTS = _plain("InterestPayableSimilarChargesFinanceCosts", "FinanceCosts")
COST_OF_SALES = _plain("CostSales", "CostOfSales")
PRE_TAX_PROFIT = _plain(
    "ProfitLossOnOrdinaryActivitiesBeforeTax",
    "ProfitLossBeforeTax",
    "ProfitLossOnOrdinaryActivitiesBeforeTaxation",
)
#: After investment gains, since 2015.
CHARITY_NET_INCOME = _plain(
    "NetIncomeExpenditureBeforeTransfersBetweenFundsOtherRecognisedGainsLosses",
    "NetIncomeExpenditureBeforeTaxForReportingPeriod",
    "NetIncomeExpenditure",
)
CHARITY_NET_INCOME_BEFORE_GAINS = _plain("NetIncomingOutgoingResourcesBeforeTransfers")
CHARITY_EXPENDITURE = _plain("Expenditure", "TotalResourcesExpended")
CHARITY_GAINS = _plain("NetGainsLossesOnInvestmentAssets")
PARTNERSHIP_PROFIT = _plain("ProfitLossBeforeMembersRemunerationProfitShares")
OPERATING_PROFIT = _plain("OperatingProfitLoss", "ProfitLossFromOperatingActivities")
TAX = _plain(
    "TaxTaxCreditOnProfitOrLossOnOrdinaryActivities",
    "TaxOnProfitOrLossOnOrdinaryActivities",
    "IncomeTaxExpenseCredit",
    "IncomeTaxExpenseContinuingOperations",
)
PROFIT = _plain(
    "ProfitLossFromContinuingOperations",
    "ProfitLoss",
    "ProfitLossForPeriod",
    "ProfitLossOnOrdinaryActivitiesAfterTax",
)
STAFF_COSTS = _plain("StaffCostsEmployeeBenefitsExpense", "StaffCosts", "EmployeeBenefitsExpense")
WAGES = _plain("WagesSalaries", "WagesAndSalaries")
SOCIAL_SECURITY = _plain("SocialSecurityCosts", "SocialSecurityContributions")
PENSION_COSTS = _plain(
    "PensionOtherPost-employmentBenefitCostsOtherPensionCosts", "PensionCosts", "OtherPensionCosts"
)
CONTRIBUTION_COSTS = _plain(
    "PensionCostsDefinedContributionPlan", "PostemploymentBenefitExpenseDefinedContributionPlans"
)
BENEFIT_COSTS = _plain("PensionCostsDefinedBenefitPlan", "PostemploymentBenefitExpenseDefinedBenefitPlans")
OTHER_STAFF_COSTS = (
    _plain("Share-basedPaymentExpenseEquitySettled", "ExpenseFromSharebasedPaymentTransactionsWithEmployees"),
    _plain("Share-basedPaymentExpenseCashSettled"),
    _plain("RedundancyCosts", "TerminationBenefitsExpense"),
    _plain("OtherEmployeeExpense"),
)
#: Those paid to the parent's owners come first, as the totals include minority holders' too.
DIVIDENDS = (
    _plain(
        "DividendsPaidToEquityHoldersOfParentClassifiedAsFinancingActivities",
        "DividendsRecognisedAsDistributionsToOwnersOfParent",
    )
    + _with(
        "DividendsPaid",
        "TotalEquityAttributableToOwnersParentBeforeNon-controllingInterests",
        "EquityAttributableToOwnersOfParentMember",
        "RetainedEarningsAccumulatedLosses",
        "RetainedEarningsMember",
    )
    + _plain(
        "DividendsPaid",
        "DividendsPaidOrdinaryShares",
        "DividendsPaidClassifiedAsFinancingActivities",
        "DividendsPaidOnShares",
    )
)
DIVIDEND_PARTS = (
    _plain("DividendsPaidOnSharesInterim", "InterimDividendsPaid"),
    _plain("DividendsPaidOnSharesFinal", "FinalDividendsPaid"),
)
EMPLOYEES = _plain("AverageNumberEmployeesDuringPeriod", "EmployeesTotal", "AverageNumberOfEmployees")

# Assets
UNPAID_CAPITAL = _plain(
    "CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset", "CalledUpShareCapitalNotPaid"
)
FIXED_ASSETS = _plain("FixedAssets", "Non-currentAssets", "NoncurrentAssets")
INTANGIBLES = _plain(
    "IntangibleAssets",
    "IntangibleAssetsIncludingRight-of-useAssets",
    "IntangibleAssetsIncludingGoodwill",
    "IntangibleFixedAssets",
    "IntangibleAssetsAndGoodwill",
)
#: A class within intangibles, which some sheets show on a line of its own.
GOODWILL = (
    _with("IntangibleAssets", "NetGoodwill", "Goodwill")
    + _with("IntangibleAssetsIncludingRight-of-useAssets", "NetGoodwill", "Goodwill")
    + _plain("Goodwill")
)
INTANGIBLE_PARTS = (_plain("Goodwill"), _plain("IntangibleAssetsOtherThanGoodwill", "OtherIntangibleAssets"))
OTHER_FIXED_ASSETS = (
    _plain(
        "PropertyPlantEquipment",
        "PropertyPlantEquipmentIncludingRight-of-useAssets",
        "PropertyPlantEquipmentExcludingRight-of-useAssets",
        "TangibleFixedAssets",
        "PropertyPlantAndEquipment",
    ),
    _plain("InvestmentsFixedAssets", "FixedAssetInvestments", "TotalFixedAssetInvestments"),
    _plain("InvestmentProperty", "InvestmentPropertyFairValueModel"),
    _plain("BiologicalAssetsNon-current"),
    _plain("HeritageAssets"),
)
CURRENT_ASSETS = _plain(
    "CurrentAssets",
    "CurrentAssetsOtherThanAssetsOrDisposalGroupsClassifiedAsHeldForSaleOrAsHeldForDistributionToOwners",
)
STOCKS = _plain("TotalInventories", "StocksInventory", "Inventories")
CURRENT_INVESTMENTS = _plain(
    "CurrentAssetInvestments", "OtherCurrentAssetInvestmentsBalanceSheetSubtotal", "InvestmentsCurrentAssets"
)
DEBTORS = _plain("Debtors", "TradeOtherReceivables")
CURRENT_DEBTORS = (
    _current("Debtors")
    + _current("TradeOtherReceivables")
    + _plain("DebtorsDueWithinOneYear", "TradeAndOtherCurrentReceivables")
)
LATER_DEBTORS = _non_current("Debtors") + _plain("DebtorsDueAfterOneYear")
#: These are the whole of debtors only where current assets add up with them.
DEBTOR_PARTS = tuple(
    _plain(*names) + _current(names[0])
    for names in (
        ("TradeDebtorsTradeReceivables", "TradeDebtors", "CurrentTradeReceivables", "TradeReceivables"),
        ("OtherDebtors", "OtherDebtorsBalanceSheetSubtotal", "OtherCurrentReceivables"),
        ("AmountsOwedByGroupUndertakings",),
        ("PrepaymentsAccruedIncome", "PrepaymentsAccruedIncomeCurrentAsset", "CurrentPrepayments"),
    )
)
CASH = _plain("CashBankOnHand", "CashBankInHand", "CashAndCashEquivalents")
#: Any of these is the whole of cash only where current assets add up with it.
CASH_PARTS = _plain("Cash", "CashBank", "CashOnHand", "BalancesWithBanks", "CashCashEquivalentsCashFlowValue")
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
    _plain(
        "CurrentLiabilities",
        "CurrentLiabilitiesOtherThanLiabilitiesIncludedInDisposalGroupsClassifiedAsHeldForSale",
    )
    + _current("Creditors")
    + _plain("CreditorsDueWithinOneYear", "CreditorsDueWithinOneYearTotalCurrentLiabilities")
)
#: Some software gives no maturity, so only the totals tell which creditors these are.
UNDATED_CREDITORS = _plain("Creditors")
TRADE_CREDITORS = (
    _current("TradeCreditorsTradePayables")
    + _plain("TradeCreditorsWithinOneYear", "TradeAndOtherCurrentPayablesToTradeSuppliers")
    + _plain("TradeCreditorsTradePayables", "TradeCreditors", "TradeAndOtherPayablesToTradeSuppliers")
    + _plain("CurrentTradePayables", "TradePayables")
)
#: More than trade creditors, which are then only in a note.
TRADE_AND_OTHER_PAYABLES = _plain(
    "TradeAndOtherCurrentPayables", "TradeAndOtherPayables", "TradeOtherPayables"
) + _current("TradeOtherPayables")
#: Leases may be within creditors, or on a line beside them.
CURRENT_LEASES = (
    _plain("CurrentLeaseLiabilities")
    + _current("LeaseLiabilities")
    + _current("FinanceLeaseLiabilitiesPresentValueTotal")
)
NON_CURRENT_LEASES = (
    _plain("NoncurrentLeaseLiabilities")
    + _non_current("LeaseLiabilities")
    + _non_current("FinanceLeaseLiabilitiesPresentValueTotal")
)
#: The lines that stand for creditors in a sheet of the international kind.
NON_CURRENT_DEBTS = (
    _plain("LongtermBorrowings", "NoncurrentPortionOfNoncurrentBorrowings")
    + _non_current("TotalBorrowings")
    + _non_current("BankBorrowings"),
    NON_CURRENT_LEASES,
    _plain("NoncurrentPayables", "OtherNoncurrentPayables") + _non_current("TradeOtherPayables"),
    _plain("OtherNoncurrentFinancialLiabilities"),
    _plain("NoncurrentDerivativeFinancialLiabilities"),
    _plain("OtherNoncurrentLiabilities", "OtherNoncurrentNonfinancialLiabilities"),
    _plain("NoncurrentContractLiabilities", "DeferredIncomeClassifiedAsNoncurrent"),
    _plain("CurrentTaxLiabilitiesNoncurrent"),
)
LONG_TERM_CREDITORS = _non_current("Creditors") + _plain(
    "CreditorsDueAfterOneYear", "CreditorsDueAfterOneYearTotalNoncurrentLiabilities"
)
#: In a sheet that balances assets against liabilities, this includes the funds.
TOTAL_LIABILITIES = _plain("TotalLiabilities", "Liabilities")
#: Includes provisions, deferred tax and pension deficits.
NON_CURRENT_LIABILITIES = _plain("Non-currentLiabilities", "NoncurrentLiabilities")
NON_CURRENT_PROVISIONS = _non_current("Provisions") + _plain(
    "ProvisionsForLiabilitiesBalanceSheetSubtotal",
    "OtherProvisionsBalanceSheetSubtotal",
    "NoncurrentProvisions",
    "OtherLongtermProvisions",
)
DEFERRED_TAX = _plain(
    "DeferredTaxLiabilities",
    "NetDeferredTaxLiabilities",
    "TaxationIncludingDeferredTaxationBalanceSheetSubtotal",
)
#: An asset is negative.
NET_DEFERRED_TAX = _plain("NetDeferredTaxLiabilityAsset", "DeferredTaxLiabilityAsset")
EMPLOYEE_PROVISIONS = _plain("NoncurrentProvisionsForEmployeeBenefits")

# Defined benefit pension schemes
PENSION_DEFICIT = _plain(
    "NoncurrentRecognisedLiabilitiesDefinedBenefitPlan", "RecognisedLiabilitiesDefinedBenefitPlan"
)
PENSION_SURPLUS = _plain("NoncurrentRecognisedAssetsDefinedBenefitPlan", "RecognisedAssetsDefinedBenefitPlan")
#: A surplus is negative.
PENSION_NET = _plain(
    "RetirementBenefitObligationsSurplus",
    "NetDefinedBenefitLiabilityAsset",
    "LiabilityAssetOfDefinedBenefitPlans",
    "DeficitSurplusInDefinedBenefitPlan",
)
#: A deficit is negative.
PENSION_NET_ASSET = _plain("PensionAssetLiability", "SurplusDeficitInPlan")
PENSION_OBLIGATIONS = _plain(
    "LiabilitiesDefinedBenefitPlanPresentValue", "DefinedBenefitObligationAtPresentValue"
)
PENSION_PLAN_ASSETS = _plain("FairValueAssetsDefinedBenefitPlan", "PlanAssetsAtFairValue")

# Totals and funds
NET_CURRENT_ASSETS = _plain("NetCurrentAssetsLiabilities", "CurrentAssetsLiabilities")
CAPITAL_EMPLOYED = _plain("TotalAssetsLessCurrentLiabilities", "AssetsLessCurrentLiabilities")
NET_ASSETS = _plain(
    "NetAssetsLiabilities",
    "NetAssetsLiabilitiesIncludingPensionAssetLiability",
    "NetAssetsLiabilityExcludingPensionAssetLiability",
)
EQUITY = _plain("CharityFunds", "Equity")
OWNERS_EQUITY = _with(
    "Equity",
    "TotalEquityAttributableToOwnersParentBeforeNon-controllingInterests",
    "EquityAttributableToOwnersOfParentMember",
) + _plain("ShareholderFunds", "EquityAttributableToOwnersOfParent")
MINORITY_INTERESTS = _with("Equity", "Non-controllingInterests", "NoncontrollingInterestsMember") + _plain(
    "MinorityInterests", "NoncontrollingInterests"
)
MINORITY_PROFIT = _plain(
    "ProfitLossAttributableToNoncontrollingInterests",
    "ProfitLossAttributableToNon-controllingInterests",
    "ComprehensiveIncomeExpenseAttributableToNon-controllingInterests",
)
RETAINED_EARNINGS = (
    _with("Equity", "RetainedEarningsAccumulatedLosses")
    + _plain("ProfitLossAccountReserve", "RetainedEarnings")
    + _with("Equity", "RetainedEarningsMember")
)
#: Some sheets show the year's result beside what was brought forward.
RETAINED_PARTS = (
    _plain("RetainedEarningsExcludingProfitLossForReportingPeriod"),
    _plain("RetainedEarningsProfitLossForReportingPeriod"),
)
CAPITAL_AND_OTHER_RESERVES = (
    _with("Equity", "ShareCapital", "ShareCapitalOrdinaryShares", "ShareCapitalOrdinaryShareClass1")
    + _plain("CalledUpShareCapital", "IssuedCapital"),
    _with("Equity", "SharePremium", "SharePremiumOrdinaryShares")
    + _plain("SharePremiumAccount", "SharePremium"),
    _with(
        "Equity",
        "RevaluationReserve",
        "InvestmentPropertiesRevaluationReserve",
        "PropertiesRevaluationReserve",
    )
    + _plain("RevaluationReserve"),
    _with("Equity", "CapitalRedemptionReserve") + _plain("CapitalRedemptionReserve"),
    _with("Equity", "OtherReservesSubtotal", "OtherMiscellaneousReserve")
    + _plain("OtherReserves", "OtherAggregateReserves"),
)
#: Each may be a line of its own, or a part of other reserves.
NAMED_RESERVES = tuple(
    _with("Equity", member)
    for member in (
        "CapitalReserve",
        "CapitalContributionReserve",
        "OtherCapitalReserve",
        "HedgingReserve",
        "MergerReserve",
        "ForeignCurrencyTranslationReserve",
        "Share-basedPaymentsReserve",
        "TreasurySharesOwnSharesReserve",
        *(f"FurtherSpecificReserve{number}ComponentTotalEquity" for number in (1, 2, 3)),
    )
)

#: Members that only describe a line which is always current, or never is.
NEEDLESS_MEMBERS = {
    tag.concept: members
    for members, lines in (
        (SOON, (CASH, CASH_EQUIVALENTS, CASH_PARTS, STOCKS, CURRENT_INVESTMENTS, CURRENT_ASSETS)),
        (SOON, (_plain("CurrentLiabilities"), NET_CURRENT_ASSETS)),
        (LATER, (FIXED_ASSETS, INTANGIBLES, *OTHER_FIXED_ASSETS, NON_CURRENT_LIABILITIES, DEFERRED_TAX)),
        (LATER, (NET_DEFERRED_TAX, PENSION_NET, _plain("ProvisionsForLiabilitiesBalanceSheetSubtotal"))),
    )
    for line in lines
    for tag in line
}
#: These close a section of the balance sheet, so none is a line within another.
SUBTOTALS = frozenset(
    tag.concept
    for line in (
        FIXED_ASSETS,
        CURRENT_ASSETS,
        TOTAL_ASSETS,
        CURRENT_LIABILITIES[:2],
        NON_CURRENT_LIABILITIES,
        TOTAL_LIABILITIES,
        NET_CURRENT_ASSETS,
        CAPITAL_EMPLOYED,
        NET_ASSETS,
        EQUITY,
    )
    for tag in line
)
