"""From a company's controllers to its owners over time, each proved against its own entry on the register."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import pairwise

from schemes.companies_house import profiles
from schemes.companies_house.controllers import FIRST_DAY, Controller, Controllers, Spell
from schemes.companies_house.errors import NoSuchCompanyError
from schemes.companies_house.fields import Json, text
from schemes.companies_house.register import Register
from schemes.intake.references import LONGEST_ID
from schemes.models import Entity, OwnerQuestion
from schemes.store.owner_questions import Owner
from scoring.facts.names import is_same_name
from scoring.wording import listed

Kind = OwnerQuestion.Kind
#: A seller is fetched only if it sold this recently, and only so many are, since each is then watched daily.
SELLERS_FOR, MOST_SELLERS = timedelta(days=5 * 366), 3


@dataclass(frozen=True, slots=True)
class Doubt:
    kind: str
    finding: str
    proposed: Owner | None = None


@dataclass(frozen=True, slots=True)
class Reading:
    digest: str
    #: Oldest first, ending with today's. Empty where today's is in doubt.
    owners: list[Owner]
    doubt: Doubt | None = None
    #: The register lists nobody at all with control now.
    is_silent: bool = False
    #: Each day on which an owner was notified with no company before it, and when that vacancy began.
    sellerless: dict[date | None, date | None] = field(default_factory=dict)


def read_owners(
    register: Register, controllers: Controllers, created_on: date | None, today: date, *, proved: str = ""
) -> Reading:
    """`proved` is the owner's number, where nothing has changed since it was last proved."""
    *past, now = controllers.spells(created_on)
    present = controllers.present
    if present and len({each.number or each.name for each in present if each.has_majority}) != 1:
        return Reading(controllers.digest, [], _joint(present))
    if now.owner and now.owner.number == proved:
        return Reading(controllers.digest, [Owner(proved, now.owner.name, None, now.since)])
    sellerless = {later.since: each.since for each, later in pairwise([*past, now]) if each.owner is None}
    if isinstance(found := _prove(register, now), Doubt):
        return Reading(controllers.digest, [], found, sellerless=sellerless)
    owners = [found]
    for spell in reversed(past[-MOST_SELLERS:]):
        if (owners[0].owned_from or FIRST_DAY) < today - SELLERS_FOR:
            break
        seller = _prove(register, spell)
        owners.insert(0, Owner(None, owned_from=spell.since) if isinstance(seller, Doubt) else seller)
    return Reading(
        controllers.digest, owners, is_silent=not (present or controllers.has_people), sellerless=sellerless
    )


def _joint(present: list[Controller]) -> Doubt:
    names = listed([each.name for each in present])
    if any(each.has_majority for each in present):
        return Doubt(Kind.JOINT, f"The register lists {names}, and more than one as owning over half of it.")
    return Doubt(Kind.JOINT, f"The register lists {names}, but no company as owning more than half of it.")


def _prove(register: Register, spell: Spell) -> Owner | Doubt:
    if (owner := spell.owner) is None:
        return Owner(None, owned_from=spell.since)
    says = f"The register says that {owner.name} owns it"
    if owner.is_overseas:
        finding = f"{says}. That is registered in {owner.country}, so its accounts cannot be fetched."
        return Doubt(Kind.OVERSEAS, finding, _overseas(owner, spell.since))
    if not owner.number:
        return Doubt(Kind.UNMATCHED, f"{says}, but gives no UK company number for it.")
    try:
        profile = register.profile(owner.number)
    except NoSuchCompanyError:
        return Doubt(Kind.UNMATCHED, f"{says}, but no company has the number that it gives, {owner.number}.")
    found = Owner(owner.number, text(profile, "company_name"), None, spell.since)
    if held := _other_entity(owner.number, profile):
        return Doubt(Kind.UNMATCHED, f"{says}, but we hold its number, {owner.number}, as {held}.")
    if not any(is_same_name(owner.name, each) for each in profiles.every_name(profile)):
        finding = f"{says}, but the number that it gives, {owner.number}, belongs to {found.name}."
        return Doubt(Kind.UNMATCHED, finding, found)
    if text(profile, "type") in ("oversea-company", "registered-overseas-entity"):
        country = profiles.home_country(profile)
        proposed = replace(found, country=country) if country else None
        return Doubt(Kind.OVERSEAS, f"{says}. That is an overseas company.", proposed)
    return found


def _other_entity(number: str, profile: Json) -> str:
    """The name of what we hold under the number, if that may be another body."""
    held = Entity.objects.filter(pk=number).exclude(register_check__is_confirmed=True).first()
    return held.name if held and not profiles.could_be(profile, held.name) else ""


def _overseas(owner: Controller, since: date | None) -> Owner | None:
    """Under an id made from its name, since its own number could be a UK company's."""
    if not (country := profiles.country_in(owner.country)):
        return None
    held = Entity.objects.filter(country=country).values_list("pk", "name")
    words = "".join(each if each.isalnum() else " " for each in owner.name.upper()).split()
    reference = next((pk for pk, name in held if is_same_name(name, owner.name)), None)
    return Owner(reference or "-".join([country, *words])[:LONGEST_ID], owner.name, country, since)
