"""Accounts that have arrived, and that no score uses until staff have checked them."""

from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from schemes.models import Accounts, Draft, Entity, PdfJob


class Waiting(NamedTuple):
    entity: Entity
    #: None for a PDF that has not been read.
    period_end: date | None
    #: Whether it may be later than any accounts that are held.
    is_new: bool
    #: Where staff deal with it.
    route: str
    pk: int


def later_accounts() -> Exists:
    """For a query of drafts."""
    held = Accounts.objects.live().filter(entity=OuterRef("entity"), period_end__gt=OuterRef("period_end"))
    return Exists(held)


def pdfs_without_drafts() -> QuerySet[PdfJob]:
    """Those still to be read, and those that were refused and still need a person."""
    return PdfJob.objects.filter(draft=None, status__in=(PdfJob.Status.WAITING, PdfJob.Status.REFUSED))


def waiting_accounts(entities: QuerySet[Entity]) -> list[Waiting]:
    """One for each company that has any: the latest. Two queries, or three if a PDF is unread."""
    drafts: QuerySet[Draft] = Draft.objects.waiting().filter(entity__in=entities).defer("values")
    drafts = drafts.select_related("entity").order_by("period_end", "pk")
    found = {}
    for each in drafts.annotate(is_old=later_accounts()):
        is_new = not each.is_old
        found[each.entity_id] = Waiting(each.entity, each.period_end, is_new, "complete_draft", each.pk)
    jobs = dict(
        pdfs_without_drafts().filter(reference__in=entities.values("pk")).values_list("reference", "pk")
    )
    for entity in Entity.objects.filter(pk__in=jobs):
        if entity.pk not in found or not found[entity.pk].is_new:
            found[entity.pk] = Waiting(entity, None, True, "pdf", jobs[entity.pk])
    return sorted(found.values(), key=lambda each: (not each.is_new, str(each.entity)))
