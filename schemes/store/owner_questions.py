"""Opens, withdraws and settles the questions about who owns a company. Each moves a caution on its score."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from schemes import tasks
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import Batch, Place, Problem, refusal
from schemes.intake.tables import make_row
from schemes.models import Entity, OwnerQuestion, Ownership
from schemes.month_ends import uk_today
from schemes.selectors.groups import owner_on
from schemes.store.corrections import StaleError
from schemes.store.imports import store
from scoring.wording import day

_PLACE = Place("")


@dataclass(frozen=True, slots=True)
class Owner:
    #: None where the company has no parent.
    owner: str | None
    name: str = ""
    country: str | None = None
    #: The day of the sale. None where it has always been so.
    owned_from: date | None = None


def proposed_owner(question: OwnerQuestion) -> Owner | None:
    if not (values := question.proposed):
        return None
    return Owner(**values | {"owned_from": values["owned_from"] and date.fromisoformat(values["owned_from"])})


@transaction.atomic
def ask(reference: str, kind: str, finding: str, digest: str, proposed: Owner | None = None) -> None:
    """In place of any other that is open. One that is reworded gets a new id, so is never answered unseen."""
    lock_records_for_change()
    values = proposed and {
        "owner": proposed.owner,
        "name": proposed.name,
        "country": proposed.country,
        "owned_from": proposed.owned_from and proposed.owned_from.isoformat(),
    }
    asked = OwnerQuestion.objects.open().filter(entity=reference)
    held = list(asked.values_list("finding", "digest", "proposed"))
    if held == [(finding, digest, values)]:
        return
    asked.delete()
    OwnerQuestion.objects.create(
        entity_id=reference, kind=kind, finding=finding, digest=digest, proposed=values
    )
    if not held:
        tasks.queue_rescore(reference)


@transaction.atomic
def withdraw(reference: str) -> None:
    lock_records_for_change()
    if OwnerQuestion.objects.open().filter(entity=reference).delete()[0]:
        tasks.queue_rescore(reference)


@transaction.atomic
def settle(question: OwnerQuestion, answer: str, *, actor: Any, owner: Owner | None = None) -> None:
    """`owner` is the one to record. Raises IntakeError, which is a StaleError if it is no longer open."""
    lock_records_for_change()
    unanswered = OwnerQuestion.objects.open().filter(pk=question.pk)
    if not unanswered.update(answer=answer, answered_by=actor, answered_at=timezone.now()):
        raise StaleError([Problem(_PLACE, "Somebody has answered this already.")])
    if answer != OwnerQuestion.Answer.KEEP:
        chosen = proposed_owner(question) if answer == OwnerQuestion.Answer.ACCEPT else owner
        if chosen is None:
            raise refusal(_PLACE, "There is no owner to record.")
        reason = f"{question} {OwnerQuestion.Answer(answer).label}."
        store(_batch(question.entity_id, chosen), reason=reason, actor=actor, is_correction=True)
    tasks.queue_rescore(question.entity_id)


def _batch(reference: str, chosen: Owner) -> Batch:
    batch, today = Batch(), uk_today()

    def add(table: str, **values: Any) -> None:
        batch.rows[table].append(make_row(table, values, _PLACE, today))

    if chosen.owner == reference:
        raise refusal(_PLACE, "A company cannot own itself.")
    if chosen.owner and not Entity.objects.filter(pk=chosen.owner).exclude(name="").exists():
        country = {"country": chosen.country} if chosen.country else {}
        add("entities", reference=chosen.owner, name=chosen.name, **country)
    sales = Ownership.objects.filter(entity=reference, owned_from__lte=today)
    last = sales.order_by("owned_from").values_list("owned_from", flat=True).last()
    if chosen.owned_from and last and chosen.owned_from < last:
        raise refusal(_PLACE, f"We hold a later change of owner, on {day(last)}, which would still count.")
    if chosen.owner == owner_on(reference, today):
        return batch
    if since := chosen.owned_from or last:
        add("ownership", reference=reference, owner=chosen.owner, owned_from=since)
    else:
        add("entities", reference=reference, parent=chosen.owner)
    return batch
