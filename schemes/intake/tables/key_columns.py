"""The columns that say what a row is about."""

from schemes.intake.tables.columns import Column, Kind

# fmt: off
REFERENCE = Column(
    "reference", Kind.REFERENCE, "The company number, or any id of your own.", required=True,
    aliases=("company number", "company registration number", "registered number", "registration number",
             "companies house number", "crn", "company id", "company reference", "entity reference",
             "entity id", "employer reference", "employer id", "employer number"),
    loose_aliases=("charity number", "id", "company", "entity", "employer"),
)
SCHEME = Column(
    "scheme", Kind.SCHEME, "The scheme's id, such as its registry number.", required=True,
    aliases=("scheme id", "scheme number", "scheme reference", "scheme code", "psr", "psr number"),
    loose_aliases=("pension scheme",),
)
LEVY_YEAR = Column(
    "levy_year", Kind.LEVY_YEAR, "Such as 2019-20 or 2019/20.", required=True, loose_aliases=("year",),
)
# fmt: on
