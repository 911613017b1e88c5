"""Every table, and the columns of those about entities. A new table needs only an entry to be read."""

from collections.abc import Mapping
from dataclasses import replace

from schemes.intake.tables.columns import Column, Kind, Table
from schemes.intake.tables.figure_columns import FIGURE_COLUMNS
from schemes.intake.tables.key_columns import REFERENCE
from schemes.intake.tables.scheme_tables import SCHEME_TABLES
from scoring.facts import (
    CHANGE_FIGURES,
    AccountsType,
    Disregard,
    HeadCountBasis,
    Provider,
    RatingKind,
    Source,
)
from scoring.facts.rating_scale import Agency

# fmt: off
_PERIOD_END = Column(
    "period_end", Kind.DATE, "The last day of the accounting period.", required=True,
    aliases=("year end", "year ended", "year ending", "period ended", "period ending", "financial year end",
             "balance sheet date", "accounts date", "accounting date", "accounting period end", "made up to",
             "accounts made up to", "fye", "ye"),
    loose_aliases=("end date", "as at", "year to", "date", "to", "year", "financial year", "period"),
)
_FIGURES = {column.name: column for column in FIGURE_COLUMNS}

_ENTITY_COLUMNS = (
    Column("name", Kind.TEXT, "The entity's name.",
           aliases=("company name", "entity name", "employer name", "registered name", "organisation name",
                    "name of company", "name of employer"),
           loose_aliases=("company", "entity", "employer", "organisation")),
    Column("parent", Kind.REFERENCE, "The immediate parent's reference, before any dated change of owner.",
           aliases=("parent reference", "parent company number", "parent number", "parent id"),
           loose_aliases=("immediate parent", "parent company", "holding company", "owned by")),
    Column("country", Kind.COUNTRY, "Where it is registered: a two-letter code or a name.", default="GB",
           aliases=("country code", "country of incorporation", "country of registration", "domicile")),
    Column("sic_code", Kind.SIC_CODE, "Its main SIC 2007 code.",
           aliases=("sic", "sic 2007", "industry code")),
    Column("not_for_profit", Kind.YES_NO, "A charity or other not-for-profit body.", default=False,
           aliases=("non profit", "nfp"), loose_aliases=("charity", "is charity")),
    Column("special_category", Kind.YES_NO, "The PPF has accepted it as a special category employer.",
           default=False, aliases=("special category employer",)),
    Column("credit_model_grade", Kind.GRADE, "Its S&P credit model grade, such as bbb+.",
           aliases=("credit model", "credit model score", "s&p credit model grade")),
    Column("charges_known", Kind.YES_NO, "Its register of charges has been checked.", default=False,
           aliases=("charges checked", "mortgages known")),
    Column("insolvent_on", Kind.DATE, "The date of an insolvency event.",
           aliases=("insolvency date", "date of insolvency", "insolvency event")),
    Column("scorecard", Kind.WHOLE_NUMBER, "Pins the scorecard, from 1 to 11.",
           aliases=("pinned scorecard", "scorecard number")),
    Column("scorecard_reason", Kind.TEXT, "Why the scorecard is pinned.", aliases=("reason for scorecard",)),
    Column("group_rating_test", Kind.YES_NO, "The group credit rating test is met.", default=False,
           aliases=("group credit rating test",)),
    Column("first_full_accounts_year", Kind.YES_NO, "It has had a first full accounts year.", default=False),
)

_ENTITIES = Table(
    "entities", (REFERENCE, *_ENTITY_COLUMNS),
    key=("reference",), hints=("entit", "companies"), is_partial=True,
)

_ACCOUNTS = Table(
    "accounts",
    (
        REFERENCE,
        Column("period_start", Kind.DATE, "The first day of the period. Blank means a period of a year.",
               aliases=("year start", "period started", "period beginning", "period from"),
               loose_aliases=("start date", "from")),
        _PERIOD_END,
        Column("filed_on", Kind.DATE, "When filed. Blank means nine months after the period end, or today.",
               aliases=("filing date", "date of filing", "date supplied", "date received")),
        Column("accounts_type", Kind.CHOICE, "Blank is judged from the figures.",
               aliases=("type of accounts", "account type"), loose_aliases=("type",),
               choices={AccountsType.FULL: ("full accounts",),
                        AccountsType.SMALL: ("small accounts", "abbreviated", "abridged", "filleted", "micro",
                                             "micro entity")}),
        Column("consolidated", Kind.YES_NO, "These are a group's accounts.", default=False,
               aliases=("group accounts", "consolidated accounts")),
        Column("currency", Kind.CURRENCY, "A three-letter code. Blank means GBP.",
               aliases=("currency code", "reporting currency", "ccy")),
        Column("exchange_rate", Kind.RATE, "Pounds per unit. Blank means the European Central Bank's rate.",
               aliases=("fx rate", "exchange rate (pounds per unit)")),
        Column("source", Kind.CHOICE, "Where the accounts came from. Blank means companies_house.",
               default=Source.COMPANIES_HOUSE,
               choices={Source.CORRECTION: ("corrected",), Source.COMPANIES_HOUSE: ("ch",),
                        Source.CHARITY_REGULATOR: ("charity commission", "oscr"),
                        Source.VOLUNTARY: ("voluntary submission",),
                        Source.COMPARATIVE: ("comparatives", "prior year column")}),
        *FIGURE_COLUMNS,
        Column("backdated_for_levy", Kind.YES_NO,
               "A revision that staff have decided should count in past levies, however late it was filed.",
               default=False),
    ),
    key=("reference", "period_end", "source", "filed_on"), hints=("account", "financial"),
    entity_columns=_ENTITY_COLUMNS,
    extra_columns=(
        Column("filed_on_assumed", Kind.YES_NO, "The filing date was assumed.", default=False),
        Column("reference_rate", Kind.RATE, "The European Central Bank's rate, always looked up afresh."),
    ),
)

_OWNERSHIP = Table(
    "ownership",
    (
        REFERENCE,
        Column("owner", Kind.REFERENCE, "The new immediate parent's reference. Blank means that it has none.",
               aliases=("new owner", "new parent", "buyer", "sold to", "acquired by", "owner reference",
                        "owner company number"),
               loose_aliases=("parent", "owned by", "parent company", "immediate parent")),
        Column("owned_from", Kind.DATE, "The day on which it changed hands.", required=True,
               aliases=("owned since", "sale date", "date of sale", "sold on", "acquired on",
                        "acquisition date", "date of acquisition", "completion date"),
               loose_aliases=("effective date",)),
    ),
    # No hints: a list of companies and their parents is the entities table, whatever its file is called.
    key=("reference", "owned_from"), hints=(),
)

_CHARGES = Table(
    "charges",
    (
        REFERENCE,
        Column("created_on", Kind.DATE, "When the charge was created.", required=True,
               aliases=("creation date", "charge date", "date of charge", "charge created", "mortgage date",
                        "date of mortgage", "date of creation")),
        Column("satisfied_on", Kind.DATE, "When it was satisfied in full.",
               aliases=("satisfaction date", "date of satisfaction", "charge satisfied", "date repaid")),
        Column("disregard", Kind.CHOICE, "Why it is left out of mortgage age.",
               aliases=("disregarded", "reason to disregard", "disregard reason"),
               choices={Disregard.PENSION_SCHEME: ("pension",),
                        Disregard.RENT_DEPOSIT: ("rent deposit deed",),
                        Disregard.IMMATERIAL: ("not material",)}),
        Column("original_created_on", Kind.DATE, "For a refinancing, when the replaced charge was created.",
               aliases=("original charge date", "original creation date", "originally created")),
        Column("charge_id", Kind.TEXT, "Tells apart charges created on one day.", default="",
               aliases=("charge code", "charge number")),
    ),
    key=("reference", "created_on", "charge_id"), hints=("charge", "mortgage"),
    extra_columns=(
        Column("status", Kind.CHOICE, "Checked against satisfied_on.", aliases=("charge status",),
               choices={"outstanding": ("open", "live", "active", "current", "unsatisfied", "part satisfied",
                                        "partly satisfied", "partially satisfied"),
                        "satisfied": ("fully satisfied", "repaid", "discharged", "released", "closed")}),
    ),
)

_RATINGS = Table(
    "ratings",
    (
        REFERENCE,
        Column("agency", Kind.CHOICE, "Who gave the rating.", required=True,
               aliases=("rating agency", "credit rating agency"),
               choices={Agency.SP: ("s&p", "s&p global", "s&p global ratings", "standard & poor's"),
                        Agency.MOODYS: ("moody", "moody's ratings", "moody's investors service"),
                        Agency.FITCH: ("fitch ratings",)}),
        Column("kind", Kind.CHOICE, "What is rated. Blank means issuer.", default=RatingKind.ISSUER,
               aliases=("rating type", "type of rating", "rating kind"), loose_aliases=("type",),
               choices={RatingKind.SENIOR_UNSECURED: ("senior unsecured debt",),
                        RatingKind.INSURER_STRENGTH: ("insurer financial strength", "financial strength"),
                        RatingKind.ISSUER: ("issuer rating", "long term issuer", "issuer default"),
                        RatingKind.CORPORATE_FAMILY: ("corporate family rating", "cfr")}),
        Column("rating", Kind.GRADE, "A long-term rating, such as BBB+ or Baa1. WR withdraws one.",
               required=True, aliases=("credit rating", "long term rating")),
        Column("rated_on", Kind.DATE, "When it took effect. Blank means that it always applied.",
               aliases=("rating date", "date of rating", "effective date"), loose_aliases=("date", "as at")),
    ),
    key=("reference", "agency", "kind", "rated_on"), hints=("rating",),
)

_HEAD_COUNTS = Table(
    "head_counts",
    (
        REFERENCE,
        _PERIOD_END,
        replace(_FIGURES["employees"], help="The certified number of employees.", required=True),
        Column("basis", Kind.CHOICE, "Which certificate gives the number.", required=True,
               aliases=("certificate type", "type of certificate", "basis of count"),
               loose_aliases=("certificate",),
               choices={HeadCountBasis.AUDITOR: ("auditor's", "audited"),
                        HeadCountBasis.FTE: ("full time equivalent",),
                        HeadCountBasis.AUDITOR_FTE: ("auditor's fte", "audited fte")}),
    ),
    key=("reference", "period_end"), hints=("headcount",),
)

_STANDARD_CHANGES = Table(
    "standard_changes",
    (
        REFERENCE,
        replace(_PERIOD_END, help="The end of the first period under the new accounting standard."),
        Column("figure", Kind.CHOICE, "The line of the accounts.", required=True,
               loose_aliases=("line item", "accounts line"),
               choices={name: _FIGURES[name].aliases for name in CHANGE_FIGURES}),
        Column("as_first_stated", Kind.MONEY, "The year before, under the old standard.", required=True,
               aliases=("first stated", "as previously stated", "as originally stated",
                        "as previously reported", "as originally reported")),
        Column("as_restated", Kind.MONEY, "The year before, under the new standard.", required=True,
               aliases=("restated",)),
        Column("other_change", Kind.MONEY, "The part of the difference that has another cause.", default=0.0,
               aliases=("other changes",)),
    ),
    key=("reference", "period_end", "figure"), hints=("standard",),
)

_OUTSIDE_SCORES = Table(
    "outside_scores",
    (
        REFERENCE,
        Column("provider", Kind.CHOICE, "Whose score it is.", required=True,
               aliases=("score provider", "bureau", "credit bureau"),
               loose_aliases=("scored by", "source", "agency"),
               choices={Provider.PPF: ("pension protection fund", "ppf score", "ppf official", "official ppf",
                                       "official ppf score"),
                        Provider.DNB_FAILURE: ("dnb", "d&b", "dun & bradstreet", "d&b failure score",
                                               "d&b failure", "dnb failure score", "d&b raw score",
                                               "dun & bradstreet failure score"),
                        Provider.CREDITSAFE: ("creditsafe score",)}),
        Column("scored_on", Kind.DATE, "The date of the score.", required=True,
               aliases=("score date", "date of score"), loose_aliases=("date", "as at", "month end")),
        Column("value", Kind.OUTSIDE_SCORE,
               "PPF: a percentage with its sign, such as 0.25%. D&B: 1 to 100, or a raw score such as 1450. "
               "Creditsafe: 1 to 100.", required=True,
               loose_aliases=("score", "ppf score", "official ppf score", "failure score", "d&b score",
                              "d&b failure score", "creditsafe score", "credit score", "raw score",
                              "score %", "value %", "ppf score %")),
    ),
    key=("reference", "provider", "scored_on"), hints=("outside", "bureau"),
)

TABLES: Mapping[str, Table] = {
    table.name: table
    for table in (_ENTITIES, _OWNERSHIP, _ACCOUNTS, _CHARGES, _RATINGS, _HEAD_COUNTS, _STANDARD_CHANGES,
                  _OUTSIDE_SCORES, *SCHEME_TABLES)
}
# fmt: on
