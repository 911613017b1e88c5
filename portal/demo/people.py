"""One demo account for each role."""

from functools import cache
from typing import NamedTuple

from django.contrib.auth.hashers import check_password, make_password

from portal.access.models import Membership, Role, User
from portal.demo.companies import reference
from portal.demo.portfolio import CHARITIES, ORRENSHAW, PRINT, QUILLMERE, THRUMWICK


class Person(NamedTuple):
    email: str
    name: str
    sees: str
    #: None for the administrator.
    role: Role | None = None
    schemes: tuple[str, ...] = ()
    entity: str | None = None


PEOPLE = (
    Person("admin@example.com", "Administrator", "everything, and adds data"),
    Person(
        "trustee@example.com",
        "Trustee",
        "four schemes",
        Role.TRUSTEE,
        (QUILLMERE, ORRENSHAW, PRINT, CHARITIES),
    ),
    Person("trustee2@example.com", "Thrumwick trustee", "another scheme", Role.TRUSTEE, (THRUMWICK,)),
    Person(
        "adviser@example.com",
        "Adviser",
        "the same four, as a delegate",
        Role.DELEGATE,
        (QUILLMERE, ORRENSHAW, PRINT, CHARITIES),
    ),
    Person("employer@example.com", "Employer", "its own company", Role.EMPLOYER, entity=reference("QC")),
)


def create(password: str) -> None:
    hashed = make_password(password)  # Slow by design, so done once for all.
    for person in PEOPLE:
        user = User.objects.create(
            email=person.email, name=person.name, is_staff=person.role is None, password=hashed
        )
        if person.role and person.entity:
            Membership.objects.create(user=user, role=person.role, entity_id=person.entity)
        elif person.role:
            for scheme in person.schemes:
                Membership.objects.create(user=user, role=person.role, scheme_id=scheme)


def sign_in_advice(password: str) -> list[str]:
    """Lines for the terminal, about the demo accounts as they now stand."""
    is_unchanged = cache(lambda hashed: check_password(password, hashed))
    active = User.objects.filter(is_active=True, email__in=[person.email for person in PEOPLE])
    hashes = dict(active.values_list("email", "password"))
    lines = [
        f"  {person.name:<19}{person.email:<22}sees {person.sees}"
        + ("" if is_unchanged(hashes[person.email]) else " (has a different password)")
        for person in PEOPLE
        if person.email in hashes
    ]
    return ["", "Every company in this demo is fictional. Sign in as:", *lines, f"Password: {password}", ""]
