"""What the lines of a balance sheet are called, under UK GAAP, IFRS and the charity and LLP SORPs."""

from enum import Enum

from schemes.intake.printed.labels import pattern


class Part(Enum):
    FIXED = "fixed assets"
    CURRENT = "current assets"
    DUE_SOON = "current liabilities"
    DUE_LATER = "long-term liabilities"
    PROVISIONS = "provisions"
    EQUITY = "capital and reserves"
    LOOSE = "other lines"


class Milestone(Enum):
    NET_CURRENT = "Net current assets"
    LESS_CURRENT = "Total assets less current liabilities"
    ASSETS = "Total assets"
    LIABILITIES = "Total liabilities"
    BEFORE_PENSIONS = "Net assets before the last lines"
    NET_ASSETS = "Net assets"
    BOTH = "Total equity and liabilities"


ONE_YEAR = "(?:one|1|a|l) year | (?:12|twelve) months"
WITHIN = f"(?:within|lessthan|under|duein) (?:{ONE_YEAR})"
AFTER = f"(?:after|over|morethan|greaterthan) (?:{ONE_YEAR})"
OWED = "^(?:less|total)? (?:creditors?|amounts? (?:falling|due)|owed|due|falling|liabilities)"
EITHER = "(?:assets?|liabilit(?:ies|y))"

MILESTONES = {
    Milestone.NET_CURRENT: pattern(f"^(?:total)? net current {EITHER}"),
    Milestone.LESS_CURRENT: pattern("^(?:total)? (?:net)? assets less current (?:liabilities)?"),
    Milestone.BOTH: pattern(
        """^total .* (?:equity|funds|reserves|deficit) and liabilities
        | ^total liabilities .* (?:equity|funds|reserves)"""
    ),
    Milestone.ASSETS: pattern("^(?:total assets | assets total) $"),
    Milestone.LIABILITIES: pattern("^total liabilities $"),
    Milestone.BEFORE_PENSIONS: pattern(f"^(?:total)? net {EITHER}{{1,2}} (?:excluding|before)"),
    Milestone.NET_ASSETS: pattern(
        f"""^(?:total)? net {EITHER}{{1,2}} (?:$|including|after|attributable)
        | ^total assets less (?:total)? liabilities"""
    ),
}
PARTS = {
    Part.FIXED: pattern("^(?:assets)? (?:total)? (?:fixed|noncurrent|longterm) assets (?:total)? $"),
    Part.CURRENT: pattern("^(?:assets)? (?:total)? current assets (?:total)? $"),
    Part.DUE_LATER: pattern(
        f"""^(?:liabilities)? (?:total)? (?:noncurrent|longterm) (?:liabilities|creditors) $
        | {OWED} .* {AFTER}"""
    ),
    Part.DUE_SOON: pattern(f"^(?:liabilities|less)? (?:total)? current liabilities $ | {OWED} .* {WITHIN}"),
    Part.PROVISIONS: pattern("^(?:total)? provisions? (?:$|for liabilities)"),
    Part.EQUITY: pattern(
        """^(?:(?:represented|financed) by)? (?:the|total)? (?:(?:share)? capital and reserves
        | equity | reserves | (?:charity|charitys|group|accumulated)? funds (?:of the .*|employed)?
        | shareholders (?:equity|funds) | members other interests
        | loans and other debts due to members .* | capital and reserves attrib .*
        | equity attributable .*) $ | ^(?:represented|financed) by $"""
    ),
}
#: A part's own name, which beside a figure is its total rather than one of its lines.
BARE_NAME = pattern("^total | ^(?:fixed|current|noncurrent) (?:assets|liabilities) $")
SIDE = pattern(
    "^(?:creditors | liabilities | (?:equity and)? liabilities (?:and equity)? | accruals and .*) $"
)
THE_END = pattern(
    "(?:statements|accounts) .* (?:approved|authorised) | ^approved (?:by|and) | entitled to exemption"
    "| ^total members interests?"
)
NOT_OF_THE_SHEET = pattern("^(?:turnover|revenue|profit|loss|staff|tax$)")

SHARE_CAPITAL = pattern("^(?:calledup|issued|ordinary|equity|allotted){0,3} share (?:capital|s$) (?!notpaid)")
EQUITY_TOTAL = pattern(
    """^total | ^$ | (?:holder|owners|members) (?!.* classified) .* (?:funds?|equity|deficit)
    | attributable to | ^(?:equity|funds|capital and reserves|capital employed|members other
    interests) $ | ^net (?:assets|liab)"""
)
OWNERS = pattern(
    "(?:holders|owners) .* (?:funds?|equity|deficit) | attributable to .* (?:owners|holders|parent)"
)
MINORITY = pattern(
    "^(?!.* (?:before|excluding)) .* (?:noncontrolling|minority) (?:equity)? (?:interest|share)"
)
HYBRID = pattern("hybrid | perpetual | additional tier | other equity (?:instruments|holders)")
RETAINED = pattern(
    """^(?:retained (?:$|earnings|profits?|loss|deficit|reserves?|surplus|income) | profit and loss | pandl
    | accumulated (?:loss|deficit|profit|earnings|surplus)
    | income and expenditure (?:account|reserve) | revenue reserve
    | (?:profit|loss){1,2} for the (?:financial)? (?:year|period) $ | other changes in the profit)"""
)
DUE_TO_MEMBERS = pattern("(?:debts|amounts|loans) due to members | classified as a? liability")
MEMBERS_EQUITY = pattern("members other interests | classified as equity | other reserves | revaluation")
SOON = pattern(WITHIN)
CHARITY = pattern("restricted (?:income)? funds? | funds of the charity | charitys? funds")

CASH = pattern(
    """^(?:cash (?!equivalents|held (?:for|on behalf)|collateral|flow)
    (?!.* (?:client|customer|escrow|receivable))
    | (?:short term)? deposits and cash | bank (?:$|and cash|balances|accounts?|current))"""
)
DEBTORS = pattern(
    """^(?:total)? (?:debtors | trade (?:debtors)? and other (?:current)? (?:receivables|debtors)
    | receivables)"""
)
PART_OF_DEBTORS = pattern(
    f"""^(?:trade|other|accounts|sundry) (?:debtors|receivables?) | ^prepa | ^accrued income
    | ^amounts? (?:owed|due|receivable) (?:by|from) | ^(?:amounts?)? (?:falling)? due (?:{WITHIN}|{AFTER})"""
)
OTHER_CURRENT = pattern("^(?:stocks?|inventor|work in progress|(?:current asset)? investments)")
INTANGIBLE = pattern(
    """intangible | goodwill | ^(?:computer)? software | ^development (?:costs|expenditure)
    | ^brands | ^patents"""
)
OTHER_FIXED = pattern(
    """^(?:tangible|property|plant|land|(?:fixed asset|other)? investment|right of
    use|heritage|subsidiaries|deferred tax)"""
)
TRADE_CREDITORS = pattern(
    f"""^(?:(?:external|third party)? trade (?:creditors|payables|accounts payable) | accounts payable
    | (?:amounts (?:owed|due) to)? suppliers) (?:third part(?:y|ies))? (?:(?:due)? {WITHIN})? $"""
)
TRADE_AND_OTHER = pattern(
    "^trade .* and .* (?:payables|creditors) | ^(?:trade|accounts) (?:payables?|creditors) and"
)
PENSION = pattern(
    "^(?!.* loan) (?:.* (?:pension | retirement | postemployment | defined benefit) | employee benefit)"
)
NOT_DEBT = pattern("provision | deferred (?:income)? tax")
HELD_FOR_SALE = pattern("held for (?:re)? sale | disposal group | discontinued")
ACCRUALS = pattern("^accruals | ^deferred (?:income|grants?|credits?) | ^(?:government|capital) grants")
PREPAYMENTS = pattern("^prepayments | share capital not paid")
ASSET = pattern("asset | surplus | ^prepayments | not paid | debtors | receivable")
LIABILITY = pattern(
    "liabilit | deficit | obligation | provision | creditor | accrual | deferred income | loan"
)
LOSS = pattern("liabilit | deficit | loss")
GAIN = pattern("asset | surplus | profit | earnings")
DEBTORS_BY_DATE = pattern(f"{DEBTORS.pattern} | ^(?:amounts?)? (?:falling)? due (?:{WITHIN}|{AFTER})")
ALL_NON_CURRENT = pattern("^(?:total)? noncurrent liabilities $")
