"""What staff can ask for. Those that call the register raise RegisterError."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from schemes.companies_house.client import Client
from schemes.companies_house.company_check import PLACE
from schemes.companies_house.errors import NoSuchCompanyError
from schemes.companies_house.fields import Json, text, when
from schemes.companies_house.models import Answer, Check
from schemes.companies_house.register import Register, company_number
from schemes.companies_house.tasks import check_companies
from schemes.db.after_commit import wake
from schemes.intake.batch import Batch
from schemes.intake.tables import make_row
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.store import store

MATCHES_PER_PAGE = 20


@dataclass(frozen=True, slots=True)
class Match:
    number: str
    name: str
    status: str
    address: str
    created_on: date | None


def find(words: str, page: int = 1) -> tuple[list[Match], bool]:
    """A page of the companies with this number or name, and whether there is another page."""
    with Client(may_use_reserve=True) as client:
        register = Register(client.get)
        if number := company_number(words):
            try:
                return [_from_profile(number, register.profile(number))], False
            except NoSuchCompanyError:
                pass  # Some companies have a number for a name.
        items, total = register.search(words, (page - 1) * MATCHES_PER_PAGE, MATCHES_PER_PAGE)
    matches = [
        _match(number, text(item, "title"), text(item, "address_snippet"), item)
        for item in items
        if (number := company_number(text(item, "company_number")))
    ]
    return matches, total > page * MATCHES_PER_PAGE


def add_company(number: str, *, actor: Any, links: Mapping[str, str]) -> Entity:
    """Stores the company, and queues its first check. `links` maps employers or guarantees to a scheme."""
    enter(number, actor=actor, links=links)
    check_now(Check.objects.filter(pk=number))
    return Entity.objects.get(pk=number)


def enter(number: str, *, actor: Any, links: Mapping[str, str]) -> None:
    """The same, but wakes no worker."""
    hold(number, registered_name(number), actor=actor, links=links)


def registered_name(number: str) -> str:
    with Client(may_use_reserve=True) as client:
        return text(Register(client.get).profile(number), "company_name")


def hold(number: str, name: str, *, actor: Any, links: Mapping[str, str]) -> None:
    """Stores a company that the register has named, and gives it a check."""
    batch, today = Batch(), uk_today()
    with transaction.atomic():
        # One that is already held under a name must first be seen to be the same company.
        is_new = not Entity.objects.filter(pk=number).exclude(name="").exists()
        if is_new:
            batch.rows["entities"].append(
                make_row("entities", {"reference": number, "name": name}, PLACE, today)
            )
        for table, scheme in links.items():
            batch.rows[table].append(make_row(table, {"scheme": scheme, "reference": number}, PLACE, today))
        store(batch, reason="Added from Companies House", actor=actor)
        Check.objects.get_or_create(entity_id=number, defaults={"is_confirmed": is_new})


@transaction.atomic
def check_now(checks: QuerySet[Check]) -> int:
    Answer.objects.filter(company__in=checks, is_document=False).delete()
    count = checks.update(due_at=timezone.now(), is_requested=True)
    wake(check_companies)
    return count


@transaction.atomic
def confirm(check: Check) -> None:
    """Records that the entity is the company that has its number."""
    checks = Check.objects.filter(pk=check.pk)
    checks.update(is_confirmed=True, other_name="", error="")
    check_now(checks)


def _from_profile(number: str, profile: Json) -> Match:
    parts = (
        text(profile, "registered_office_address", each)
        for each in ("address_line_1", "locality", "postal_code")
    )
    return _match(number, text(profile, "company_name"), ", ".join(filter(None, parts)), profile)


def _match(number: str, name: str, address: str, item: Json) -> Match:
    status = text(item, "company_status").replace("-", " ")
    return Match(number, name or number, status, address, when(item, "date_of_creation"))
