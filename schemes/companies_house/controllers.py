"""What the list of persons with significant control says about the bodies that own a company."""

import hashlib
import re
from dataclasses import dataclass
from datetime import date

from schemes.companies_house.fields import Json, field, text, when
from schemes.companies_house.privacy import is_body
from schemes.companies_house.register import company_number

#: Everyone who already had control was notified on the register's first day.
FIRST_DAY = date(2016, 4, 6)
#: Not "as trust" or "as firm", where the holding is somebody else's.
_MAJORITY = re.compile(
    r"(ownership-of-shares|voting-rights|right-to-share-surplus-assets)-(50-to-75|75-to-100)-percent"
    r"(-limited-liability-partnership)?"
)
#: The most days between one owner's notice and the next's that are no time of independence: where somebody
#: else is or was listed, and where nobody is, so that the register was only behind.
_HANDOVER, _LATE_NOTICE = 28, 366
_UK = re.compile(
    r"\b(england|english|(?<!south )wales|scotland|northern ireland|united kingdom|britain|uk|gb|gbr)\b"
)


@dataclass(frozen=True, slots=True)
class Controller:
    """A company or other legal person. Individuals are never read."""

    name: str
    number: str | None
    #: As it was typed on the form.
    country: str
    has_majority: bool
    since: date
    until: date | None

    @property
    def is_overseas(self) -> bool:
        """With no country stated, the number and name must speak for it."""
        country = self.country.casefold().replace(".", "")
        return country not in ("", "n/a", "not specified/other") and not _UK.search(country)


@dataclass(frozen=True, slots=True)
class Spell:
    """A time under one majority owner, or under none."""

    owner: Controller | None
    #: None where it did not begin with a sale.
    since: date | None


@dataclass(frozen=True, slots=True)
class Controllers:
    bodies: list[Controller]
    #: Whether any individual has significant control now.
    has_people: bool
    #: Whether any individual has it, or ever had.
    lists_people: bool

    @property
    def present(self) -> list[Controller]:
        return [each for each in self.bodies if each.until is None]

    @property
    def digest(self) -> str:
        said = sorted(f"{each.number} {each.name} {each.has_majority} {each.since}" for each in self.present)
        return hashlib.blake2b(
            repr((said, self.has_people and not said)).encode(), digest_size=16
        ).hexdigest()

    def spells(self, created_on: date | None) -> list[Spell]:
        """Oldest first, and never empty. While a seller and a buyer overlap, the buyer counts."""
        start = max(FIRST_DAY, created_on or FIRST_DAY)
        holders = [each for each in self.bodies if each.has_majority]
        days = {day for each in holders for day in (each.since, each.until) if day and day > start}
        gap = _HANDOVER if self.lists_people or holders != self.bodies else _LATE_NOTICE
        spells: list[Spell] = []
        for day in (start, *sorted(days)):
            holding = [each for each in holders if each.since <= day < (each.until or date.max)]
            owner = max(holding, key=lambda each: (each.since, each.until or date.max), default=None)
            if len(spells) > 1 and owner and _is_gap(spells[-1], day, gap):
                spells.pop()
            if spells and _identity(spells[-1].owner) == _identity(owner):
                spells[-1] = Spell(owner, spells[-1].since)
            else:
                spells.append(Spell(owner, day if spells else None))
        return spells


def read_controllers(items: list[Json], today: date) -> Controllers:
    bodies = [_controller(each, today) for each in items if is_body(each)]
    people = [each for each in items if not is_body(each)]
    return Controllers(bodies, any(not field(each, "ceased") for each in people), bool(people))


def _controller(item: Json, today: date) -> Controller:
    natures = field(item, "natures_of_control")
    since = min(when(item, "notified_on") or FIRST_DAY, today)
    until = when(item, "ceased_on") or (since if field(item, "ceased") else None)
    return Controller(
        name=text(item, "name") or "a body with no name",
        number=company_number(text(item, "identification", "registration_number")),
        country=text(item, "identification", "country_registered"),
        has_majority=isinstance(natures, list) and any(_MAJORITY.fullmatch(str(each)) for each in natures),
        since=since,
        until=until and min(until, today),
    )


def _is_gap(spell: Spell, until: date, most_days: int) -> bool:
    return spell.owner is None and spell.since is not None and (until - spell.since).days <= most_days


def _identity(owner: Controller | None) -> str | None:
    return (owner.number or owner.name.casefold()) if owner else None
