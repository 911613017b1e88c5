from portal.events.notes import add_note
from schemes.events.recording import Happening, record
from tests.records import days_ago


def befall(reference, kind, text="It happened.", *, ago=3, key="1", **columns):
    happening = Happening(reference=reference, kind=kind, key=key, on=days_ago(ago), text=text, **columns)
    return record([happening], "companies_house")


def note(author, reference="MILL", scheme="ALPHA", severity="red", text="A covenant was breached."):
    return add_note(author, reference, scheme, days_ago(1), severity, text)


def read(client, path):
    response = client.get(path)
    assert response.status_code == 200
    return response.content.decode()
