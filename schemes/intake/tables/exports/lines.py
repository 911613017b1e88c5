"""What FAME and Orbis call each line. Of several headings for one line, the first with a value is used."""

from collections.abc import Mapping
from functools import cache

from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Column, Kind
from schemes.intake.tables.headings import firm_words, read_heading

ACCOUNTS = TABLES["accounts"]

# fmt: off
#: Read only to work out our own columns.
_WORKINGS = (
    Column("bvd_id", Kind.TEXT, ""),
    Column("consolidation", Kind.TEXT, ""),
    Column("latest_year", Kind.WHOLE_NUMBER, ""),
    Column("months", Kind.NUMBER, "", may_be_negative=False),
    *(Column(name, Kind.MONEY, "") for name in (
        "financial_income", "trade_debtors", "other_current_assets", "provisions", "pension_liabilities",
        "minorities")),
)
_HEADINGS: Mapping[str, tuple[str, ...]] = {
    "bvd_id": ("BvD ID number", "BvD ID"),
    "name": ("Company name Latin alphabet",),
    "country": ("Country ISO code",),
    "sic_code": ("Primary UK SIC (2007) code",),
    "period_end": ("Closing date", "Account date", "Date of accounts", "Latest accounts date",
                   "Date of last accounts", "Date of latest accounts", "Last accounts date",
                   "Latest account date", "Last accounts date"),
    "latest_year": ("Last avail. year", "Last avail. yr", "Last available year"),
    "months": ("Number of months", "Months"),
    "consolidation": ("Cons./Uncons.", "Consolidation code", "Cons. code", "Consolidated/Unconsolidated"),
    # Operating revenue comes last, because it may include other income.
    "turnover": ("Turnover", "Sales", "Net sales", "Operating revenue (Turnover)",
                 "Operating revenue / turnover", "Operating revenue"),
    "other_income": ("Other Operating Income pre OP", "Other operating revenue", "Other operating revenues"),
    "financial_income": ("Total Other Income & Int. Received", "Other Income", "Financial revenue",
                         "Interest Received"),
    "pre_tax_profit": ("P/L before tax", "P/L before tax [PBT]", "Profit (loss) before tax [PBT]"),
    "employee_remuneration": ("Costs of employees", "Cost of employees"),
    "cash": ("Bank & Deposits", "Cash & cash equivalent", "Of which cash and cash equivalent"),
    "trade_debtors": ("Trade Debtors",),
    "other_current_assets": ("Other Current Assets",),
    "trade_creditors": ("Trade Creditors", "Creditors"),
    "provisions": ("Provisions for Other Liab.", "Provisions for other liabilities", "Provisions",
                   "Of which provisions"),
    "pension_liabilities": ("Pension Liabilities",),
    "minorities": ("Balance sheet Minorities",),
    # Not "Retained Profit (Loss)", which is one year's.
    "retained_earnings": ("Profit (Loss) Account", "Profit and loss account"),
    "capital_employed": ("Total Assets less Cur. Liab.", "Total assets less current liabilities"),
    "dividends_paid": ("Equity Dividends Paid", "Dividends"),
}
# fmt: on
COLUMNS = {column.name: column for column in (*ACCOUNTS.columns, *ACCOUNTS.entity_columns, *_WORKINGS)}


@cache
def lines_by_words() -> Mapping[str, tuple[Column, int]]:
    """Each heading's line and its rank, where lower is better. Our own headings are understood too."""
    # The currency is the one in the headings, whatever the accounts were drawn up in.
    ours = {
        words: (column, 0)
        for words, column in firm_words(ACCOUNTS).items()
        if column.name != "currency" and column.name in COLUMNS
    }
    return ours | {
        read_heading(heading).words: (COLUMNS[name], rank)
        for name, headings in _HEADINGS.items()
        for rank, heading in enumerate(headings, 1)
    }
