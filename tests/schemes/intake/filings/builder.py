"""Builds made-up filings. `filing()` alone is an ordinary company's full accounts.

Facts map "Concept" or "Concept Member Member" to a value, a list of values, or None to leave the line out.
A number is printed and signed as accounts software would; a string is printed as it is.
"""

from datetime import date, timedelta
from xml.sax.saxutils import escape

from schemes.intake.filings import read_filing

INCOME = {
    "TurnoverRevenue": 12_000_000,
    "CostSales": 8_000_000,
    "ProfitLossOnOrdinaryActivitiesBeforeTax": 900_000,
    "TaxTaxCreditOnProfitOrLossOnOrdinaryActivities": 200_000,
    "ProfitLoss": 700_000,
    "StaffCostsEmployeeBenefitsExpense": 3_100_000,
    "AverageNumberEmployeesDuringPeriod": 85,
}
BALANCE_SHEET = {
    "IntangibleAssets": 400_000,
    "PropertyPlantEquipment": 2_600_000,
    "FixedAssets": 3_000_000,
    "TotalInventories": 500_000,
    "Debtors": 1_700_000,
    "CashBankOnHand": 800_000,
    "CurrentAssets": 3_000_000,
    "Creditors WithinOneYear": 1_900_000,
    "TradeCreditorsTradePayables WithinOneYear": 1_200_000,
    "NetCurrentAssetsLiabilities": 1_100_000,
    "TotalAssetsLessCurrentLiabilities": 4_100_000,
    "Creditors AfterOneYear": 600_000,
    "ProvisionsForLiabilitiesBalanceSheetSubtotal": 150_000,
    "NetAssetsLiabilities": 3_350_000,
    "Equity ShareCapital": 50_000,
    "Equity RetainedEarningsAccumulatedLosses": 3_300_000,
    "Equity": 3_350_000,
}
FULL = INCOME | BALANCE_SHEET
#: What FULL should be read as.
FULL_FIGURES = {
    "turnover": 12_000_000,
    "pre_tax_profit": 900_000,
    "employee_remuneration": 3_100_000,
    "employees": 85,
    "cash": 800_000,
    "debtors": 1_700_000,
    "current_assets": 3_000_000,
    "fixed_assets": 3_000_000,
    "intangible_assets": 400_000,
    "trade_creditors": 1_200_000,
    "current_liabilities": 1_900_000,
    "long_term_liabilities": 600_000,
    "shareholders_funds": 3_350_000,
    "retained_earnings": 3_300_000,
    "capital_employed": 4_100_000,
}
#: For `choices`.
GROUP_ACCOUNTS = "ScopeAccounts ConsolidatedGroupCompanyAccounts"


def marked(facts, member="Consolidated"):
    return {f"{key} {member}": value for key, value in facts.items()}


def filing(
    facts=FULL,
    *,
    number="01234567",
    name="Fictional Castings Limited",
    start=date(2023, 1, 1),
    end=date(2023, 12, 31),
    last_year=None,
    hidden=None,
    choices=(),
    texts=None,
    currency="GBP",
    scale=0,
    printed=("£",),
    prefix="core",
    labels=None,
    identifier=("http://example.com/", "Fictional"),
):
    """An inline XBRL document. With `scale=3`, whole amounts are printed in thousands.

    `labels` gives the words that are printed before a fact.
    """
    contexts = {}

    def attributes(key, period=(start, end)):
        concept, *members = key.split()
        context = contexts.setdefault((period, tuple(members)), f"c{len(contexts)}")
        return f'name="{prefix}:{concept}" contextRef="{context}"'

    def numbers(lines, period=(start, end)):
        return "".join(
            f"<p>{(labels or {}).get(key, '')}{_number(attributes(key, period), value, scale)}</p>"
            for key, values in (lines or {}).items()
            for value in (values if isinstance(values, list) else [values])
            if value is not None
        )

    stated = {
        "UKCompaniesHouseRegisteredNumber": number,
        "EntityCurrentLegalOrRegisteredName": name,
        "StartDateForPeriodCoveredByReport": start,
        "BalanceSheetDate": end,
        **dict.fromkeys(choices, ""),
        **(texts or {}),
    }
    unseen = numbers(hidden) + "".join(
        f"<ix:nonNumeric {attributes(key)}>{escape(str(value))}</ix:nonNumeric>"
        for key, value in stated.items()
        if value is not None
    )
    body = numbers(last_year, (start - timedelta(days=365), start - timedelta(days=1))) + numbers(facts)
    resources = "".join(
        _context(id_, period, members, identifier) for (period, members), id_ in contexts.items()
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:ix="http://www.xbrl.org/2013/inlineXBRL"
 xmlns:xbrli="http://www.xbrl.org/2003/instance" xmlns:xbrldi="http://xbrl.org/2006/xbrldi"
 xmlns:ixt="http://www.xbrl.org/inlineXBRL/transformation/2011-07-31"
 xmlns:iso4217="http://www.xbrl.org/2003/iso4217" xmlns:{prefix}="http://example.com/taxonomy">
<head><title>Accounts</title></head><body><ix:header><ix:hidden>{unseen}</ix:hidden><ix:resources>{resources}
<xbrli:unit id="money"><xbrli:measure>iso4217:{currency}</xbrli:measure></xbrli:unit>
<xbrli:unit id="people"><xbrli:measure>xbrli:pure</xbrli:measure></xbrli:unit></ix:resources></ix:header>
{"".join(f"<p>{escape(line)}</p>" for line in printed)}{body}</body></html>""".encode()


def _number(attributes, value, scale):
    unit, scale = ("people", 0) if "Number" in attributes else ("money", scale)
    sign, text = "", value
    if not isinstance(value, str):
        sign, text = ' sign="-"' * (value < 0), f"{abs(value) / 10**scale:,.12g}"
    return (
        f'<ix:nonFraction {attributes} unitRef="{unit}" format="ixt:numdotdecimal" scale="{scale}"{sign}>'
        f"{text}</ix:nonFraction>"
    )


def _context(id_, period, members, identifier):
    segment = "".join(
        f'<xbrldi:explicitMember dimension="core:Dimension{index}">core:{member}</xbrldi:explicitMember>'
        for index, member in enumerate(members)
    )
    return (
        f'<xbrli:context id="{id_}"><xbrli:entity><xbrli:identifier scheme="{identifier[0]}">'
        f"{identifier[1]}</xbrli:identifier><xbrli:segment>{segment}</xbrli:segment></xbrli:entity>"
        f"<xbrli:period><xbrli:startDate>{period[0]}</xbrli:startDate>"
        f"<xbrli:endDate>{period[1]}</xbrli:endDate></xbrli:period></xbrli:context>"
    )


def read(*args, **options):
    """The filing that these arguments build, as it is read."""
    return read_filing("accounts.html", filing(*args, **options))
