"""Tells those involved in a case when it moves."""

from django.db.models import Q

from portal.access.models import User
from portal.cases.models import Case, Note
from portal.cases.visibility import cases_for
from portal.mail import outbox


def tell_of(note: Note) -> None:
    """Whoever has written in the case hears, and all staff until one of them has. Its author does not."""
    case = note.case
    involved = Q(pk__in=case.notes.exclude(author=None).values("author"))
    by_staff = case.notes.filter(author__is_staff=True, author__is_active=True)
    is_taken_up = by_staff.exists() and not case.first_approver_id
    readers = User.objects.filter(
        involved if is_taken_up or not case.is_open else involved | Q(is_staff=True)
    )
    for reader in readers.exclude(pk=note.author_id or 0):
        tell(reader, note)


def tell(reader: User, note: Note) -> None:
    case: Case = note.case
    if cases_for(reader).filter(pk=case.pk).exists():
        outbox.queue(
            reader,
            f"{case.number} {(note.event or 'New reply').lower()}: {case.title}",
            "cases/email",
            {"case": case, "note": note},
            schemes=[case.scheme_id] if case.scheme_id else [],
            entities=[case.entity_id] if case.entity_id and not case.scheme_id else [],
        )
