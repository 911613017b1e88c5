"""The part of a company's check that finds who owns it. An owner's own check then climbs one step more."""

from datetime import date
from itertools import dropwhile

from django.db import transaction
from django.db.models import Q

from schemes.companies_house.controllers import read_controllers
from schemes.companies_house.errors import RegisterError, UnavailableError
from schemes.companies_house.fields import Json, when
from schemes.companies_house.models import Check
from schemes.companies_house.named_parents import question_named_parents
from schemes.companies_house.owner_reading import Doubt, Kind, Reading, read_owners
from schemes.companies_house.register import Register
from schemes.intake.batch import Batch, IntakeError, Place
from schemes.intake.tables import make_row
from schemes.models import Change, Entity, OwnerQuestion, Ownership, RegisterOwners
from schemes.selectors.groups import owner_on
from schemes.store import store
from schemes.store.owner_questions import Owner, ask, withdraw
from scoring.facts.names import is_same_name
from scoring.wording import day

PLACE = Place("Companies House")
REASON = "Owners fetched from Companies House"
#: The most owners that are followed above a company that somebody added.
MOST_STEPS = 12


class OwnersFetch:
    def __init__(self, register: Register, number: str, today: date) -> None:
        self._register, self._number, self._today = register, number, today
        self._reading: Reading | None = None
        #: Why they could not be read, where the rest of the check went on without them.
        self.failure: RegisterError | None = None

    def fetch(self, profile: Json, *, may_leave: bool) -> None:
        """Asks the register, and stores nothing."""
        try:
            controllers = read_controllers(self._register.controllers(self._number), self._today)
            created_on, proved = when(profile, "date_of_creation"), self._proved(controllers.digest)
            self._reading = read_owners(self._register, controllers, created_on, self._today, proved=proved)
        except UnavailableError as error:
            if not may_leave:
                raise
            self.failure = error

    def record(self) -> None:
        """In the check's transaction, once its accounts are stored."""
        seen = RegisterOwners.objects.get_or_create(entity_id=self._number)[0]
        asked = OwnerQuestion.objects.filter(entity=self._number)
        if (reading := self._reading) is None:
            if not (seen.digest or asked.exists()):
                ask(self._number, Kind.UNREAD, "The register's list of its owners could not be read.", "")
            return
        last = asked.exclude(answered_at=None).order_by("pk").last()
        is_answered = last is not None and last.digest == reading.digest
        doubt = None if is_answered else self._follow(reading, seen)
        if doubt:
            ask(self._number, doubt.kind, doubt.finding, reading.digest, doubt.proposed)
        elif is_answered or not asked.open().filter(kind=Kind.NAMED).exists():
            withdraw(self._number)
        if reading.owners and reading.owners[-1].owner == (held := owner_on(self._number, self._today)):
            seen.has_agreed, seen.agreed = True, held or ""
        seen.digest = reading.digest
        seen.save()
        question_named_parents(self._number, self._today)

    def _proved(self, digest: str) -> str:
        """Saves a request a day, while nothing has changed and nothing is in doubt."""
        held = owner_on(self._number, self._today) or ""
        is_unchanged = RegisterOwners.objects.filter(pk=self._number, digest=digest, agreed=held).exists()
        return held if is_unchanged and not OwnerQuestion.objects.open().filter(entity=self._number) else ""

    def _follow(self, reading: Reading, seen: RegisterOwners) -> Doubt | None:
        """Records what can be taken as it stands."""
        held = Entity.objects.filter(pk=owner_on(self._number, self._today)).first()
        if doubt := reading.doubt:
            theirs = doubt.proposed if doubt.kind == Kind.OVERSEAS else None
            return None if held and theirs and is_same_name(held.name, theirs.name) else doubt
        now = reading.owners[-1]
        sales = Ownership.objects.filter(entity=self._number).order_by("owned_from")
        last_sale = sales.values_list("owned_from", flat=True).last()
        is_blank = not (held or seen.agreed or last_sale or reading.is_silent or self._was_corrected())
        history = list(dropwhile(lambda each: each.owner is None, reading.owners)) if is_blank else []
        if now.owner == (held.pk if held else None) and not (history and seen.steps < MOST_STEPS):
            return None
        if now.owner == self._number:
            return Doubt(Kind.LOOP, "The register says that it owns itself.")
        if now.owner and seen.steps >= MOST_STEPS:
            finding = f"{_says(now)} That is more than {MOST_STEPS} owners up, so it was not followed."
            return Doubt(Kind.TOO_LONG, finding, now)
        is_followed = held is not None and held.pk == seen.agreed
        if reading.is_silent:
            # A listed company names nobody. But nor does one whose buyer is overseas, or slow to file.
            has_left = is_followed or now.owned_from
            return Doubt(Kind.CLASH, "The register no longer lists any owner.", now) if has_left else None
        news = history
        if not news and seen.has_agreed and (held.pk if held else "") == seen.agreed:
            news = _since(reading.owners, seen.agreed or None, last_sale)
        if not news:
            return Doubt(Kind.CLASH, f"{_says(now)} That is not what we hold.", now)
        return self._take(news, seen.steps + 1)

    def _take(self, owners: list[Owner], steps: int) -> Doubt | None:
        now = owners[-1]
        for attempt in (owners, [now]):  # A seller may since have become its subsidiary.
            try:
                with transaction.atomic():
                    named = {each.owner for each in attempt if each.owner}
                    new = named - set(Entity.objects.filter(pk__in=named).values_list("pk", flat=True))
                    store(self._batch(attempt), reason=REASON)
                    if owner_on(self._number, self._today) != now.owner:  # A correction has kept it out.
                        transaction.set_rollback(True)
                        return Doubt(Kind.CLASH, f"{_says(now)} That is not what we hold.", now)
            except IntakeError:
                continue
            RegisterOwners.objects.bulk_create(RegisterOwners(entity_id=each, steps=steps) for each in new)
            for each in named:
                Check.objects.get_or_create(
                    entity_id=each, defaults={"is_confirmed": True, "is_requested": True}
                )
            return None
        return Doubt(Kind.LOOP, f"{_says(now)} That would make a loop, in which it owns its own owner.")

    def _batch(self, owners: list[Owner]) -> Batch:
        batch = Batch()

        def add(table: str, **values: object) -> None:
            batch.rows[table].append(make_row(table, values, PLACE, self._today))

        for each in owners:
            if each.owner and not Entity.objects.filter(pk=each.owner).exclude(name="").exists():
                add("entities", reference=each.owner, name=each.name)
            if each.owned_from:
                add("ownership", reference=self._number, owner=each.owner, owned_from=each.owned_from)
            elif each.owner:
                add("entities", reference=self._number, parent=each.owner)
        return batch

    def _was_corrected(self) -> bool:
        """Whether staff have said that it has no owner."""
        theirs = Change.objects.filter(entity=self._number, change_set__is_correction=True)
        changes = theirs.filter(Q(table="entities") | Q(table="ownership")).values_list("before", "after")
        return any(
            (before or {}).get(column) != (after or {}).get(column)
            for before, after in changes
            for column in ("parent", "owner")
        )


def _since(owners: list[Owner], held: str | None, last_sale: date | None) -> list[Owner]:
    """The sales that follow on from what is held. Empty where the register has rewritten the past."""
    places = [place for place, each in enumerate(owners) if each.owner == held]
    later = owners[places[-1] + 1 :] if places else owners[-1:]
    is_dated = all(each.owned_from and each.owned_from > (last_sale or date.min) for each in later)
    return later if is_dated else []


def _says(now: Owner) -> str:
    since = f" since {day(now.owned_from)}" if now.owned_from else ""
    if now.owner:
        return f"The register says that {now.name} ({now.owner}) has owned it{since or ' throughout'}."
    return f"The register says that no company has controlled it{since}."
