"""The link that `serve` prints while there is no administrator. Making one ends every such link."""

from datetime import timedelta

from django.core import signing
from django.db import transaction
from django.urls import reverse

from portal.access.models import User
from portal.mail import outbox
from portal.people import grants
from schemes.db.locks import lock_records_for_change

HOURS = 24


def is_wanted() -> bool:
    return not User.objects.filter(is_staff=True).exists()


def link() -> str:
    return outbox.absolute(reverse("first_admin", args=[_signer().sign("admin")]))


def is_open(token: str) -> bool:
    try:
        _signer().unsign(token, max_age=timedelta(hours=HOURS))
    except signing.BadSignature:
        return False
    return is_wanted()


@transaction.atomic
def create(email: str, name: str, password: str) -> User | None:
    """None if somebody else has just become the first."""
    lock_records_for_change()
    if not is_wanted():
        return None
    User.objects.create_user(email, password, name=name)
    grants.make_admin(email, actor=None)
    return User.objects.get(email=email)


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="first administrator", sep=".")
