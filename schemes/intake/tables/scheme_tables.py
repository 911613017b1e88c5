"""The tables about schemes: how they stand now, their figures for each levy year, and their valuations."""

from dataclasses import replace

from schemes.intake.tables.columns import Column, Kind, Table
from schemes.intake.tables.key_columns import LEVY_YEAR, REFERENCE, SCHEME

# fmt: off
SCHEMES = Table(
    "schemes",
    (
        SCHEME,
        Column("name", Kind.TEXT, "The scheme's name.", aliases=("scheme name", "name of scheme")),
        Column("structure", Kind.CHOICE, "How its employers share the liabilities.",
               aliases=("scheme structure", "scheme type", "type of scheme"),
               choices={"single": ("single employer",), "segregated": ("sectionalised",),
                        "associated_lms": ("associated last man standing",),
                        "non_associated_lms": ("non associated last man standing",)}),
        Column("liabilities", Kind.MONEY, "Its liabilities for the levy, in pounds.", may_be_negative=False,
               aliases=("scheme liabilities", "protected liabilities", "s179 liabilities")),
        Column("underfunding", Kind.MONEY, "Its underfunding for the levy, in pounds.",
               aliases=("underfunding amount",), loose_aliases=("deficit",)),
    ),
    key=("scheme",), hints=("scheme",), is_partial=True,
)

EMPLOYERS = Table(
    "employers",
    (
        SCHEME,
        REFERENCE,
        Column("members", Kind.WHOLE_NUMBER, "How many of the scheme's members are this employer's.",
               may_be_negative=False,
               aliases=("number of members", "member count", "membership", "total members")),
    ),
    key=("scheme", "reference"), hints=("employer", "sponsor"), is_partial=True,
)

GUARANTEES = Table(
    "guarantees",
    (
        SCHEME,
        replace(REFERENCE, help="The guarantor's company number or id.",
                aliases=(*REFERENCE.aliases[:10], "guarantor reference", "guarantor number", "guarantor id",
                         "guarantor company number"),
                loose_aliases=("guarantor", "company", "entity")),
        Column("realisable_recovery", Kind.MONEY, "The certified realisable recovery, in pounds.",
               may_be_negative=False, aliases=("realizable recovery", "recovery"),
               loose_aliases=("guarantee amount", "amount guaranteed", "certified amount", "amount")),
    ),
    key=("scheme", "reference"), hints=("guarant",), is_partial=True,
)

_CERTIFIED_ON = Column(
    "certified_on", Kind.DATE, "When the trustees certified it for this year, if they have.",
    aliases=("certificate date", "certification date"),
)

FUNDING = Table(
    "funding",
    (
        SCHEME,
        LEVY_YEAR,
        *(SCHEMES.by_name[name] for name in ("structure", "liabilities", "underfunding")),
        Column("deficit_contributions", Kind.MONEY, "Certified deficit-reduction contributions, in pounds.",
               may_be_negative=False, aliases=("deficit reduction contributions", "drc", "drcs")),
    ),
    key=("scheme", "levy_year"), hints=("funding",), is_partial=True,
)

MEMBER_COUNTS = Table(
    "member_counts",
    (SCHEME, REFERENCE, LEVY_YEAR, replace(EMPLOYERS.by_name["members"], required=True)),
    key=("scheme", "reference", "levy_year"), hints=("member",),
)

CERTIFICATIONS = Table(
    "certifications",
    (SCHEME, GUARANTEES.by_name["reference"], LEVY_YEAR, GUARANTEES.by_name["realisable_recovery"],
     _CERTIFIED_ON),
    key=("scheme", "reference", "levy_year"), hints=("certif",), is_partial=True,
)

ASSET_BACKED = Table(
    "asset_backed",
    (
        SCHEME,
        LEVY_YEAR,
        Column("arrangement", Kind.TEXT, "A name that tells it from the scheme's others.", required=True,
               aliases=("arrangement name", "abc name"), loose_aliases=("abc", "asset")),
        Column("present_value", Kind.MONEY, "The net present value of its cash flows, in pounds.",
               may_be_negative=False, aliases=("net present value", "npv")),
        Column("insolvency_value", Kind.MONEY, "The asset's value on insolvency, after stressing, in pounds.",
               may_be_negative=False, aliases=("stressed insolvency value",)),
        Column("payments_made", Kind.MONEY, "Certified payments since those values were struck, in pounds.",
               may_be_negative=False, aliases=("certified payments",)),
        Column("uk_property", Kind.YES_NO, "The asset is UK property.", default=False),
        _CERTIFIED_ON,
    ),
    key=("scheme", "levy_year", "arrangement"), hints=("assetbacked", "abc"), is_partial=True,
)

VALUATIONS = Table(
    "valuations",
    (
        SCHEME,
        Column("valued_on", Kind.DATE, "The day that the scheme was valued at.", required=True,
               aliases=("valuation date", "date of valuation"),
               loose_aliases=("effective date", "as at", "date")),
        Column("basis", Kind.CHOICE, "How the liabilities were measured.", required=True,
               aliases=("valuation basis", "funding basis"),
               choices={"technical_provisions": ("ongoing", "ongoing (technical provisions)", "tp", "tps",
                                                 "scheme funding"),
                        "low_dependency": ("self sufficiency",),
                        "buy_out": ("solvency", "buy-out (solvency)", "section 75", "s75"),
                        "ppf": ("section 179", "s179", "ppf (section 179)"),
                        "accounting": ("company accounting", "ias 19", "frs 102")}),
        Column("assets", Kind.MONEY, "The scheme's assets, in pounds.", required=True, may_be_negative=False,
               aliases=("scheme assets",)),
        Column("liabilities", Kind.MONEY, "Its liabilities on that basis, in pounds.", required=True,
               may_be_negative=False, aliases=("scheme liabilities",)),
        Column("yearly_contributions", Kind.MONEY,
               "Deficit contributions a year, in pounds. Blank means unknown, and 0 means none.",
               may_be_negative=False,
               aliases=("yearly deficit contributions", "annual deficit contributions",
                        "deficit contributions", "deficit reduction contributions", "drc", "drcs")),
    ),
    key=("scheme", "valued_on", "basis"), hints=("valuation",), is_partial=True,
)

SCHEME_TABLES = (SCHEMES, EMPLOYERS, GUARANTEES, FUNDING, MEMBER_COUNTS, CERTIFICATIONS, ASSET_BACKED,
                 VALUATIONS)
# fmt: on
