"""Notes: events that only a scheme's people have heard of, and that only they and staff may read."""

import hashlib
from datetime import date

from django.db.models import Q, QuerySet

from portal.access.models import Membership, Role, User
from portal.access.visibility import schemes_for
from schemes.events.recording import Happening, record, withdrawn
from schemes.models import Event
from schemes.month_ends import uk_today

NOTE = "note"


def add_note(author: User, reference: str, scheme: str, on: date, severity: str, text: str) -> Event:
    """A form that is sent twice makes one note. Writing a withdrawn one again makes another."""
    theirs = Event.objects.filter(entity=reference, scheme=scheme)
    ended = theirs.exclude(withdrawn_on=None).count()
    key = hashlib.sha256(f"{scheme} {author.pk} {ended} {on} {severity} {text}".encode()).hexdigest()
    note = Happening(reference=reference, kind=NOTE, key=key, on=on, text=text, severity=severity)
    record([note], Event.Source.PERSON, scheme_id=scheme, author=author)
    return theirs.get(key=f"{NOTE}:{key}")


def withdraw_note(note: Event, by: User, reason: str) -> None:
    record([withdrawn(note, uk_today(), f"{by}: {reason}")], Event.Source.PERSON)


def withdrawable_by(user: User) -> QuerySet[Event]:
    """A note may be withdrawn by its author, its scheme's trustees and staff."""
    notes = Event.objects.filter(scheme__in=schemes_for(user), withdrawn_on=None)
    if user.is_staff:
        return notes
    as_trustee = Membership.objects.filter(user=user, role=Role.TRUSTEE)
    return notes.filter(Q(author=user) | Q(scheme__in=as_trustee.values("scheme")))
