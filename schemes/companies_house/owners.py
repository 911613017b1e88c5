"""The part of a company's check that finds who owns it. An owner's own check then climbs one step more."""

from datetime import date
from itertools import dropwhile
from typing import Any

from django.db import transaction
from django.db.models import Q

from schemes.companies_house.controllers import read_controllers
from schemes.companies_house.errors import RegisterError, UnavailableError
from schemes.companies_house.fields import Json, when
from schemes.companies_house.late_notices import without_late_notices
from schemes.companies_house.models import Check
from schemes.companies_house.named_parents import question_named_parents
from schemes.companies_house.owner_reading import Doubt, Kind, Reading, read_owners
from schemes.companies_house.profiles import former_names
from schemes.companies_house.register import Register
from schemes.db.locks import lock_records_for_change
from schemes.events.from_records import record_unsure_sale
from schemes.intake.batch import Batch, IntakeError, Place
from schemes.intake.tables import make_row
from schemes.models import Change, Entity, OwnerQuestion, Ownership, RegisterOwners
from schemes.selectors.groups import owner_on
from schemes.store import store
from schemes.store.owner_questions import Owner, ask, withdraw
from schemes.tasks import queue_rescore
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
        self._former_names: list[list[str]] = []
        #: Why they could not be read, where the rest of the check went on without them.
        self.failure: RegisterError | None = None

    def fetch(self, profile: Json, *, may_leave: bool) -> None:
        """Asks the register, and stores nothing."""
        self._former_names = former_names(profile)
        try:
            controllers = read_controllers(self._register.controllers(self._number), self._today)
            created_on, proved = when(profile, "date_of_creation"), self._proved(controllers.digest)
            self._reading = read_owners(self._register, controllers, created_on, self._today, proved=proved)
        except UnavailableError as error:
            if not may_leave:
                raise
            self.failure = error

    def queue_new(self) -> bool:
        """Stores and queues the owners that `record` would take, unlinked. Says whether there are any."""
        seen = RegisterOwners.objects.filter(pk=self._number).first() or RegisterOwners()
        news = self._news(self._reading, seen) if self._reading else []
        if isinstance(news, Doubt) or not any(each.owner for each in news):
            return False
        self._hold(news, seen.steps + 1)
        return True

    def record(self) -> None:
        """In the check's transaction, once its accounts are stored."""
        seen = RegisterOwners.objects.get_or_create(entity_id=self._number)[0]
        asked = OwnerQuestion.objects.open().filter(entity=self._number)
        if self._reading is None:
            if not (seen.digest or OwnerQuestion.objects.filter(entity=self._number).exists()):
                ask(self._number, Kind.UNREAD, "The register's list of its owners could not be read.", "")
            return
        reading = without_late_notices(self._reading, self._number)
        news = self._news(reading, seen)
        doubt = news if isinstance(news, Doubt) else self._take(news, reading, seen.steps + 1)
        if doubt:
            ask(self._number, doubt.kind, doubt.finding, reading.digest, doubt.proposed)
        elif self._is_answered(reading) or not asked.filter(kind=Kind.NAMED).exists():
            withdraw(self._number)
        if reading.owners and reading.owners[-1].owner == (held := owner_on(self._number, self._today)):
            seen.has_agreed, seen.agreed = True, held or ""
        if seen.former_names != self._former_names:
            queue_rescore(self._number)
        seen.digest, seen.former_names = reading.digest, self._former_names
        seen.save()
        question_named_parents(self._number, self._today)

    def _proved(self, digest: str) -> str:
        """Saves a request a day, while nothing has changed and nothing is in doubt."""
        held = owner_on(self._number, self._today) or ""
        is_unchanged = RegisterOwners.objects.filter(pk=self._number, digest=digest, agreed=held).exists()
        return held if is_unchanged and not OwnerQuestion.objects.open().filter(entity=self._number) else ""

    def _is_answered(self, reading: Reading) -> bool:
        answered = OwnerQuestion.objects.filter(entity=self._number).exclude(answered_at=None)
        return answered.order_by("pk").values_list("digest", flat=True).last() == reading.digest

    def _news(self, reading: Reading, seen: RegisterOwners) -> list[Owner] | Doubt:
        """The owners that are not yet recorded, if they can be taken as they stand."""
        if self._is_answered(reading):
            return []
        held = Entity.objects.filter(pk=owner_on(self._number, self._today)).first()
        if doubt := reading.doubt:
            theirs = doubt.proposed if doubt.kind == Kind.OVERSEAS else None
            return [] if held and theirs and is_same_name(held.name, theirs.name) else doubt
        now = reading.owners[-1]
        sales = Ownership.objects.filter(entity=self._number).order_by("owned_from")
        last_sale = sales.values_list("owned_from", flat=True).last()
        is_blank = not (held or seen.agreed or last_sale or reading.is_silent or self._was_corrected())
        history = list(dropwhile(lambda each: each.owner is None, reading.owners)) if is_blank else []
        if now.owner == (held.pk if held else None) and not (history and seen.steps < MOST_STEPS):
            return []
        if now.owner == self._number:
            return Doubt(Kind.LOOP, "The register says that it owns itself.")
        if now.owner and seen.steps >= MOST_STEPS:
            finding = f"{_says(now)} That is more than {MOST_STEPS} owners up, so it was not followed."
            return Doubt(Kind.TOO_LONG, finding, now)
        if reading.is_silent:
            # A listed company names nobody. But nor does one whose buyer is overseas, or slow to file.
            has_left = (held is not None and held.pk == seen.agreed) or now.owned_from
            return Doubt(Kind.CLASH, "The register no longer lists any owner.", now) if has_left else []
        if not history and seen.has_agreed and (held.pk if held else "") == seen.agreed:
            history = _since(reading.owners, seen.agreed or None, last_sale)
        return history or _clash(now)

    def _take(self, owners: list[Owner], reading: Reading, steps: int) -> Doubt | None:
        if not owners:
            return None
        now = owners[-1]
        for attempt in (owners, [now]):  # A seller may since have become its subsidiary.
            try:
                with transaction.atomic():
                    self._hold(attempt, steps)
                    self._link(attempt)
                    if owner_on(self._number, self._today) != now.owner:  # A correction has kept it out.
                        transaction.set_rollback(True)
                        return _clash(now)
            except IntakeError:
                continue
            if now.owned_from and now.owned_from in reading.sellerless:
                record_unsure_sale(self._number, now.owned_from)
            return None
        return Doubt(Kind.LOOP, f"{_says(now)} That would make a loop, in which it owns its own owner.")

    @transaction.atomic
    def _hold(self, owners: list[Owner], steps: int) -> None:
        """Stores those that are new, and puts each one's first check ahead of the daily round."""
        lock_records_for_change()
        names = {each.owner: each.name for each in owners if each.owner}
        held = dict(Entity.objects.filter(pk__in=names).values_list("pk", "name"))
        self._store(
            [("entities", {"reference": each, "name": names[each]}) for each in names if not held.get(each)]
        )
        RegisterOwners.objects.bulk_create(
            RegisterOwners(entity_id=each, steps=steps) for each in names.keys() - held
        )
        for each in names:
            Check.objects.get_or_create(entity_id=each, defaults={"is_confirmed": True})
        Check.objects.untried().filter(pk__in=names).update(is_requested=True)

    def _link(self, owners: list[Owner]) -> None:
        own = {"reference": self._number}
        self._store(
            [
                ("ownership", own | {"owner": each.owner, "owned_from": each.owned_from})
                if each.owned_from
                else ("entities", own | {"parent": each.owner})
                for each in owners
                if each.owner or each.owned_from
            ]
        )

    def _store(self, rows: list[tuple[str, dict[str, Any]]]) -> None:
        batch = Batch()
        for table, values in rows:
            batch.rows[table].append(make_row(table, values, PLACE, self._today))
        if rows:
            store(batch, reason=REASON)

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


def _clash(now: Owner) -> Doubt:
    return Doubt(Kind.CLASH, f"{_says(now)} That is not what we hold.", now)


def _says(now: Owner) -> str:
    since = f" since {day(now.owned_from)}" if now.owned_from else ""
    if now.owner:
        return f"The register says that {now.name} ({now.owner}) has owned it{since or ' throughout'}."
    return f"The register says that no company has controlled it{since}."
