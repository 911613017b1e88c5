"""Made-up groups on the stand-in."""

from schemes.models import OwnerQuestion
from schemes.month_ends import uk_today
from schemes.selectors.groups import owner_on
from tests.companies_house_server import IXBRL
from tests.records import current, days_ago
from tests.schemes.companies_house.steps import NUMBER, listed
from tests.schemes.intake.filings.builder import filing

PARENT, TOP, BUYER = "00000022", "SC000033", "00000044"
NAMES = {
    NUMBER: "FICTIONAL CASTINGS LIMITED",
    PARENT: "MADE-UP HOLDINGS LIMITED",
    TOP: "IMAGINARY GROUP PLC",
    BUYER: "PRETEND BUYER LIMITED",
}
PERSON = {
    "kind": "individual-person-with-significant-control",
    "name": "Mrs Nobody Inparticular",
    "date_of_birth": {"year": 1961, "month": 2},
    "address": {"address_line_1": "9 Private Lane"},
    "notified_on": "2016-04-06",
    "natures_of_control": ["ownership-of-shares-75-to-100-percent"],
}


def body(number, since="2016-04-06", until=None, *, share="75-to-100-percent", name=None, country="England"):
    return {
        "kind": "corporate-entity-person-with-significant-control",
        "name": name or NAMES[number].title().replace("Limited", "Ltd."),
        "identification": {"registration_number": number.lstrip("0"), "country_registered": country},
        "natures_of_control": [f"ownership-of-shares-{share}"],
        "notified_on": str(since),
        "ceased_on": until and str(until),
    }


def group(house, *controllers, names_parent=None, **profile):
    """Four companies with accounts, of which the portal holds the first."""
    company = listed(house, **profile)
    company.controllers += controllers
    for number, name in NAMES.items():
        if number != NUMBER:
            house.company(number, name)
        words = (
            [f"The ultimate parent company is {names_parent}."] if names_parent and number == NUMBER else []
        )
        dates = {"start": days_ago(564), "end": days_ago(200)}
        content = filing(number=number, name=name, printed=["£", *words], **dates)
        house.file(number, dates["end"], days_ago(100), {IXBRL: content})
    return company


def owner(number=NUMBER, on=None):
    return owner_on(number, on or uk_today())


def asked():
    return list(OwnerQuestion.objects.open().order_by("pk").values_list("entity", "kind"))


def cautions(number=NUMBER):
    return {each.kind for each in current(number).result.cautions}
