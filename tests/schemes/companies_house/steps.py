from datetime import date

from django.utils import timezone

from schemes.companies_house.models import Allowance, Check
from schemes.companies_house.tasks import check_companies
from schemes.models import Entity
from tests.companies_house_server import IXBRL, PDF
from tests.records import load, workers
from tests.schemes.intake.filings.builder import FULL, filing

NUMBER = "01234567"
A_PDF = b"%PDF-1.4 made up"


def listed(house, number=NUMBER, **profile):
    """A company on the register, which the portal knows only by its number."""
    load(entities=[{"reference": number}])
    return house.company(number, **profile)


def file_year(house, year, facts=FULL, *, filed_on=None, formats=None, stated=None, **options):
    end = date(year, 12, 31)
    content = filing(facts, **{"start": date(year, 1, 1), "end": end, **(stated or {})})
    formats = {IXBRL: content, PDF: A_PDF} if formats is None else formats
    return house.file(NUMBER, end, filed_on or date(year + 1, 6, 15), formats, **options)


def charge(id_, created_on, status="outstanding", **more):
    return {
        "links": {"self": f"/company/{NUMBER}/charges/{id_}"},
        "created_on": created_on,
        "status": status,
        **more,
    }


def case(kind, **dates):
    return {
        "type": kind,
        "dates": [{"type": name.replace("_", "-"), "date": on} for name, on in dates.items()],
    }


def run():
    with workers():
        check_companies()


def run_when_due():
    Check.objects.update(due_at=timezone.now())
    Allowance.objects.update(resets_at=timezone.now())
    run()


def entity():
    return Entity.objects.get(pk=NUMBER)


def state():
    return Check.objects.get(pk=NUMBER)
