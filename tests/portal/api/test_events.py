from django.test import Client

from portal.api import tokens
from schemes.events.kinds import KINDS
from tests.portal.events.steps import befall, note
from tests.records import current, days_ago, load


def get(user, path):
    return Client(headers={"Authorization": f"Bearer {tokens.issue(user, 'Test')}"}).get(f"/api/v1/{path}")


def test_events_come_newest_first_with_whom_they_befell(people):
    befall("TOP", "winding_up_petition", "Petitioned.", ago=2)
    befall("MILL", "strike_off_proposed", ago=9, withdrawn_on=days_ago(4))
    page = get(people.trustee, "entities/MILL/events/").json()
    newer, older = page["results"]
    kind = KINDS["winding_up_petition"]

    assert (page["count"], page["next"]) == (2, None)
    assert (newer["on"], newer["kind"], newer["severity"]) == (str(days_ago(2)), "winding_up_petition", "red")
    assert (newer["text"], newer["why"], newer["ask"]) == ("Petitioned.", kind.why, kind.ask)
    assert (newer["reference"], newer["withdrawn_on"]) == ("TOP", None)
    assert (older["reference"], older["withdrawn_on"]) == ("MILL", str(days_ago(4)))


def test_a_note_is_given_only_to_its_schemes_people_and_staff(people):
    load(employers=[{"scheme": "BETA", "reference": "MILL"}])
    note(people.trustee)

    for path in ("entities/MILL/events/", "entities/MILL/", "entities/"):
        told = {role for role, user in vars(people).items() if b"covenant was" in get(user, path).content}
        assert told == {"admin", "trustee", "delegate"}


def test_a_dissolved_company_keeps_its_published_score_under_a_caution(people):
    befall("BANK", "dissolved")
    listed = get(people.trustee, "entities/?search=BANK").json()["results"][0]
    guarantor = get(people.trustee, "schemes/ALPHA/").json()["guarantors"][0]

    for each in (listed, guarantor, get(people.trustee, "entities/BANK/").json()):
        assert (each["is_dissolved"], each["probability"]) == (True, current("BANK").probability)
        assert "no longer exists" in each["cautions"][0]
