"""A few harmless calls that show whether Companies House answers as the client expects."""

from collections.abc import Callable, Iterator
from functools import partial

from schemes.companies_house.client import Client
from schemes.companies_house.errors import RegisterError
from schemes.companies_house.fields import Json, field, link_id, objects, text, when
from schemes.companies_house.history import recent_accounts
from schemes.companies_house.register import Register

#: Tesco PLC, which has a long history of filings and charges.
COMPANY = "00445790"


def differences(number: str, untried: list[str]) -> Iterator[str]:
    """Adds to `untried` each list that is empty for this company, and so shows nothing."""
    with Client(may_use_reserve=True) as client:
        register = Register(client.get)
        try:
            profile = register.profile(number)
        except RegisterError as error:
            yield str(error)
            return
        yield from _lacking("The profile", [profile], "company_name", "company_status", "type")
        if not isinstance(field(profile, "accounts", "next_accounts", "overdue"), bool):
            yield "The profile does not say whether accounts are overdue."
        trials: dict[str, Callable[[], Iterator[str]]] = {
            "Search": partial(_search, register, profile),
            "Filings": partial(_filings, register, number),
            "Accounts": partial(_accounts, register, number),
            "Lists": partial(_lists, register, number, untried),
        }
        for name, trial in trials.items():
            try:
                yield from trial()
            except RegisterError as error:
                yield f"{name}: {error}"


def _lacking(subject: str, items: list[Json], *names: str) -> Iterator[str]:
    """Any one item may leave a field out."""
    for name in names:
        if items and not any(field(each, name) for each in items):
            yield f"{subject} gave no `{name}`."


def _search(register: Register, profile: Json) -> Iterator[str]:
    items, total = register.search(text(profile, "company_name"), 0, 5)
    if not (items and total):
        yield "A search for the company's own name found nothing."
    yield from _lacking("The search", items, "company_number", "title")


def _filings(register: Register, number: str) -> Iterator[str]:
    filings = register.recent_filings(number)
    dates = [on for each in filings if (on := when(each, "date"))]
    if not dates:
        yield "The filing history gave no dated filings."
    elif dates[0] < dates[-1]:
        yield "The filing history does not put the newest first."
    yield from _lacking("The filing history", filings, "description")


def _accounts(register: Register, number: str) -> Iterator[str]:
    filed = next((each for each in recent_accounts(register.accounts_history(number)) if each.document), None)
    formats = register.formats(filed.document) if filed else {}
    if not (filed and formats):
        yield "No accounts with a document were found."
    elif not register.content(filed.document, min(formats, key=lambda each: formats[each])):
        yield "The latest accounts could not be downloaded."


def _lists(register: Register, number: str, untried: list[str]) -> Iterator[str]:
    charges, cases = register.charges(number), register.insolvency_cases(number)
    owners = register.controllers(number)
    lists = {"charges": charges, "insolvency cases": cases, "owners": owners}
    untried += [name for name, items in lists.items() if not items]
    yield from _lacking("The charges", charges, "status", "created_on", "persons_entitled")
    if charges and not any(link_id(each, "self") for each in charges):
        yield "The charges gave no `links.self`."
    yield from _lacking("The insolvency cases", cases, "type")
    yield from _lacking(
        "The cases' dates", [on for each in cases for on in objects(each, "dates")], "type", "date"
    )
    yield from _lacking("The owners", owners, "kind", "notified_on", "natures_of_control")
