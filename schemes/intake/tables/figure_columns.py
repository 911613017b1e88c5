"""The lines of a set of accounts, under the names that accounts and spreadsheets give them."""

from schemes.intake.tables.columns import Column, Kind

#: Positive in our tables, although printed accounts often put them in brackets.
OUTGOINGS = ("employee_remuneration", "trade_creditors", "current_liabilities", "long_term_liabilities")

# fmt: off
FIGURE_COLUMNS = (
    Column("turnover", Kind.MONEY, "Sales for the period.",
           aliases=("revenue", "revenues", "total revenue", "total turnover", "group turnover"),
           loose_aliases=("sales", "net sales", "total sales")),
    Column("other_income", Kind.MONEY, "Stands in where there is no turnover, as for many charities.",
           aliases=("other operating income",)),
    Column("pre_tax_profit", Kind.MONEY, "Profit before tax. A loss is negative.",
           aliases=("profit before tax", "profit before taxation", "pbt", "pre tax profits",
                    "profit on ordinary activities before taxation", "surplus before tax",
                    "profit on ordinary activities before tax", "earnings before tax")),
    Column("employee_remuneration", Kind.MONEY, "The total cost of staff.",
           aliases=("staff costs", "total staff costs", "employee costs", "employment costs", "remuneration"),
           loose_aliases=("wages and salaries", "wages", "payroll")),
    Column("employees", Kind.NUMBER, "The average number of employees.",
           aliases=("number of employees", "average number of employees", "average employees", "head count",
                    "employee count", "employee numbers", "staff numbers", "number of staff"),
           loose_aliases=("staff",)),
    Column("cash", Kind.MONEY, "Cash at bank and in hand.",
           aliases=("cash at bank and in hand", "cash at bank", "cash and cash equivalents",
                    "bank and cash")),
    Column("debtors", Kind.MONEY, "All debtors.",
           aliases=("total debtors", "receivables", "trade and other receivables")),
    Column("current_assets", Kind.MONEY, "All current assets.", aliases=("total current assets",)),
    Column("fixed_assets", Kind.MONEY, "All fixed assets, intangible ones included.",
           aliases=("total fixed assets", "non current assets", "total non current assets")),
    Column("intangible_assets", Kind.MONEY, "Goodwill and other intangible assets.",
           aliases=("intangibles", "intangible fixed assets", "goodwill and intangibles")),
    Column("total_assets", Kind.MONEY, "Blank means fixed assets plus current assets."),
    Column("trade_creditors", Kind.MONEY, "Owed to suppliers.",
           aliases=("trade payables", "accounts payable")),
    Column("current_liabilities", Kind.MONEY, "All that falls due within a year.",
           aliases=("total current liabilities", "creditors amounts falling due within one year",
                    "creditors falling due within one year", "creditors due within one year",
                    "creditors within one year", "creditors less than one year")),
    Column("long_term_liabilities", Kind.MONEY, "Creditors due after a year, without provisions.",
           aliases=("total long term liabilities", "non current liabilities",
                    "total non current liabilities"),
           loose_aliases=("creditors amounts falling due after more than one year",
                          "creditors amounts falling due after one year", "creditors due after one year",
                          "creditors due after more than one year", "creditors after one year")),
    Column("shareholders_funds", Kind.MONEY, "Total equity, or a charity's total funds.",
           aliases=("shareholder funds", "total shareholders funds", "shareholders equity"),
           loose_aliases=("total equity", "net assets", "equity", "total funds", "capital and reserves",
                          "net worth")),
    Column("retained_earnings", Kind.MONEY, "The profit and loss reserve.",
           aliases=("profit and loss reserve", "profit and loss reserves", "p&l reserve", "retained profits"),
           loose_aliases=("profit and loss account",)),
    Column("capital_employed", Kind.MONEY, "Blank means total assets less current liabilities.",
           loose_aliases=("total assets less current liabilities",)),
)
# fmt: on
