"""Accounts that have arrived, and that no score uses until staff have checked them."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from schemes.models import Accounts, Draft, Entity, PdfJob
from schemes.month_ends import uk_today
from schemes.selectors import families_of, owners_of, parents_on
from scoring.wording import counted

_GRAVE = (
    "They appear to state a going-concern doubt: that the company may be unable to keep trading. "
    "Staff have yet to confirm this."
)


class Waiting(NamedTuple):
    entity: Entity
    #: None for a PDF that has not been read.
    period_end: date | None
    #: Whether it may be later than any accounts that are held.
    is_new: bool
    #: Where staff deal with it.
    route: str
    pk: int
    #: They are new, and were read as stating a going-concern doubt. That is too grave to wait for staff.
    is_grave: bool = False
    #: Where it is listed only as an owner, the companies below it, whose scores its accounts can move.
    subsidiaries: tuple[Entity, ...] = ()

    @property
    def warning(self) -> str:
        return _GRAVE if self.is_grave else ""

    @property
    def subject(self) -> Entity:
        """The company whose page tells of it. An owner's own page may not be the viewer's to open."""
        return self.subsidiaries[0] if self.subsidiaries else self.entity

    @property
    def name(self) -> str:
        if not self.subsidiaries:
            return str(self.entity)
        others = f" and {counted(rest, 'other')}" if (rest := len(self.subsidiaries) - 1) else ""
        return f"{self.entity} (owner of {self.subject}{others})"


def later_accounts() -> Exists:
    """For a query of drafts."""
    held = Accounts.objects.live().filter(entity=OuterRef("entity"), period_end__gt=OuterRef("period_end"))
    return Exists(held)


def pdfs_without_drafts() -> QuerySet[PdfJob]:
    """Those still to be read, and those that were refused and still need a person."""
    return PdfJob.objects.filter(draft=None, status__in=(PdfJob.Status.WAITING, PdfJob.Status.REFUSED))


def waiting_accounts(entities: QuerySet[Entity]) -> list[Waiting]:
    """The latest of each company that has any, and of its owners' if it is new. A fixed number of queries."""
    family = families_of(entities)
    if not (waiting := _latest(family)):
        return []
    own, parents = {each.pk: each for each in entities.order_by("pk")}, parents_on(uk_today(), family)
    owned = defaultdict(list)
    for each in own.values():
        for owner in owners_of(each.pk, parents):
            owned[owner].append(each)
    found = [
        each if reference in own else each._replace(subsidiaries=tuple(owned[reference]))
        for reference, each in waiting.items()
        if reference in own or (each.is_new and reference in owned)
    ]
    return sorted(found, key=lambda each: (not each.is_grave, not each.is_new, str(each.entity)))


def waiting_sentences(entities: QuerySet[Entity]) -> dict[str, str]:
    """By reference, for a spreadsheet's cell, which has no notice above it."""
    found: dict[str, str] = {}
    for each in waiting_accounts(entities):
        for company in (each.subsidiaries or [each.entity]) if each.is_new else ():
            sentence = f"{each.entity} has new accounts that no score uses yet. {each.warning}"
            found[company.pk] = f"{found.get(company.pk, '')} {sentence}".strip()
    return found


def _latest(entities: QuerySet[Entity]) -> dict[str, Waiting]:
    drafts: QuerySet[Draft] = Draft.objects.waiting().filter(entity__in=entities).defer("values")
    drafts = drafts.select_related("entity").order_by("period_end", "pk")
    doubted, cleared = (Q(values__going_concern_doubt=each) for each in (True, False))
    found: dict[str, Waiting] = {}
    for each in drafts.annotate(is_old=later_accounts(), is_doubted=doubted, is_cleared=cleared):
        is_new, earlier = not each.is_old, found.get(each.entity_id)
        if earlier and earlier.is_grave and not (each.is_doubted or each.is_cleared):
            continue  # Accounts that are unread, or silent, lift no doubt.
        found[each.entity_id] = Waiting(
            each.entity, each.period_end, is_new, "complete_draft", each.pk, is_new and bool(each.is_doubted)
        )
    jobs = dict(
        pdfs_without_drafts().filter(reference__in=entities.values("pk")).values_list("reference", "pk")
    )
    for entity in Entity.objects.filter(pk__in=jobs):
        if entity.pk not in found or not found[entity.pk].is_new:
            found[entity.pk] = Waiting(entity, None, True, "pdf", jobs[entity.pk])
    return found
